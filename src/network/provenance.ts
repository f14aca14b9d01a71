// What a network's header says, as a typed record. header.ts writes what this reads.
import { readApplied, type Applied } from './applied.js';
import { readAttempt, readSettings, type SavedAttempt, type Settings } from './capture-lines.js';
import { readCarried } from './carried.js';
import { VnaCompareError } from './errors.js';
import { readHeaderTable, type RecordedTable } from './header-table.js';
import type { Network } from './network.js';
import { readOrigin, type Origin } from './origin.js';
import { circuitSimulatorLine } from './simulated.js';
import type { Warning } from './warnings.js';

export const FIXTURE_ERROR = {
  key: 'Applied fixture error',
  columns: ['impedance', 'mismatch', 'levelNepers', 'phaseRad'],
} as const;

/** Of a network that was put together from pairs: see formats/sets/repeats.ts. */
export const REPEAT_ERROR = {
  key: 'Repeat error 1',
  columns: ['load', 'reflection', 'transmission'],
} as const;

export interface Provenance extends Applied {
  readonly origin: Origin;
  /** What removing a fixture has left uncertain. */
  readonly fixtureError: RecordedTable<typeof FIXTURE_ERROR>;
  readonly repeatError: RecordedTable<typeof REPEAT_ERROR>;
  /** Found in reading the files that the network was made from. */
  readonly carriedWarnings: readonly Warning[];
  readonly settings: Settings;
  readonly attempt: SavedAttempt | null;
  /** From a line `Operator: NAME`, which a user's own script may write. */
  readonly operator?: string;
}

function readProvenance(lines: readonly string[]): Provenance {
  return {
    ...readApplied(lines),
    origin: readOrigin(lines),
    fixtureError: readHeaderTable(FIXTURE_ERROR, lines),
    repeatError: readHeaderTable(REPEAT_ERROR, lines),
    carriedWarnings: readCarried(lines),
    settings: readSettings(lines),
    attempt: readAttempt(lines),
    operator: lines.map((line) => /^\s*Operator:(.*)/i.exec(line)?.[1].trim()).find(Boolean),
  };
}

/**
 * The record is plain data, so it survives a spread and a message to a thread. It is no part of the
 * library's `Network`: a program may build one without it, or give a copy other comments.
 */
interface ParsedNetwork extends Network {
  readonly parsed?: { readonly lines: readonly string[]; readonly provenance: Provenance };
}

/** The record that came with the network, unless its comments have changed since. */
export function provenanceOf({ comments, parsed }: ParsedNetwork): Provenance {
  const isCurrent =
    parsed?.lines.length === comments.length &&
    parsed.lines.every((line, k) => line === comments[k]);
  return isCurrent ? parsed.provenance : readProvenance(comments);
}

export function withHeader(network: Omit<Network, 'comments'>, lines: readonly string[]): Network {
  const parsed = { lines: [...lines], provenance: readProvenance(lines) };
  const result: ParsedNetwork = { ...network, comments: lines, parsed };
  return result;
}

/** The warnings of the corrections that the data has had. */
export function appliedWarnings(network: Network): readonly Warning[] {
  const { isOfNewerFormat, correctionWarnings } = provenanceOf(network);
  if (!isOfNewerFormat) return correctionWarnings;
  throw new VnaCompareError('format', 'a newer vna-compare corrected it. Upgrade to read it.');
}

/** Data from an analyzer, even a simulated one, has launches in front of the part. A solver's has none. */
export function isFromSolver(network: Network): boolean {
  const { simulated, instrument } = provenanceOf(network).origin;
  return simulated && instrument === null;
}

/** The header line for which data that may well be measured counts as simulated. */
export function circuitSimulatorMark(network: Network): string | undefined {
  return provenanceOf(network).origin.simulated
    ? circuitSimulatorLine(network.comments)
    : undefined;
}
