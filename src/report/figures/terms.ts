// Any terms of any networks, in any form, with no plan.
import { tracesOf, vswrOf } from '../../analysis/traces/traces.js';
import { termLabel, type PortMode } from '../../network/mixed-mode.js';
import { offsetOf, termState, type Network, type Term } from '../../network/network.js';
import { quantile } from '../../network/numeric.js';
import { spanOf } from '../../network/sweep.js';
import { impedanceProfile } from '../../network/tdr.js';
import { formatFrequency, wrapDegrees } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { level } from '../../parts/common.js';
import type { Trace } from '../../parts/kind.js';
import type { Range } from '../drawing/scale.js';
import { levelEnds, OUTLYING, roundedAxis } from './axes.js';
import { pointsWithin, type Curve, type Graph } from './graph.js';
import { widened } from './plot.js';

type Values = Pick<Curve, 'xs' | 'ys' | 'smith'> & {
  /** Where the interesting part of the curve ends, if that is short of its last point. */
  readonly end?: number;
  readonly remark?: Warning;
};

interface Form {
  readonly quantity: string;
  readonly unit: string;
  readonly over?: Graph['over'];
  readonly needsPhase?: boolean;
  readonly needsReflection?: boolean;
  /** The curve, or why there is none. */
  readonly valuesOf: (network: Network, term: Term) => Values | string;
  /** From the values of each curve that lie within the x axis. */
  readonly axisOf: (curves: readonly number[][]) => Range;
}

function traceValues(network: Network, term: Term, form: Trace['form']): Values {
  const trace = form === 'level' ? level(term) : { key: form, label: form, form, terms: [term] };
  return { xs: network.frequenciesHz, ys: tracesOf(network, [trace])[trace.key] };
}

function unwrapped(degrees: Float64Array): Float64Array {
  let last = 0;
  return degrees.map((value) => (Number.isNaN(value) ? NaN : (last += wrapDegrees(value - last))));
}

function delayValues(network: Network, term: Term): Values {
  const values = traceValues(network, term, 'delay');
  const missing = values.ys.filter(Number.isNaN).length;
  const message = `its group delay is left out at ${missing} of ${values.ys.length} points, where the term lies over 30 dB under its highest level, or turns by over 90° in a step`;
  return missing > 0 ? { ...values, remark: { code: 'not-drawn', message } } : values;
}

function smithValues(
  { frequenciesHz, s, ports, referenceOhms }: Network,
  [row, column]: Term,
): Values {
  const [ys, imaginary] = [0, 1].map((part) =>
    frequenciesHz.map((_, point) => s[offsetOf(ports, point, row, column) + part]),
  );
  return { xs: frequenciesHz, ys, smith: { imaginary, referenceOhms: referenceOhms[row] } };
}

function tdrValues(network: Network, [port]: Term): Values | string {
  const profile = impedanceProfile(network, port);
  if (typeof profile === 'string') return profile;
  const { seconds, ohms, settledSeconds, isExtrapolated } = profile;
  const last = seconds[seconds.length - 1];
  const message = `for TDR its values below ${formatFrequency(network.frequenciesHz[0], 4)} are extrapolated, so only the first ${Number((last * 1e9).toPrecision(2))} ns are drawn`;
  return {
    xs: seconds,
    ys: ohms,
    end: Math.min(last, 1.3 * settledSeconds),
    remark: isExtrapolated ? { code: 'tdr-extrapolated', message } : undefined,
  };
}

function ends(curves: readonly number[][], share: number): number[] {
  return curves.flatMap((values) => [quantile(values, share), quantile(values, 1 - share)]);
}

/** An axis that would have to pass the highest ends at the usual VSWR, or a little past the best value. */
const [HIGHEST_VSWR, USUAL_VSWR] = [12, 5];
const USUAL_OHMS = 250;

