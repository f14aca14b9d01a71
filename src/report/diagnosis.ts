// A diagnosis in words and tables, for the terminal and the report alike.
import {
  feedDelaysByRole,
  type BandSummary,
  type Cause,
  type Diagnosis,
  type DiagnosisResult,
  type ElectricalFit,
  type Estimate,
  type Parameter,
} from '../diagnosis/record.js';
import { DB_PER_NEPER, formatFrequency, toDb } from '../network/units.js';
import {
  figureSection,
  provenanceSection,
  SIMULATED_BANNER,
  warningsSection,
  type ReportInputs,
  type ReportDocument,
  type Section,
} from './document.js';
import type { Blame } from './figures/board.js';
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

const parameterUnit = (parameter: Cause['parameter']): string =>
  parameter === 'connector' ? ' dB' : parameter === 'epsR' ? '' : ' mm';
const named = ({ parameter, role }: Cause): string =>
  parameter === 'connector' ? `connector (${role} port)` : `${parameter} (${NAMES[parameter]})`;
const nominalOf = ({ parameter, nominal }: Cause): string =>
  `${parameter === 'connector' ? fixed(nominal, 0) : nominal}${parameterUnit(parameter)}`;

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
  const size = plusMinus(cause, parameterUnit(cause.parameter));
  return cause.frequencyHz === undefined
    ? `${named(cause)} is ${size}, not ${nominalOf(cause)}`
    : `a bad connector at the ${cause.role} port. Its return loss at ${formatFrequency(cause.frequencyHz)} is ${size}, where a sound one has ${nominalOf(cause)}. Resolder or replace it, and measure again`;
}

/** With no board, the lengths are what the electrical fit can say most surely. */
function lengthFindings({ theta1Degrees, theta2Degrees }: ElectricalFit): string {
  const off = ({ nominal, estimate, uncertainty }: Estimate): string =>
    `${plusMinus({ nominal, estimate: Math.abs(estimate - nominal), uncertainty }, ' %', 100 / nominal)} ${estimate < nominal ? 'shorter' : 'longer'}`;
  return `Electrically, the stubs are ${off(theta1Degrees)} than the design's, and the main line is ${off(theta2Degrees)}.`;
}

function launchSections({ launches, bareBands }: DiagnosisResult): Section[] {
  if (!launches?.length) return [];
  const rows = launches.map(({ role, bands }) => [
    role,
    ...bands.map(({ returnLossDb, uncertaintyDb, isBad }) =>
      // Where the error is as large as the reflection, only a bound is known.
      uncertaintyDb > DB_PER_NEPER / 2
        ? `over ${fixed(returnLossDb - toDb(1 + uncertaintyDb / DB_PER_NEPER), 0, ' dB')}`
        : plusMinus(
            { nominal: 0, estimate: returnLossDb, uncertainty: uncertaintyDb },
            isBad ? ' dB: BAD' : ' dB',
          ),
    ),
  ]);
  const bare = (bareBands ?? []).map(
    (band, i) =>
      `${bandName(band, i)} with the fitted launches taken off: shift ${signed(band.shiftPercent, 2, ' %')}, bandwidth ${fixed(band.passband?.bandwidthPercent, 1, ' %')}.`,
  );
  return [
    {
      heading: 'Launches',
      table: [
        [
          'Return loss, with its feed',
          ...launches[0].bands.map(({ designHz }) => `at ${formatFrequency(designHz)}`),
        ],
        ...rows,
      ],
      items: [
        ...bare,
        'These come from the fit, and serve the diagnosis. For a verdict, measure a coupon.',
      ],
    },
  ];
}

function findings(result: DiagnosisResult): string[] {
  const { outcome, reason, causes, boardFit, detectable, electrical, permittivity } = result;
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
      `${possible.length > 1 ? 'The data cannot tell these apart' : 'Possible cause'}: ${possible.map((cause) => claim(cause) + partners(cause)).join('; or ')}.`,
    );
  }
  if (outcome === 'no-board' && electrical) lines.push(lengthFindings(electrical));
  if (permittivity?.used)
    lines.push(
      `The TRL line gives a permittivity of ${plusMinus({ ...permittivity, nominal: 0, estimate: permittivity.epsR })}, which the fit takes into account.`,
    );
  if (boardFit && causes.some(({ parameter }) => parameter !== 'connector')) {
    lines.push(
      `The best fit explains ${fixed(boardFit.explainedPercent, 0, ' %')} of the deviation from the ${boardFit.against === 'model' ? 'circuit model' : 'reference'}: ${fixed(boardFit.deviation, 4)} RMS falls to ${fixed(boardFit.residual, 4)}.`,
    );
  }
  if (detectable) {
    const sizes = (Object.entries(detectable) as [Parameter, number][]).map(
      ([parameter, size]) =>
        `${parameter} ${fixed(Math.max(size, 1e-4), decimalsFor(size), parameterUnit(parameter))}`,
    );
    lines.push(
      `A change of the board smaller than about this would not show: ${sizes.join(', ')}.`,
    );
  }
  return lines;
}

/** What the drawing of the board marks. */
export function blameOf({ causes }: DiagnosisResult): Blame {
  const named = causes.filter(({ standing }) => standing !== 'unlikely');
  const words = named.map(
    (cause) =>
      `${cause.standing === 'likely' ? 'Likely' : 'Possibly'}: ${claim(cause).split('. ')[0]}.`,
  );
  return { causes: named, words: words.join(' ') };
}

function causeTable(causes: readonly Cause[]): Table {
  return [
    ['Cause', 'Standing', 'Explains alone', 'Nominal', 'Fitted (95 %)'],
    ...causes.map((cause) => [
      named(cause),
      cause.standing,
      fixed(cause.explainedPercent, 0, ' %'),
      nominalOf(cause),
      // The size that a wrong cause would need looks just like a finding.
      cause.standing === 'unlikely' ? '–' : plusMinus(cause, parameterUnit(cause.parameter)),
    ]),
  ];
}

function remedySections({ remedy, causes, bareBands, ...result }: DiagnosisResult): Section[] {
  if (!remedy) return [];
  const bands = bareBands ?? result.bands;
  const isSure = causes.every(({ standing }) => standing !== 'possible');
  const rows: [string, (band: BandSummary) => string][] = [
    ['Shift', (band) => signed(band.shiftPercent, 2, ' %')],
    ['Passband', (band) => (band.passband ? span(band, band.passband) : 'none found')],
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
        [bareBands ? 'With no launches' : '', 'This part', 'Predicted', 'Nominal board'],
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
    ...feedDelaysByRole(fit).map(([role, delay]) => row(`Feed delay, ${role}`, delay, ' ps', 1e12)),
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
    ...launchSections(result),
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
  provenance: ReportInputs,
): ReportDocument {
  const { comparison } = diagnosis;
  const [summary, ...details] = diagnosisSections(diagnosis);
  return {
    title: `Diagnosis of ${provenance.name}: ${comparison.plan.name}`,
    banners: comparison.origin.simulated ? [SIMULATED_BANNER] : [],
    sections: [
      summary,
      ...warningsSection(diagnosis.warnings),
      figureSection(figurePng, comparison),
      ...details,
      { heading: 'Definitions', items: DEFINITIONS, tone: 'small' },
      provenanceSection(comparison, provenance),
      { heading: 'Plan', verbatim: provenance.planText },
    ],
  };
}
