// A diagnosis in words and tables, for the terminal and the report alike.
import type {
  BandSummary,
  Cause,
  Diagnosis,
  DiagnosisResult,
  ElectricalFit,
  Estimate,
  Parameter,
} from '../diagnosis/record.js';
import { ROLES } from '../plan/plan.js';
import {
  figureSection,
  provenanceSection,
  SIMULATED_BANNER,
  warningsSection,
  type Provenance,
  type ReportDocument,
  type Section,
} from './document.js';
import type { Table } from './tables.js';
import { bandName, decibels, fixed, NONE, signed, span } from './wording.js';

const NAMES: Readonly<Record<Parameter, string>> = {
  epsR: 'permittivity',
  height: 'substrate height',
  etch: 'over-etch per edge',
  L1: 'stub length',
  L2: 'main length',
  W1: 'stub width',
  W2: 'main width',
  G1: 'stub gap',
  G2: 'main gap',
};

const unitOf = (parameter: Parameter): string => (parameter === 'epsR' ? '' : ' mm');
const named = (parameter: Parameter): string => `${parameter} (${NAMES[parameter]})`;

/** Enough decimals for two digits of an uncertainty, within reason. */
function decimalsFor(uncertainty: number): number {
  return Math.min(4, Math.max(0, 1 - Math.floor(Math.log10(uncertainty))));
}

function plusMinus({ estimate, uncertainty }: Estimate, unit = '', factor = 1): string {
  const digits = decimalsFor(uncertainty * factor);
  const shown = Math.max(uncertainty * factor, 10 ** -digits);
  return `${fixed(estimate * factor, digits)} ± ${fixed(shown, digits)}${unit}`;
}

function claim(cause: Cause): string {
  const unit = unitOf(cause.parameter);
  return `${named(cause.parameter)} is ${plusMinus(cause, unit)}, not ${cause.nominal}${unit}`;
}

function findings({ outcome, reason, causes, boardFit, detectable }: DiagnosisResult): string[] {
  const heading = {
    diagnosed: '',
    'no-cause': 'No cause found.',
    'no-board': 'Electrical fit only.',
    'poor-fit': 'No diagnosis.',
    'not-converged': 'No diagnosis.',
  }[outcome];
  const lines = reason ? [`${heading} ${reason}`] : [];
  const [likely, possible] = ['likely', 'possible'].map((standing) =>
    causes.filter((cause) => cause.standing === standing),
  );
  lines.push(...likely.map((cause) => `Likely cause: ${claim(cause)}.`));
  if (possible.length > 0) {
    const partners = ({ togetherWith }: Cause): string =>
      togetherWith.length > 0 ? ` (with ${togetherWith.join(' and ')})` : '';
    lines.push(
      `The data cannot tell these apart: ${possible.map((cause) => claim(cause) + partners(cause)).join('; or ')}.`,
    );
  }
  if (boardFit && causes.length > 0) {
    lines.push(
      `The best fit explains ${fixed(boardFit.explainedPercent, 0, ' %')} of the deviation from the ${boardFit.against === 'model' ? 'circuit model' : 'reference'}: ${fixed(boardFit.deviation, 4)} RMS falls to ${fixed(boardFit.residual, 4)}.`,
    );
  }
  if (detectable) {
    const sizes = (Object.entries(detectable) as [Parameter, number][]).map(
      ([parameter, size]) =>
        `${parameter} ${fixed(Math.max(size, 1e-4), decimalsFor(size), unitOf(parameter))}`,
    );
    lines.push(`A change smaller than about this would not show: ${sizes.join(', ')}.`);
  }
  return lines;
}

function causeTable(causes: readonly Cause[]): Table {
  return [
    ['Cause', 'Standing', 'Explains alone', 'Nominal', 'Fitted (95 %)'],
    ...causes.map((cause) => [
      named(cause.parameter),
      cause.standing,
      fixed(cause.explainedPercent, 0, ' %'),
      `${cause.nominal}${unitOf(cause.parameter)}`,
      // The size that a wrong cause would need looks just like a finding.
      cause.standing === 'unlikely' ? '–' : plusMinus(cause, unitOf(cause.parameter)),
    ]),
  ];
}

