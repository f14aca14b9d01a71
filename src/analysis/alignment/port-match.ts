// Which port of a measurement is which port of its simulation, by their magnitudes.
import { magnitude } from '../../network/complex.js';
import { interpolate } from '../../network/interpolate.js';
import { allTerms, termState, valueAt, type Network, type Term } from '../../network/network.js';
import { mean } from '../../network/numeric.js';
import { spanOf, thinned } from '../../network/sweep.js';
import { crop } from '../../network/transform.js';
import { portNumbersUpTo } from '../../parts/guess-tools.js';
import { permutations } from './port-order.js';

/** With more ports than this, the two files are taken to be numbered alike. */
const MAX_MATCHED_PORTS = 4;
/** Another numbering must leave less than this share of the misfit. */
const FAR_BETTER = 0.5;
const ABOUT_ALIKE = 1.3;
const MATCH_POINTS = 101;

/** The measurement's port for each port of the model, from 1. One that it lacks gets a number past its last. */
export function matchedPorts(measured: Network, model: Network): number[] {
  const count = Math.max(measured.ports, model.ports);
  const asNumbered = portNumbersUpTo(model.ports);
  if (count > MAX_MATCHED_PORTS) return asNumbered;
  const sharedHz = thinned(
    crop(measured, ...spanOf(model.frequenciesHz)).frequenciesHz,
    MATCH_POINTS,
  );
  const [own, theirs] = [measured, model].map((network) => interpolate(network, sharedHz));
  const has = (network: Network, term: Term): boolean =>
    Math.max(...term) < network.ports && termState(network, ...term) !== 'unmeasured';
  const squaresOf = (order: readonly number[]): number[] =>
    allTerms(model.ports).flatMap((term) => {
      const mine: Term = [order[term[0]] - 1, order[term[1]] - 1];
      if (!has(own, mine) || !has(theirs, term)) return [];
      const apart = (point: number): number =>
        magnitude(valueAt(own, point, ...mine)) - magnitude(valueAt(theirs, point, ...term));
      return mean(Array.from(sharedHz, (_, point) => apart(point) ** 2));
    });
  const usual = squaresOf(asNumbered);
  // An order cannot win by leaving out the terms that differ.
  const rivals = permutations(portNumbersUpTo(count))
    .map((order) => order.slice(0, model.ports))
    .map((order) => ({ order, squares: squaresOf(order) }))
    .filter(({ squares }) => squares.length >= usual.length)
    .map(({ order, squares }) => ({ order, rms: Math.sqrt(mean(squares)) }));
  const least = Math.min(...rivals.map(({ rms }) => rms));
  if (!(least < FAR_BETTER * Math.sqrt(mean(usual)))) return asNumbered;
  // Of orders that fit about alike, as those of a symmetric part do, the first keeps the input.
  return rivals.find(({ rms }) => rms <= ABOUT_ALIKE * least)?.order ?? asNumbered;
}
