import { complex, divide, multiply, ONE } from '../network/complex.js';
import type { Matrix } from '../network/matrix.js';
import {
  atLeast,
  GROUP_DELAY,
  INSERTION_LOSS,
  level,
  loss,
  nearPeak,
  PASSBAND_MIDPOINT,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  TRANSMISSION_LIMITS,
  VSWR_LIMIT,
} from './common.js';
import { filterShapeOf, guessFilter } from './guess-filter.js';
import type { Family, Kind } from './kind.js';
import { detuning, sampleDevice } from './sample-tools.js';
import { SHAPES, type FilterShape } from './variant.js';

const ROLES = ['input', 'output'];

const BAND_PASS: Kind = {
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

function withCutoff(noun: string, edge: 'lowHz' | 'highHz'): Kind {
  return {
    ...BAND_PASS,
    noun,
    indicators: [
      { key: 'cutoff', name: 'cut-off', mark: 'cutoff', trace: INSERTION_LOSS.trace, edge },
    ],
    definitions: [
      ...BAND_PASS.definitions,
      'The cut-off is where |S21| has fallen from its peak by the drop, and it takes the place of the centre. Levels are given in the middle of the passband, as far as that was swept.',
    ],
  };
}

const REJECTION = loss('rejectionDb', 'Rejection', [1, 0], 'min');

const BAND_STOP: Kind = {
  ...BAND_PASS,
  noun: 'band-stop filter',
  metrics: [REJECTION, RETURN_LOSS],
  headlines: [REJECTION],
  criteria: [atLeast('rejection', REJECTION, 20)],
  indicators: [{ key: 'stopband', name: 'stop band midpoint', mark: 'passband' }],
  limits: BAND_PASS.limits.map((rule) =>
    rule.key === 'minRejection' ? { ...rule, metric: REJECTION } : rule,
  ),
  panels: BAND_PASS.panels.slice(0, 2),
  deviations: [REJECTION.trace, RETURN_LOSS.trace],
  stopsItsBands: true,
};

const BY_SHAPE: Readonly<Record<FilterShape, Kind>> = {
  bandpass: BAND_PASS,
  lowpass: withCutoff('low-pass filter', 'highHz'),
  highpass: withCutoff('high-pass filter', 'lowHz'),
  bandstop: BAND_STOP,
};

/** Where each shape lies on its low-pass prototype, at a frequency over that of its band. */
const PROTOTYPE_AT: Readonly<Record<FilterShape, (ratio: number) => number>> = {
  bandpass: (ratio) => detuning(ratio) / 0.1,
  lowpass: (ratio) => ratio,
  highpass: (ratio) => -1 / ratio,
  bandstop: (ratio) => 0.15 / (1 - ratio || 1e-4),
};

/** Third order: S21 = 1/(p³ + 2p² + 2p + 1), and S11 = p³ times that. */
function butterworth(x: number): Matrix {
  const through = divide(ONE, complex(1 - 2 * x * x, 2 * x - x ** 3));
  const reflection = multiply(complex(0, -(x ** 3)), through);
  return [
    [reflection, through],
    [through, reflection],
  ];
}

export const FILTER: Family = {
  name: 'filter',
  portCounts: [2],
  shapes: SHAPES,
  kindWith: (_, variant) => BY_SHAPE[variant?.shape ?? 'bandpass'],
  shapeShown: filterShapeOf,
  guess: guessFilter,
  sample: (order) =>
    sampleDevice(order, (ratio) => butterworth(PROTOTYPE_AT[order.shape ?? 'bandpass'](ratio))),
};
