// A network as the curves that its kind of part is judged by.
import { angleRad } from '../../network/complex.js';
import { inPieces, kernels } from '../../network/kernels.js';
import { offsetOf, termState, valueAt, type Network, type Term } from '../../network/network.js';
import { turnRad } from '../../network/trace.js';
import { DEGREES_PER_RADIAN, FLOOR_DB, fromDb, toDb, wrapDegrees } from '../../network/units.js';
import { level } from '../../parts/common.js';
import { nominalOf, type Criteria, type Kind, type Metric, type Trace } from '../../parts/kind.js';
import { BLANK_DB, groupDelayOf } from './group-delay.js';
import type { Series } from './series.js';

/** `frequenciesHz`, and each trace by its key, such as `s21Db`. NaN marks a point that was not measured. */
export type Traces = Readonly<Record<string, Float64Array>> & {
  readonly frequenciesHz: Float64Array;
};

/** `exact` is for a formula, whose zeros are true zeros. The network is in role order. */
export function tracesOf(network: Network, wanted: readonly Trace[], exact = false): Traces {
  const traces: Record<string, Float64Array> = {};
  const levelOf = (term: Term): Float64Array =>
    (traces[level(term).key] ??= termDb(network, ...term, exact));
  for (const { key, form, terms } of wanted) {
    const levels = terms.map(levelOf);
    const [a, b] = levels;
    const hasPhase = terms.every((term) => termState(network, ...term) === 'complex');
    const isSpread = terms.length > 2;
    if (form === 'difference')
      traces[key] = isSpread ? spreadOf(levels) : a.map((db, i) => db - b[i]);
    if (form === 'phase' && !hasPhase) traces[key] = a.map(() => NaN);
    else if (form === 'phase')
      traces[key] = isSpread
        ? phaseSpread(network, terms, levels)
        : phaseDegrees(network, terms, a, b ?? a);
    if (form === 'delay')
      traces[key] = hasPhase ? groupDelayOf(network, terms[0], a).ns : a.map(() => NaN);
  }
  return { frequenciesHz: network.frequenciesHz, ...traces };
}

/** At each point, the highest of these less the lowest. */
function spreadOf(curves: readonly Float64Array[]): Float64Array {
  return curves[0].map((first, i) => {
    let [low, high] = [first, first];
    for (const curve of curves) {
      low = Math.min(low, curve[i]);
      high = Math.max(high, curve[i]);
    }
    return high - low;
  });
}

/** It ends at half a turn, so that a wider spread cannot wrap round to a small one. */
function phaseSpread(
  network: Network,
  terms: readonly Term[],
  levels: readonly Float64Array[],
): Float64Array {
  const fromFirst = terms.map((term, k) =>
    phaseDegrees(network, [term, terms[0]], levels[k], levels[0]),
  );
  return spreadOf(fromFirst).map((degrees) => Math.min(degrees, 179.9));
}

/** Of one term, or of the first less the second. A blank point has none. */
function phaseDegrees(
  network: Network,
  [term, base]: readonly Term[],
  db: Float64Array,
  baseDb: Float64Array,
): Float64Array {
  const degrees = new Float64Array(db.length).fill(NaN);
  for (let i = 0; i < db.length; i++) {
    if (!(db[i] > BLANK_DB && baseDb[i] > BLANK_DB)) continue;
    const radians = base
      ? turnRad(network, i, base, i, term)
      : angleRad(valueAt(network, i, ...term));
    degrees[i] = radians * DEGREES_PER_RADIAN;
  }
  return degrees;
}

/** One blank point can be a computed null. Two in a row are a stretch that nobody measured. */
export function termDb(network: Network, row: number, column: number, exact = false): Float64Array {
  const db = new Float64Array(network.frequenciesHz.length);
  if (termState(network, row, column) === 'unmeasured') return db.fill(NaN);
  const { s, ports } = network;
  for (let i = 0, at = offsetOf(ports, 0, row, column); i < db.length; i++, at += 2 * ports * ports)
    db[i] = s[at] * s[at] + s[at + 1] * s[at + 1];
  powersToDb(db);
  for (let i = 1, wasBlank = db[0] <= BLANK_DB; !exact && i < db.length; i++) {
    const isBlank = db[i] <= BLANK_DB;
    if (isBlank && wasBlank) db[i] = db[i - 1] = NaN;
    wasBlank = isBlank;
  }
  return db;
}

function powersToDb(values: Float64Array): void {
  inPieces(values, 1, (at, end, piece, first) => {
    kernels.powersToDb(at, end, FLOOR_DB);
    values.set(piece, first);
  });
}

/** The same, a point at a time, for a check that looks at few of them. */
export function levelSeries(network: Network, [row, column]: Term): Series {
  if (termState(network, row, column) === 'unmeasured') return () => NaN;
  const { s, ports } = network;
  const dbAt: Series = (i) => {
    const offset = offsetOf(ports, i, row, column);
    return toDb(Math.sqrt(s[offset] * s[offset] + s[offset + 1] * s[offset + 1]));
  };
  return (i) => {
    const db = dbAt(i);
    return db <= BLANK_DB && (dbAt(i - 1) <= BLANK_DB || dbAt(i + 1) <= BLANK_DB) ? NaN : db;
  };
}

/** A full reflection has no finite VSWR, and JSON has no infinity. */
const MAX_VSWR = 1e6;

export function vswrOf(db: number): number {
  const size = fromDb(db);
  return size >= 1 ? MAX_VSWR : Math.min(MAX_VSWR, (1 + size) / (1 - size));
}

/** A metric's value for a value of its trace. */
export function readAs({ reading }: Metric, series: Series): Series {
  if (reading === 'loss') return (i) => -series(i);
  return reading === 'vswr' ? (i) => vswrOf(series(i)) : series;
}

/** A phase is kept within half a turn of its nominal value, or with none, of its mean. */
export function metricOf(traces: Traces, metric: Metric, kind: Kind, criteria: Criteria): Series {
  const values = traces[metric.trace.key];
  if (metric.trace.form !== 'phase') return readAs(metric, (i) => values[i]);
  const nominal = nominalOf(kind, metric, criteria) ?? meanDegrees(values);
  return (i) => nominal + wrapDegrees(values[i] - nominal);
}

export function meanDegrees(values: Float64Array): number {
  const sum = (part: (rad: number) => number): number =>
    values.reduce((total, degrees) => total + (part(degrees / DEGREES_PER_RADIAN) || 0), 0);
  return Math.atan2(sum(Math.sin), sum(Math.cos)) * DEGREES_PER_RADIAN;
}
