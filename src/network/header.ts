// Changes to a network's header. Lines are kept as they came, since most are another program's.
import { appliedLines, isAnalyzerLine, isPlaneShiftLine, joinedAppliedLines } from './applied.js';
import { isSettingLine } from './capture-lines.js';
import { carriedLine } from './carried.js';
import type { Network } from './network.js';
import { mergeOrigins, originComments } from './origin.js';
import { provenanceOf, withHeader } from './provenance.js';
import { distinctWarnings, type Warning } from './warnings.js';

export function withLines(network: Network, lines: readonly string[]): Network {
  return lines.length > 0 ? withHeader(network, [...network.comments, ...lines]) : network;
}

export function withoutLines(network: Network, pattern: RegExp): Network {
  return withHeader(
    network,
    network.comments.filter((line) => !pattern.test(line)),
  );
}

/** Records one of our corrections. Its warnings are kept, as they still hold for the result. */
export function withApplied(
  network: Network,
  kind: 'calibration' | 'idle loads' | 'fixture',
  text: string,
  warnings: readonly Warning[] = [],
): Network {
  // Standards and coupons had the same shift of the plane as the data, so they take it out again.
  const kept = network.comments.filter((line) => kind === 'idle loads' || !isPlaneShiftLine(line));
  return withHeader(network, [...kept, ...appliedLines(kept, kind, text, warnings)]);
}

export function carrying(network: Network, warnings: readonly Warning[]): Network {
  const held = new Set(network.comments.map((line) => line.trim()));
  // An ordinary disagreement is in the data or its header's tables, and as a line it would read as a gross one.
  const lines = distinctWarnings(warnings)
    .filter(({ isOrdinary }) => !isOrdinary)
    .map(carriedLine);
  return withLines(
    network,
    lines.filter((line) => !held.has(line)),
  );
}

/** For a network that is put together from parts. `sources` are lines that name them. */
export function joinedHeader(parts: readonly Network[], sources: readonly string[]): string[] {
  const applied = joinedAppliedLines(parts.map(({ comments }) => comments));
  return [...joinedOriginLines(parts), ...sources, ...applied];
}

/** Only the analyzer's corrections are kept: one of ours would keep the whole from being corrected. */
export function joinedRawHeader(parts: readonly Network[]): string[] {
  const applied = joinedAppliedLines(parts.map(({ comments }) => comments));
  return [...joinedOriginLines(parts), ...applied.filter(isAnalyzerLine)];
}

function joinedOriginLines(parts: readonly Network[]): string[] {
  return originComments(mergeOrigins(parts.map((part) => provenanceOf(part).origin)));
}

/** Adds the analyzer's settings from the captures that the network was put together from. */
export function withSettingsOf(network: Network, parts: readonly Network[]): Network {
  const lines = parts.flatMap(({ comments }) => comments.filter(isSettingLine));
  return withLines(network, [...new Set(lines)]);
}
