// A part with no roles and no bands: it is judged by limits, and by its deviation from a model.
import { complex } from '../network/complex.js';
import { squareMatrix } from '../network/matrix.js';
import { modesOf, toSingleEnded, type PortPairs } from '../network/mixed-mode.js';
import { allTerms, type Device, type Network, type Term } from '../network/network.js';
import { median } from '../network/numeric.js';
import {
  angle,
  namedInModes,
  INSERTION_LOSS,
  level,
  levelPanels,
  pathsAmong,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  TRANSMISSION_LIMITS,
  VSWR_LIMIT,
} from './common.js';
import { guessActive } from './guess-active.js';
import { levelsDb, LIKELIHOOD, portNumbersUpTo, risesToEnd, type Guess } from './guess-tools.js';
import { highestOf, humpsOf } from './humps.js';
import type { Family, Kind, Panel, Trace } from './kind.js';
import { LEAK, sampleDevice, type SampleOrder } from './sample-tools.js';
import type { StatedKind } from './variant.js';

/** A larger part's other terms are in its table, and in the figure where they have limits. */
const MAX_PANELS = 5;

const PHASE: Panel = { title: 'Phase', traces: [angle([1, 0])], scale: 'phase' };

function anyPart(ports: number): Kind {
  const indices = Array.from({ length: ports }, (_, k) => k);
  const roles = indices.map((k) => `port ${k + 1}`);
  const paths = pathsAmong(indices);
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

/** Its terms are between modes. The limits are on the single-ended and differential ones. */
function mixedModePart(ports: number, pairs: PortPairs): Kind {
  const modes = modesOf(ports, pairs);
  const signals = ports - pairs.length;
  const plain = anyPart(signals);
  const isCommon = (mode: number): boolean => mode >= signals;
  const named = (term: Term): Trace => namedInModes(level(term), modes);
  const commons = [...modes.keys()].filter(isCommon);
  const conversions = commons.map((mode): Term => [mode, 0]).reverse();
  const panels = [
    ...plain.panels.slice(0, 3).map((panel) => ({
      ...panel,
      traces: panel.traces.map((trace) => namedInModes(trace, modes)),
    })),
    ...levelPanels('Mode conversion', conversions.map(named)).slice(0, 1),
    ...levelPanels(
      'Common mode',
      commons.map((mode) => named([mode, signals])),
    ).slice(0, 1),
  ];
  const through = signals > 1 ? ` and insertion loss −${named([1, 0]).label},` : '';
  return {
    ...plain,
    noun: 'differential part',
    roles: anyPart(ports).roles,
    modes,
    isolated: allTerms(ports).filter(([row, column]) => isCommon(row) && !isCommon(column)),
    rewirings: [],
    panels,
    definitions: [
      `The pairs are ports ${pairs.map((pair) => pair.join(' and ')).join(', ')}. In a term such as Scd21, the letters are the modes that come out and go in: differential, common or single-ended.`,
      `Return loss is −${named([0, 0]).label}${through} in dB.`,
    ],
  };
}

/** A line loses less than this at the low end of its sweep. */
const LINE_DB = -3;
/** Lines side by side couple in one lobe after another. A coupler is swept over fewer than this. */
const MANY_LOBES = 4;
const LOBE_DB = 6;
/** A coupler has this much over most of its sweep. */
const DIRECTIVITY_DB = 6;

/** Two lines side by side, which pass from the lowest frequency up and reflect little. */
function guessPair(network: Network): Guess | null {
  if (network.ports !== 4) return null;
  const atLowEnd = (row: number, column: number): number =>
    median(levelsDb(network, row, column).slice(0, 3));
  const far = [1, 2, 3].find((port) => atLowEnd(port, 0) > LINE_DB);
  const [near, otherFar] = [1, 2, 3].filter((port) => port !== far);
  if (!far || !(atLowEnd(otherFar, near) > LINE_DB) || network.terms.includes('magnitude'))
    return null;
  const through = levelsDb(network, far, 0);
  // A dual-band coupler stops between its bands, and then passes again.
  if (humpsOf(through, LOBE_DB, LINE_DB).length > 1) return null;
  const [coupled, isolated] = [near, otherFar]
    .map((port) => levelsDb(network, port, 0))
    .sort((a, b) => median(b) - median(a));
  const [lobes, weakerLobes] = [coupled, isolated].map(
    (db) => humpsOf(db, LOBE_DB, highestOf(db) - 3 * LOBE_DB).length,
  );
  // On long lines the far-end crosstalk outgrows the lobes of the near end, and that is no directivity.
  const isCrosstalk =
    weakerLobes >= MANY_LOBES &&
    risesToEnd(coupled, coupled.indexOf(highestOf(coupled))) &&
    Math.abs(atLowEnd(near, 0) - atLowEnd(otherFar, 0)) < DIRECTIVITY_DB;
  const directedShare =
    coupled.filter((db, i) => !(db < isolated[i] + DIRECTIVITY_DB)).length / coupled.length;
  const isNoCoupler = lobes >= MANY_LOBES || directedShare < 0.5 || isCrosstalk;
  const differential: PortPairs = [
    [1, near + 1],
    [far + 1, otherFar + 1],
  ];
  return {
    part: 'any',
    ports: portNumbersUpTo(4),
    differential,
    bandsHz: [],
    rangesHz: [],
    reason: `two lines run side by side, from ports ${differential.join(' to ports ')}`,
    likelihood: isNoCoupler ? LIKELIHOOD.clear : lobes > 1 ? LIKELIHOOD.possible : LIKELIHOOD.faint,
  };
}

function guessAny(network: Network, { part, differential }: StatedKind): Guess {
  const plain = {
    part: 'any',
    ports: portNumbersUpTo(network.ports),
    differential,
    bandsHz: [],
    rangesHz: [],
    reason: (part ?? differential) ? 'as stated' : 'it has the pattern of no other kind',
    likelihood: LIKELIHOOD.none,
  };
  return (part ?? differential) ? plain : (guessActive(network) ?? guessPair(network) ?? plain);
}

/** Ports 1 and 2 are joined, then 3 and 4, and so on. With pairs, those are modes. */
function sampleAny(order: SampleOrder): Device {
  const { ports, differential, z0Ohms } = order;
  const matrix = squareMatrix(ports, (i, j) => complex(i === (j ^ 1) ? 1 - LEAK * ports : LEAK));
  const device = sampleDevice(order, () => matrix);
  return (frequenciesHz) => ({
    ...toSingleEnded(device(frequenciesHz), differential),
    referenceOhms: new Array<number>(ports).fill(z0Ohms),
  });
}

export const ANY: Family = {
  name: 'any',
  portCounts: null,
  takesPairs: true,
  kindWith: (ports, variant) =>
    variant?.differential ? mixedModePart(ports, variant.differential) : anyPart(ports),
  guess: guessAny,
  sample: sampleAny,
};
