// A part with no roles and no bands: it is judged by limits, and by its deviation from a model.
import type { Term } from '../network/network.js';
import {
  angle,
  INSERTION_LOSS,
  level,
  levelPanels,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  TRANSMISSION_LIMITS,
  VSWR_LIMIT,
} from './common.js';
import type { Family, Kind, Panel } from './kind.js';

/** A larger part's other terms are in its table, and in the figure where they have limits. */
const MAX_PANELS = 5;

const PHASE: Panel = { title: 'Phase', traces: [angle([1, 0])], scale: 'phase' };

function anyPart(ports: number): Kind {
  const indices = Array.from({ length: ports }, (_, k) => k);
  const roles = indices.map((k) => `port ${k + 1}`);
  const paths = indices.flatMap((column) =>
    indices.slice(column + 1).map((row): Term => [row, column]),
  );
  const [fromFirst, others] = [paths.slice(0, ports - 1), paths.slice(ports - 1)];
  const panels = [
    ...levelPanels(
      'Reflection',
      indices.map((k) => level([k, k])),
    ),
    ...(ports === 2
      ? [...levelPanels('Transmission', [level([1, 0]), level([0, 1])]), PHASE]
      : [
          ...levelPanels('From port 1', fromFirst.map(level)),
          ...levelPanels('Other paths', others.map(level)),
        ]),
  ];
  return {
    noun: `part of kind "any"`,
    roles,
    outputs: paths,
    isolated: [],
    passive: true,
    // It may be an isolator or a circulator.
    reciprocal: false,
    metrics: ports > 1 ? [INSERTION_LOSS, RETURN_LOSS] : [RETURN_LOSS],
    headlines: [],
    criteria: [],
    indicators: [],
    limits: [...(ports > 1 ? TRANSMISSION_LIMITS : []), RETURN_LOSS_LIMIT, VSWR_LIMIT],
    panels: panels.slice(0, MAX_PANELS),
    deviations: [],
    definitions: [`Return loss is −|S11|${ports > 1 ? ' and insertion loss −|S21|,' : ''} in dB.`],
  };
}

export const ANY: Family = { name: 'any', portCounts: null, kindWith: anyPart };
