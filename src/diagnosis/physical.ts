// The board as a circuit to fit, with some of its dimensions set free.
import {
  boardCircuit,
  crossSections,
  feedOn,
  JUNCTION,
  NO_ADJUSTMENTS,
  type Board,
  type ModelAdjustments,
  type Junction,
} from '../model/board.js';
import type { Circuit } from './fit.js';
import { PERMITTIVITY_SPREAD } from './permittivity.js';
import type { Parameter } from './record.js';
import { remembering } from './remembering.js';
import { sampledValues, type Grid } from './samples.js';

/** A board's response without its feeds. The extras are what no cause accounts for. */
export interface BoardModel {
  readonly nominal: Board;
  readonly ownError: number;
  /** The substrate's permittivity, where a TRL kit has measured it. */
  readonly measuredEpsR?: number;
  readonly extraSpreads: readonly number[];
  readonly values: (board: Board, extras: readonly number[]) => Float64Array;
}

/** The closed forms are good to a few percent in impedance, and to one in permittivity. */
const CORRECTION_SPREADS: ModelAdjustments = {
  nepersPerRadian: 0.02,
  delay: 0.005,
  z0e1: 0.02,
  z0o1: 0.02,
  z0e2: 0.02,
  z0o2: 0.02,
};
/** How far another layout's junctions may lie from the allowance; the two prototypes' lie within this. */
const JUNCTION_SPREADS: Junction = {
  main: 0.1,
  pad: 0.3,
  stub: 0.05,
  shunt: 0.25,
  evenSeries: 0.1,
  oddSeries: 0.1,
  evenTransformer: 0.1,
};
/** With its extras fitted, the circuit misses the prototypes' full-wave runs by 0.007 and 0.023 RMS. */
const CIRCUIT_ERROR = 0.015;
/** Of a dimension's logarithm: wide enough to leave the answer to the data. */
const CHANGE_SPREAD = 1;

const keysOf = <T extends object>(record: T): (keyof T)[] => Object.keys(record) as (keyof T)[];

/** Its extras are the corrections, of which the loss comes first, then the parts of the junction. */
export function circuitModel(grid: Grid, drawn: Board, z0Ohms: number): BoardModel {
  // The feeds keep their width when the substrate changes.
  const nominal = { ...drawn, feedWidth: feedOn(drawn, z0Ohms).widthMm };
  const sectionsOf = remembering(([epsR, height, etch, W1, W2, G1, G2]) =>
    crossSections({ ...nominal, epsR, height, etch, W1, W2, G1, G2 }, grid.frequenciesHz),
  );
  return {
    nominal,
    ownError: CIRCUIT_ERROR,
    extraSpreads: [...Object.values(CORRECTION_SPREADS), ...Object.values(JUNCTION_SPREADS)],
    values: (board, extras) => {
      const { epsR, height, etch = 0, W1, W2, G1, G2 } = board;
      const sections = sectionsOf([epsR, height, etch, W1, W2, G1, G2]);
      const [corrections, junction] = [{ ...NO_ADJUSTMENTS }, { ...JUNCTION }];
      let k = 0;
      for (const key of keysOf(CORRECTION_SPREADS)) corrections[key] += extras[k++];
      for (const key of keysOf(JUNCTION_SPREADS)) junction[key] += extras[k++];
      const columnAt = boardCircuit(board, z0Ohms, junction, corrections);
      return sampledValues(grid, (point) => columnAt(sections[point]));
    },
  };
}

/**
 * The reference, plus the change that the circuit predicts: the circuit's own error cancels.
 * `extras` are those that fit the reference. Only the loss stays free.
 */
export function anchoredModel(
  circuit: BoardModel,
  reference: Float64Array,
  extras: readonly number[],
): BoardModel {
  const base = circuit.values(circuit.nominal, extras);
  return {
    nominal: circuit.nominal,
    ownError: 0,
    extraSpreads: circuit.extraSpreads.slice(0, 1),
    values: (board, [loss]) => {
      const values = circuit.values(board, [extras[0] + loss, ...extras.slice(1)]);
      for (let i = 0; i < values.length; i++) values[i] += reference[i] - base[i];
      return values;
    },
  };
}

/** A parameter's value for a change of x, and its slope there. Etch has no size of its own to scale. */
export function valueAfter(
  board: Board,
  key: Parameter,
  x: number,
): { value: number; slope: number } {
  if (key !== 'etch') return { value: board[key] * Math.exp(x), slope: board[key] * Math.exp(x) };
  const slope = Math.min(board.W1, board.W2, board.G1, board.G2) / 2;
  return { value: (board.etch ?? 0) + x * slope, slope };
}

export function changedBoard(
  board: Board,
  free: readonly Parameter[],
  x: readonly number[],
): Board {
  const changes = free.map((key, k) => [key, valueAfter(board, key, x[k]).value] as const);
  return { ...board, ...Object.fromEntries(changes) };
}

/** Its parameters are the changes of the free dimensions, then the model's extras. */
export function withFree(model: BoardModel, free: readonly Parameter[]): Circuit {
  return {
    ownError: model.ownError,
    spreads: [...free.map(() => CHANGE_SPREAD), ...model.extraSpreads],
    values: (x) => model.values(changedBoard(model.nominal, free, x), x.slice(free.length)),
    conflict: (x) =>
      model.measuredEpsR
        ? Math.log(changedBoard(model.nominal, free, x).epsR / model.measuredEpsR) /
          PERMITTIVITY_SPREAD
        : 0,
  };
}
