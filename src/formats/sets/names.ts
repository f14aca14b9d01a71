// What a file's name says of the ports or the term that it holds.
import { VnaCompareError } from '../../network/errors.js';
import { termName, type Term } from '../../network/network.js';
import type { Warning } from '../../network/warnings.js';
import { portsNamedIn, refuseMixedMode } from '../tables/headings.js';
import { baseName, formatError, quote, type ReadOptions } from '../reading.js';

/** The term in `S21`, `dB(S(2,1))`, `S[2,1]`, `reS21` and the like, if there is just one. */
export function termIn(text: string, place: string): Term | null {
  refuseMixedMode(text, place);
  const named = portsNamedIn(text);
  const [row, column] = named.length === 1 ? named[0].map(Number) : [];
  return [row, column].every((port) => Number.isInteger(port) && port > 0)
    ? [row - 1, column - 1]
    : null;
}

function optionTerms(name: string, { terms = [] }: ReadOptions): Term[] {
  return terms.map((text) => {
    const term = termIn(text, name);
    if (term) return term;
    throw new VnaCompareError('usage', `${quote(text)} is not a term such as S21.`);
  });
}

function stemOf(name: string): string {
  return baseName(name).replace(/\.[^.]*$/, '');
}

/** For traces that the file does not name: from the options, or from a name such as `S21.csv`. */
export function givenTerms(count: number, name: string, options: ReadOptions): Term[] {
  const named = options.terms ? null : termIn(stemOf(name), name);
  const terms = named ? [named] : optionTerms(name, options);
  if (terms.length === count) return terms;
  throw formatError(
    name,
    count === 1
      ? 'it does not say which term its trace is. Give one --file-term, such as --file-term S21, or name it like unit_S21.csv.'
      : `it does not say which terms its ${count} traces are. Give --file-term once for each, such as --file-term S11 --file-term S21.`,
  );
}

/** The device's terms that a file's headings stand for. Null unless its `--pair` lists just the ports that they use. */
function pairedTerms(
  headed: readonly Term[],
  { pairs }: ReadOptions,
): { names: string[]; portCount: number } | null {
  const ports = pairs?.length === 1 ? pairs[0] : [];
  const highestPort = headed.reduce((most, term) => Math.max(most, ...term), 0) + 1;
  if (ports.length !== highestPort) return null;
  const names = headed.map(([row, column]) => termName(ports[row] - 1, ports[column] - 1));
  return { names: [...new Set(names)], portCount: ports.length };
}

/**
 * A two-port analyzer heads every path S21 and every reflection S11 or S22, so of a file with one such
 * trace, the name says which it was, unless `--pair` does. `moved` is null where the headings stand.
 */
export function placeByName(
  headed: readonly Term[],
  name: string,
  options: ReadOptions,
): { moved: Term | null; warnings: Warning[] } {
  const names = [...new Set(headed.map((term) => termName(...term)))];
  const flagged = optionTerms(name, options);
  const byName = /sd[dc]|sc[dc]/i.test(stemOf(name)) ? null : termIn(stemOf(name), name);
  const [said, source] = flagged.length === 1 ? [flagged[0], '--file-term'] : [byName, 'its name'];
  if (!said || names.length === 0 || names.includes(termName(...said)))
    return { moved: null, warnings: [] };
  const paired = pairedTerms(headed, options);
  // With --pair, a term that is given in the analyzer's own ports still corrects the heading.
  const isHeadingCorrected = flagged.length === 1 && paired && Math.max(...said) < paired.portCount;
  if (paired && !isHeadingCorrected) {
    if (paired.names.includes(termName(...said))) return { moved: null, warnings: [] };
    const message = `${name}: ${source} says ${termName(...said)}, and --pair makes it ${paired.names.slice(0, 4).join(', ')}. --pair was followed.`;
    return { moved: null, warnings: [{ code: 'name-disagrees', message }] };
  }
  const both = `${source} says ${termName(...said)}, and its headings say ${names.slice(0, 4).join(', ')}`;
  if (names.length > 1)
    return {
      moved: null,
      warnings: [
        { code: 'name-disagrees', message: `${name}: ${both}. The headings were followed.` },
      ],
    };
  const [row, column] = headed[0];
  if (Math.max(row, column) > 1 || (row === column) !== (said[0] === said[1])) {
    throw formatError(
      name,
      `${both}, and both cannot be right. Correct one of them, or give --file-term ${names[0]} to follow the heading.`,
    );
  }
  const message = `${name}: ${both}, as a two-port analyzer would write. It was taken as ${termName(...said)}. Give --file-term ${names[0]} to follow the heading.`;
  return { moved: said, warnings: [{ code: 'placed-by-name', message }] };
}

