// From a layout to its response. Four feeds meet the main pair from the side: L2 lies between
// their inner edges, and L1 starts at their outer edges.
import type { Warning } from '../network/warnings.js';
import { buildNetwork, type Device } from '../network/network.js';
import { formatFrequency, LIGHT_MM_PER_SECOND } from '../network/units.js';
import { circuitColumn, type TransmissionLine, type Quarter } from './circuit.js';
import {
  coupledMicrostrip,
  openEndMm,
  singleStrip,
  stripWidthMm,
  type Mode,
  type ModePair,
  type Substrate,
} from './microstrip.js';
import { matrixFromColumn, type FirstColumn } from './symmetric.js';

export const DIMENSIONS = ['L1', 'L2', 'W1', 'W2', 'G1', 'G2'] as const;

/** The layout, under the names of the paper's Table I. Lengths are in mm. */
export interface Board extends Substrate {
  readonly L1: number;
  readonly L2: number;
  readonly W1: number;
  readonly W2: number;
  readonly G1: number;
  readonly G2: number;
  /** Copper lost from each edge of the widths and gaps above; negative for under-etch. */
  readonly etch?: number;
  /** Left out, it is that of a line of the system impedance. */
  readonly feedWidth?: number;
}

/**
 * The allowance for a junction. No closed form covers a tee on a coupled pair, so these are
 * rounded from fits to the full-wave runs of the two prototypes in measurements/. Lengths are in
 * feed widths, and lumped parts are per radian of a feed as long as it is wide.
 */
export const JUNCTION = {
  /** Added to each end of the main pair. */
  main: 0.32,
  pad: 0.8,
  /** Added to each stub. */
  stub: 0,
  shunt: -0.2,
  /** The two feeds' mutual inductance makes these differ. */
  evenSeries: -0.14,
  oddSeries: 0.19,
  evenTransformer: 0.2,
};
export type Junction = Readonly<typeof JUNCTION>;

/** What a fit may add to the closed forms. */
export const NO_ADJUSTMENTS = {
  nepersPerRadian: 0,
  /** The logarithm of a factor on every delay, and on each impedance. */
  delay: 0,
  z0e1: 0,
  z0o1: 0,
  z0e2: 0,
  z0o2: 0,
};
export type ModelAdjustments = Readonly<typeof NO_ADJUSTMENTS>;

export function feedOn(
  board: Substrate & Pick<Board, 'feedWidth'>,
  z0Ohms: number,
): { widthMm: number; epsEff: number } {
  const widthMm = board.feedWidth ?? stripWidthMm(z0Ohms, board);
  return { widthMm, epsEff: singleStrip(widthMm / board.height, board.epsR).epsEff };
}

/** The board with its etch worked into its widths and gaps. */
export function asEtched(board: Board): Board {
  const { W1, W2, G1, G2, etch = 0 } = board;
  const lost = 2 * etch;
  return { ...board, W1: W1 - lost, W2: W2 - lost, G1: G1 + lost, G2: G2 + lost, etch: 0 };
}

export interface CrossSections {
  readonly hz: number;
  readonly stub: ModePair<Mode>;
  readonly main: ModePair<Mode>;
}

export function crossSections(board: Board, frequenciesHz: Iterable<number>): CrossSections[] {
  const { W1, W2, G1, G2 } = asEtched(board);
  const [stub, main] = [coupledMicrostrip(W1, G1, board), coupledMicrostrip(W2, G2, board)];
  return Array.from(frequenciesHz, (hz) => ({ hz, stub: stub(hz), main: main(hz) }));
}

