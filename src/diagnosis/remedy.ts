// What to draw next time, so that a board with the same fault responds like the nominal one.
import { asEtched, type Board } from '../model/board.js';
import { leastSquares } from '../model/least-squares.js';
import { changedBoard, type BoardModel } from './physical.js';
import { DIMENSIONS, type Dimension, type LayoutChange } from './record.js';

/** RMS error in a term. If new lengths alone come this close, widths and gaps are left alone. */
const CLOSE_ENOUGH = 0.015;
/** Among layouts that do about as well, this prefers the one nearest to the old. */
const RELUCTANCE = 0.02;
const STEPS_PER_MM = 1000;

export interface Redesign {
  readonly changes: readonly LayoutChange[];
  /** How the new drawing would come out. */
  readonly board: Board;
}

/** `found` is the board as diagnosed. Null if the new drawing would need a size of 0 or less. */
export function redesign(
  model: BoardModel,
  extras: readonly number[],
  found: Board,
): Redesign | null {
  const { nominal } = model;
  const onSubstrate = { ...asEtched(nominal), epsR: found.epsR, height: found.height };
  const isSameSubstrate = found.epsR === nominal.epsR && found.height === nominal.height;
  const wanted = isSameSubstrate ? onSubstrate : retuned(model, extras, onSubstrate);
  // A dimension that came out wrong by some amount is taken to do so again.
  const made = asEtched(found);
  const changes = DIMENSIONS.flatMap((parameter) => {
    const from = nominal[parameter];
    const to =
      Math.round((from + wanted[parameter] - made[parameter]) * STEPS_PER_MM) / STEPS_PER_MM;
    return Math.abs(to - from) * STEPS_PER_MM > 0.5 ? [{ parameter, from, to }] : [];
  });
  return changes.length > 0 && changes.every(({ to }) => to > 0)
    ? { changes, board: wanted }
    : null;
}

function retuned(model: BoardModel, extras: readonly number[], board: Board): Board {
  const target = model.values(model.nominal, extras);
  const toRms = Math.sqrt(2 / target.length);
  const tune = (free: readonly Dimension[]): { board: Board; error: number } => {
    const residuals = (x: readonly number[]): Float64Array => {
      const values = model.values(changedBoard(board, free, x), extras);
      const r = new Float64Array(target.length + x.length);
      for (let i = 0; i < target.length; i++) r[i] = (values[i] - target[i]) * toRms;
      x.forEach((change, k) => (r[target.length + k] = RELUCTANCE * change));
      return r;
    };
    const shortening = Math.log(model.nominal.epsR / board.epsR) / 2;
    const start = free.map((key) => (key.startsWith('L') ? shortening : 0));
    const { parameters, cost } = leastSquares(residuals, start, 1e-9);
    return { board: changedBoard(board, free, parameters), error: Math.sqrt(cost) };
  };
  const lengths = tune(['L1', 'L2']);
  return lengths.error < CLOSE_ENOUGH ? lengths.board : tune(DIMENSIONS).board;
}
