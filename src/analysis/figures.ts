import { INDICATORS, type Indicator } from '../plan/plan.js';
import type { BandFigures, Deviation, Passband } from './comparison.js';
import { found, isMissing, type Missing } from './feature.js';
import { levelsAt, worstLevels } from './levels.js';
import { widthHz, type Stretch } from './passband.js';
import { isSwept, type BandReference } from './reference.js';
import type { Shift } from './shift.js';
import type { Survey } from './survey.js';

export const CRITERION_NAMES = {
  coupling: 'coupling',
  returnLoss: 'return loss',
  isolation: 'isolation',
  phase: 'phase',
  sweep: 'end of data',
} as const;

export function toPassband(stretch: Stretch | undefined, centerHz: number): Passband | null {
  return stretch ? { ...stretch, bandwidthPercent: (100 * widthHz(stretch)) / centerHz } : null;
}

export function figuresOf(
  survey: Survey,
  shifts: Record<Indicator, Shift | Missing>,
  reference: BandReference,
  deviation: Deviation,
): BandFigures {
  const { designHz, center, criteria } = reference.band;
  const { traces, stretches, notJudged } = survey;
  const shiftPercent = found(shifts[center])?.percent ?? null;
  const centerHz = shiftPercent === null ? null : designHz * (1 + shiftPercent / 100);
  const widest = toPassband(stretches.at(0), centerHz ?? designHz);
  const passband = notJudged.length === 0 ? widest : null;
  const partialPassband = passband || notJudged.includes('coupling') ? null : widest;
  // A lobe that the shift refuses, such as a resonance, gives no coupling figure either.
  const refused = reference.usesLobe && isMissing(shifts.coupling) ? shifts.coupling : null;
  const lobe = refused ? null : found(survey.features.coupling);
  const figures = {
    designHz,
    centerHz,
    shiftPercent,
    shiftsPercent: Object.fromEntries(
      INDICATORS.map((name) => [name, found(shifts[name])?.percent ?? null]),
    ) as BandFigures['shiftsPercent'],
    peakCouplingDb: lobe && -lobe.peakDb,
    lobe: lobe && { lowHz: lobe.lowHz, highHz: lobe.highHz },
    passband,
    partialPassband,
    notJudged,
    otherStretches: passband || partialPassband ? stretches.slice(1) : [],
    atCenter: levelsAt(traces, criteria, centerHz ?? designHz),
    worst: passband
      ? worstLevels(traces, criteria, [passband.lowHz, passband.highHz], 'passband')
      : worstLevels(traces, criteria, reference.nominalRange, 'modelPassband'),
    deviation,
  };

  const reasons: Record<string, string> = {};
  const explain = (value: object, ...paths: string[]): void => {
    if (isMissing(value)) for (const path of paths) reasons[path] = value.reason;
  };
  explain(shifts[center], 'centerHz', 'shiftPercent');
  for (const name of INDICATORS) explain(shifts[name], `shiftsPercent.${name}`);
  explain(refused ?? survey.features.coupling, 'peakCouplingDb', 'lobe');
  if (!passband) reasons.passband = whyNoPassband(survey, reference);
  for (const group of ['atCenter', 'worst', 'deviation'] as const) {
    for (const [key, value] of Object.entries(figures[group])) {
      if (value === null)
        reasons[`${group}.${key}`] = 'the data lacks the term, or does not reach there';
    }
  }
  return { ...figures, reasons };
}

function whyNoPassband(survey: Survey, reference: BandReference): string {
  if (survey.notJudged.length > 0) {
    const names = survey.notJudged.map((name) => CRITERION_NAMES[name]).join(' and ');
    return `${names} not judged, as the data lacks it`;
  }
  return isSwept(survey.traces.frequenciesHz, reference) && !survey.hasGaps
    ? 'no frequency near the band meets all four criteria'
    : 'the data does not cover the band';
}
