// What a kind of part is judged by. The rest of the code works from this, and names no role or term.
import type { PortMode } from '../network/mixed-mode.js';
import type { Device, Network, Term } from '../network/network.js';
import type { Guess } from './guess-tools.js';
import type { SampleOrder } from './sample-tools.js';
import type { FilterShape, StatedKind, KindVariant } from './variant.js';

/** A curve over frequency, from one term or more. Terms are in role order. */
export interface Trace {
  /** Its name among a comparison's traces, such as `s21Db`. */
  readonly key: string;
  readonly label: string;
  /** A level in dB; the first level less the second; a phase, or the first less the second; or a group delay in ns. Of more than two terms, a difference or a phase is their spread. */
  readonly form: 'level' | 'difference' | 'phase' | 'delay';
  readonly terms: readonly Term[];
}

/** A quantity as a data sheet gives it. */
export interface Metric {
  readonly key: string;
  readonly name: string;
  readonly trace: Trace;
  /** A loss is a level with its sign changed. */
  readonly reading: 'loss' | 'plain' | 'vswr';
  /** `furthest` is from its nominal value. */
  readonly worst: 'min' | 'max' | 'furthest';
}

/** A number in a plan's `criteria`: its key there, its field in a band's criteria, and its default. */
interface Setting {
  readonly key: string;
  readonly field: string;
  readonly fallback?: number;
}

/** A condition of the passband. With its `limit` left out of a band's criteria, it is off. */
export interface Criterion {
  /** What a passband's edge names. */
  readonly key: string;
  readonly name: string;
  readonly metric: Metric;
  /** At least the limit; within it of the nominal value; or within it of the band's own best value. */
  readonly rule: 'atLeast' | 'around' | 'nearBest';
  readonly limit: Setting;
  /** Left out, the nominal value is 0. */
  readonly nominal?: Setting;
}

/** A band's criteria by field, such as `returnLossDb`. */
export type Criteria = Readonly<Record<string, number>>;

/** A feature of the response whose frequency says how far a band has moved. */
export type Indicator = { readonly key: string; readonly name: string } & (
  | { readonly mark: 'lobe' | 'null'; readonly trace: Trace }
  | { readonly mark: 'passband' }
  /** The one edge of a passband that is open at its other end. */
  | { readonly mark: 'cutoff'; readonly trace: Trace; readonly edge: 'lowHz' | 'highHz' }
);

/** A limit on a metric over a range. Several rules may share one key of the plan. */
export interface LimitRule {
  readonly key: string;
  /** The end of its check's id. */
  readonly id: string;
  readonly name: string;
  readonly metric: Metric;
  /** Its lowest value, its highest, the difference of the two, or its greatest distance from nominal. */
  readonly measure: 'min' | 'max' | 'spread' | 'offset';
  /** A plan may give it for each port apart. This is that limit's metric at a port. */
  readonly atPort?: (port: number) => Metric;
  /** No part can meet a lower limit, and why. */
  readonly floor?: { readonly value: number; readonly reason: string };
}

export interface Panel {
  readonly title: string;
  readonly traces: readonly Trace[];
  /** An axis that reaches down into nulls, closes in on its last trace, lies around a nominal phase, or follows the data. */
  readonly scale: 'nulls' | 'levels' | 'phase' | 'data';
  /** Of a phase, where the plan gives it. */
  readonly middle?: number;
}

