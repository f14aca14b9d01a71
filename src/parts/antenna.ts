import {
  atLeast,
  nullOf,
  PASSBAND_MIDPOINT,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  vswr,
  VSWR_LIMIT,
} from './common.js';
import type { Family, Kind } from './kind.js';

const KIND: Kind = {
  noun: 'antenna',
  roles: ['input'],
  outputs: [],
  isolated: [],
  passive: true,
  reciprocal: true,
  metrics: [RETURN_LOSS, vswr(0)],
  headlines: [vswr(0), RETURN_LOSS],
  criteria: [atLeast('returnLoss', RETURN_LOSS, 10)],
  indicators: [nullOf('match', [0, 0]), PASSBAND_MIDPOINT],
  limits: [RETURN_LOSS_LIMIT, VSWR_LIMIT],
  panels: [{ title: 'Match', traces: [RETURN_LOSS.trace], scale: 'data' }],
  deviations: [RETURN_LOSS.trace],
  definitions: ['Return loss is −|S11| in dB, and the VSWR is (1 + |S11|)/(1 − |S11|).'],
};

export const ANTENNA: Family = { name: 'antenna', portCounts: [1], kindWith: () => KIND };
