// A gauge study: how much of each check's scatter is the station's own.
import { LIMIT_SLACK } from '../analysis/bands/runs.js';
import { allTerms, offsetOf, termState, type Network, type Term } from '../network/network.js';
import { COVERAGE_FACTOR, mean, quantile } from '../network/numeric.js';
import type { RangeHz } from '../network/sweep.js';
import type { Warning } from '../network/warnings.js';
import { shouldBeZero, type Kind } from '../parts/kind.js';
import { variationOf, type Variation } from './anova.js';
import { marginOf, type Check } from './check.js';
import type { Unit } from './judge.js';

/** By part, operator and trial. */
export type Crossed<T> = readonly (readonly (readonly T[])[])[];

export interface GaugeResult extends Variation, Pick<Check, 'id' | 'name' | 'unit'> {
  readonly mean: number;
  /** GRR over the total standard deviation. Null where nothing varies. */
  readonly percentOfVariation: number | null;
  /** Six GRR over the tolerance; with one limit, three over the mean's distance from it. */
  readonly percentOfTolerance: number | null;
  /** How many classes of part the station can tell apart. Null where it shows no scatter. */
  readonly categories: number | null;
}

/** AIAG's rounding of √2. */
const CATEGORIES_PER_RATIO = 1.41;

/** The width between two limits, or twice the mean's distance from a lone one. */
function toleranceOf(
  { id, bound, limit }: Check,
  average: number,
  checks: readonly Check[],
): number | null {
  if (limit === null) return null;
  if (bound === 'within') return 2 * limit;
  const otherId = id.replace(/\.(min|max)(?=[A-Z])/, bound === 'min' ? '.max' : '.min');
  const other = checks.find((own) => own.id === otherId && own.id !== id)?.limit ?? null;
  return other === null
    ? 2 * Math.abs(marginOf({ bound, limit }, average))
    : Math.abs(limit - other);
}

/** A limit line may slope, so its margin is the result that sweeps share. */
function asStudied(check: Check): Check {
  if (!check.id.startsWith('limitLine')) return check;
  return { ...check, name: `${check.name}: margin`, bound: 'min', limit: 0, value: check.margin };
}

export function gaugeResultsOf(units: Crossed<Pick<Unit, 'checks'>>): {
  results: GaugeResult[];
  warnings: Warning[];
} {
  const all = units.flat(2).flatMap(({ checks }) => checks.filter(({ limit }) => limit !== null));
  const checks = [...new Map(all.map((check) => [check.id, asStudied(check)])).values()];
  const warnings: Warning[] = [];
  const results = checks.flatMap((check): GaugeResult[] => {
    const { id, name, unit } = check;
    const valueIn = (own: Pick<Unit, 'checks'>): number =>
      own.checks
        .filter((other) => other.id === id)
        .map(asStudied)
        .at(0)?.value ?? NaN;
    const readings = units.map((ofPart) => ofPart.map((cell) => cell.map(valueIn)));
    const values = readings.flat(2);
    const lacking = values.filter((value) => !Number.isFinite(value)).length;
    if (lacking > 0) {
      warnings.push({
        code: 'result-left-out',
        message: `${name} is left out, as ${lacking} of the ${values.length} sweeps give it no value.`,
      });
      return [];
    }
    const variation = variationOf(readings);
    const { grr, partVariation } = variation;
    const average = mean(values);
    const isSeen = (sigma: number): boolean => sigma > LIMIT_SLACK * Math.max(1, Math.abs(average));
    const total = Math.hypot(grr, partVariation);
    const tolerance = toleranceOf(check, average, checks);
    return [
      {
        id,
        name,
        unit,
        mean: average,
        ...variation,
        percentOfVariation: isSeen(total) ? (100 * grr) / total : null,
        percentOfTolerance: tolerance ? (600 * grr) / tolerance : null,
        categories: isSeen(grr) ? Math.floor((CATEGORIES_PER_RATIO * partVariation) / grr) : null,
      },
    ];
  });
  return { results, warnings };
}

/** Under the keys of a plan's `uncertainty`, in dB and degrees. One that the data cannot give is left out. */
export interface SuggestedUncertainty {
  readonly magnitude?: number;
  readonly phase?: number;
  readonly directivity?: number;
}

