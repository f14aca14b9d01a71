import { termName, type Term, type TermState } from '../network/network.js';
import { FREQUENCY_TOLERANCE } from '../network/transform.js';
import { formatFrequency } from '../network/units.js';
import {
  checkSize,
  formatError,
  type Reading,
  type ReadOptions,
  type ValueFormat,
} from './reading.js';
import { applyStamp } from './stamp.js';
import { checkReferences, orderSweep, toRectangular } from './values.js';

/** One term over frequency, as tables and CITIfiles hold it. */
export interface FileTrace {
  readonly term: Term;
  readonly format: ValueFormat;
  readonly frequenciesHz: readonly number[];
  readonly first: readonly number[];
  /** Null where there is only a magnitude. */
  readonly second: readonly number[] | null;
  /** The line in the file of each point. */
  readonly lines: readonly number[];
}

export interface TraceFile {
  readonly name: string;
  readonly comments: readonly string[];
  /** Where the file gives them, one a port. */
  readonly referenceOhms?: readonly number[];
}

/** Terms that have no trace are marked as unmeasured. */
export function networkFromTraces(
  traces: readonly FileTrace[],
  file: TraceFile,
  options: ReadOptions,
): Reading {
  const { name, comments } = file;
  if (traces.length === 0) {
    throw formatError(
      name,
      'it holds no S-parameter data that can be read. Save it as Touchstone.',
    );
  }
  const points = traces[0].frequenciesHz.length;
  const ports = traces.reduce(
    (most, { term }) => Math.max(most, term[0] + 1, term[1] + 1),
    file.referenceOhms?.length ?? options.portCount ?? 1,
  );
  checkSize(name, ports, points);
  const referenceOhms =
    file.referenceOhms ?? new Array<number>(ports).fill(options.referenceOhms ?? 50);
  checkReferences(referenceOhms, ports, name);
  const s = new Float64Array(points * ports * ports * 2);
  const terms = new Array<TermState>(ports * ports).fill('unmeasured');
  for (const trace of traces) {
    checkSameSweep(traces[0], trace, name);
    const term = trace.term[0] * ports + trace.term[1];
    const pairs = new Float64Array(points * 2);
    trace.first.forEach((value, point) => {
      pairs[2 * point] = value;
      pairs[2 * point + 1] = trace.second?.[point] ?? 0;
    });
    toRectangular(pairs, trace.format, (i) => `${name}:${trace.lines[i >> 1]}`);
    const state = trace.second ? 'complex' : 'magnitude';
    const earlier = terms[term];
    for (let point = 0; point < points; point++) {
      const [at, re, im] = [
        (point * terms.length + term) * 2,
        pairs[2 * point],
        pairs[2 * point + 1],
      ];
      const difference =
        earlier === state
          ? Math.hypot(s[at] - re, s[at + 1] - im)
          : Math.abs(Math.hypot(s[at], s[at + 1]) - Math.hypot(re, im));
      if (earlier !== 'unmeasured' && difference > 1e-4) {
        throw formatError(
          `${name}:${trace.lines[point]}`,
          `${termName(...trace.term)} appears twice, with different values. Keep one of the two traces.`,
        );
      }
      if (earlier !== 'complex') [s[at], s[at + 1]] = [re, im];
    }
    if (earlier !== 'complex') terms[term] = state;
  }
  const frequenciesHz = Float64Array.from(traces[0].frequenciesHz);
  const stamped = applyStamp({ ports, frequenciesHz, s, referenceOhms, terms, comments }, name);
  return orderSweep(stamped, (i) => `${name}:${traces[0].lines[i]}`, options);
}

function checkSameSweep(first: FileTrace, other: FileTrace, name: string): void {
  const difference = sweepDifference(first.frequenciesHz, other.frequenciesHz);
  if (difference === null) return;
  throw formatError(
    `${name}:${other.lines[0]}`,
    `the sweep of ${termName(...other.term)} is not that of ${termName(...first.term)}: ${difference}. If the file is not cut short, save one sweep to a file.`,
  );
}

/** In words, where the second sweep first departs from the first; null if it does not. */
export function sweepDifference(aHz: ArrayLike<number>, bHz: ArrayLike<number>): string | null {
  for (let i = 0; i < Math.min(aHz.length, bHz.length); i++) {
    if (Math.abs(aHz[i] - bHz[i]) > Math.abs(aHz[i]) * FREQUENCY_TOLERANCE) {
      return `point ${i + 1} is at ${formatFrequency(bHz[i], 11)}, not ${formatFrequency(aHz[i], 11)}`;
    }
  }
  return aHz.length === bHz.length ? null : `it has ${bHz.length} points, not ${aHz.length}`;
}
