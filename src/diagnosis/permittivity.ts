// The substrate's permittivity and loss tangent, from the line of a TRL kit.
import type { MeasuredLine } from '../correction/fixture.js';
import { feedOn, type Board } from '../model/board.js';
import { coupledMicrostrip, substrateEpsR } from '../model/microstrip.js';
import { VnaCompareError } from '../network/errors.js';
import { median } from '../network/numeric.js';
import { thinned } from '../network/sweep.js';
import { DB_PER_NEPER } from '../network/units.js';

/** RMS, of its logarithm: the closed forms, the etching of the line, and its length each add some. */
export const PERMITTIVITY_SPREAD = 0.015;
const POINTS = 25;

function soundPoints({ frequenciesHz, illConditionedHz }: MeasuredLine): number[] {
  return [...frequenciesHz.keys()].filter(
    (k) =>
      !illConditionedHz.some(([low, high]) => frequenciesHz[k] >= low && frequenciesHz[k] <= high),
  );
}

function fewOf(points: readonly number[]): number[] {
  return [...thinned(Float64Array.from(points), POINTS)];
}

/** For a line as wide as the board's feeds. Null if the kit is ill-conditioned throughout. */
export function measuredEpsR(line: MeasuredLine, board: Board, z0Ohms: number): number | null {
  const { widthMm } = feedOn(board, z0Ohms);
  const values = fewOf(soundPoints(line)).map((k) =>
    substrateEpsR(line.epsEff[k], line.frequenciesHz[k], widthMm, board),
  );
  return values.length > 0 ? median(values) : null;
}

/** In mm. The height is the substrate's, and the thickness the copper's. */
export interface CouponStrip {
  readonly width: number;
  readonly height: number;
  readonly thickness: number;
}

interface SubstrateValues {
  readonly atHz: number;
  readonly epsR: number;
  readonly lossTangent: number;
}

/** Over the whole sweep, and over each of a few parts of it. */
export interface MeasuredSubstrate extends SubstrateValues {
  readonly bands: readonly SubstrateValues[];
}

const BANDS = 5;
/** The closed forms hold for these widths, over the substrate's height. */
const WIDTH_RATIO = { min: 0.1, max: 10 };

/** The loss tangent is what is left of the loss once that of smooth copper is taken off. */
function substrateAt(
  line: MeasuredLine,
  { width, height, thickness }: CouponStrip,
  point: number,
): SubstrateValues {
  const atHz = line.frequenciesHz[point];
  const epsR = substrateEpsR(line.epsEff[point], atHz, width, { epsR: 1, height, thickness });
  const nepersPerMm = (lossTangent: number): number => {
    // A pair far apart is two single strips.
    const { even, odd } = coupledMicrostrip(width, 10 * height, {
      epsR,
      height,
      thickness,
      lossTangent,
    })(atHz);
    return (even.nepersPerMm + odd.nepersPerMm) / 2;
  };
  const measured = line.lossDbPerMetre[point] / 1000 / DB_PER_NEPER;
  return {
    atHz,
    epsR,
    lossTangent: (measured - nepersPerMm(0)) / (nepersPerMm(1) - nepersPerMm(0)),
  };
}

export function measuredSubstrate(line: MeasuredLine, strip: CouponStrip): MeasuredSubstrate {
  const ratio = strip.width / strip.height;
  if (ratio < WIDTH_RATIO.min || ratio > WIDTH_RATIO.max || strip.thickness > strip.height) {
    throw new VnaCompareError(
      'usage',
      `The microstrip formulas need a width of ${WIDTH_RATIO.min} to ${WIDTH_RATIO.max} times the height, and copper thinner than the substrate. Check the sizes and their units.`,
    );
  }
  const points = soundPoints(line);
  if (points.length === 0)
    throw new VnaCompareError(
      'data',
      'The TRL kit is ill-conditioned over its whole sweep, so it cannot give the substrate.',
    );
  const over = (own: readonly number[]): SubstrateValues => {
    const values = fewOf(own).map((point) => substrateAt(line, strip, point));
    const usual = (key: keyof SubstrateValues): number => median(values.map((value) => value[key]));
    return {
      atHz: usual('atHz'),
      epsR: usual('epsR'),
      lossTangent: Math.max(0, usual('lossTangent')),
    };
  };
  const size = Math.ceil(points.length / BANDS);
  const bands = Array.from({ length: Math.ceil(points.length / size) }, (_, k) =>
    over(points.slice(k * size, (k + 1) * size)),
  );
  return { ...over(points), bands };
}
