// TRL gives its reflect but for the sign, and the wrong sign negates every reflection of the part.
// An offset or an adapter turns a phase in step with β, so each check follows its phase down to β = 0.
import {
  add,
  angleRad,
  divide,
  exp,
  magnitude,
  multiply,
  ONE,
  scale,
  type Complex,
} from '../network/complex.js';
import { fitLine } from '../network/linear-fit.js';
import type { Network } from '../network/network.js';
import { mean, median } from '../network/numeric.js';
import { traceOf } from '../network/trace.js';
import type { Warning } from '../network/warnings.js';
import { IF_AS_NAMED, refuse, unlessAsNamed, type Standard } from './standards.js';
import { reflectReadings, steadyRoots, type TrlKit } from './trl-solve.js';

/** A phase within this of 0 or of a half turn is clearly that. */
const CLEAR_RAD = Math.PI / 6;
/** However smooth a measured phase is, it may be tilted by this much across the sweep. */
const MIN_SCATTER_RAD = 0.01;

/** The phase at β = 0, from the lower of these points. Null if they span too little to tell. */
function radAtZero(
  trace: readonly Complex[],
  gammas: readonly Complex[],
  points: readonly number[],
): number | null {
  const low = points.filter(
    (point, k) => k < points.length / 4 || gammas[point].im < 3 * gammas[points[0]].im,
  );
  if (low.length < 3) return null;
  const betas = low.map((point) => gammas[point].im);
  const radians = [angleRad(trace[low[0]])];
  low
    .slice(1)
    .forEach((point, k) =>
      radians.push(radians[k] + angleRad(divide(trace[point], trace[low[k]]))),
    );
  const { slope, meanX, meanY } = fitLine(betas, radians);
  const rms = (values: number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));
  const scatter = rms(radians.map((rad, k) => rad - meanY - slope * (betas[k] - meanX)));
  const leverage = meanX / rms(betas.map((beta) => beta - meanX));
  return Math.max(scatter, MIN_SCATTER_RAD) * leverage < CLEAR_RAD ? meanY - slope * meanX : null;
}

/** The phase at the lowest few of these points. */
function radAtStart(trace: readonly Complex[], points: readonly number[]): number {
  return angleRad(
    points
      .slice(0, 5)
      .map((point) => trace[point])
      .reduce(add),
  );
}

function isNearAxis(rad: number, withinRad: number): boolean {
  return Math.abs(Math.sin(rad)) < Math.sin(withinRad);
}

function requireReflection({ reflects, reflectKind }: TrlKit, sizes: readonly number[]): void {
  if (median(sizes) >= MIN_REFLECTION) return;
  refuse(
    { name: namesOf(reflects) },
    `it is given as the ${reflectKind}, but it hardly reflects. Check whether two files are swapped.`,
  );
}

const MIN_REFLECTION = 0.3;

function namesOf(standards: readonly Standard[]): string {
  return [...new Set(standards.map(({ name }) => name))].join(', ');
}

/** The factor that `solveHalves` needs at each point. `points` are those where the kit is sound. */
export function reflectFactors(
  kit: TrlKit,
  rough: readonly Network[],
  gammas: readonly Complex[],
  points: readonly number[],
  hasBrokenDown: (point: number) => boolean,
): { factors: Complex[]; warnings: Warning[] } {
  const { reflects, reflectKind, reflectOffsetMm, asNamed } = kit;
  const [left, right] = reflectReadings(
    rough,
    reflects.map(({ network }) => network),
  );
  const expected = gammas.map((gamma) =>
    scale(exp(scale(gamma, -2 * (reflectOffsetMm ?? 0))), reflectKind === 'short' ? -1 : 1),
  );
  // The reflect over what it is said to be, but for one sign.
  const ratios = steadyRoots(
    left.map((value, k) => divide(multiply(value, right[k]), multiply(expected[k], expected[k]))),
    ONE,
    hasBrokenDown,
  );
  const ofSize = unlessAsNamed(asNamed, () =>
    requireReflection(
      kit,
      points.map((k) => magnitude(ratios[k])),
    ),
  );
  const atZero = reflectOffsetMm === undefined ? radAtZero(ratios, gammas, points) : null;
  const rad =
    atZero !== null && isNearAxis(atZero, CLEAR_RAD) ? atZero : radAtStart(ratios, points);
  const ofSides = unlessAsNamed(asNamed, () => {
    if (isNearAxis(rad, 2 * CLEAR_RAD)) return;
    refuse(
      { name: namesOf(reflects) },
      `the reflect is a quarter turn from both a short and an open, as it is with a short on one side and an open on the other. TRL needs the same reflect on both sides. If it is the same, and lies away from the middle of the thru, give that distance as --reflect-offset, or "reflectOffset" in the plan.`,
    );
  });
  const sign = Math.cos(rad) < 0 ? -1 : 1;
  const factors = left.map((value, k) =>
    divide(value, scale(multiply(ratios[k], expected[k]), sign)),
  );
  const ofKind = asNamed ? [] : kindWarnings(kit, rough, factors, gammas, points);
  return { factors, warnings: [...ofSize, ...ofSides, ...ofKind] };
}

/**
 * There and back through the left half is once through the thru, but for a difference of the two
 * sides' lengths. The other kind of reflect adds a half turn to that, even at β = 0.
 */
function kindWarnings(
  { thru, reflects, reflectKind, isRaw }: TrlKit,
  [left]: readonly Network[],
  factors: readonly Complex[],
  gammas: readonly Complex[],
  points: readonly number[],
): Warning[] {
  // An analyzer's raw receivers have any phase.
  if (isRaw) return [];
  const through = traceOf(thru.network, 1, 0);
  const ratios = traceOf(left, 0, 1).map((value, k) =>
    divide(multiply(value, factors[k]), through[k]),
  );
  const atZero = radAtZero(ratios, gammas, points);
  const looksOpposite = (rad: number): boolean => Math.cos(rad) < -Math.cos(CLEAR_RAD);
  if (!looksOpposite(radAtStart(ratios, points))) return [];
  const other = reflectKind === 'short' ? 'an open' : 'a short';
  const doubt = `it is given as the ${reflectKind}, but its phase is that of ${other}. The data cannot prove which it is, and the wrong name negates every reflection, so look at the standard itself. If it is the ${reflectKind}, ${IF_AS_NAMED}.`;
  if (atZero === null)
    return [{ code: 'standards-unchecked', message: `${namesOf(reflects)}: ${doubt}` }];
  return looksOpposite(atZero) ? refuse({ name: namesOf(reflects) }, doubt) : [];
}
