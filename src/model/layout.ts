// Starting dimensions for a design: the board model, run backwards.
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import { magnitude } from '../network/complex.js';
import { valueAt, type Device } from '../network/network.js';
import { formatFrequency, LIGHT_MM_PER_SECOND, toDb } from '../network/units.js';
import { boardDevice, DIMENSIONS, feedOn, JUNCTION, rangeWarnings, type Board } from './board.js';
import type { ModeImpedances } from './design.js';
import type { DualBandModel } from './dual-band.js';
import { idealDevice } from './ideal.js';
import { leastSquares } from '../network/least-squares.js';
import { coupledMicrostrip, openEndMm, type Substrate } from './microstrip.js';

/** What an ordinary PCB process holds to: 6 mil. */
const FINEST_MM = 0.15;
/** Keeps the tuning from chasing a small gain with a line that cannot be made. */
const RELUCTANCE = 0.5;

export function fineFeatureWarnings(sizes: Partial<Board>): Warning[] {
  return (['W1', 'W2', 'G1', 'G2'] as const).flatMap((key) => {
    const mm = sizes[key];
    if (mm === undefined || mm >= FINEST_MM) return [];
    const message = `${key} is ${mm.toFixed(3)} mm, a ${key.startsWith('W') ? 'line' : 'gap'} too fine for ordinary etching (${FINEST_MM} mm). A thicker substrate makes it wider.`;
    return [{ code: 'too-fine-to-etch', message }];
  });
}

export interface BoardLayout {
  /** Null, with a warning, where no pair of strips has the impedances. */
  readonly board: Board | null;
  readonly warnings: readonly Warning[];
}

/** Each pair gets its impedances, and a quarter wave, half-way between the bands; then all is tuned. */
export function designLayout(model: DualBandModel, substrate: Substrate): BoardLayout {
  if (!(substrate.epsR >= 1 && substrate.height > 0 && (substrate.thickness ?? 0) >= 0)) {
    throw new VnaCompareError(
      'design',
      'A substrate needs an εr of 1 or more, a height above 0, and a copper thickness of 0 or more.',
    );
  }
  const middleHz = (model.f1Hz + model.f2Hz) / 2;
  const feedWidthMm = feedOn(substrate, model.z0Ohms).widthMm;
  const none = (why: string): BoardLayout => ({
    board: null,
    warnings: [{ code: 'no-layout', message: `There is no layout on this substrate: ${why}.` }],
  });
  const stub = pairFor(model.stub, substrate, middleHz);
  const main = pairFor(model.main, substrate, middleHz);
  if (!stub || !main) {
    return none(
      `the lines or the gap of section ${stub ? 'II' : 'I'} would be far too fine to etch, or far too wide`,
    );
  }
  // Where the stub is a quarter wave, a pad of lower impedance counts for less than its length.
  const padMm = (JUNCTION.pad * feedWidthMm * model.main.evenOhms) / model.stub.evenOhms;
  const L1 = stub.quarterWaveMm - 0.75 * openEndMm(stub.width, substrate) - padMm;
  const L2 = main.quarterWaveMm - 2 * JUNCTION.main * feedWidthMm;
  if (!(L1 > 0 && L2 > 0))
    return none('the feeds would be wider than the lines are long. Use a thinner one');
  const first = {
    ...substrate,
    L1,
    L2,
    W1: stub.width,
    W2: main.width,
    G1: stub.gap,
    G2: main.gap,
    feedWidth: rounded(feedWidthMm),
  };
  const board = tuned(first, model);
  const warnings = [
    ...fineFeatureWarnings(board),
    ...rangeWarnings(board, model.z0Ohms, model.f2Hz),
    ...missWarnings(board, model),
  ];
  return { board, warnings };
}

const rounded = (mm: number): number => Number(mm.toPrecision(4));

/** |S11|, |S31| and |S41| at each frequency. */
function levels(device: Device, frequenciesHz: Float64Array): number[][] {
  const network = device(frequenciesHz);
  return Array.from(frequenciesHz, (_, point) =>
    [0, 2, 3].map((row) => magnitude(valueAt(network, point, row, 0))),
  );
}

/** The junctions alone would move a band by a tenth or more, so all six sizes give way to them. */
function tuned(first: Board, model: DualBandModel): Board {
  const stepHz = 0.07 * Math.min(model.f1Hz, model.f2Hz - model.f1Hz);
  const inBandHz = Float64Array.from(
    [model.f1Hz, model.f2Hz].flatMap((hz) => [-2, -1, 0, 1, 2].map((k) => hz + k * stepHz)),
  );
  const ideal = levels(idealDevice(model), inBandHz);
  const boardAt = (x: readonly number[], round = (mm: number): number => mm): Board => ({
    ...first,
    ...Object.fromEntries(DIMENSIONS.map((key, k) => [key, round(first[key] * Math.exp(x[k]))])),
  });
  const residuals = (x: readonly number[]): Float64Array => {
    const errors = levels(boardDevice(boardAt(x), model.z0Ohms), inBandHz).flatMap(
      ([s11, s31, s41], point) => [
        s11 - ideal[point][0],
        2 * Math.log(s31 / ideal[point][1]),
        s41 - ideal[point][2],
      ],
    );
    return Float64Array.from([...errors, ...x.map((change) => RELUCTANCE * change)]);
  };
  return boardAt(
    leastSquares(
      residuals,
      DIMENSIONS.map(() => 0),
      1e-9,
    ).parameters,
    rounded,
  );
}

function missWarnings(board: Board, model: DualBandModel): Warning[] {
  const bandsHz = Float64Array.of(model.f1Hz, model.f2Hz);
  const ideal = levels(idealDevice(model), bandsHz);
  return levels(boardDevice(board, model.z0Ohms), bandsHz).flatMap(([s11, s31, s41], band) => {
    const [returnLoss, coupling, isolation] = [s11, s31, s41].map((level) => -toDb(level));
    const isClose =
      Math.abs(toDb(s31 / ideal[band][1])) <= 1 &&
      returnLoss >= 15 &&
      isolation >= Math.max(15, coupling);
    if (isClose) return [];
    const message = `By the board model these dimensions fall short at ${formatFrequency(bandsHz[band])}: coupling ${coupling.toFixed(1)} dB, return loss ${returnLoss.toFixed(1)} dB, isolation ${isolation.toFixed(1)} dB.`;
    return [{ code: 'layout-falls-short', message }];
  });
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
