import { termName, type Term } from '../network/network.js';
import {
  atLeast,
  BALANCE_LIMITS,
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
import type { Family, Kind, Metric } from './kind.js';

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
      ...BALANCE_LIMITS,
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

export const COUPLER: Family = {
  name: 'coupler',
  portCounts: [4, 3],
  kindWith: coupler,
  fileCriteria: { phase: 90 },
};
