// Plans as text for a person to edit: from a guess about a measurement, or from a design.
import { isCut } from '../analysis/bands/passband.js';
import { kindOfResult, type Comparison } from '../analysis/comparison.js';
import { extremes, type Series } from '../analysis/traces/series.js';
import { levelSeries, metricOf } from '../analysis/traces/traces.js';
import { formulaOf } from '../model/ideal.js';
import type { Network } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';
import { digitsToShow, formatFrequency } from '../network/units.js';
import type { Guess } from '../parts/guess-tools.js';
import { likeTerms, nominalOf, unitOf, type Criteria, type LimitRule } from '../parts/kind.js';
import { familyOf } from '../parts/kinds.js';
import { NO_PORT } from '../plan/schema.js';

/** Three digits, as a guess is no better, or as many as it takes to show a tenth of a narrow band. */
function digitsFor([lowHz, highHz]: RangeHz): number {
  return digitsToShow(highHz, (highHz - lowHz) / 10, 3);
}

export function flowMap(entries: object): string {
  const written = Object.entries(entries).filter(([, value]) => value !== undefined);
  return `{ ${written.map(([key, value]) => `${key}: ${String(value)}`).join(', ')} }`;
}

/** A model's keys, with its frequencies in their usual units. */
export function modelLine(
  model: Readonly<Record<string, string | number | undefined>>,
  digits: number,
): string {
  const { required = {} } = formulaOf({ type: String(model.type) }) ?? {};
  const entries = Object.entries(model).map(
    ([key, value]) =>
      [
        key,
        required[key] === 'frequency' ? formatFrequency(Number(value), digits) : value,
      ] as const,
  );
  return `model: ${flowMap(Object.fromEntries(entries))}`;
}

/** The part of the plan that says what the part is. */
export function guessLines(guess: Guess, name: string, z0Ohms: number): string[] {
  const {
    part,
    shape,
    differential,
    ports,
    model,
    center,
    criteria = {},
    bandsHz,
    rangesHz,
    reason,
    doubts = [],
  } = guess;
  const { portCounts, kindWith } = familyOf(part);
  const allRoles = portCounts && kindWith(Math.max(portCounts[0], ports.length)).roles;
  const digits = Math.max(3, ...rangesHz.map(digitsFor));
  const z0 = z0Ohms === 50 ? undefined : z0Ohms;
  return [
    '# Everything here is a guess from one measurement. Check each line against the design or the data sheet.',
    'version: 1',
    `name: ${JSON.stringify(name)}`,
    `part: ${part} # ${reason}`,
    ...doubts.map((doubt) => `# ${doubt}`),
    ...(shape ? [`shape: ${shape}`] : []),
    ...(differential
      ? [`differential: [${differential.map((pair) => `[${pair.join(', ')}]`).join(', ')}]`]
      : []),
    `ports: ${allRoles ? flowMap(Object.fromEntries(allRoles.map((role, k) => [role, ports.at(k) ?? NO_PORT]))) : `[${ports.join(', ')}]`}`,
    ...(bandsHz.length > 0
      ? [
          '# These are the frequencies and levels that this part has. Put the design values here, or no shift will show.',
        ]
      : []),
    ...(model ? [modelLine({ ...model, z0 }, digits)] : z0 ? [`z0: ${z0}`] : []),
    ...(!model && bandsHz.length > 0
      ? [
          `bands: [${bandsHz.map((hz) => flowMap({ frequency: formatFrequency(hz, digits) })).join(', ')}]`,
        ]
      : []),
    ...(center ? [`center: ${center}`] : []),
    ...(Object.keys(criteria).length > 0 ? [`criteria: ${flowMap(criteria)}`] : []),
  ];
}

/** What a suggested limit allows beyond this one part. */
const MARGINS = { loss: 0.3, null: 2, dB: 0.2, '°': 2, '': 0.1 };
/** Limits are suggested for this share of a range, around its middle. */
const INNER_SHARE = 0.7;

function suggestion(
  { metric, measure }: LimitRule,
  comparison: Comparison,
  part: Network,
  range: RangeHz,
  criteria: Criteria,
): number | undefined {
  const [kind, traces, unit] = [
    kindOfResult(comparison),
    comparison.traces.measured,
    unitOf(metric),
  ];
  // A least return loss or isolation is judged at every port, so the worst of them sets it.
  const others = likeTerms(kind, metric).map((term) => levelSeries(part, term));
  const worstOf =
    (own: Series): Series =>
    (i) =>
      Math.min(own(i), ...others.map((db) => -db(i) || Infinity));
  const both =
    metric.trace.key in traces
      ? extremes(traces.frequenciesHz, worstOf(metricOf(traces, metric, kind, criteria)), range)
      : null;
  if (!both || unit === 'ns' || measure === 'spread' || !kind.metrics.includes(metric))
    return undefined;
  const margin =
    unit !== 'dB'
      ? MARGINS[unit]
      : metric.worst === 'min'
        ? MARGINS.null
        : metric.reading === 'loss'
          ? MARGINS.loss
          : MARGINS.dB;
  const nominal = nominalOf(kind, metric, criteria) ?? NaN;
  const value = {
    min: metric.worst === 'max' ? NaN : both.min.value - margin,
    max: both.max.value + margin,
    offset: Math.max(both.max.value - nominal, nominal - both.min.value) + margin,
  }[measure];
  return value > 0 && value < 100 ? Number(value.toFixed(1)) : undefined;
}

/** Limits that this part would meet, commented out. `part` is aligned, and `criteria` give the nominal values where there is no band. */
export function suggestedLines(
  { rangesHz }: Guess,
  comparison: Comparison,
  part: Network,
  criteria: Criteria,
): string[] {
  const { sweep, bands } = comparison;
  const ranges = rangesHz.length > 0 ? rangesHz : [[sweep.startHz, sweep.stopHz] as const];
  const specs = ranges.flatMap(([lowHz, highHz], i) => {
    const digits = digitsFor([lowHz, highHz]);
    const trimHz = ((1 - INNER_SHARE) / 2) * (highHz - lowHz);
    const range = [lowHz + trimHz, highHz - trimHz].map((hz) => Number(hz.toPrecision(digits))) as [
      number,
      number,
    ];
    const limits: Record<string, number> = {};
    for (const rule of kindOfResult(comparison).limits) {
      const value = suggestion(rule, comparison, part, range, bands.at(i)?.criteria ?? criteria);
      if (value !== undefined) limits[rule.key] = Math.max(value, limits[rule.key] ?? 0);
    }
    if (Object.keys(limits).length === 0) return [];
    return `#   - ${flowMap({ range: `[${range.map((hz) => formatFrequency(hz, digits)).join(', ')}]`, ...limits })}`;
  });
  const widths = bands.map(({ passband }) =>
    passband && !isCut(passband) ? passband.bandwidthPercent : 0,
  );
  // A narrow band may move by no more than half its width.
  const maxShiftPercent = Number(
    Math.min(3, ...widths.map((width) => width / 2 || 3)).toPrecision(1),
  );
  const minBandwidthPercent = Number((0.8 * Math.min(...widths)).toPrecision(2)) || undefined;
  const hasShift = bands.length > 0 && bands.every(({ shiftPercent }) => shiftPercent !== null);
  return [
    '',
    '# Suggested limits: what this one part does, with a little margin. They are not a specification.',
    '# Put your own in their place, and take the "# " off the lines that you want judged.',
    ...(hasShift ? [`# limits: ${flowMap({ maxShiftPercent, minBandwidthPercent })}`] : []),
    ...(specs.length > 0 ? ['# specs:'] : []),
    ...specs,
  ];
}
