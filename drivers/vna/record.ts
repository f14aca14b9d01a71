// From traces to a Network whose header says how it was taken.
import { carrying } from '../../src/network/header.js';
import type { Network, TermState } from '../../src/network/network.js';
import { originComments } from '../../src/network/origin.js';
import { withHeader } from '../../src/network/provenance.js';
import { doubtOf, type Warning } from '../../src/network/warnings.js';
import { judgeCorrection } from './correction.js';
import type { SweepResult } from './dialect.js';
import type { AnalyzerIdentity } from './identity.js';
import type { TermLayout } from './ports.js';
import { fixtureWarnings, processingLines } from './processing.js';
import { describeSweep } from './sweep.js';

export interface Capture {
  readonly network: Network;
  readonly warnings: Warning[];
}

/** Format 2 adds what the analyzer has applied, and lets a setting be `not reported`. */
const HEADER_VERSION = 2;
const SWEEP_NAMES: Readonly<Record<string, string>> = {
  LIN: 'linear',
  LOG: 'log',
  SEGM: 'segment',
};

export interface Impedances {
  /** For an analyzer that cannot report its system impedance. Default 50. */
  readonly systemOhms?: number;
  /** That of the device's design, which casts doubt on the default. */
  readonly designOhms?: number;
}

interface Station extends Impedances {
  readonly identity: AnalyzerIdentity;
  readonly channel: number;
  /** Our own calibration follows, so it is no fault that the analyzer's is off. */
  readonly wantsRaw?: boolean;
}

export function record(station: Station, layout: TermLayout, swept: SweepResult): Capture {
  const { identity } = station;
  const { stimulusHz } = swept;
  const ports = layout.wiring.length;
  const order = risingOrder(stimulusHz);
  const frequenciesHz = new Float64Array(order.length).map((_, i) => stimulusHz[order[i]]);
  const stride = ports * ports * 2;
  const s = new Float64Array(order.length * stride);
  const terms = new Array<TermState>(ports * ports).fill('unmeasured');
  layout.terms.forEach(([row, column], k) => {
    terms[row * ports + column] = 'complex';
    scatter(swept.terms[k].values, order, s.subarray((row * ports + column) * 2), stride);
  });
  const { warnings: correctionWarnings, ...correction } = judgeCorrection(
    layout.names.map((name, k) => ({ name, ...swept.terms[k].calibration })),
  );
  const ohms = swept.systemOhms ?? station.systemOhms ?? 50;
  const ohmsSource = swept.systemOhms ? 'read back' : station.systemOhms ? 'given' : 'assumed';
  const cautions = [
    ...swept.warnings,
    ...calibrationWarnings(swept, frequenciesHz),
    ...impedanceWarnings(station, swept),
    ...fixtureWarnings(swept.processing),
  ];
  const comments = [
    ...originComments({
      simulated: identity.simulated,
      instrument: identity.text,
      measuredAt: new Date().toISOString(),
      ...correction,
    }),
    `Capture format: ${HEADER_VERSION}`,
    `Channel: ${station.channel}`,
    `Analyzer ports: ${layout.wiring.join(',')}`,
    `Sweep: ${SWEEP_NAMES[swept.type]}, ${frequenciesHz[0]} to ${frequenciesHz[order.length - 1]} Hz, ${order.length} points`,
    `IF bandwidth: ${swept.ifBandwidthText ?? reported(swept.ifBandwidthHz, 'Hz')}`,
    `Power: ${swept.powerText ?? reported(swept.powerDbm, 'dBm')}`,
    `Averages: ${swept.averages}`,
    `System impedance: ${ohms} ohm, ${ohmsSource}`,
    ...processingLines(swept.processing),
    ...cautions.filter((warning) => !doubtOf(warning)).map(({ message }) => `Warning: ${message}`),
  ];
  const referenceOhms = swept.processing.convertedOhms ?? layout.wiring.map(() => ohms);
  return {
    network: carrying(
      withHeader({ ports, frequenciesHz, s, referenceOhms, terms }, comments),
      cautions.filter(doubtOf),
    ),
    warnings: [
      ...(station.wantsRaw && correction.correction === 'off' ? [] : correctionWarnings),
      ...cautions,
    ],
  };
}

function reported(value: number | null, unit: string): string {
  return value === null ? 'not reported' : `${value} ${unit}`;
}

/** Segments may overlap or run out of order; a network's frequencies rise. */
function risingOrder(stimulusHz: Float64Array): Int32Array {
  const order = new Int32Array(stimulusHz.length).map((_, i) => i);
  if (stimulusHz.every((hz, i) => i === 0 || hz > stimulusHz[i - 1])) return order;
  return order
    .sort((a, b) => stimulusHz[a] - stimulusHz[b])
    .filter((point, i, all) => i === 0 || stimulusHz[point] > stimulusHz[all[i - 1]]);
}

function scatter(
  values: Float64Array,
  order: Int32Array,
  into: Float64Array,
  stride: number,
): void {
  for (let i = 0; i < order.length; i++) {
    into[i * stride] = values[order[i] * 2];
    into[i * stride + 1] = values[order[i] * 2 + 1];
  }
}

function impedanceWarnings(
  { systemOhms, designOhms = 50 }: Station,
  swept: SweepResult,
): Warning[] {
  const isKnown = (swept.processing.convertedOhms ?? swept.systemOhms ?? systemOhms) !== undefined;
  if (isKnown || designOhms === 50) return [];
  const message = `The analyzer cannot report its system impedance, so 50 ohm was assumed, though the design is for ${designOhms} ohm. Give the impedance of the calibration with --system-z0.`;
  return [{ code: 'impedance-assumed', message }];
}

/** Where no query tells whether a calibration is being interpolated, a change of sweep makes it likely. */
function calibrationWarnings(
  { foundSweep: found, terms, processing }: SweepResult,
  usedHz: Float64Array,
): Warning[] {
  const isRaw = terms.every(({ calibration }) => calibration.state === 'none');
  if (isRaw || processing.interpolation === false) return [];
  const isWider =
    found && (usedHz[0] < found.startHz - 1 || usedHz[usedHz.length - 1] > found.stopHz + 1);
  const advice = 'Calibrate with the sweep that you capture.';
  if (processing.interpolation && !isWider) {
    const message = `The analyzer interpolated its correction, as it was calibrated with another sweep. ${advice}`;
    return [{ code: 'calibration-interpolated', message }];
  }
  if (found === null) return [];
  const effect = isWider
    ? 'the correction does not cover all of this wider one'
    : 'the correction was interpolated';
  const message = `The analyzer was set to another sweep: ${describeSweep(found)}. If it was calibrated with that sweep, ${effect}. ${advice}`;
  return [{ code: isWider ? 'calibration-span' : 'calibration-interpolated', message }];
}
