import { idealDevice } from '../model/ideal.js';
import { complex, multiply, polar } from '../network/complex.js';
import { squareMatrix } from '../network/matrix.js';
import type { Device, Term } from '../network/network.js';
import { DEGREES_PER_RADIAN } from '../network/units.js';
import {
  AMPLITUDE_BALANCE,
  atLeast,
  balanceLimits,
  GROUP_DELAY_LIMITS,
  level,
  levelPanels,
  limit,
  loss,
  nullOf,
  PASSBAND_MIDPOINT,
  pathLimits,
  pathsAmong,
  PHASE_DIFFERENCE,
  phaseCriterion,
  portCountsFrom,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  VSWR_LIMIT,
} from './common.js';
import { fedAt, guessDivider } from './guess-divider.js';
import { portNumbersUpTo } from './guess-tools.js';
import type { Family, Kind, LimitRule, Metric } from './kind.js';
import { LEAK, sampleDevice, type SampleOrder } from './sample-tools.js';

const ISOLATION = loss('isolationDb', 'Isolation', [2, 1], 'min');

/** Data sheets often give only the loss above the split, and such a limit would fail every part. */
function splitFloor(outputs: number): LimitRule['floor'] {
  const splitDb = 10 * Math.log10(outputs);
  return {
    value: Math.floor(10 * splitDb) / 10,
    reason: `here the insertion loss includes the ${splitDb.toFixed(2)} dB of the split, so add that.`,
  };
}

function divider(ports: number): Kind {
  const numbers = portNumbersUpTo(ports - 1);
  const outputs = numbers.map((output): Term => [output, 0]);
  const roles = ['input', ...numbers.map((output) => `output${output}`)];
  const splits = numbers.map((output) =>
    loss(`split${output}Db`, `Split to output ${output}`, [output, 0], 'max'),
  );
  const isTwoWay = outputs.length === 2;
  // As on a data sheet, the balance of more outputs is from the highest to the lowest.
  const overAll = (metric: Metric, label: string): Metric =>
    isTwoWay ? metric : { ...metric, trace: { ...metric.trace, label, terms: outputs } };
  const balance = overAll(AMPLITUDE_BALANCE, 'Spread of levels');
  const phase = overAll(PHASE_DIFFERENCE, 'Spread of phases');
  return {
    noun: 'divider',
    roles,
    outputs,
    isolated: pathsAmong(numbers),
    passive: true,
    reciprocal: true,
    metrics: [...splits, balance, phase, RETURN_LOSS, ISOLATION],
    headlines: [RETURN_LOSS, ISOLATION, phase, balance],
    criteria: [
      atLeast('returnLoss', RETURN_LOSS, 15),
      atLeast('isolation', ISOLATION, 15),
      {
        key: 'amplitudeBalance',
        name: 'amplitude balance',
        metric: balance,
        rule: 'around',
        limit: { key: 'amplitudeBalance', field: 'amplitudeBalanceDb', fallback: 0.5 },
      },
      phaseCriterion(0, phase),
    ],
    indicators: [nullOf('match', [0, 0]), nullOf('isolation', [2, 1]), PASSBAND_MIDPOINT],
    limits: [
      ...splits.flatMap((split, k) =>
        pathLimits(split, `output ${k + 1}`, splitFloor(splits.length)),
      ),
      RETURN_LOSS_LIMIT,
      limit('minIsolation', 'isolation', ISOLATION, 'min'),
      ...balanceLimits(phase, balance),
      VSWR_LIMIT,
      ...GROUP_DELAY_LIMITS,
    ],
    panels: [
      {
        title: 'Match and isolation',
        traces: [RETURN_LOSS.trace, ISOLATION.trace],
        scale: 'nulls',
      },
      ...levelPanels('Split', outputs.map(level)),
      { title: 'Amplitude balance', traces: [balance.trace], scale: 'data' },
      { title: 'Phase difference', traces: [phase.trace], scale: 'phase' },
    ],
    deviations: [...splits, phase, RETURN_LOSS, ISOLATION].map(({ trace }) => trace),
    // Many outputs are alike, so only the input can be on the wrong port.
    rewirings: isTwoWay ? undefined : numbers.map((output) => fedAt(output + 1, ports)),
    definitions: [
      isTwoWay
        ? 'Terms are named with the ports in the order input, output1, output2. The splits are −|S21| and −|S31|, return loss is −|S11| and isolation −|S32|, in dB. The amplitude balance is |S21| − |S31|, and the phase difference ∠S31 − ∠S21.'
        : `Terms are named with the input first, and then outputs 1 to ${outputs.length}. The splits are −|S21|, −|S31| and so on, return loss is −|S11| and isolation −|S32|, in dB. The amplitude balance and the phase difference are from the highest output to the lowest.`,
    ],
  };
}

/** The input feeds only the even mode. The others spoil the isolation beside the band. The second output is turned by the nominal phase, as in a balun. */
function sampleDivider(order: SampleOrder): Device {
  const { ports, bandsHz, z0Ohms, criteria } = order;
  const { phaseDegrees = 0 } = criteria;
  if (ports === 3 && bandsHz.length === 1 && phaseDegrees === 0)
    return idealDevice({ type: 'wilkinson', f0Hz: bandsHz[0], z0Ohms });
  const outputs = ports - 1;
  const turnRad = (port: number): number => (port === 2 ? phaseDegrees / DEGREES_PER_RADIAN : 0);
  return sampleDevice(order, (ratio) => {
    const reflection = bandsHz.length > 0 ? Math.cos((Math.PI / 2) * ratio) / 3 : LEAK;
    const odd = bandsHz.length > 0 ? reflection * Math.min(3, outputs - 1) : 0;
    const split = Math.sqrt((1 - reflection ** 2) / outputs);
    return squareMatrix(ports, (i, j) => {
      const size =
        i + j === 0
          ? reflection
          : i * j === 0
            ? split
            : (i === j ? odd : 0) - (reflection + odd) / outputs;
      return multiply(complex(0.97 * size, LEAK / ports), polar(1, turnRad(i) + turnRad(j)));
    });
  });
}

export const DIVIDER: Family = {
  name: 'divider',
  portCounts: portCountsFrom(3),
  kindWith: divider,
  guess: guessDivider,
  sample: sampleDivider,
};
