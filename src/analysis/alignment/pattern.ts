// With no model, the plan's limits and its kind say what the paths should look like.
import { interpolate } from '../../network/interpolate.js';
import { termState, type Network, type Term } from '../../network/network.js';
import { median } from '../../network/numeric.js';
import { covers, thinned, type RangeHz } from '../../network/sweep.js';
import { indexRange, reorderPorts } from '../../network/transform.js';
import type { Warning } from '../../network/warnings.js';
import {
  aKind,
  criteriaInForce,
  nominalOf,
  type Criteria,
  type Kind,
  type Metric,
} from '../../parts/kind.js';
import { FAMILIES } from '../../parts/kinds.js';
import { judgedRanges, roleOrder } from '../../plan/plan.js';
import { rangeRequirements } from '../../plan/requirement.js';
import type { PreparedPlan } from '../prepared.js';
import { metricOf, termDb, tracesOf } from '../traces/traces.js';
import { HALF_TURN_DB, MIN_GAIN_DB, mismatchDb, permutations, swapWarning } from './port-order.js';

const SAMPLES_PER_RANGE = 5;
/** An isolated path may be this much stronger than an output, as in a resistive divider or past a coupler's band. */
const PATTERN_SLACK_DB = 3;
/** An order of the ports fits if it misses by less than this. */
const FIT_DB = 1;

/** What the plan asks of a path over a range. */
interface Wish {
  readonly metric: Metric;
  readonly criteria: Criteria;
  readonly range: RangeHz;
  readonly min: number;
  readonly max: number;
}

/** `network` is in role order. */
export function patternWarnings(network: Network, plan: PreparedPlan): Warning[] {
  return [...orderWarnings(network, plan), ...kindWarnings(plan), ...shapeWarnings(plan)];
}

function kindWarnings({ isKindAssumed, kind, part, ports }: PreparedPlan): Warning[] {
  const rivals = FAMILIES.filter(
    ({ name, portCounts }) => name !== part && portCounts?.[0] === ports.length,
  );
  if (!isKindAssumed || rivals.length === 0) return [];
  const choices = [part, ...rivals.map(({ name }) => name)].map((name) => `"part: ${name}"`);
  const message = `The plan does not say what this ${ports.length}-port is, and it was taken for ${aKind(kind)}. Another kind is judged on other paths, so write ${choices.join(' or ')}.`;
  return [{ code: 'kind-unstated', message }];
}

/** A stop band turns the meaning of a band's limits round, so no part passes on the guess that it has one. */
function shapeWarnings({ isShapeAssumed, shape, kind }: PreparedPlan): Warning[] {
  if (!isShapeAssumed) return [];
  const message = `The plan gives no shape, and the data looks like that of ${aKind(kind)}, so the ${kind.indicators[0].name} gives the shift. If that is right, write "shape: ${shape}".`;
  return [{ code: kind.stopsItsBands ? 'kind-unstated' : 'shape-assumed', message }];
}

