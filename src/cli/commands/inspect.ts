import { Command } from 'commander';
import { fromRectangular } from '../../formats/values.js';
import { loadNetwork } from '../../io/networks.js';
import { VnaCompareError } from '../../network/errors.js';
import { provenanceOf } from '../../network/provenance.js';
import type { Warning } from '../../network/warnings.js';
import { interpolate } from '../../network/interpolate.js';
import { termName, termsInState, termState, valueAt, type Network } from '../../network/network.js';
import { qualityOf } from '../../network/quality.js';
import { indexRange } from '../../network/transform.js';
import { formatFrequency, FREQUENCY, wrapDegrees } from '../../network/units.js';
import { quantityOption } from '../options/arguments.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import { formatTable, printResult } from '../output.js';

interface Flags extends ReadFlags {
  readonly at?: number;
  readonly json?: boolean;
}

export const command = addReadOptions(
  new Command('inspect')
    .description('Say what a file holds: its ports, sweep, origin and data quality.')
    .argument(
      '<files...>',
      'a Touchstone, CSV, CITI or MDIF file, or the two-port files of one device',
    )
    .option('--at <frequency>', 'also give the S matrix there', quantityOption(FREQUENCY))
    .option('--json', 'print JSON'),
).action((files: string[], flags: Flags) => {
  const { network, warnings, choices = [] } = loadNetwork(files, readOptionsFrom(flags));
  // eslint-disable-next-line no-restricted-syntax -- The comments are only shown.
  const { ports, frequenciesHz, referenceOhms, comments } = network;
  const spot = flags.at === undefined ? null : spotOf(network, flags.at, files[0]);
  const [unmeasured, magnitudeOnly] = [
    termsInState(network, 'unmeasured'),
    termsInState(network, 'magnitude'),
  ];
  const summary = {
    ports,
    points: frequenciesHz.length,
    startHz: frequenciesHz[0],
    stopHz: frequenciesHz[frequenciesHz.length - 1],
    referenceOhms,
    unmeasured,
    magnitudeOnly,
    origin: provenanceOf(network).origin,
    choices,
    quality: qualityOf(network),
    comments,
    ...(spot && { atHz: flags.at, interpolated: spot.isInterpolated, ...matrices(spot.network) }),
    warnings: [...warnings, ...blankWarning(unmeasured), ...(spot?.warnings ?? [])],
  };
  printResult(summary, flags.json, () => {
    const { origin, quality } = summary;
    const percent = (score: number | null): string =>
      score === null ? 'not judged' : `${score.toFixed(1)} %`;
    const rows = Object.entries({
      File: files.join(', '),
      Data: origin.simulated && 'SIMULATED, not a measurement',
      Ports: String(ports),
      Sweep: `${formatFrequency(summary.startHz)} to ${formatFrequency(summary.stopHz)}, ${summary.points} points`,
      Reference: `${new Set(referenceOhms).size === 1 ? referenceOhms[0] : referenceOhms.join(', ')} Ω`,
      'Not measured': unmeasured.join(' '),
      'Magnitude only': magnitudeOnly.join(' '),
      Instrument: origin.instrument,
      Date: origin.measuredAt,
      Correction: origin.correction + (origin.calibration ? ` (${origin.calibration})` : ''),
      'IEEE 370': `passivity ${percent(quality.passivityPercent)}, reciprocity ${percent(quality.reciprocityPercent)}, causality ${percent(quality.causalityPercent)}`,
      '': quality.reason,
      ' ': 'For information only: noise alone can halve the causality score of a good part.',
    }).flatMap(([label, text]) => (text ? [[label, text]] : []));
    return [
      formatTable(rows),
      ...(choices.length > 0 ? [['How it was read', ...choices].join('\n  ')] : []),
      ...(spot ? [spotText(spot)] : []),
    ].join('\n\n');
  });
});

function blankWarning(unmeasured: readonly string[]): Warning[] {
  const message = `${unmeasured.join(' ')}: absent, or zero at every point, so taken as not measured.`;
  return unmeasured.length > 0 ? [{ code: 'unmeasured', message }] : [];
}

/** The network at one frequency. */
interface Spot {
  readonly network: Network;
  readonly isInterpolated: boolean;
  readonly warnings: readonly Warning[];
}

function spotOf(whole: Network, hz: number, file: string): Spot {
  const own = whole.frequenciesHz;
  const network = interpolate(whole, Float64Array.of(hz));
  if (network.frequenciesHz.length === 0) {
    throw new VnaCompareError(
      'usage',
      `${file}: ${formatFrequency(hz)} is outside its sweep. Choose a frequency from ${formatFrequency(own[0])} to ${formatFrequency(own[own.length - 1])}.`,
    );
  }
  const [above, next] = indexRange(own, hz, hz);
  if (next > above) return { network, isInterpolated: false, warnings: [] };
  const fast = whole.terms.flatMap((_, term) => {
    const [row, column] = [Math.floor(term / whole.ports), term % whole.ports];
    const [a, b] = [above - 1, above].map((point) => levelAt(whole, point, row, column));
    // The phase of a term in the noise always jumps, and tells nothing about the step.
    const isFast = Math.min(a[0], b[0]) > -40 && Math.abs(wrapDegrees(b[1] - a[1])) > 45;
    return isFast ? [termName(row, column)] : [];
  });
  const message = `The phase of ${fast.join(' ')} moves by over 45° between the two nearest points, so the values between them are unsure. Choose ${formatFrequency(own[above])}, or sweep more points.`;
  const warnings: Warning[] = fast.length > 0 ? [{ code: 'coarse-sweep', message }] : [];
  return { network, isInterpolated: true, warnings };
}

function levelAt(
  network: Network,
  point: number,
  row: number,
  column: number,
): [db: number, degrees: number] {
  const { re, im } = valueAt(network, point, row, column);
  return fromRectangular(re, im, 'db');
}

/** `s` is null for a term whose phase or value is not known, and `sDb` only for the latter. */
function matrices(network: Network): { s: (number[] | null)[][]; sDb: (number | null)[][] } {
  return {
    s: grid(network, (row, column) => {
      const { re, im } = valueAt(network, 0, row, column);
      return termState(network, row, column) === 'complex' ? [re, im] : null;
    }),
    sDb: grid(network, (row, column) =>
      termState(network, row, column) === 'unmeasured' ? null : levelAt(network, 0, row, column)[0],
    ),
  };
}

function grid<T>({ referenceOhms }: Network, at: (row: number, column: number) => T): T[][] {
  return referenceOhms.map((_, row) => referenceOhms.map((_, column) => at(row, column)));
}

function spotText({ network, isInterpolated }: Spot): string {
  const cells = grid(network, (row, column) => {
    const [db, degrees] = levelAt(network, 0, row, column);
    const level = `${db.toFixed(2).padStart(7)} dB`;
    const text = {
      complex: `${level} ${degrees.toFixed(1).padStart(6)}°`,
      magnitude: level,
      unmeasured: ' not measured',
    }[termState(network, row, column)];
    return `${termName(row, column)} ${text} `;
  });
  const title = `At ${formatFrequency(network.frequenciesHz[0], 10)}${isInterpolated ? ' (interpolated)' : ''}`;
  return `${title}\n${formatTable(cells)}`;
}
