// Which ports miss a limit that holds for several, and how a plan gives them limits of their own.
import { termLabel } from '../network/mixed-mode.js';
import type { Kind } from '../parts/kind.js';
import type { SharedLimit } from '../plan/requirement.js';
import { worstCheck, type Check } from './check.js';
import type { TermCheck } from './range-checks.js';

export function inWordList(items: readonly string[]): string {
  return items.join(', ').replace(/, (?!.*, )/, ' and ');
}

/** One check for all of a requirement's terms: that of the worst. */
export function worstOfTerms(terms: readonly TermCheck[], { roles, modes }: Kind): Check {
  const worst = worstCheck(
    terms.map(({ term, check }) => ({ ...check, term: termLabel(modes, term) })),
  );
  const places = terms
    .filter(({ check }) => check.verdict === 'fail')
    .map(({ term: [row, column] }) => {
      const path = row === column ? roles[row] : `${roles[column]} to ${roles[row]}`;
      return `${termLabel(modes, [row, column])} (${path})`;
    });
  return places.length > 0 ? { ...worst, reason: `it is missed by ${inWordList(places)}` } : worst;
}

/** `terms` are all those that one number is held against, the input's first. Null unless only others fail. */
export function portAdvice(
  { byPortKey, isCriterion }: SharedLimit,
  terms: readonly TermCheck[],
  { roles }: Kind,
): string | null {
  const [first] = terms;
  if (first.check.verdict !== 'pass' || Math.min(...first.term) > 0) return null;
  const failing = terms.filter(({ check }) => check.verdict === 'fail').flatMap(({ term }) => term);
  const meets = (port: number): boolean => !failing.includes(port);
  const narrowed = `"judgedPorts: [${roles.filter((_, port) => meets(port)).join(', ')}]"`;
  if (byPortKey === undefined)
    return `The path from the input meets it. If the data sheet holds only that, write ${narrowed}`;
  const each = terms.map(
    ({ term: [port], check }) => `${roles[port]}: ${meets(port) ? check.limit : 'LIMIT'}`,
  );
  const byPort = `"${byPortKey}: { ${each.join(', ')} }"`;
  const lines = isCriterion ? `${narrowed}, and over a range ${byPort}` : byPort;
  return `The input meets it. If the data sheet gives each port its own limit, write ${lines}`;
}
