// The algebra of TRL (Engen and Hoer, 1979), for one line or several.
import { deembed } from '../network/cascade.js';
import {
  add,
  complex,
  conjugate,
  distance,
  divide,
  magnitude,
  midpoint,
  multiply,
  ONE,
  scale,
  squareRoot,
  subtract,
  type Complex,
} from '../network/complex.js';
import { divideRight, matrixAt, squareMatrix, type Matrix } from '../network/matrix.js';
import { buildNetwork, type Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { phaseOf, reciprocalTwoPort, traceOf } from '../network/trace.js';
import { reorderPorts } from '../network/transform.js';
import type { Standard } from './standards.js';
import { halfOf } from './thru.js';

/** All on one sweep, and free of switch terms. */
export interface TrlKit {
  readonly thru: Standard;
  /** The same over its own sweep, which may be wider. */
  readonly wholeThru: Standard;
  readonly lines: readonly (Standard & { readonly extraLengthMm: number })[];
  /** One-ports, for the two sides. */
  readonly reflects: readonly Standard[];
  readonly reflectKind: 'short' | 'open';
  /** How far the reflect lies beyond the middle of the thru. */
  readonly reflectOffsetMm?: number;
  /** How far to move the reference plane towards the part. */
  readonly shiftMm?: number;
  readonly lineOhms?: number;
  readonly isRaw: boolean;
  readonly asNamed?: boolean;
}

/** The cascade matrix, which multiplies along a chain. That of a matched line is diag(λ, 1/λ). */
function cascadeAt(twoPort: Network, point: number): Matrix {
  const [[s11, s12], [s21, s22]] = matrixAt(twoPort, point);
  return [
    [subtract(multiply(s12, s21), multiply(s11, s22)), s11],
    [scale(s22, -1), ONE],
  ].map((row) => row.map((value) => divide(value, s21)));
}

/** The p, q and r of a matrix [[p, q], [r, −p]]. */
type Traceless = readonly Complex[];

/** For two lengths, T₁T₂⁻¹ − T₂T₁⁻¹ is (λ − 1/λ)·A·diag(1, −1)·A⁻¹, where A is the left half. */
function contrast(a: Matrix, b: Matrix): Traceless {
  const [one, other] = [divideRight(a, b), divideRight(b, a)];
  const d = squareMatrix(2, (i, j) =>
    one && other ? subtract(one[i][j], other[i][j]) : complex(0),
  );
  return [scale(subtract(d[0][0], d[1][1]), 0.5), d[0][1], d[1][0]];
}

/** Half the trace of the product. */
function overlap([p, q, r]: Traceless, [p2, q2, r2]: Traceless): Complex {
  return add(multiply(p, p2), midpoint(multiply(q, r2), multiply(r, q2)));
}

/**
 * The left half, but for one factor. Every pair of lines has the same eigenvectors, so the pairs
 * are summed, each weighted by the conjugate of its own λ − 1/λ (Hatab, Gadringer and Bösch, 2022).
 */
function leftHalfAt(lines: readonly Network[], point: number): Matrix {
  const cascades = lines.map((line) => cascadeAt(line, point));
  const pairs = cascades.flatMap((a, i) => cascades.slice(0, i).map((b) => contrast(a, b)));
  const strength = (pair: Traceless): number => magnitude(overlap(pair, pair));
  const best = pairs.reduce((a, b) => (strength(b) > strength(a) ? b : a));
  const weights = pairs.map((pair) => conjugate(overlap(best, pair)));
  const sum = best.map((_, k) => pairs.map((pair, i) => multiply(weights[i], pair[k])).reduce(add));
  const [p, q, r] = sum;
  // Of the two roots, the one that makes the half pass more than it reflects.
  const root = squareRoot(overlap(sum, sum));
  const large = [add(p, root), subtract(p, root)].reduce((a, b) =>
    magnitude(b) > magnitude(a) ? b : a,
  );
  const [outer, inner] = [q, r].map((value) => scale(divide(value, large), -1));
  return [
    [outer, add(ONE, multiply(outer, inner))],
    [ONE, inner],
  ];
}

/** Gives each root the sign that keeps it near those before it, and the first near `start`. A wild point guides no other. */
export function steadyRoots(
  squares: readonly Complex[],
  start: Complex,
  isWild?: (point: number) => boolean,
): Complex[] {
  let recent = start;
  return squares.map((square, point) => {
    const root = squareRoot(square);
    const own = multiply(root, conjugate(recent)).re < 0 ? scale(root, -1) : root;
    if (magnitude(own) > 0 && !isWild?.(point))
      recent = add(scale(recent, 0.8), scale(own, 0.2 / magnitude(own)));
    return own;
  });
}

/** What the thru and the lines give with no reflect. */
export interface LineSolution {
  /** Both halves, but for one factor. A point where the kit is exactly singular is not finite. */
  readonly rough: readonly Network[];
  /** e^(−γl) of each line's extra length, at each point. */
  readonly passes: readonly (readonly Complex[])[];
  /** The usual difference between the two directions of a line, which with sound standards is noise. */
  readonly asymmetry: number;
}

/** The right half, scaled so that the thru passes all between the two. Nothing else is taken from the thru alone. */
function scaledToThru(thru: Network, left: Network, right: Network): Network {
  const bare = deembed(thru, [left, right]);
  return buildNetwork(right.frequenciesHz, right.referenceOhms, (_, point) => {
    const [[, reverse], [forward]] = matrixAt(bare, point);
    const [[outer, outwards], [inwards, inner]] = matrixAt(right, point);
    return [
      [outer, multiply(outwards, forward)],
      [multiply(inwards, reverse), multiply(inner, multiply(forward, reverse))],
    ];
  });
}

export function solveLines(thru: Network, lines: readonly Network[]): LineSolution {
  const { frequenciesHz, referenceOhms } = thru;
  const [left, right] = [
    [1, 2],
    [2, 1],
  ].map((order) => {
    const seen = [thru, ...lines].map((line) => reorderPorts(line, order));
    return buildNetwork(frequenciesHz, referenceOhms, (_, point) => leftHalfAt(seen, point));
  });
  const rough = [left, scaledToThru(thru, left, right)];
  const bothWays = lines.map((line) => {
    const bare = deembed(line, rough);
    return Array.from(frequenciesHz, (_, point) => {
      const t = cascadeAt(bare, point);
      return [t[0][0], divide(ONE, t[1][1])] as const;
    });
  });
  const differences = bothWays
    .flat()
    .map((ways) => distance(...ways))
    .filter(Number.isFinite);
  return {
    rough,
    passes: bothWays.map((line) => line.map((ways) => midpoint(...ways))),
    asymmetry: median(differences),
  };
}

/** The reflect through the rough halves: kΓ on the left, and Γ/k on the right. `reflects` are the two sides' one-ports. */
export function reflectReadings(
  rough: readonly Network[],
  reflects: readonly Network[],
): Complex[][] {
  return reflects.map((reflect, side) => traceOf(deembed(reflect, [rough[side]]), 0, 0));
}

/** The halves in the line's own impedance, once the reflect has given the factor k at each point. */
export function solveHalves(
  thru: Network,
  rough: readonly Network[],
  factors: readonly Complex[],
): Network[] {
  const { frequenciesHz, referenceOhms } = thru;
  const [outer, tracking, inner] = [
    traceOf(rough[0], 0, 0),
    traceOf(rough[0], 0, 1),
    traceOf(rough[0], 1, 1),
  ];
  // Against half of the thru, a half's transmission hardly turns, so its sign is easy to follow.
  const through = traceOf(thru, 1, 0);
  const half = halfOf(through, phaseOf(frequenciesHz, through));
  const ratios = steadyRoots(
    tracking.map((value, k) => divide(multiply(value, factors[k]), through[k])),
    ONE,
  );
  const left = reciprocalTwoPort(frequenciesHz, referenceOhms[0], (_, k) => [
    outer[k],
    multiply(ratios[k], half[k]),
    multiply(inner[k], factors[k]),
  ]);
  return [left, scaledToThru(thru, left, rough[1])];
}

/** Takes out the reflection of the analyzer's idle port, which differs between the two directions (Marks, 1997). */
export function withoutSwitchTerms(raw: Network, switchTerms: readonly Network[]): Network {
  const [forward, reverse] = switchTerms.map((term) => traceOf(term, 0, 0));
  const { s } = buildNetwork(raw.frequenciesHz, raw.referenceOhms, (_, point) => {
    const measured = matrixAt(raw, point);
    const incident = [
      [ONE, multiply(reverse[point], measured[0][1])],
      [multiply(forward[point], measured[1][0]), ONE],
    ];
    return divideRight(measured, incident) ?? measured;
  });
  return { ...raw, s };
}
