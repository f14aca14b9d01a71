import {
  atLeast,
  GROUP_DELAY,
  INSERTION_LOSS,
  level,
  nearPeak,
  PASSBAND_MIDPOINT,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  TRANSMISSION_LIMITS,
  VSWR_LIMIT,
} from './common.js';
import type { Family, Kind } from './kind.js';

const ROLES = ['input', 'output'];

const KIND: Kind = {
  noun: 'filter',
  roles: ROLES,
  outputs: [[1, 0]],
  isolated: [],
  passive: true,
  reciprocal: true,
  metrics: [INSERTION_LOSS, RETURN_LOSS, GROUP_DELAY],
  headlines: [GROUP_DELAY, RETURN_LOSS, INSERTION_LOSS],
  criteria: [nearPeak('insertionLoss', 'insertion loss'), atLeast('returnLoss', RETURN_LOSS)],
  indicators: [PASSBAND_MIDPOINT],
  limits: [...TRANSMISSION_LIMITS, RETURN_LOSS_LIMIT, VSWR_LIMIT],
  panels: [
    { title: 'Transmission', traces: [INSERTION_LOSS.trace], scale: 'data' },
    { title: 'Match', traces: [RETURN_LOSS.trace, level([1, 1])], scale: 'nulls' },
    { title: 'Group delay', traces: [GROUP_DELAY.trace], scale: 'data' },
  ],
  deviations: [INSERTION_LOSS, GROUP_DELAY, RETURN_LOSS].map(({ trace }) => trace),
  definitions: [
    "Terms are named with the ports in the order input, output. Insertion loss and rejection are −|S21|, and return loss is −|S11|, in dB. The group delay is that of S21, from each point's two neighbours unless a check states a wider aperture.",
  ],
};

export const FILTER: Family = { name: 'filter', portCounts: [2], kindWith: () => KIND };
