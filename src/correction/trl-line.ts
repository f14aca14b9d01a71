// What a TRL kit measures of its line, once each line is seen to be as long as it is said to be.
import { complex, magnitude, type Complex } from '../network/complex.js';
import { fitLine } from '../network/linear-fit.js';
import { median } from '../network/numeric.js';
import { phaseOf } from '../network/trace.js';
import { DB_PER_NEPER, LIGHT_MM_PER_SECOND } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import type { MeasuredLine } from './fixture.js';
import { IF_AS_NAMED, refuse, unlessAsNamed, valuesOnSweep } from './standards.js';
import type { TrlKit } from './trl-solve.js';

type Propagation = Pick<MeasuredLine, 'frequenciesHz' | 'epsEff' | 'lossDbPerMetre' | 'cutoffHz'>;

/** From air, less the error of a length, to alumina and beyond. */
const EPS_EFF = { min: 0.9, max: 30 };
/** Lines of one board agree on the permittivity to well within this factor. */
const MAX_EPS_RATIO = 1.25;
/** Followed down to 0 Hz, the phase of a line with no cut-off ends this near to 0. */
const MAX_RAD_AT_ZERO = 0.5;
/** A waveguide's permittivity is that of air to within this, and it is used below 2.5 times its cut-off. */
const GUIDE = { epsTolerance: 0.15, minCutoffShare: 0.4 };

function freeRadPerMm(hz: number): number {
  return (2 * Math.PI * hz) / LIGHT_MM_PER_SECOND;
}

interface OneLine {
  /** βl, with its whole turns. */
  readonly lagsRad: readonly number[];
  /** Of what fills the line. Negative if the line's length has the wrong sign. */
  readonly eps: number;
  readonly cutoffHz: number | null;
}

/** In a hollow guide β² = k² − kc², which also settles the whole turns. Null if no count of them fits that. */
function asWaveguide(
  frequenciesHz: Float64Array,
  lagsRad: readonly number[],
  lengthMm: number,
): OneLine | null {
  const freeSquares = Array.from(frequenciesHz, (hz) => freeRadPerMm(hz) ** 2);
  const turn = 2 * Math.PI * Math.sign(lengthMm);
  let best: OneLine | null = null;
  for (let lags = lagsRad; lags[0] / lengthMm > 0; lags = lags.map((rad) => rad - turn)) {
    const { slope, meanX, meanY } = fitLine(
      freeSquares,
      lags.map((rad) => (rad / lengthMm) ** 2),
    );
    const cutoffHz = Math.sqrt(meanX - meanY / slope) / freeRadPerMm(1);
    const isNearer = Math.abs(slope - 1) < (best ? Math.abs(best.eps - 1) : GUIDE.epsTolerance);
    if (isNearer && cutoffHz > GUIDE.minCutoffShare * frequenciesHz[0])
      best = { lagsRad: lags, eps: slope, cutoffHz };
  }
  return best;
}

function oneLine(
  frequenciesHz: Float64Array,
  passes: readonly Complex[],
  lengthMm: number,
): OneLine {
  const { radians, atZeroRad } = phaseOf(frequenciesHz, passes);
  const lagsRad = radians.map((rad) => -rad);
  // Where the line is hardly longer than the thru, its phase is mostly noise.
  const clear = [...lagsRad.keys()].filter(
    (k) => Math.abs(lagsRad[k]) >= Math.abs(lagsRad[lagsRad.length - 1]) / 4,
  );
  const index = median(clear.map((k) => lagsRad[k] / lengthMm / freeRadPerMm(frequenciesHz[k])));
  const plain = { lagsRad, eps: index * Math.abs(index), cutoffHz: null };
  const hasNoCutoff = plain.eps >= EPS_EFF.min && Math.abs(atZeroRad) < MAX_RAD_AT_ZERO;
  return hasNoCutoff ? plain : (asWaveguide(frequenciesHz, lagsRad, lengthMm) ?? plain);
}

