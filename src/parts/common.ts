// The pieces that the kinds of part are built from.
import { termLabel, type PortMode } from '../network/mixed-mode.js';
import { termName, type Term } from '../network/network.js';
import type { Criterion, Indicator, LimitRule, Metric, Panel, Trace } from './kind.js';

export function level(term: Term): Trace {
  const name = termName(...term);
  return { key: `${name.toLowerCase()}Db`, label: `|${name}|`, form: 'level', terms: [term] };
}

export function angle(term: Term): Trace {
  const name = termName(...term);
  return { key: `${name.toLowerCase()}Degrees`, label: `∠${name}`, form: 'phase', terms: [term] };
}

export function levelDifference(key: string, a: Term, b: Term): Trace {
  return { key, label: `${level(a).label} − ${level(b).label}`, form: 'difference', terms: [a, b] };
}

export function loss(key: string, name: string, term: Term, worst: Metric['worst']): Metric {
  return { key, name, trace: level(term), reading: 'loss', worst };
}

export const RETURN_LOSS = loss('returnLossDb', 'Return loss', [0, 0], 'min');
export const INSERTION_LOSS = loss('insertionLossDb', 'Insertion loss', [1, 0], 'max');

export const PHASE_DIFFERENCE: Metric = {
  key: 'phaseDegrees',
  name: 'Phase difference',
  trace: {
    key: 'phaseDegrees',
    label: '∠S31 − ∠S21',
    form: 'phase',
    terms: [
      [2, 0],
      [1, 0],
    ],
  },
  reading: 'plain',
  worst: 'furthest',
};

export const AMPLITUDE_BALANCE: Metric = {
  key: 'amplitudeBalanceDb',
  name: 'Amplitude balance',
  trace: levelDifference('amplitudeBalanceDb', [1, 0], [2, 0]),
  reading: 'plain',
  worst: 'furthest',
};

export const GROUP_DELAY: Metric = {
  key: 'groupDelayNs',
  name: 'Group delay',
  trace: { key: 'groupDelayNs', label: 'S21 delay', form: 'delay', terms: [[1, 0]] },
  reading: 'plain',
  worst: 'max',
};

export function vswr(port: number): Metric {
  return { key: 'vswr', name: 'VSWR', trace: level([port, port]), reading: 'vswr', worst: 'max' };
}

/** With no `fallback`, it is off unless the plan sets it. */
export function atLeast(key: string, metric: Metric, fallback?: number): Criterion {
  const name = metric.name.toLowerCase();
  return { key, name, metric, rule: 'atLeast', limit: { key, field: metric.key, fallback } };
}

/** S21 lies within `drop` of its peak. */
export function nearPeak(key: string, name = key): Criterion {
  const drop = { key: 'drop', field: 'dropDb', fallback: 3 };
  return { key, name, metric: INSERTION_LOSS, rule: 'nearBest', limit: drop };
}

export function phaseCriterion(fallback?: number, metric = PHASE_DIFFERENCE): Criterion {
  return {
    key: 'phase',
    name: 'phase',
    metric,
    rule: 'around',
    nominal: { key: 'phase', field: 'phaseDegrees', fallback },
    limit: { key: 'phaseTolerance', field: 'phaseToleranceDegrees', fallback: 5 },
  };
}

export function nullOf(key: string, term: Term): Indicator {
  return { key, name: `${termName(...term)} null`, mark: 'null', trace: level(term) };
}

export const PASSBAND_MIDPOINT: Indicator = {
  key: 'passband',
  name: 'passband midpoint',
  mark: 'passband',
};

export function limit(
  key: string,
  name: string,
  metric: Metric,
  measure: LimitRule['measure'],
): LimitRule {
  return { key, id: key, name, metric, measure };
}

export const VSWR_LIMIT: LimitRule = { ...limit('maxVswr', 'VSWR', vswr(0), 'max'), atPort: vswr };

export const RETURN_LOSS_LIMIT: LimitRule = {
  ...limit('minReturnLoss', 'return loss', RETURN_LOSS, 'min'),
  atPort: (port) => ({ ...RETURN_LOSS, trace: level([port, port]) }),
};

export function balanceLimits(
  phase = PHASE_DIFFERENCE,
  amplitude = AMPLITUDE_BALANCE,
): LimitRule[] {
  return [
    limit('maxPhaseError', 'phase error', phase, 'offset'),
    limit('maxAmplitudeBalance', 'amplitude balance', amplitude, 'offset'),
  ];
}

/** The loss and the flatness of one of several paths. `where` ends their names. */
export function pathLimits(path: Metric, where: string, floor?: LimitRule['floor']): LimitRule[] {
  return [
    { ...limit('maxInsertionLoss', 'insertion loss', path, 'max'), floor },
    limit('maxFlatness', 'flatness', path, 'spread'),
  ].map((rule) => ({
    ...rule,
    id: `${rule.key}.${termName(...path.trace.terms[0])}`,
    name: `${rule.name}, ${where}`,
  }));
}

/** Each pair of these ports once, from the lower to the higher. */
export function pathsAmong(ports: readonly number[]): Term[] {
  return ports.flatMap((column, k) => ports.slice(k + 1).map((row): Term => [row, column]));
}

const MOST_PORTS = 64;

/** For a kind that has any number of ports from `fewest` up. */
export function portCountsFrom(fewest: number): number[] {
  return Array.from({ length: MOST_PORTS - fewest + 1 }, (_, k) => fewest + k);
}

/** A trace of one term, under the name that it has among these modes. */
export function namedInModes(trace: Trace, modes: readonly PortMode[] | undefined): Trace {
  const [term] = trace.terms;
  return { ...trace, label: trace.label.replace(termName(...term), termLabel(modes, term)) };
}

export const GROUP_DELAY_LIMITS = [
  limit('minGroupDelay', 'least group delay', GROUP_DELAY, 'min'),
  limit('maxGroupDelay', 'group delay', GROUP_DELAY, 'max'),
  limit('maxGroupDelayVariation', 'group delay variation', GROUP_DELAY, 'spread'),
];

/** For a part with one way through it. */
export const TRANSMISSION_LIMITS = [
  limit('maxInsertionLoss', 'insertion loss', INSERTION_LOSS, 'max'),
  limit('minRejection', 'rejection', INSERTION_LOSS, 'min'),
  limit('maxFlatness', 'flatness', INSERTION_LOSS, 'spread'),
  ...GROUP_DELAY_LIMITS,
];

/** More traces than this cannot be told apart in one panel. */
const MAX_TRACES_IN_PANEL = 4;

export function levelPanels(title: string, traces: readonly Trace[]): Panel[] {
  return Array.from({ length: Math.ceil(traces.length / MAX_TRACES_IN_PANEL) }, (_, k) => ({
    title,
    traces: traces.slice(k * MAX_TRACES_IN_PANEL, (k + 1) * MAX_TRACES_IN_PANEL),
    scale: 'data',
  }));
}
