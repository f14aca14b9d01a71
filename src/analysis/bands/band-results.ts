import { aKind, criteriaInForce, cutoffOf, type Kind } from '../../parts/kind.js';
import { USUAL_KINDS } from '../../parts/kinds.js';
import { isSwept, type BandReference } from './band-reference.js';
import { found, isMissing } from './feature.js';
import { levelsAt, worstLevels } from './levels.js';
import { widthHz, type Stretch } from './passband.js';
import type { BandResults, Deviation, Passband } from './record.js';
import type { Shifts } from './shift.js';
import { lobeIndicator, lobeOf, type Survey } from './survey.js';

/** What a passband's edge, or a list of criteria, names by its key. */
export function criterionName(key: string): string {
  return (
    USUAL_KINDS.flatMap(({ criteria }) => criteria).find((criterion) => criterion.key === key)
      ?.name ?? 'end of data'
  );
}

export function toPassband(stretch: Stretch | undefined, centerHz: number): Passband | null {
  return stretch ? { ...stretch, bandwidthPercent: (100 * widthHz(stretch)) / centerHz } : null;
}

/** Where a band's levels are given: at its centre, or if that is a cut-off, in the middle of its passband. */
export function workingHz({ stretches }: Survey, kind: Kind, centerHz: number): number {
  const passband = stretches.at(0);
  return passband && cutoffOf(kind) ? (passband.lowHz + passband.highHz) / 2 : centerHz;
}

export function bandResultsOf(
  survey: Survey,
  shifts: Shifts,
  reference: BandReference,
  deviation: Deviation,
): BandResults {
  const {
    kind,
    band: { designHz, center },
  } = reference;
  const { traces, stretches, notJudged } = survey;
  const shiftPercent = found(shifts[center])?.percent ?? null;
  const centerHz = shiftPercent === null ? null : reference.centerHz * (1 + shiftPercent / 100);
  const widest = toPassband(stretches.at(0), centerHz ?? designHz);
  const passband = notJudged.length === 0 ? widest : null;
  const partialPassband = passband || notJudged.includes(kind.criteria[0].key) ? null : widest;
  // A lobe that the shift refuses, such as a resonance, gives no peak either.
  const lobeKey = lobeIndicator(kind)?.key;
  const byLobe =
    lobeKey === undefined
      ? { reason: `${aKind(kind)} has no lobe` }
      : lobeKey in reference.tooFlat
        ? survey.features[lobeKey]
        : shifts[lobeKey];
  const lobe = isMissing(byLobe) ? null : lobeOf(survey);
  const results = {
    designHz,
    centerHz,
    shiftPercent,
    shiftsPercent: Object.fromEntries(
      kind.indicators.map(({ key }) => [key, found(shifts[key])?.percent ?? null]),
    ),
    peakCouplingDb: lobe && -lobe.peakDb,
    lobe: lobe && { lowHz: lobe.lowHz, highHz: lobe.highHz },
    passband,
    ...(kind.stopsItsBands && { stopband: passband }),
    partialPassband,
    notJudged,
    otherStretches: passband || partialPassband ? stretches.slice(1) : [],
    atCenter: levelsAt(traces, reference, workingHz(survey, kind, centerHz ?? designHz)),
    worst: passband
      ? worstLevels(traces, reference, [passband.lowHz, passband.highHz], 'passband')
      : worstLevels(traces, reference, reference.nominalRange, 'modelPassband'),
    deviation,
  };

  const reasons: Record<string, string> = {};
  const explain = (value: object, ...paths: string[]): void => {
    if (isMissing(value)) for (const path of paths) reasons[path] = value.reason;
  };
  explain(shifts[center], 'centerHz', 'shiftPercent');
  for (const { key } of kind.indicators) explain(shifts[key], `shiftsPercent.${key}`);
  explain(byLobe, 'peakCouplingDb', 'lobe');
  if (!passband) reasons.passband = whyNoPassband(survey, reference);
  for (const group of ['atCenter', 'worst', 'deviation'] as const) {
    for (const [key, value] of Object.entries(results[group])) {
      if (value === null)
        reasons[`${group}.${key}`] = 'the data lacks the term, or does not reach there';
    }
  }
  return { ...results, reasons };
}

function whyNoPassband(survey: Survey, reference: BandReference): string {
  if (survey.notJudged.length > 0) {
    const names = survey.notJudged.map(criterionName).join(' and ');
    return `${names} not judged, as the data lacks it`;
  }
  const count = criteriaInForce(reference.kind, reference.band.criteria).length;
  if (count === 0) return 'every criterion is off';
  return isSwept(survey.traces.frequenciesHz, reference) && !survey.hasGaps
    ? `no frequency near the band meets ${['the criterion', 'both criteria', 'all three criteria', 'all four criteria'].at(count - 1) ?? 'all the criteria'}`
    : 'the data does not cover the band';
}