export interface Kind {
  /** As in "a coupler has 4 ports". */
  readonly noun: string;
  readonly roles: readonly string[];
  /** The paths that carry the signal, each from the port of its column to that of its row. */
  readonly outputs: readonly Term[];
  /** The paths that should carry none. */
  readonly isolated: readonly Term[];
  /** Whether it can have no gain, so that gain in its data is an error of the measurement. */
  readonly passive: boolean;
  /** Whether each path is the same both ways, so that it may stand for its reverse. */
  readonly reciprocal: boolean;
  /** Those that reports list, and of them the ones that the figure's table has room for, the most telling last. */
  readonly metrics: readonly Metric[];
  readonly headlines: readonly Metric[];
  /** The first is the one without which a passband means nothing. */
  readonly criteria: readonly Criterion[];
  /** The first gives the centre, unless the plan or its model says otherwise. */
  readonly indicators: readonly Indicator[];
  readonly limits: readonly LimitRule[];
  readonly panels: readonly Panel[];
  /** Those whose deviation from the model is given for each band. */
  readonly deviations: readonly Trace[];
  /** The orders in which its ports may have been cabled by mistake, counted from 1. Left out, any order. */
  readonly rewirings?: readonly (readonly number[])[];
  /** Its bands are where it stops the signal. */
  readonly stopsItsBands?: boolean;
  /** Where its terms are between modes, and not between ports. */
  readonly modes?: readonly PortMode[];
  /** Sentences for a report. */
  readonly definitions: readonly string[];
}

/** A kind by its name in a plan, for each number of ports that it may have. */
export interface Family {
  readonly name: string;
  /** The usual count first. Null for any. */
  readonly portCounts: readonly number[] | null;
  readonly kindWith: (ports: number, variant?: KindVariant) => Kind;
  /** Those that a plan's `shape` may name, the usual one first. */
  readonly shapes?: readonly FilterShape[];
  /** For a plan that leaves the shape to the data, which is in role order. */
  readonly shapeShown?: (network: Network, bandsHz: readonly number[]) => FilterShape;
  /** Whether a plan may pair its ports with `differential`. */
  readonly takesPairs?: boolean;
  /** The data read as this kind of part, or null if it is none. */
  readonly guess: (network: Network, stated: StatedKind) => Guess | null;
  /** What the simulator plays for a plan that has no model, in role order. */
  readonly sample: (order: SampleOrder) => Device;
  /** What a file model is taken to be designed to, by the keys of a plan's criteria. */
  readonly fileCriteria?: Readonly<Record<string, number>>;
}

/** Reflections and isolated paths should be zero, so errors add to them, and dB explode on them. */
export function shouldBeZero({ isolated, reciprocal }: Kind, [row, column]: Term): boolean {
  const isIsolated = (to: number, from: number): boolean =>
    isolated.some((path) => path[0] === to && path[1] === from);
  return row === column || isIsolated(row, column) || (reciprocal && isIsolated(column, row));
}

/** The terms that a return loss or an isolation holds for, the metric's own first. Other metrics have none. */
export function likeTerms(kind: Kind, { trace, reading }: Metric): readonly Term[] {
  const [[row, column]] = trace.terms;
  if (reading !== 'loss' || !shouldBeZero(kind, [row, column])) return [];
  return row === column ? kind.roles.map((_, port) => [port, port]) : kind.isolated;
}

/** Whether the way back through it should be isolated. */
export function isOneWay(kind: Kind): boolean {
  return kind.outputs.some(([row, column]) => shouldBeZero(kind, [column, row]));
}

/** Undefined for a kind whose bands have two edges. */
export function cutoffOf({ indicators }: Kind): Extract<Indicator, { mark: 'cutoff' }> | undefined {
  return indicators.find((indicator) => indicator.mark === 'cutoff');
}

/** What reports call the range in which the criteria hold. */
export function bandNoun({ stopsItsBands }: Kind): string {
  return stopsItsBands ? 'stop band' : 'passband';
}

/** Undefined where the plan gives none. */
export function nominalOf(
  { criteria }: Kind,
  metric: Metric,
  values: Criteria,
): number | undefined {
  const setting = criteria.find((criterion) => criterion.metric.key === metric.key)?.nominal;
  return setting ? values[setting.field] : 0;
}

export function criteriaInForce({ criteria }: Kind, values: Criteria): Criterion[] {
  return criteria.filter(({ limit }) => limit.field in values);
}

export type UnitSymbol = 'dB' | '°' | 'ns' | '';

export function unitOf({ trace, reading }: Pick<Metric, 'trace' | 'reading'>): UnitSymbol {
  return reading === 'vswr'
    ? ''
    : ({ level: 'dB', difference: 'dB', phase: '°', delay: 'ns' } as const)[trace.form];
}

export function aKind({ noun }: Kind): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}
