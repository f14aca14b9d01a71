import { complex, divide } from '../network/complex.js';
import type { Device, Network } from '../network/network.js';
import { fromDb } from '../network/units.js';
import {
  atLeast,
  GROUP_DELAY_LIMITS,
  level,
  limit,
  loss,
  nearPeak,
  PASSBAND_MIDPOINT,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  VSWR_LIMIT,
} from './common.js';
import {
  EDGE_DB,
  edgesOfRun,
  hasGain,
  LIKELIHOOD,
  midHz,
  oneWayDb,
  runAbout,
  type Guess,
} from './guess-tools.js';
import { highestOf } from './humps.js';
import type { Family, Kind, Metric } from './kind.js';
import { LEAK, sampleDevice, type SampleOrder } from './sample-tools.js';

const GAIN: Metric = {
  key: 'gainDb',
  name: 'Gain',
  trace: level([1, 0]),
  reading: 'plain',
  worst: 'min',
};
const ISOLATION = loss('isolationDb', 'Reverse isolation', [0, 1], 'min');

const KIND: Kind = {
  noun: 'amplifier',
  roles: ['input', 'output'],
  outputs: [[1, 0]],
  isolated: [[0, 1]],
  passive: false,
  reciprocal: false,
  metrics: [GAIN, RETURN_LOSS, ISOLATION],
  headlines: [ISOLATION, RETURN_LOSS, GAIN],
  criteria: [nearPeak('gain'), atLeast('returnLoss', RETURN_LOSS)],
  indicators: [PASSBAND_MIDPOINT],
  limits: [
    limit('minGain', 'least gain', GAIN, 'min'),
    limit('maxGain', 'most gain', GAIN, 'max'),
    limit('maxFlatness', 'flatness', GAIN, 'spread'),
    limit('minIsolation', 'reverse isolation', ISOLATION, 'min'),
    RETURN_LOSS_LIMIT,
    VSWR_LIMIT,
    ...GROUP_DELAY_LIMITS,
  ],
  panels: [
    { title: 'Gain', traces: [GAIN.trace], scale: 'data' },
    { title: 'Match', traces: [RETURN_LOSS.trace, level([1, 1])], scale: 'data' },
    { title: 'Reverse isolation', traces: [ISOLATION.trace], scale: 'data' },
  ],
  deviations: [GAIN, RETURN_LOSS, ISOLATION].map(({ trace }) => trace),
  definitions: [
    'Terms are named with the ports in the order input, output. Gain is |S21|, reverse isolation −|S12| and return loss −|S11|, in dB.',
  ],
};

/** An amplifier passes at least this much less backwards. */
const ONE_WAY_DB = 6;

function guessAmplifier(network: Network): Guess | null {
  if (network.ports !== 2 || !hasGain(network)) return null;
  const ways = [oneWayDb(network, 1, 0), oneWayDb(network, 0, 1)];
  const isReversed = highestOf(ways[1]) > highestOf(ways[0]);
  const [gain, back] = isReversed ? ways.toReversed() : ways;
  const peakDb = highestOf(gain);
  const peak = gain.indexOf(peakDb);
  if (back[peak] > peakDb - ONE_WAY_DB) return null;
  const run = runAbout(gain, peak, peakDb - EDGE_DB);
  const range = edgesOfRun(network, gain, run, peakDb - EDGE_DB);
  const isEnclosed = run[0] > 0 && run[1] < gain.length - 1;
  return {
    part: 'amplifier',
    ports: isReversed ? [2, 1] : [1, 2],
    bandsHz: isEnclosed ? [midHz(range)] : [],
    rangesHz: [range],
    reason: `it has up to ${peakDb.toFixed(2)} dB of gain${isEnclosed ? '' : ', in a band that the sweep does not enclose'}`,
    likelihood: LIKELIHOOD.certain,
  };
}

/** The sample's gain is 3 dB down this share of its frequency to each side. */
const SAMPLE_REACH = 0.3;

function sampleAmplifier(order: SampleOrder): Device {
  const [least, most] = ['minGain', 'maxGain'].map(order.limitOf);
  const gainDb = Math.min((most ?? Infinity) - 0.1, (least ?? 12) + EDGE_DB);
  const leak = complex(LEAK / Math.max(1, fromDb(gainDb - 15)));
  return sampleDevice(order, (ratio) => {
    const offset = order.bandsHz.length > 0 ? (ratio - 1) / SAMPLE_REACH : 0;
    return [
      [leak, leak],
      [divide(complex(fromDb(gainDb)), complex(1, offset ** 3)), leak],
    ];
  });
}

export const AMPLIFIER: Family = {
  name: 'amplifier',
  portCounts: [2],
  kindWith: () => KIND,
  guess: guessAmplifier,
  sample: sampleAmplifier,
};
