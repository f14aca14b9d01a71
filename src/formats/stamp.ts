import { VnaCompareError, type Warning } from '../network/errors.js';
import {
  markBlankTerms,
  termName,
  termsInState,
  type Network,
  type TermState,
} from '../network/network.js';
import { blankTermComments } from '../network/origin.js';
import { formatError, type Reading } from './reading.js';
import { oneLine } from './text.js';

// What no standard format can say goes into comment lines of our own, which other programs skip.
const PREFIX = 'vna-compare:';
const VERSION = 1;
const LABELS = { unmeasured: 'not measured', magnitude: 'magnitude only' } as const;

export function hasStamp(comments: readonly string[]): boolean {
  return comments.some((line) => line.startsWith(PREFIX));
}

/** The header of a file that we write, without comment marks. */
export function headerLines(network: Network): string[] {
  const { frequenciesHz, s } = network;
  if (frequenciesHz.length === 0 || !s.every(Number.isFinite)) {
    throw new VnaCompareError(
      'data',
      'The network cannot be written: it has no points, or a value that is not a finite number.',
    );
  }
  // A comment that we or another reader would act on is set off, so that it stays a comment.
  const comments = network.comments.map((line) =>
    oneLine(line).replace(/^(?=vna-compare:|port\s*impedance|gamma)/i, '> '),
  );
  const states = (['unmeasured', 'magnitude'] as const).flatMap((state) => {
    const names = termsInState(network, state);
    return names.length > 0 ? [`${PREFIX} ${LABELS[state]}: ${names.join(' ')}`] : [];
  });
  return [...comments, `${PREFIX} format ${VERSION}, ${frequenciesHz.length} points`, ...states];
}

/** The last step of every reader: acts on our own lines, and marks the blank terms. */
export function applyStamp(read: Network, name: string): Reading {
  const { ports, s } = read;
  const warnings: Warning[] = [];
  const terms: TermState[] = [...read.terms];
  for (const line of read.comments.filter((line) => line.startsWith(PREFIX))) {
    const [, version, points] = /format (\d+)(?:, (\d+) points)?/.exec(line) ?? [];
    if (Number(version) > VERSION) {
      throw formatError(name, 'a newer vna-compare wrote it. Upgrade to read it.');
    }
    if (Number(points) > read.frequenciesHz.length) {
      const message = `${name}: it was written with ${points} points and now has ${read.frequenciesHz.length}. Unless it was trimmed on purpose, it is cut short.`;
      warnings.push({ code: 'maybe-cut-short', message });
    }
    const state = (['unmeasured', 'magnitude'] as const).find((key) => line.includes(LABELS[key]));
    if (state === undefined) continue;
    const names = new Set(line.split(/\s+/));
    for (let term = 0; term < terms.length; term++) {
      if (!names.has(termName(Math.floor(term / ports), term % ports))) continue;
      terms[term] = state;
      for (let i = term * 2; i < s.length; i += terms.length * 2) {
        s[i] = state === 'magnitude' ? Math.hypot(s[i], s[i + 1]) : 0;
        s[i + 1] = 0;
      }
    }
  }
  const network = markBlankTerms({ ...read, terms });
  const comments = read.comments.filter((line) => !line.startsWith(PREFIX));
  const blanks = blankTermComments(comments, termsInState(network, 'unmeasured'));
  return { network: { ...network, comments: [...comments, ...blanks] }, warnings };
}
