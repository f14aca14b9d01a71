// From traces to a Network whose header says how it was taken.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import type { Network, Term, TermState } from '../../src/network/network.js';
import { originComments } from '../../src/network/origin.js';
import { judgeCorrection } from './correction.js';
import type { Identity } from './identity.js';
import type { Armed, TraceData } from './measure.js';
import { upTo, type Setup } from './setup.js';
import { averagesOf, describeSweep } from './sweep.js';

export interface Capture {
  readonly network: Network;
  readonly warnings: Warning[];
}

/** Which terms to measure, and where each is on the analyzer. */
export interface Layout {
  readonly wiring: readonly number[];
  readonly terms: readonly Term[];
  readonly names: readonly string[];
}

const HEADER_VERSION = 1;
const SWEEP_NAMES: Readonly<Record<string, string>> = {
  LIN: 'linear',
  LOG: 'log',
  SEGM: 'segment',
};

export function layOut(
  analyzerPorts: number,
  wiring: readonly number[] = upTo(4),
  asked?: readonly Term[],
): Layout {
  const isPort = (port: number): boolean => Number.isInteger(port) && port >= 1;
  if (wiring.length === 0 || !wiring.every(isPort) || new Set(wiring).size < wiring.length) {
    throw new VnaCompareError('usage', `The wiring ${wiring.join(',')} must name each port once.`);
  }
  if (Math.max(...wiring) > analyzerPorts) {
    throw new VnaCompareError(
      'instrument',
      `The analyzer has ${analyzerPorts} ports, so it cannot measure on port ${Math.max(...wiring)}. "vna-compare capture --guided" takes a four-port in several connections.`,
    );
  }
  // By column, so that a batch needs few source ports.
  const all = wiring.flatMap((_, column) => wiring.map((_, row): Term => [row, column]));
  const terms = all.filter(
    ([r, c]) => asked?.some((term) => term[0] === r && term[1] === c) ?? true,
  );
  if (terms.length === 0 || asked?.flat().some((index) => !(index in wiring))) {
    throw new VnaCompareError('usage', `Ask for terms of a ${wiring.length}-port, counted from 0.`);
  }
  return { wiring, terms, names: terms.map(([row, column]) => `S${wiring[row]}${wiring[column]}`) };
}

export interface Impedances {
  /** For an analyzer that cannot report its system impedance. Default 50. */
  readonly systemOhms?: number;
  /** That of the device's design, which casts doubt on the default. */
  readonly designOhms?: number;
}

interface Source extends Impedances {
  readonly identity: Identity;
  readonly setup: Setup;
  readonly armed: Armed;
}

export function record(source: Source, layout: Layout, traces: readonly TraceData[]): Capture {
  const { identity, setup, armed } = source;
  const { sweep, stimulusHz } = armed;
  const ports = layout.wiring.length;
  const order = risingOrder(stimulusHz);
  const frequenciesHz = new Float64Array(order.length).map((_, i) => stimulusHz[order[i]]);
  const stride = ports * ports * 2;
  const s = new Float64Array(order.length * stride);
  const terms = new Array<TermState>(ports * ports).fill('unmeasured');
  layout.terms.forEach(([row, column], k) => {
    terms[row * ports + column] = 'complex';
    scatter(traces[k].values, order, s.subarray((row * ports + column) * 2), stride);
  });
  const { warnings: correctionWarnings, ...correction } = judgeCorrection(
    sweep.isCorrected,
    layout.names.map((name, k) => ({ name, type: traces[k].correctionType })),
  );
  const ohms = setup.systemOhms ?? source.systemOhms ?? 50;
  const ohmsSource = setup.systemOhms ? 'read back' : source.systemOhms ? 'given' : 'assumed';
  const cautions = [
    ...armed.warnings,
    ...calibrationWarnings(armed, frequenciesHz),
    ...impedanceWarnings(source),
  ];
  const comments = [
    ...originComments({
      simulated: identity.simulated,
      instrument: identity.text,
      measuredAt: new Date().toISOString(),
      ...correction,
    }),
    `Capture format: ${HEADER_VERSION}`,
    `Channel: ${setup.channel}`,
    `Analyzer ports: ${layout.wiring.join(',')}`,
    `Sweep: ${SWEEP_NAMES[sweep.type]}, ${frequenciesHz[0]} to ${frequenciesHz[order.length - 1]} Hz, ${order.length} points`,
    `IF bandwidth: ${sweep.ifBandwidthHz} Hz`,
    `Power: ${sweep.powerDbm} dBm`,
    `Averages: ${averagesOf(sweep)}`,
    `System impedance: ${ohms} ohm, ${ohmsSource}`,
    ...cautions.map(({ message }) => `Warning: ${message}`),
  ];
  const referenceOhms = layout.wiring.map(() => ohms);
  return {
    network: { ports, frequenciesHz, s, referenceOhms, terms, comments },
    warnings: [...correctionWarnings, ...cautions],
  };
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

function impedanceWarnings({ setup, systemOhms, designOhms = 50 }: Source): Warning[] {
  if ((setup.systemOhms ?? systemOhms) !== undefined || designOhms === 50) return [];
  const message = `The analyzer cannot report its system impedance, so 50 ohm was assumed, though the design is for ${designOhms} ohm. Give the impedance of the calibration with --system-z0.`;
  return [{ code: 'impedance-assumed', message }];
}

/** No query tells whether a calibration is being interpolated, but a change of sweep makes it likely. */
function calibrationWarnings({ foundSweep: found, sweep }: Armed, usedHz: Float64Array): Warning[] {
  if (!sweep.isCorrected || found === null) return [];
  const isWider = usedHz[0] < found.startHz - 1 || usedHz[usedHz.length - 1] > found.stopHz + 1;
  const effect = isWider
    ? 'the correction does not cover all of this wider one'
    : 'the correction was interpolated';
  const message = `The analyzer was set to another sweep: ${describeSweep(found)}. If it was calibrated with that sweep, ${effect}. Calibrate with the sweep that you capture.`;
  return [{ code: isWider ? 'calibration-span' : 'calibration-interpolated', message }];
}
