// The substrate's permittivity from the line of a TRL kit, which is as wide as the board's feeds.
import type { MeasuredLine } from '../correction/fixture.js';
import { feedOn, type Board } from '../model/board.js';
import { substrateEpsR } from '../model/microstrip.js';
import { median } from '../network/numeric.js';
import { thinned } from '../network/sweep.js';

/** RMS, of its logarithm: the closed forms, the etching of the line, and its length each add some. */
export const PERMITTIVITY_SPREAD = 0.015;
const POINTS = 25;

/** Null if the kit is ill-conditioned throughout. */
export function measuredEpsR(
  { frequenciesHz, epsEff, illConditionedHz }: MeasuredLine,
  board: Board,
  z0Ohms: number,
): number | null {
  const soundHz = frequenciesHz.filter(
    (hz) => !illConditionedHz.some(([low, high]) => hz >= low && hz <= high),
  );
  const { widthMm } = feedOn(board, z0Ohms);
  const values = thinned(soundHz, POINTS).map((hz) =>
    substrateEpsR(epsEff[frequenciesHz.indexOf(hz)], hz, widthMm, board),
  );
  return values.length > 0 ? median(values) : null;
}
