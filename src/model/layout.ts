// Starting dimensions for a design: the board model, run backwards.
import { VnaCompareError, type Warning } from '../network/errors.js';
import { feedOn, JUNCTION, rangeWarnings, type Board } from './board.js';
import type { ModeImpedances } from './design.js';
import type { DualBandModel } from './ideal.js';
import { leastSquares } from './least-squares.js';
import { coupledMicrostrip, LIGHT_MM_PER_SECOND, openEndMm, type Substrate } from './microstrip.js';

/** What an ordinary PCB process holds to: 6 mil. */
const FINEST_MM = 0.15;

export function fineFeatureWarnings(sizes: Partial<Board>): Warning[] {
  return (['W1', 'W2', 'G1', 'G2'] as const).flatMap((key) => {
    const mm = sizes[key];
    if (mm === undefined || mm >= FINEST_MM) return [];
    const message = `${key} is ${mm.toFixed(3)} mm, a ${key.startsWith('W') ? 'line' : 'gap'} too fine for ordinary etching (${FINEST_MM} mm). A thicker substrate makes it wider.`;
    return [{ code: 'too-fine-to-etch', message }];
  });
}

export interface Layout {
  /** Null, with a warning, where no pair of strips has the impedances. */
  readonly board: Board | null;
  readonly feedWidthMm: number;
  readonly warnings: readonly Warning[];
}

/** Each pair gets its impedances, and a quarter wave, half-way between the bands. */
export function designLayout(model: DualBandModel, substrate: Substrate): Layout {
  if (!(substrate.epsR >= 1 && substrate.height > 0)) {
    throw new VnaCompareError(
      'design',
      'A substrate needs an εr of 1 or more, and a height above 0.',
    );
  }
  const middleHz = (model.f1Hz + model.f2Hz) / 2;
  const feedWidthMm = feedOn(substrate, model.z0Ohms).widthMm;
  const none = (why: string): Layout => ({
    board: null,
    feedWidthMm,
    warnings: [{ code: 'no-layout', message: `There is no layout on this substrate: ${why}.` }],
  });
  const stub = pairFor(model.stub, substrate, middleHz);
  const main = pairFor(model.main, substrate, middleHz);
  if (!stub || !main) {
    return none(
      `the lines or the gap of section ${stub ? 'II' : 'I'} would be far too fine to etch, or far too wide`,
    );
  }
  const L1 =
    stub.quarterWaveMm - 0.75 * openEndMm(stub.width, substrate) - JUNCTION.pad * feedWidthMm;
  const L2 = main.quarterWaveMm - 2 * JUNCTION.main * feedWidthMm;
  if (!(L1 > 0 && L2 > 0))
    return none('the feeds would be wider than the lines are long. Use a thinner one');
  const board = {
    ...substrate,
    L1,
    L2,
    W1: stub.width,
    W2: main.width,
    G1: stub.gap,
    G2: main.gap,
  };
  const warnings = [
    ...fineFeatureWarnings(board),
    ...rangeWarnings(board, model.z0Ohms, model.f2Hz),
  ];
  return { board, feedWidthMm, warnings };
}

function pairFor(
  { evenOhms, oddOhms }: ModeImpedances,
  substrate: Substrate,
  hz: number,
): { width: number; gap: number; quarterWaveMm: number } | null {
  const sizes = (x: readonly number[]): number[] =>
    x.map((ratio) => substrate.height * Math.exp(ratio));
  const { parameters, cost } = leastSquares(
    (x) => {
      // Further out the formulas turn back on themselves.
      if (x.some((ratio) => Math.abs(ratio) > Math.log(200))) return Float64Array.of(NaN, NaN);
      const [width, gap] = sizes(x);
      const { even, odd } = coupledMicrostrip(width, gap, substrate)(hz);
      return Float64Array.of(Math.log(even.ohms / evenOhms), Math.log(odd.ohms / oddOhms));
    },
    [0, -1],
    1e-16,
  );
  if (!(cost < 1e-8)) return null;
  const [width, gap] = sizes(parameters);
  const { even, odd } = coupledMicrostrip(width, gap, substrate)(hz);
  return {
    width,
    gap,
    quarterWaveMm: LIGHT_MM_PER_SECOND / (4 * hz * (even.epsEff * odd.epsEff) ** 0.25),
  };
}
