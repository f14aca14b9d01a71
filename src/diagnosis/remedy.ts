// What to draw next time, so that a board with the same fault responds like the nominal one.
import { asEtched, DIMENSIONS, type Board } from '../model/board.js';
import { leastSquares } from '../network/least-squares.js';
import { changedBoard, type BoardModel } from './physical.js';
import type { Dimension, LayoutChange } from './record.js';
import type { Grid } from './samples.js';

/** RMS error in a term. If new lengths alone come this close, widths and gaps are left alone. */
const CLOSE_ENOUGH = 0.004;
/** Among layouts that do about as well, this prefers the one nearest to the old. */
const RELUCTANCE = 0.02;
/** The coupled wave is small, and its peak so flat that a small tilt moves the band. */
const COUPLING_WEIGHT = 8;
const STEPS_PER_MM = 1000;

export interface Redesign {
  readonly changes: readonly LayoutChange[];
  /** How the new drawing would come out. */
  readonly board: Board;
}

/** `found` is the board as diagnosed. Null if the new drawing would need a size of 0 or less. */
export function redesign(
  grid: Grid,
  model: BoardModel,
  extras: readonly number[],
  found: Board,
): Redesign | null {
  const { nominal } = model;
  const onSubstrate = { ...asEtched(nominal), epsR: found.epsR, height: found.height };
  const isSameSubstrate = found.epsR === nominal.epsR && found.height === nominal.height;
  const wanted = isSameSubstrate ? onSubstrate : retuned(grid, model, extras, onSubstrate);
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

/** Magnitudes are matched where the coupler passes power: phase and the stopband do not matter. */
function retuned(grid: Grid, model: BoardModel, extras: readonly number[], board: Board): Board {
  const sizesOf = (of: Board): number[] => {
    const values = model.values(of, extras);
    return Array.from({ length: values.length / 2 }, (_, i) =>
      Math.hypot(values[2 * i], values[2 * i + 1]),
    );
  };
  const target = sizesOf(model.nominal);
  const entries = grid.terms.map(([row, column]) => row ^ column);
  const weights = target.map((_, i) => {
    const term = i % entries.length;
    const through = target[i - term + entries.indexOf(1)];
    return (through ** 8 * (entries[term] === 2 ? COUPLING_WEIGHT : 1)) / Math.sqrt(target.length);
  });
  const tune = (free: readonly Dimension[]): { board: Board; error: number } => {
    const residuals = (x: readonly number[]): Float64Array =>
      Float64Array.from([
        ...sizesOf(changedBoard(board, free, x)).map((size, i) => (size - target[i]) * weights[i]),
        ...x.map((change) => RELUCTANCE * change),
      ]);
    const shortening = Math.log(model.nominal.epsR / board.epsR) / 2;
    const start = free.map((key) => (key.startsWith('L') ? shortening : 0));
    const { parameters, cost } = leastSquares(residuals, start, 1e-9);
    return { board: changedBoard(board, free, parameters), error: Math.sqrt(cost) };
  };
  const lengths = tune(['L1', 'L2']);
  return lengths.error < CLOSE_ENOUGH ? lengths.board : tune(DIMENSIONS).board;
}