/** A waveguide's dispersion shows its length, whatever was typed. */
function guideHint(frequenciesHz: Float64Array, { lagsRad }: OneLine): string {
  const { slope } = fitLine(
    Array.from(frequenciesHz, (hz) => freeRadPerMm(hz) ** 2),
    lagsRad.map((rad) => rad ** 2),
  );
  const lengthMm = Math.sqrt(slope) * Math.sign(lagsRad[0]);
  return asWaveguide(frequenciesHz, lagsRad, lengthMm)
    ? ` Its phase is that of ${lengthMm.toPrecision(3)} mm of air line or hollow waveguide.`
    : '';
}

function requireLengths(
  { lines, thru }: TrlKit,
  frequenciesHz: Float64Array,
  found: readonly OneLine[],
): void {
  const permittivities = found.map(({ eps }) => eps);
  lines.forEach((line, i) => {
    const eps = permittivities[i];
    if (eps < 0) {
      refuse(
        line,
        `it is ${line.extraLengthMm > 0 ? 'shorter' : 'longer'} than the thru, ${thru.name}. Check whether the two are swapped. If they are not, give its extra length as ${-line.extraLengthMm} mm.`,
      );
    }
    if (eps >= EPS_EFF.min && eps <= EPS_EFF.max) return;
    refuse(
      line,
      `if it is ${line.extraLengthMm} mm longer than the thru, its effective permittivity is ${eps.toPrecision(3)}.${guideHint(frequenciesHz, found[i])} Give the length that it has beyond the thru's, with its unit. If that is right, ${IF_AS_NAMED}.`,
    );
  });
  if (Math.max(...permittivities) <= MAX_EPS_RATIO * Math.min(...permittivities)) return;
  refuse(
    { name: lines.map(({ name }) => name).join(', ') },
    `their lengths give different effective permittivities (${permittivities.map((eps) => eps.toPrecision(3)).join(', ')}). Check which length goes with which file.`,
  );
}

/** γ by least squares over the lines. `passes` is e^(−γl) of each. */
export function measureLine(
  kit: TrlKit,
  frequenciesHz: Float64Array,
  passes: readonly (readonly Complex[])[],
): { line: Propagation; warnings: Warning[] } {
  const lengthsMm = kit.lines.map(({ extraLengthMm }) => extraLengthMm);
  const lines = passes.map((trace, i) => oneLine(frequenciesHz, trace, lengthsMm[i]));
  const warnings = unlessAsNamed(kit.asNamed, () => requireLengths(kit, frequenciesHz, lines));
  const perMm = (values: number[]): number => fitLine([0, ...lengthsMm], [0, ...values]).slope;
  const cutoffsHz = lines.flatMap(({ cutoffHz }) => cutoffHz ?? []);
  const line = {
    frequenciesHz,
    epsEff: Array.from(
      frequenciesHz,
      (hz, k) => (perMm(lines.map(({ lagsRad }) => lagsRad[k])) / freeRadPerMm(hz)) ** 2,
    ),
    lossDbPerMetre: Array.from(
      frequenciesHz,
      (_, k) => -1000 * DB_PER_NEPER * perMm(passes.map((trace) => Math.log(magnitude(trace[k])))),
    ),
    cutoffHz: cutoffsHz.length === lines.length ? median(cutoffsHz) : null,
  };
  return { line, warnings };
}

/** γ at each of these frequencies. */
export function propagationPerMm(line: Propagation, frequenciesHz: Float64Array): Complex[] {
  const [epsEff, loss] = [line.epsEff, line.lossDbPerMetre].map((values) =>
    valuesOnSweep(line.frequenciesHz, values, frequenciesHz),
  );
  return Array.from(frequenciesHz, (hz, k) =>
    complex(loss[k] / 1000 / DB_PER_NEPER, Math.sqrt(epsEff[k]) * freeRadPerMm(hz)),
  );
}
