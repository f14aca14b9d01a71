// What suspect data, and a port extension that was fitted to the part, do to its checks.
import { isCut } from '../analysis/bands/passband.js';
import type { Comparison } from '../analysis/comparison.js';
import { overlaps, type RangeHz } from '../network/sweep.js';
import {
  doubtOf,
  doubtsOnlyReflection,
  type Doubt,
  type Warning,
  type WarningCode,
} from '../network/warnings.js';
import { condition, type Check } from './check.js';
import type { Grounded } from './evaluate.js';

/** Every range with a limit, and each band: where it should be, and where its edges were found. */
function judgedSpans({ bands, traces }: Comparison): RangeHz[] {
  const ofBands = bands.flatMap(({ designHz, passband, modelPassband, lobe }) => {
    const extents = [modelPassband, lobe, passband && !isCut(passband) ? passband : null].filter(
      (extent) => extent !== null,
    );
    return extents.length > 0
      ? extents.map(({ lowHz, highHz }): RangeHz => [lowHz, highHz])
      : [[0.9 * designHz, 1.1 * designHz] as const];
  });
  return [...ofBands, ...traces.judged];
}

const WHOSE: Partial<Record<Doubt['of'], string>> = {
  golden: 'in the golden unit, ',
  model: "in the model's file, ",
};

function causeOf({ of, cause }: Doubt): string {
  return `${WHOSE[of] ?? ''}${cause}`;
}

export function dataCheck(doubt: Doubt): Check {
  return condition(`data.${doubt.code}`, 'Sound data', 'inconclusive', causeOf(doubt));
}

function undecided(check: Check, reason: string): Check {
  return { ...check, verdict: 'inconclusive', reason };
}

/** A doubt far from all that is judged, or in a file that no check rests on, is only a warning. */
export function withDoubts(
  checks: readonly Grounded[],
  comparison: Comparison,
  accept: readonly WarningCode[],
): Check[] {
  const judged = judgedSpans(comparison);
  const touches = ({ of, rangesHz }: Doubt, { restsOn, range }: Grounded): boolean =>
    (of === 'part' || restsOn.some((ground) => ground === of)) &&
    (!rangesHz || !range || overlaps(rangesHz, [range]));
  const found = comparison.warnings
    .filter(({ code }) => !accept.includes(code))
    .filter(
      (warning) =>
        !doubtsOnlyReflection(warning) ||
        checks.some(({ restsOn }) => restsOn.includes('reflection')),
    )
    .filter(({ rangesHz }) => !rangesHz || overlaps(rangesHz, judged))
    .flatMap((warning) => doubtOf(warning) ?? [])
    .filter((doubt) => checks.some((grounded) => touches(doubt, grounded)));
  const doubts = [...new Map(found.map((doubt) => [doubt.code, doubt])).values()];
  const grave = found.filter(({ effect, of }) => effect === 'no-verdict' || of !== 'part');
  return [
    ...doubts.map(dataCheck),
    ...checks.map((grounded) => {
      const doubt = grave.find((own) => touches(own, grounded));
      return doubt ? undecided(grounded.check, causeOf(doubt)) : grounded.check;
    }),
  ];
}

export interface Accepted {
  readonly code: WarningCode;
  readonly cause: string;
}

export function acceptedDoubts(
  warnings: readonly Warning[],
  accept: readonly WarningCode[],
): Accepted[] {
  return accept.flatMap((code) => {
    const doubt = warnings.some((warning) => warning.code === code) && doubtOf({ code });
    return doubt ? { code, cause: causeOf(doubt) } : [];
  });
}

const FITTED =
  'the port extension was fitted to this part, and takes a phase error with it. State the delays, or give a fixture';

/**
 * A limit on a phase or a delay cannot pass on a fitted extension. The passband and the likeness to a
 * golden unit can, if they also pass in `asMeasured`, where nothing was fitted.
 */
export function withFittedExtension(
  checks: readonly Grounded[],
  asMeasured: readonly Grounded[],
): Grounded[] {
  return checks.map((grounded) => {
    const { check, restsOn } = grounded;
    const holds = asMeasured.some(
      ({ check: { id, verdict } }) => id === check.id && verdict === 'pass',
    );
    const isFitted = restsOn.includes('phase') || (restsOn.includes('relativePhase') && !holds);
    return {
      ...grounded,
      check: isFitted && check.verdict === 'pass' ? undecided(check, FITTED) : check,
    };
  });
}
