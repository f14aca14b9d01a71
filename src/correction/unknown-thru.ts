// The unknown thru (Ferrero and Pisani, 1992): any reciprocal two-port joins the ports, and is measured on the way.
import { deembed } from '../network/cascade.js';
import { divide, magnitude, multiply, polar, scale } from '../network/complex.js';
import { valueAt, type Network } from '../network/network.js';
import { phaseOf, reciprocalTwoPort } from '../network/trace.js';
import { onSweep, refuse, type Standard } from './standards.js';
import { withoutSwitchTerms } from './trl-solve.js';

/** Followed down to 0 Hz, a thru's phase there and back ends this near to a whole turn, if it can be followed. */
const MAX_RAD_AT_ZERO = Math.PI / 2;

/**
 * The thru's true S-parameters. The two ports' own error terms give its reflections and S21·S12, and
 * reciprocity then gives S21 but for its sign. `roughly` is the kit's thru, which settles that.
 */
export function solveUnknownThru(
  thru: Standard,
  sources: readonly Network[],
  switchTerms: readonly Standard[] | undefined,
  roughly: Network | null,
): Network {
  const { frequenciesHz, referenceOhms } = thru.network;
  const switches = switchTerms?.map((term) => onSweep(term, frequenciesHz));
  const bare = deembed(
    switches ? withoutSwitchTerms(thru.network, switches) : thru.network,
    sources,
  );
  const bothWays = Array.from(frequenciesHz, (_, point) =>
    multiply(valueAt(bare, point, 1, 0), valueAt(bare, point, 0, 1)),
  );
  const phase = phaseOf(frequenciesHz, bothWays);
  const isFollowed =
    Math.abs(phase.atZeroRad) < MAX_RAD_AT_ZERO &&
    phase.radians[phase.radians.length - 1] < MAX_RAD_AT_ZERO;
  if (!roughly && !isFollowed) {
    refuse(
      thru,
      'its phase cannot be followed down to 0 Hz, so the sign of S21 is open. Give its delay to within a quarter of a period, as "thru: { delay: 80 ps }" in the kit.',
    );
  }
  return reciprocalTwoPort(frequenciesHz, referenceOhms[0], (_, point) => {
    const root = polar(Math.sqrt(magnitude(bothWays[point])), phase.radians[point] / 2);
    const isOpposite = roughly !== null && divide(root, valueAt(roughly, point, 1, 0)).re < 0;
    return [
      valueAt(bare, point, 0, 0),
      scale(root, isOpposite ? -1 : 1),
      valueAt(bare, point, 1, 1),
    ];
  });
}