export const FORMS = {
  db: {
    quantity: 'Magnitude',
    unit: 'dB',
    valuesOf: (network, term) => traceValues(network, term, 'level'),
    axisOf: (curves) => roundedAxis(curves.flatMap(levelEnds), true),
  },
  phase: {
    quantity: 'Phase',
    unit: '°',
    needsPhase: true,
    valuesOf: (network, term) => traceValues(network, term, 'phase'),
    axisOf: (curves) => {
      const [min, max] = roundedAxis(ends(curves, 0));
      return max - min > 180 ? [-180, 180] : [min, max];
    },
  },
  unwrapped: {
    quantity: 'Unwrapped phase',
    unit: '°',
    needsPhase: true,
    valuesOf: (network, term) => {
      const { xs, ys } = traceValues(network, term, 'phase');
      return { xs, ys: unwrapped(ys) };
    },
    axisOf: (curves) => roundedAxis(ends(curves, 0)),
  },
  delay: {
    quantity: 'Group delay',
    unit: 'ns',
    needsPhase: true,
    valuesOf: delayValues,
    axisOf: (curves) => roundedAxis(ends(curves, OUTLYING / 4)),
  },
  vswr: {
    quantity: 'VSWR',
    unit: '',
    needsReflection: true,
    valuesOf: (network, term) => {
      const { xs, ys } = traceValues(network, term, 'level');
      return { xs, ys: ys.map((db) => (db >= 0 ? Infinity : vswrOf(db))) };
    },
    axisOf: (curves) => {
      const [best, worst] = [Math.min(...ends(curves, 0)), Math.max(...ends(curves, 0))];
      return [
        1,
        roundedAxis(
          [1, worst <= HIGHEST_VSWR ? worst : Math.max(USUAL_VSWR, 2 * best)].filter(
            Number.isFinite,
          ),
        )[1],
      ];
    },
  },
  smith: {
    quantity: 'Impedance',
    unit: 'Ω',
    over: 'smith',
    needsPhase: true,
    needsReflection: true,
    valuesOf: smithValues,
    axisOf: () => [-1, 1],
  },
  tdr: {
    quantity: 'Impedance',
    unit: 'Ω',
    over: 'time',
    needsPhase: true,
    needsReflection: true,
    valuesOf: tdrValues,
    axisOf: (curves) => roundedAxis(ends(curves, 0).map((ohms) => Math.min(ohms, USUAL_OHMS))),
  },
} satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;

export function isForReflections(name: FormName): boolean {
  return 'needsReflection' in FORMS[name];
}

export function titleOf(name: FormName): string {
  return name === 'smith' ? 'Smith chart' : name === 'tdr' ? 'TDR' : FORMS[name].quantity;
}

function valuesOrReason(form: Form, network: Network, [row, column]: Term): Values | string {
  if (Math.max(row, column) >= network.ports)
    return `the data has only ${network.ports === 1 ? '1 port' : `${network.ports} ports`}`;
  const state = termState(network, row, column);
  if (state === 'unmeasured') return 'it was not measured';
  if (form.needsReflection && row !== column) return 'that form is for a reflection, such as S11';
  if (form.needsPhase && state !== 'complex') return 'the data has no phase';
  const values = form.valuesOf(network, [row, column]);
  if (typeof values === 'string' || !values.ys.every(Number.isNaN)) return values;
  return values.remark
    ? 'its phase turns by over 90° from point to point. Sweep more points'
    : 'it has no values';
}

export interface PanelChoice {
  readonly form: FormName;
  readonly terms: readonly Term[];
  readonly modes?: readonly PortMode[];
  /** Where several panels have one form. */
  readonly name?: string;
  readonly title?: string;
}

/** The ranges are those that the user has set, which the value axis then follows. */
export function termGraph(
  networks: readonly { readonly name: string; readonly network: Network }[],
  { form: name, terms, modes, ...named }: PanelChoice,
  ranges: { readonly xRange?: Range; readonly timeRange?: Range } = {},
): { graph: Graph; warnings: Warning[] } {
  const form: Form = FORMS[name];
  const warnings: Warning[] = [];
  const curves = networks.flatMap(({ name: file, network }, contributor) =>
    terms.flatMap((own, term) => {
      const values = valuesOrReason(form, network, own);
      const subject = `${file}: ${termLabel(modes, own)}`;
      if (typeof values === 'string') {
        warnings.push({
          code: 'not-drawn',
          message: `${subject} is not drawn as ${name}: ${values}.`,
        });
        return [];
      }
      if (values.remark)
        warnings.push({ ...values.remark, message: `${subject}: ${values.remark.message}.` });
      return [{ ...values, contributor, term }];
    }),
  );
  const { over = 'frequency', quantity, unit } = form;
  const spans = curves.map(({ xs, end }) => [xs[0], end ?? spanOf(xs)[1]]).flat();
  const xRange =
    (over === 'time' ? ranges.timeRange : ranges.xRange) ??
    widened(spans.length > 0 ? [Math.min(...spans), Math.max(...spans)] : [1e9, 1e9]);
  const shown = curves
    .map((curve) => [...curve.ys.subarray(...pointsWithin(curve, xRange))].filter(Number.isFinite))
    .filter((values) => values.length > 0);
  const graph = {
    name: named.name ?? name,
    title: named.title ?? titleOf(name),
    over,
    xRange,
    yRange: form.axisOf(shown),
    quantity,
    unit,
    wraps: name === 'phase',
    terms: terms.map((term) =>
      name === 'db' ? `|${termLabel(modes, term)}|` : termLabel(modes, term),
    ),
    curves,
  };
  return { graph, warnings };
}
