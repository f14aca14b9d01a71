// Return loss at every port and isolation of every pair. The passband looks only from the input.
import { levelNoise } from '../analysis/budget/noise.js';
import { termBound, type Side } from '../analysis/budget/uncertainty.js';
import type { Series } from '../analysis/traces/series.js';
import { levelSeries } from '../analysis/traces/traces.js';
import { termName, termState, type Network, type Term } from '../network/network.js';
import { shouldBeZero, type Kind, type Metric } from '../parts/kind.js';
import { decide, worstCheck, type Check, type CheckedLimit } from './check.js';
import { worstOver, type RangeContext } from './range-checks.js';

export interface PortContext extends RangeContext {
  readonly kind: Kind;
  /** Aligned. */
  readonly network: Network;
  /** Those that the plan names, in role order from 0. */
  readonly judgedPorts: readonly number[] | null;
}

/** The terms that a least loss holds for, if the metric is a return loss or an isolation. */
export function likeTerms(
  { trace, reading }: Metric,
  { kind, network, judgedPorts }: Pick<PortContext, 'kind' | 'network' | 'judgedPorts'>,
): Term[] {
  const [own] = trace.terms;
  if (reading !== 'loss' || !shouldBeZero(kind, own)) return [];
  const isMeasured = (term: Term): boolean => termState(network, ...term) !== 'unmeasured';
  const all = own[0] === own[1] ? kind.roles.map((_, port): Term => [port, port]) : kind.isolated;
  return all
    .map(([row, column]): Term =>
      isMeasured([row, column]) || !isMeasured([column, row]) ? [row, column] : [column, row],
    )
    .filter((term) =>
      judgedPorts ? term.every((port) => judgedPorts.includes(port)) : isMeasured(term),
    );
}

/** Noise cannot be several times the highest reading, so with this margin it need not be estimated. */
const CLEAR_DB = 12;

/** One check for all the terms: that of the worst. */
export function worstTermCheck(
  subject: CheckedLimit,
  terms: readonly Term[],
  context: PortContext,
): Check[] {
  const { network, kind, errors, frequenciesHz } = context;
  const lossOf =
    (level: Series): Series =>
    (i) =>
      -level(i);
  const checkOf = (term: Term, hasNoise: boolean): Check => {
    const db = levelSeries(network, term);
    const bound =
      errors && ((side: Side) => lossOf(termBound(db, term, errors, side === 1 ? -1 : 1)));
    const noise = hasNoise ? levelNoise(db, frequenciesHz.length, 'loss') : null;
    return {
      ...decide(subject, worstOver(context, 'min', lossOf(db), bound, noise)),
      term: termName(...term),
    };
  };
  const checks = terms.map((term) => {
    const plain = checkOf(term, false);
    return (plain.margin ?? 0) > CLEAR_DB ? plain : checkOf(term, true);
  });
  if (checks.length === 0) return [];
  const failed = terms.filter((_, k) => checks[k].verdict === 'fail');
  const places = failed.map(
    (term) =>
      `${termName(...term)} (${[...new Set(term)]
        .map((port) => kind.roles[port])
        .reverse()
        .join(' to ')})`,
  );
  const worst = worstCheck(checks);
  return [
    failed.length > 0
      ? { ...worst, reason: `it is missed by ${places.join(', ').replace(/, (?!.*, )/, ' and ')}` }
      : worst,
  ];
}
