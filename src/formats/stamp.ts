import { VnaCompareError } from '../network/errors.js';
import {
  markBlankTerms,
  termName,
  termsInState,
  type Network,
  type TermState,
} from '../network/network.js';
import { blankTermComments } from '../network/origin.js';
import { withHeader } from '../network/provenance.js';
import { parseNumber } from './text/decimal.js';
import { formatError } from './reading.js';
import { oneLine } from './text/text.js';

// What no standard format can say goes into comment lines of our own, which other programs skip.
const PREFIX = 'vna-compare:';
const VERSION = 1;
const LABELS = { unmeasured: 'not measured', magnitude: 'magnitude only' } as const;

/** Closes a version 1 file, so that a cut anywhere above it shows. */
export const END_LINE = `${PREFIX} end`;

/** How many points a file of ours was written with; undefined for anyone else's. */
export function stampedPoints(comments: readonly string[]): number | undefined {
  const line = comments.find((comment) => comment.startsWith(`${PREFIX} format`));
  return line === undefined ? undefined : Number(/(\d+) points/.exec(line)?.[1]);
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

const REFERENCES = `${PREFIX} reference ohms:`;

/** For CSV, which has no other place for them. */
export function referencesLine({ referenceOhms }: Network): string {
  return `${REFERENCES} ${referenceOhms.join(' ')}`;
}

export function stampedReferences(comments: readonly string[]): number[] | undefined {
  const line = comments.find((comment) => comment.startsWith(REFERENCES));
  return line?.slice(REFERENCES.length).trim().split(/\s+/).map(parseNumber);
}

/** The last step of every reader: acts on our own lines, and marks the blank terms. */
export function applyStamp(read: Network, name: string): Network {
  const { ports, s } = read;
  const terms: TermState[] = [...read.terms];
  for (const line of read.comments.filter((line) => line.startsWith(PREFIX))) {
    if (Number(/^\S+ format (\d+)/.exec(line)?.[1]) > VERSION) {
      throw formatError(name, 'a newer vna-compare wrote it. Upgrade to read it.');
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
  return withHeader(network, [...comments, ...blanks]);
}