/** A path under −40 dB shows the noise floor and not the station's gain. */
const WEAK_PATH = 10 ** (-40 / 20);
/** The share of the frequencies at which the suggestion must hold. */
const COVERED_SHARE = 0.95;

interface Scatter {
  readonly size: number;
  /** Standard deviations along the term and across it, as shares of its size. */
  readonly along: number;
  readonly across: number;
  /** The standard deviation of the term itself, in each direction. */
  readonly absolute: number;
}

/** Of all the sweeps of each part about that part's mean, so that it holds both trials and operators. */
function scatterAt(parts: readonly (readonly Network[])[], point: number, term: Term): Scatter {
  const at = offsetOf(parts[0][0].ports, point, ...term);
  const sums = { along: 0, across: 0, absolute: 0, size: Infinity, freedom: 0 };
  for (const sweeps of parts) {
    const re = mean(sweeps.map(({ s }) => s[at]));
    const im = mean(sweeps.map(({ s }) => s[at + 1]));
    const power = re * re + im * im;
    for (const { s } of sweeps) {
      const [dRe, dIm] = [s[at] - re, s[at + 1] - im];
      sums.along += ((dRe * re + dIm * im) / power) ** 2;
      sums.across += ((dIm * re - dRe * im) / power) ** 2;
      sums.absolute += (dRe * dRe + dIm * dIm) / 2;
    }
    sums.size = Math.min(sums.size, Math.sqrt(power));
    sums.freedom += sweeps.length - 1;
  }
  const sigma = (squares: number): number => Math.sqrt(squares / sums.freedom);
  return {
    size: sums.size,
    along: sigma(sums.along),
    across: sigma(sums.across),
    absolute: sigma(sums.absolute),
  };
}

function roundedUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / step) * step).toPrecision(2));
}

/** The 95 % scatter of the worst term, over the ranges that are judged. The networks are aligned, and share one sweep. */
export function suggestedUncertainty(
  networks: Crossed<Network>,
  kind: Kind,
  ranges: readonly RangeHz[],
): SuggestedUncertainty {
  const parts = networks.map((ofPart) => ofPart.flat());
  const [[first]] = parts;
  const points = [...first.frequenciesHz.keys()].filter((point) =>
    ranges.some(
      ([lowHz, highHz]) =>
        first.frequenciesHz[point] >= lowHz && first.frequenciesHz[point] <= highHz,
    ),
  );
  const terms = allTerms(first.ports)
    .filter((term) => parts.flat().every((network) => termState(network, ...term) !== 'unmeasured'))
    .map((term) => ({
      term,
      isLeak: shouldBeZero(kind, term),
      scatters: points.map((point) => scatterAt(parts, point, term)),
    }));
  const worst = (of: readonly (readonly Scatter[])[], key: keyof Scatter): number =>
    COVERAGE_FACTOR *
    Math.max(
      0,
      ...of
        .filter((own) => own.length > 0)
        .map((own) =>
          quantile(
            own.map((scatter) => scatter[key]),
            COVERED_SHARE,
          ),
        ),
    );
  const paths = terms.filter(({ isLeak }) => !isLeak);
  const strong = ({ scatters }: (typeof terms)[number]): Scatter[] =>
    scatters.filter(({ size }) => size > WEAK_PATH);
  const along = worst(paths.map(strong), 'along');
  const across = worst(
    paths.filter(({ term }) => termState(first, ...term) === 'complex').map(strong),
    'across',
  );
  const leak = worst(
    terms.filter(({ isLeak }) => isLeak).map(({ scatters }) => scatters),
    'absolute',
  );
  return {
    ...(along > LIMIT_SLACK && { magnitude: roundedUp(20 * Math.log10(1 + along)) }),
    ...(across > LIMIT_SLACK && { phase: roundedUp((across * 180) / Math.PI) }),
    ...(leak > LIMIT_SLACK && { directivity: Math.floor(-20 * Math.log10(leak)) }),
  };
}

export interface Study {
  readonly plan: string;
  readonly simulated: boolean;
  readonly parts: readonly string[];
  readonly operators: readonly string[];
  readonly trials: number;
  readonly results: readonly GaugeResult[];
  /** Null if the files do not share one sweep. */
  readonly uncertainty: SuggestedUncertainty | null;
  readonly warnings: readonly Warning[];
}