/** The cross-sections come apart from the rest, as they are slow and a fit seldom changes them. */
export function boardCircuit(
  board: Board,
  z0Ohms: number,
  junction: Junction = JUNCTION,
  corrections: ModelAdjustments = NO_ADJUSTMENTS,
): (sections: CrossSections) => FirstColumn {
  const feed = feedOn(board, z0Ohms);
  const endMm = openEndMm(asEtched(board).W1, board);
  const halfMainMm = board.L2 / 2 + junction.main * feed.widthMm;
  const stubMm = board.L1 + junction.stub * feed.widthMm;
  const speed = LIGHT_MM_PER_SECOND / Math.exp(corrections.delay);
  const corrected = (logarithm: number): number => z0Ohms / Math.exp(logarithm);
  const stubZ0 = { even: corrected(corrections.z0e1), odd: corrected(corrections.z0o1) };
  const mainZ0 = { even: corrected(corrections.z0e2), odd: corrected(corrections.z0o2) };
  return ({ hz, stub, main }) => {
    const wavenumber = (2 * Math.PI * hz) / speed;
    const feedRad = wavenumber * Math.sqrt(feed.epsEff) * feed.widthMm;
    const line = (
      { ohms, epsEff, nepersPerMm }: Mode,
      z0: number,
      mm: number,
    ): TransmissionLine => {
      const radians = wavenumber * Math.sqrt(epsEff) * mm;
      const nepers = nepersPerMm * mm + corrections.nepersPerRadian * radians;
      return { admittance: z0 / ohms, radians, nepers };
    };
    const quarter = (mode: 'even' | 'odd'): Quarter => {
      const isEven = mode === 'even';
      return {
        halfMain: line(main[mode], mainZ0[mode], halfMainMm),
        pad: line(main[mode], mainZ0[mode], junction.pad * feed.widthMm),
        // The odd mode's field keeps close to the gap, so it fringes less; half is an allowance.
        stub: line(stub[mode], stubZ0[mode], stubMm + (isEven ? endMm : endMm / 2)),
        shuntSusceptance: junction.shunt * feedRad,
        admittanceRatio: isEven ? Math.exp(junction.evenTransformer * feedRad ** 2) : 1,
        seriesReactance: (isEven ? junction.evenSeries : junction.oddSeries) * feedRad,
      };
    };
    return circuitColumn({ even: quarter('even'), odd: quarter('odd') });
  };
}

/** In role order, with the reference planes where the feeds meet the main pair. */
export function boardDevice(board: Board, z0Ohms: number): Device {
  const columnAt = boardCircuit(board, z0Ohms);
  return (frequenciesHz) => {
    const sections = crossSections(board, frequenciesHz);
    return {
      ...buildNetwork(frequenciesHz, new Array<number>(4).fill(z0Ohms), (_, point) =>
        matrixFromColumn(columnAt(sections[point])),
      ),
      comments: ['SIMULATED: the microstrip circuit model of the board, not a measurement'],
    };
  };
}

/** Where the board leaves the range that Kirschning and Jansen state, or the junction allowance's. */
export function rangeWarnings(board: Board, z0Ohms: number, topHz: number): Warning[] {
  const etched = asEtched(board);
  const { epsR, height, thickness = 0 } = board;
  const problems = (['W1', 'W2', 'G1', 'G2'] as const).flatMap((key) => {
    const ratio = etched[key] / height;
    if (ratio >= 0.1 && ratio <= 10) return [];
    return `${key} is ${Number(ratio.toPrecision(2))} times the height, and the formulas hold from 0.1 to 10`;
  });
  if (epsR > 18) problems.push(`epsR is ${epsR.toFixed(1)}, and the formulas hold up to 18`);
  if (topHz * height > 25e9) {
    problems.push(`at this height the formulas hold up to ${formatFrequency(25e9 / height, 3)}`);
  }
  if (thickness > Math.min(etched.W1, etched.W2, etched.G1, etched.G2) / 2) {
    problems.push('the copper is over half as thick as the finest line or gap is wide');
  }
  const { widthMm, epsEff } = feedOn(board, z0Ohms);
  const feedLimitHz = LIGHT_MM_PER_SECOND / (5 * widthMm * Math.sqrt(epsEff));
  if (topHz > feedLimitHz) {
    problems.push(
      `above ${formatFrequency(feedLimitHz, 3)} a feed is over a fifth of a wavelength wide, too much for the junction allowance`,
    );
  }
  return problems.map((problem) => ({
    code: 'outside-formula-range',
    message: `The board model is out of its range: ${problem}.`,
  }));
}
