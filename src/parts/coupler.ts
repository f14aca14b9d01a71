import { designCoupledLine } from '../model/design.js';
import { idealDevice } from '../model/ideal.js';
import { complex, polar, scale } from '../network/complex.js';
import { squareMatrix, type Matrix } from '../network/matrix.js';
import { termName, type Device, type Term } from '../network/network.js';
import { mean } from '../network/numeric.js';
import { reorderPorts } from '../network/transform.js';
import { DEGREES_PER_RADIAN, fromDb } from '../network/units.js';
import {
  atLeast,
  balanceLimits,
  GROUP_DELAY_LIMITS,
  INSERTION_LOSS,
  levelDifference,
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
import { guessCoupler } from './guess-coupler.js';
import { portNumbersUpTo } from './guess-tools.js';
import type { Family, Kind, Metric } from './kind.js';
import { LEAK, sampleDevice, type SampleOrder } from './sample-tools.js';

export const COUPLER_ROLES = ['input', 'through', 'coupled', 'isolated'] as const;

const COUPLING = loss('couplingDb', 'Coupling', [2, 0], 'furthest');

function coupler(ports: number): Kind {
  const roles = COUPLER_ROLES.slice(0, ports);
  // With its fourth port loaded inside, a coupler shows its isolation from the through port to the coupled.
  const isolated: Term[] =
    ports === 4
      ? [
          [3, 0],
          [2, 1],
        ]
      : [[2, 1]];
  const isolation = loss('isolationDb', 'Isolation', isolated[0], 'min');
  const directivity: Metric = {
    key: 'directivityDb',
    name: 'Directivity',
    trace: levelDifference('directivityDb', [2, 0], isolated[0]),
    reading: 'plain',
    worst: 'min',
  };
  return {
    noun: 'coupler',
    roles,
    outputs: [
      [1, 0],
      [2, 0],
    ],
    isolated,
    passive: true,
    reciprocal: true,
    metrics: [COUPLING, INSERTION_LOSS, RETURN_LOSS, isolation, directivity, PHASE_DIFFERENCE],
    headlines: [RETURN_LOSS, isolation, PHASE_DIFFERENCE],
    criteria: [
      {
        key: 'coupling',
        name: 'coupling',
        metric: COUPLING,
        rule: 'around',
        nominal: { key: 'coupling', field: 'couplingDb' },
        limit: { key: 'couplingTolerance', field: 'couplingToleranceDb', fallback: 0.5 },
      },
      atLeast('returnLoss', RETURN_LOSS, 15),
      atLeast('isolation', isolation, 15),
      phaseCriterion(),
    ],
    indicators: [
      { key: 'coupling', name: 'coupling lobe', mark: 'lobe', trace: COUPLING.trace },
      nullOf('match', [0, 0]),
      nullOf('isolation', isolated[0]),
      PASSBAND_MIDPOINT,
    ],
    limits: [
      limit('minCoupling', 'tightest coupling', COUPLING, 'min'),
      limit('maxCoupling', 'weakest coupling', COUPLING, 'max'),
      limit('maxInsertionLoss', 'insertion loss', INSERTION_LOSS, 'max'),
      RETURN_LOSS_LIMIT,
      limit('minIsolation', 'isolation', isolation, 'min'),
      limit('minDirectivity', 'directivity', directivity, 'min'),
      limit('maxFlatness', 'flatness', COUPLING, 'spread'),
      ...balanceLimits(),
      VSWR_LIMIT,
      ...GROUP_DELAY_LIMITS,
    ],
    // As in Figs. 8 and 9 of Wang et al.
    panels: [
      {
        title: 'Match and isolation',
        traces: [RETURN_LOSS.trace, isolation.trace],
        scale: 'nulls',
      },
      {
        title: 'Through and coupling',
        traces: [INSERTION_LOSS.trace, COUPLING.trace],
        scale: 'levels',
      },
      { title: 'Phase difference', traces: [PHASE_DIFFERENCE.trace], scale: 'phase' },
    ],
    deviations: [INSERTION_LOSS, COUPLING, PHASE_DIFFERENCE, RETURN_LOSS, isolation].map(
      ({ trace }) => trace,
    ),
    definitions: [
      `Terms are named with the ports in the order ${roles.join(', ')}. Coupling is −|S31|, insertion loss −|S21|, return loss −|S11| and isolation −|${termName(...isolated[0])}|, in dB. Directivity is isolation less coupling. The phase difference is ∠S31 − ∠S21.`,
      'The coupling lobe is a peak of |S31| and the two frequencies where the trace first lies 1 dB under it; its midpoint marks the band.',
    ],
  };
}

function sampleCoupler(order: SampleOrder): Device {
  const { ports, bandsHz, z0Ohms, criteria, limitOf } = order;
  const stated = ['minCoupling', 'maxCoupling'].flatMap((key) => limitOf(key) ?? []);
  const { couplingDb = stated.length > 0 ? mean(stated) : 20, phaseDegrees = 90 } = criteria;
  const whole =
    bandsHz.length === 1
      ? idealDevice({
          type: 'coupled-line',
          f0Hz: bandsHz[0],
          main: designCoupledLine(couplingDb, z0Ohms),
          z0Ohms,
        })
      : sampleDevice({ ...order, ports: 4 }, () => flatCoupler(couplingDb, phaseDegrees));
  return (frequenciesHz) => reorderPorts(whole(frequenciesHz), portNumbersUpTo(ports));
}

function flatCoupler(couplingDb: number, phaseDegrees: number): Matrix {
  const coupled = polar(fromDb(-couplingDb), phaseDegrees / DEGREES_PER_RADIAN);
  const column = [
    complex(LEAK),
    complex(0.98 * Math.sqrt(1 - fromDb(-2 * couplingDb))),
    coupled,
    scale(coupled, LEAK),
  ];
  // A lossless coupler's other line turns its phase the other way.
  return squareMatrix(4, (i, j) =>
    (i ^ j) === 2 && i % 2 === 1 ? complex(-coupled.re, coupled.im) : column[i ^ j],
  );
}

export const COUPLER: Family = {
  name: 'coupler',
  portCounts: [4, 3],
  kindWith: coupler,
  guess: guessCoupler,
  sample: sampleCoupler,
  fileCriteria: { phase: 90 },
};
