// Which order of the ports makes the data look like the model.
import { angleRad, conjugate, magnitude, multiply } from '../../network/complex.js';
import { termState, valueAt, type Network, type Term } from '../../network/network.js';
import { median } from '../../network/numeric.js';
import { sampleAt, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { DEGREES_PER_RADIAN, toDb, wrapDegrees } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { level } from '../../parts/common.js';
import {
  criteriaInForce,
  nominalOf,
  shouldBeZero,
  type Criterion,
  type Kind,
} from '../../parts/kind.js';
import type { BandReference } from '../bands/band-reference.js';

const SAMPLES_PER_BAND = 9;
/** Anything this far under the weakest output counts alike as isolated. */
const ISOLATED_DB = 12;
/** What a phase error of half a turn counts for; it alone tells a hybrid's outputs apart. */
export const HALF_TURN_DB = 8;
export const MIN_GAIN_DB = 3;

/** The port of the network that has each role, counted from 1. */
type Order = readonly number[];

function samplePoints(network: Network, range: RangeHz): number[] {
  const [from, to] = indexRange(network.frequenciesHz, ...range);
  const count = Math.min(SAMPLES_PER_BAND, to - from);
  return Array.from(
    { length: count },
    (_, k) => from + Math.floor(((k + 0.5) * (to - from)) / count),
  );
}

function inOrder([row, column]: Term, order: Order): Term {
  return [order[row] - 1, order[column] - 1];
}

/** Where the band has a criterion on a phase difference: that, its nominal value, and the value at each point. */
function phaseOf(
  network: Network,
  order: Order,
  { kind, band }: BandReference,
): { criterion: Criterion; nominal: number; at: (point: number) => number } | null {
  const criterion = criteriaInForce(kind, band.criteria).find(
    ({ metric }) => metric.trace.form === 'phase',
  );
  if (!criterion) return null;
  const terms = criterion.metric.trace.terms.map((term) => inOrder(term, order));
  const at = (point: number): number => {
    if (terms.some((term) => termState(network, ...term) !== 'complex')) return NaN;
    const [a, b] = terms.map((term) => valueAt(network, point, ...term));
    return angleRad(multiply(a, conjugate(b))) * DEGREES_PER_RADIAN;
  };
  return { criterion, nominal: nominalOf(kind, criterion.metric, band.criteria) ?? 0, at };
}

/** How far the outputs lie from the model's, in dB, with the ports in this order; NaN if unknown. */
export function misfitDb(network: Network, order: Order, bands: readonly BandReference[]): number {
  const misfits = bands
    .filter(({ hasModel }) => hasModel)
    .flatMap((reference) => {
      const { kind, survey, atDesign } = reference;
      const { frequenciesHz } = survey.traces;
      const floorDb =
        Math.min(...kind.outputs.map((term) => atDesign[level(term).key][0])) - ISOLATED_DB;
      const clip = (db: number): number => Math.max(db, floorDb);
      const phase = phaseOf(network, order, reference);
      const paths = [...kind.outputs, ...kind.isolated.slice(0, 1)].map((term) => ({
        term,
        modelDb: survey.traces[level(term).key],
      }));
      return samplePoints(network, reference.nominalRange).map((point) => {
        const hz = network.frequenciesHz[point];
        const levels = paths.map(({ term, modelDb }) => {
          // A term that nobody measured is most likely the isolated one.
          const own = inOrder(term, order);
          const known = termState(network, ...own) !== 'unmeasured';
          const ownDb = known ? toDb(magnitude(valueAt(network, point, ...own))) : -Infinity;
          return known || !shouldBeZero(kind, term)
            ? Math.abs(clip(ownDb) - clip(sampleAt(frequenciesHz, (i) => modelDb[i], hz)))
            : 0;
        });
        const turn = phase ? Math.abs(wrapDegrees(phase.at(point) - phase.nominal)) / 180 : 0;
        return [...levels, HALF_TURN_DB * turn].reduce((sum, db) => sum + (db || 0), 0);
      });
    });
  return median(misfits);
}

/** A port that reflects more than this is at fault whichever cable is on it. */
const MATCHED_DB = -12;

/** How far the worst port is from matched. From another port such a part can look sound, and so swapped. */
export function mismatchDb(network: Network, ranges: readonly RangeHz[]): number {
  const worstAt = (point: number): number =>
    Math.max(
      ...network.referenceOhms.map((_, port) =>
        toDb(magnitude(valueAt(network, point, port, port))),
      ),
    );
  return Math.max(
    0,
    ...ranges.map((range) => median(samplePoints(network, range).map(worstAt)) - MATCHED_DB || 0),
  );
}

export function permutations(ports: Order): number[][] {
  if (ports.length <= 1) return [[...ports]];
  return ports.flatMap((first) =>
    permutations(ports.filter((port) => port !== first)).map((rest) => [first, ...rest]),
  );
}

/** `order` has the file's port for each role, and fits `what`. */
export function swapWarning(order: Order, kind: Kind, what: string): Warning {
  const roles = kind.roles.map((role, k) => `${role}: ${order[k]}`).join(', ');
  return {
    code: 'ports-swapped',
    message: `The ports look swapped: the order ${order.join(',')} fits ${what} far better. Check the cables, or put "ports: { ${roles} }" in the plan.`,
  };
}

/** `network` is in role order, and `ports` are those of the file that it came from. */
export function wiringWarnings(
  network: Network,
  ports: Order,
  bands: readonly BandReference[],
): Warning[] {
  const warnings: Warning[] = [];
  const asGiven = ports.map((_, k) => k + 1);
  const current = misfitDb(network, asGiven, bands);
  // Of orders that fit alike, as those of a symmetric part do, the one that keeps the input comes first.
  const [best] = (current > MIN_GAIN_DB ? (bands[0].kind.rewirings ?? permutations(asGiven)) : [])
    .map((order) => ({
      order,
      misfit: misfitDb(network, order, bands) + (order[0] === 1 ? 0 : MIN_GAIN_DB / 2),
    }))
    .sort((a, b) => a.misfit - b.misfit);
  if (
    best &&
    current - best.misfit > MIN_GAIN_DB &&
    best.misfit +
      mismatchDb(
        network,
        bands.map(({ nominalRange }) => nominalRange),
      ) <
      current / 2
  ) {
    const order = best.order.map((role) => ports[role - 1]);
    warnings.push(swapWarning(order, bands[0].kind, 'the model'));
  }
  const signs = bands.flatMap((reference) => {
    const phase = phaseOf(network, asGiven, reference);
    if (!phase) return [];
    const [own, opposite] = [phase.nominal, -phase.nominal].map((target) =>
      median(
        samplePoints(network, reference.nominalRange).map((point) =>
          Math.abs(wrapDegrees(phase.at(point) - target)),
        ),
      ),
    );
    return Number.isNaN(own) ? [] : [{ ...phase, isOpposite: own > 90 && opposite < 30 }];
  });
  if (signs.length > 0 && signs.every(({ isOpposite }) => isOpposite)) {
    const [{ nominal, criterion }] = signs;
    const outputs = criterion.metric.trace.terms.map(([row]) => bands[0].kind.roles[row]).reverse();
    warnings.push({
      code: 'phase-sign',
      message: `The phase difference has the opposite sign: it lies near ${-nominal}°, which is the same as ${Math.sign(nominal) * 360 - nominal}°, and the plan asks for ${nominal}°. Check the ${outputs.join(' and ')} ports, or set "${criterion.key}: ${-nominal}" in the criteria.`,
    });
  }
  return warnings;
}