export interface NamedPair {
  readonly ports: readonly number[];
  /** The name could as well mean something else. */
  readonly isGuess: boolean;
}

/** The piece of a name that says which part of a device the file holds. */
interface Mark {
  readonly at: number;
  readonly length: number;
  readonly ports: readonly number[];
}

const SPELLED = /(?<![a-z])(?=(p(?:ort)?(\d\d?)([_\-\s]?(?:to[_\-\s]?)?)p(?:ort)?(\d\d?))(?!\d))/gi;

/** The likeliest last. A part's own name may end in `2p4`, and that is no port. */
function spelledMarks(stem: string): Mark[] {
  const marks = [...stem.matchAll(SPELLED)].flatMap(
    ({ 1: text, 2: a, 3: joint, 4: b, index: at }) => {
      const followsDigit = /\d/.test(stem[at - 1] ?? '');
      const rank = (followsDigit ? 0 : 2) + (joint === '' ? 1 : 0);
      return rank === 0 && text.startsWith('p')
        ? []
        : [{ at, length: text.length, ports: [Number(a), Number(b)], rank }];
    },
  );
  return marks.filter(({ rank }) => marks.every((other) => other.rank <= rank));
}

function digitMark(stem: string): Mark | undefined {
  const match = /(?<=^|[_\-\s.])[sp]?([1-9])([1-9])$/i.exec(stem);
  return match && match[1] !== match[2]
    ? { at: match.index, length: match[0].length, ports: [Number(match[1]), Number(match[2])] }
    : undefined;
}

/**
 * The device ports that file names give. `P1P3` is in the analyzer's order. Two digits, as in `_31`
 * or `_13`, put the lower port on the analyzer's port 1, unless both orders are there: then they
 * are read as in S31, with the driven port last.
 */
export function pairsFromNames(names: readonly string[]): (NamedPair | null)[] {
  const digits = names.map((name) => digitMark(stemOf(name))?.ports);
  return names.map((name, i) => {
    const spelled = spelledMarks(stemOf(name));
    if (spelled.length > 0)
      return { ports: spelled[spelled.length - 1].ports, isGuess: spelled.length > 1 };
    const [a, b] = digits[i] ?? [];
    if (!digits[i]) return null;
    const hasBoth = digits.some((other) => other?.[0] === b && other[1] === a);
    return { ports: hasBoth || a > b ? [b, a] : [a, b], isGuess: a < b };
  });
}

const TRACE_MARK = /(?<![a-z])s[1-9][1-9](?!\d)/gi;
const PART_MARK = /(?<=^|[_\-\s.])(?:levels?|phases?|mag|magnitudes?|db|deg|ang|angles?)$/i;

/**
 * The name of the device that a file is one pair or one trace of; null if its name marks no such thing.
 * Two digits alone count only with `takesDigits`, as they may be a serial number.
 */
export function deviceInName(name: string, takesDigits: boolean): string | null {
  const [stem, isPair] = [stemOf(name), /\.s2p$/i.test(name)];
  if (!isPair && !/\.(csv|tsv|txt|dat|cti|citi)$/i.test(name)) return null;
  const mark = spelledMarks(stem).at(-1) ?? (isPair && takesDigits ? digitMark(stem) : undefined);
  const unmarked = mark ? stem.slice(0, mark.at) + stem.slice(mark.at + mark.length) : stem;
  const left = isPair ? unmarked : unmarked.replace(PART_MARK, '').replace(TRACE_MARK, '');
  return left === stem
    ? null
    : left.replace(/([_\-\s.])[_\-\s.]+/g, '$1').replace(/^[_\-\s.]|[_\-\s.]$/g, '');
}
