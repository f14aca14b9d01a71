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
import type { Family, Kind, Metric } from './kind.js';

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

export const AMPLIFIER: Family = { name: 'amplifier', portCounts: [2], kindWith: () => KIND };
