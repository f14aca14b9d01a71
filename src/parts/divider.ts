import {
  AMPLITUDE_BALANCE,
  atLeast,
  BALANCE_LIMITS,
  GROUP_DELAY_LIMITS,
  limit,
  loss,
  nullOf,
  PASSBAND_MIDPOINT,
  PHASE_DIFFERENCE,
  phaseCriterion,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  VSWR_LIMIT,
} from './common.js';
import type { Family, Kind } from './kind.js';

const ROLES = ['input', 'output1', 'output2'];
const SPLITS = [1, 2].map((output) =>
  loss(`split${output}Db`, `Split to output ${output}`, [output, 0], 'max'),
);
const ISOLATION = loss('isolationDb', 'Isolation', [2, 1], 'min');

/** Data sheets often give only the loss above the split, and such a limit would fail every part. */
const SPLIT_FLOOR = {
  value: 3,
  reason: 'here the insertion loss includes the 3.01 dB of the split, so add that.',
};

const KIND: Kind = {
  noun: 'divider',
  roles: ROLES,
  outputs: [
    [1, 0],
    [2, 0],
  ],
  isolated: [[2, 1]],
  passive: true,
  reciprocal: true,
  metrics: [...SPLITS, AMPLITUDE_BALANCE, PHASE_DIFFERENCE, RETURN_LOSS, ISOLATION],
  headlines: [RETURN_LOSS, ISOLATION, PHASE_DIFFERENCE, AMPLITUDE_BALANCE],
  criteria: [
    atLeast('returnLoss', RETURN_LOSS, 15),
    atLeast('isolation', ISOLATION, 15),
    {
      key: 'amplitudeBalance',
      name: 'amplitude balance',
      metric: AMPLITUDE_BALANCE,
      rule: 'around',
      limit: { key: 'amplitudeBalance', field: 'amplitudeBalanceDb', fallback: 0.5 },
    },
    phaseCriterion(0),
  ],
  indicators: [nullOf('match', [0, 0]), nullOf('isolation', [2, 1]), PASSBAND_MIDPOINT],
  limits: [
    ...SPLITS.flatMap((split, k) =>
      [
        { ...limit('maxInsertionLoss', 'insertion loss', split, 'max'), floor: SPLIT_FLOOR },
        limit('maxFlatness', 'flatness', split, 'spread'),
      ].map((rule) => ({
        ...rule,
        id: `${rule.key}.S${k + 2}1`,
        name: `${rule.name}, output ${k + 1}`,
      })),
    ),
    RETURN_LOSS_LIMIT,
    limit('minIsolation', 'isolation', ISOLATION, 'min'),
    ...BALANCE_LIMITS,
    VSWR_LIMIT,
    ...GROUP_DELAY_LIMITS,
  ],
  panels: [
    { title: 'Match and isolation', traces: [RETURN_LOSS.trace, ISOLATION.trace], scale: 'nulls' },
    { title: 'Split', traces: SPLITS.map(({ trace }) => trace), scale: 'data' },
    { title: 'Amplitude balance', traces: [AMPLITUDE_BALANCE.trace], scale: 'data' },
    { title: 'Phase difference', traces: [PHASE_DIFFERENCE.trace], scale: 'phase' },
  ],
  deviations: [...SPLITS, PHASE_DIFFERENCE, RETURN_LOSS, ISOLATION].map(({ trace }) => trace),
  definitions: [
    'Terms are named with the ports in the order input, output1, output2. The splits are −|S21| and −|S31|, return loss is −|S11| and isolation −|S32|, in dB. The amplitude balance is |S21| − |S31|, and the phase difference ∠S31 − ∠S21.',
  ],
};

export const DIVIDER: Family = { name: 'divider', portCounts: [3], kindWith: () => KIND };
