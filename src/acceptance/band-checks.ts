// Checks on where a band lies: that it exists, its shift, its width, and what it covers.
import { isSwept, type BandReference } from '../analysis/bands/band-reference.js';
import { criterionName } from '../analysis/bands/band-results.js';
import { isCut, type Stretches } from '../analysis/bands/passband.js';
import type { BandComparison } from '../analysis/bands/record.js';
import { missesInWords } from '../analysis/bands/shortfall.js';
import type { Traces } from '../analysis/traces/traces.js';
import { criteriaInForce } from '../parts/kind.js';
import { condition, decide, type Check, type CheckedLimit } from './check.js';

export interface BandContext {
  /** Such as `band1`, and `Band 1`. */
  readonly id: string;
  readonly name: string;
  readonly band: BandComparison;
  readonly reference: BandReference;
  readonly traces: Traces;
}

export const TOO_FEW_POINTS = 'the sweep has too few points there';

const TOO_NOISY = 'the trace goes over a criterion, and is too noisy to tell whether the part does';

/** `possible` holds the stretches that meet the criteria if every error favours the part. */
export function bandChecks(context: BandContext, possible: Stretches): Check[] {
  const { band, reference, traces } = context;
  const { maxShiftPercent, minBandwidthPercent, cover } = band.limits;
  const { passband, partialPassband, uncertainty, noise } = band;
  const coarse = band.tooFewPoints ? TOO_FEW_POINTS : null;
  const unswept = 'the data does not cover the band';
  const swept = isSwept(traces.frequenciesHz, reference) && !possible.hasGaps;
  const inner = uncertainty ? uncertainty.certainPassband : passband;
  const outer = uncertainty ? uncertainty.possiblePassband : (passband ?? partialPassband);
  const noPass = coarse ?? band.reasons.passband ?? (noise.mayHideFault ? TOO_NOISY : null);
  const eitherWay = (reach: number): [number, number] => [reach, reach];

  const absent = possible.stretches.length === 0 && swept && !coarse;
  const exists = absent
    ? ([
        'fail',
        missesInWords(band.misses) || 'no frequency near the band meets the criteria',
      ] as const)
    : inner && !noPass
      ? (['pass', null] as const)
      : ([
          'inconclusive',
          noPass ?? 'it meets the criteria only within the measurement uncertainty',
        ] as const);
  const hasCriteria = criteriaInForce(reference.kind, band.criteria).length > 0;
  const checks = hasCriteria
    ? [condition(`${context.id}.passband`, `${context.name} passband`, exists[0], exists[1])]
    : [];
  const subject = (
    key: string,
    name: string,
    unit: CheckedLimit['unit'],
    bound: CheckedLimit['bound'],
    limit: number,
  ): CheckedLimit => ({
    id: `${context.id}.${key}`,
    name: `${context.name} ${name}`,
    unit,
    bound,
    limit,
  });
  /** With no passband at all, a limit on it shares that verdict. */
  const onPassband = (check: Check): Check =>
    absent ? { ...check, verdict: 'fail', reason: exists[1] } : check;

  if (maxShiftPercent !== undefined) {
    const { shiftPercent: value, centerHz } = band;
    const reach = uncertainty?.shiftPercent ?? 0;
    const doubt = band.reasons.shiftPercent ?? coarse;
    checks.push(
      decide(subject('maxShiftPercent', 'shift', '%', 'within', maxShiftPercent), {
        value,
        frequencyHz: centerHz,
        interval: value === null ? undefined : [value - reach, value + reach],
        // A stated uncertainty has the noise in it.
        noise: eitherWay(uncertainty ? 0 : noise.shiftPercent),
        noPass: doubt,
        noFail: doubt,
      }),
    );
  }
  if (minBandwidthPercent !== undefined) {
    const cut = band.coverage !== 'full';
    const mayBeWider = possible.stretches.some(isCut) || (cut && !swept);
    const check = decide(
      subject('minBandwidthPercent', 'bandwidth', '%', 'min', minBandwidthPercent),
      {
        value: passband?.bandwidthPercent ?? null,
        frequencyHz: band.centerHz,
        interval: [inner?.bandwidthPercent ?? 0, outer?.bandwidthPercent ?? Infinity],
        noise: eitherWay((100 * Math.hypot(noise.lowEdgeHz, noise.highEdgeHz)) / band.designHz),
        // The width is over the centre, so a centre that the sweep cut off leaves it open.
        noPass: noPass ?? (cut && band.centerHz === null ? unswept : null),
        noFail: coarse ?? (mayBeWider ? unswept : null),
      },
    );
    const cause =
      check.verdict === 'fail' && band.misses.length > 0
        ? missesInWords(band.misses)
        : check.reason;
    checks.push(onPassband({ ...check, reason: cause }));
  }
  if (cover) {
    const low = decide(subject('coverLow', 'lower edge', 'Hz', 'max', cover[0]), {
      value: passband?.lowHz ?? null,
      frequencyHz: passband?.lowHz,
      interval: [
        Math.min(outer?.lowHz ?? 0, passband?.lowHz ?? Infinity),
        inner?.lowHz ?? Infinity,
      ],
      noise: eitherWay(noise.lowEdgeHz),
      noPass,
      noFail: coarse ?? (outer?.lowLimitedBy === 'sweep' ? unswept : null),
    });
    const high = decide(subject('coverHigh', 'upper edge', 'Hz', 'min', cover[1]), {
      value: passband?.highHz ?? null,
      frequencyHz: passband?.highHz,
      interval: [
        inner?.highHz ?? -Infinity,
        Math.max(outer?.highHz ?? Infinity, passband?.highHz ?? 0),
      ],
      noise: eitherWay(noise.highEdgeHz),
      noPass,
      noFail: coarse ?? (outer?.highLimitedBy === 'sweep' ? unswept : null),
    });
    const withCause = (check: Check, limitedBy?: string): Check =>
      check.verdict === 'fail' && limitedBy
        ? {
            ...check,
            reason: missesInWords(band.misses) || `the ${criterionName(limitedBy)} gives out there`,
          }
        : check;
    checks.push(
      onPassband(withCause(low, passband?.lowLimitedBy)),
      onPassband(withCause(high, passband?.highLimitedBy)),
    );
  }
  return checks;
}