function orderWarnings(network: Network, plan: PreparedPlan): Warning[] {
  const { kind } = plan;
  // Only a kind with an isolated path has outputs that can be mistaken for each other.
  if (kind.isolated.length === 0 || kind.rewirings?.length === 0) return [];
  const wishes = wishesOf(plan);
  const ranges = [
    ...judgedRanges(plan),
    ...plan.bands.map(({ designHz }): RangeHz => [designHz, designHz]),
  ];
  const misfitOf = (order: readonly number[]): { limitsDb: number; patternDb: number } => {
    const sampled = (range: RangeHz): Network => reorderPorts(samplesIn(network, range), order);
    const patternsDb = ranges
      .map((range) => patternMissDb(sampled(range), kind))
      .filter(Number.isFinite);
    return {
      limitsDb: wishes.reduce(
        (sum, wish) => sum + (missDb(sampled(wish.range), wish, kind) || 0),
        0,
      ),
      // One range may lie outside the part's band, so the best of them counts.
      patternDb: patternsDb.length > 0 ? Math.min(...patternsDb) : 0,
    };
  };
  const asGiven = roleOrder(plan);
  const current = misfitOf(asGiven);
  const misfitDb = current.limitsDb + current.patternDb;
  if (!(misfitDb > MIN_GAIN_DB) || mismatchDb(network, ranges) > misfitDb / 2) return [];
  const isMeasured = (order: readonly number[], [row, column]: Term): boolean =>
    termState(network, order[row] - 1, order[column] - 1) !== 'unmeasured';
  const wanted = wishes
    .flatMap(({ metric }) => metric.trace.terms)
    .filter((term) => isMeasured(asGiven, term));
  // A four-port looks alike from each port, so another input could only hide a broken path.
  const orders =
    kind.rewirings ?? permutations(asGiven).filter((order) => order[0] === 1 || order.length < 4);
  const fitting = orders
    .filter((order) => wanted.every((term) => isMeasured(order, term)))
    .find((order) => Object.values(misfitOf(order)).every((db) => db < FIT_DB));
  if (fitting)
    return [
      swapWarning(
        fitting.map((role) => plan.ports[role - 1]),
        kind,
        "the plan's limits",
      ),
    ];
  if (!(current.patternDb > MIN_GAIN_DB)) return [];
  const message = `The data does not look like ${aKind(kind)}: a path that should be isolated is stronger than an output. Check that this is the right file, and which port is which.`;
  return [{ code: 'other-kind', message }];
}

/** The limits on paths. A reflection that misses its limit is a fault whichever port it is on. */
function wishesOf({ kind, requirements, bands }: PreparedPlan): Wish[] {
  const ofRanges = rangeRequirements(requirements).flatMap((requirement): Wish[] => {
    const {
      metrics: [metric],
      range,
      criteria,
      measure,
      limits,
      isFromGolden,
      isOfLikeTerms,
    } = requirement;
    if (!range || isFromGolden || isOfLikeTerms || measure === 'spread') return [];
    const nominal = nominalOf(kind, metric, criteria) ?? NaN;
    const [min, max] = {
      min: [Math.min(...limits), Infinity],
      max: [-Infinity, Math.max(...limits)],
      offset: [nominal - limits[0], nominal + limits[0]],
    }[measure];
    return [{ metric, criteria, range, min, max }];
  });
  const ofBands = bands.flatMap(({ designHz, criteria }) =>
    criteriaInForce(kind, criteria).flatMap(({ metric, rule, limit }): Wish[] => {
      const nominal = nominalOf(kind, metric, criteria) ?? NaN;
      const reach = criteria[limit.field];
      const [min, max] = rule === 'around' ? [nominal - reach, nominal + reach] : [reach, Infinity];
      return rule === 'nearBest'
        ? []
        : [{ metric, criteria, range: [designHz, designHz], min, max }];
    }),
  );
  return [...ofRanges, ...ofBands].filter(
    ({ metric: { trace } }) =>
      trace.form !== 'delay' && trace.terms.every(([row, column]) => row !== column),
  );
}

/** A few of the points in a range, or the first one past it. */
function samplesIn(network: Network, range: RangeHz): Network {
  const { frequenciesHz } = network;
  const [from, to] = indexRange(frequenciesHz, ...range);
  const end = from < to || !covers(frequenciesHz, range) ? to : to + 1;
  return interpolate(network, thinned(frequenciesHz.subarray(from, end), SAMPLES_PER_RANGE));
}

function missDb(samples: Network, { metric, criteria, min, max }: Wish, kind: Kind): number {
  const value = metricOf(tracesOf(samples, [metric.trace]), metric, kind, criteria);
  const miss = median(
    samples.frequenciesHz.map((_, i) => Math.max(0, min - value(i), value(i) - max)),
  );
  return metric.trace.form === 'phase' ? (HALF_TURN_DB * miss) / 180 : miss;
}

function patternMissDb(samples: Network, { outputs, isolated }: Kind): number {
  const levelDb = (term: Term): number => median(termDb(samples, ...term));
  return Math.max(0, levelDb(isolated[0]) - Math.min(...outputs.map(levelDb)) - PATTERN_SLACK_DB);
}