function remedySections({ remedy, bands, causes }: DiagnosisResult): Section[] {
  if (!remedy) return [];
  const isSure = causes.every(({ standing }) => standing !== 'possible');
  const rows: [string, (band: BandSummary) => string][] = [
    ['Shift', (band) => signed(band.shiftPercent, 2, ' %')],
    ['Passband', ({ designHz, passband }) => (passband ? span(designHz, passband) : 'none found')],
    ['Peak coupling', (band) => decibels(band.peakCouplingDb)],
  ];
  const changes = remedy.changes.map(
    ({ parameter, from, to }) => `${parameter} at ${to} mm (now ${from})`,
  );
  return [
    {
      heading: 'What to change',
      items: [
        `Put ${remedy.assumes.join(' and ')} right in the process. Or, if the next board will come out like this one, draw ${changes.join(', ')}.`,
        ...(isSure
          ? []
          : [
              'This follows the first of the rival causes. Measure the board before you act on it.',
            ]),
      ],
    },
    {
      table: [
        ['', 'This part', 'Predicted', 'Nominal board'],
        ...bands.flatMap((band, i) => [
          [bandName(band, i)],
          ...rows.map(([label, cell]) => [
            label,
            ...[band, remedy.predicted[i], remedy.target[i]].map(cell),
          ]),
        ]),
      ],
    },
  ];
}

function electricalTable(fit: ElectricalFit): Table {
  const row = (label: string, value: Estimate | null, unit: string, factor = 1): string[] =>
    value
      ? [label, fixed(value.nominal, value.nominal ? 2 : 0, unit), plusMinus(value, unit, factor)]
      : [label, NONE, NONE];
  return [
    ['', 'Ideal', 'Fitted (95 %)'],
    row('Z0e1 (stubs)', fit.z0e1, ' Ω'),
    row('Z0o1', fit.z0o1, ' Ω'),
    row('Z0e2 (main line)', fit.z0e2, ' Ω'),
    row('Z0o2', fit.z0o2, ' Ω'),
    row('Stub length at f1', fit.theta1Degrees, '°'),
    row('Main length at f1', fit.theta2Degrees, '°'),
    row('Odd over even speed', fit.modeSpeedRatio, ''),
    row('Loss per wavelength', fit.lossDbPerWavelength, ' dB'),
    row('Loss per feed', fit.feedLossDb, ' dB'),
    ...ROLES.map((role, k) => row(`Feed delay, ${role}`, fit.feedDelaysSeconds[k], ' ps', 1e12)),
    ['Residual, RMS', NONE, fixed(fit.residual, 4)],
  ];
}

/** The findings come first. */
export function diagnosisSections(result: DiagnosisResult): Section[] {
  const { causes, electrical } = result;
  return [
    { heading: 'Findings', items: findings(result) },
    ...(causes.length > 0 ? [{ heading: 'Causes', table: causeTable(causes) }] : []),
    ...remedySections(result),
    ...(electrical ? [{ heading: 'Electrical fit', table: electricalTable(electrical) }] : []),
  ];
}

const DEFINITIONS = [
  '"Explains alone" is the share of the squared deviation that goes when only that value is changed.',
  'Uncertainties are at 95 %. They hold if the causes named are the only ones, and leave out any error of calibration that looks like a cause.',
  'The fitted and predicted traces are calculated, not measured. The prediction is this part plus the change that the circuit model gives for the new drawing. Shifts are against the plan, so a nominal board need not have 0.',
];

export function diagnosisDocument(
  diagnosis: Diagnosis,
  figurePng: Uint8Array,
  provenance: Provenance,
): ReportDocument {
  const { comparison } = diagnosis;
  const [summary, ...details] = diagnosisSections(diagnosis);
  return {
    title: `Diagnosis of ${provenance.name}: ${comparison.plan.name}`,
    banners: comparison.origin.simulated ? [SIMULATED_BANNER] : [],
    sections: [
      summary,
      ...warningsSection(diagnosis.warnings),
      figureSection(figurePng),
      ...details,
      { heading: 'Definitions', items: DEFINITIONS, tone: 'small' },
      provenanceSection(comparison, provenance),
      { heading: 'Plan', verbatim: provenance.planText },
    ],
  };
}
