// What a diagnosis needs of the plan and the data, and the clear refusal where it is missing.
import type { Aligned } from '../correction/steps.js';
import { designDualBand } from '../model/design.js';
import type { DualBandModel } from '../model/dual-band.js';
import { VnaCompareError } from '../network/errors.js';
import { interpolate } from '../network/interpolate.js';
import { termName } from '../network/network.js';
import { thinned } from '../network/sweep.js';
import { crop } from '../network/transform.js';
import { formatFrequency } from '../network/units.js';
import type { Plan } from '../plan/plan.js';
import { samplesOf, sharedTerms, type Samples } from './samples.js';

/** More points add time and little else: the model's error sets the limit, not the noise. */
const FIT_POINTS = 101;
const MIN_POINTS = 30;

/** One network, within the span that is fitted. */
export interface Data {
  /** At every point of the measurement, and at those that are fitted. */
  readonly all: Samples;
  readonly few: Samples;
}

/** A file model with two bands is taken to be this coupler too. */
export function dualBandDesign({ model, bands, name }: Plan): DualBandModel {
  if (model.type === 'dual-band') return model;
  if (model.type !== 'file' || bands.length !== 2) {
    throw new VnaCompareError(
      'plan',
      `${name}: diagnose knows only the dual-band coupler. It needs a dual-band model, or a file model with two bands.`,
    );
  }
  const [f1Hz, f2Hz] = bands.map(({ designHz }) => designHz);
  const { z0Ohms } = model;
  const impedances = designDualBand(f1Hz, f2Hz, bands[0].criteria.couplingDb, z0Ohms);
  return { type: 'dual-band', f1Hz, f2Hz, z0Ohms, ...impedances };
}

/** The measurement first. The others are interpolated onto its points, over the span that all share. */
export function dataToFit(
  inputs: readonly (Aligned & { name: string })[],
  { f1Hz, f2Hz }: DualBandModel,
): Data[] {
  // Further out lie the stubs' next resonance and the lines' higher modes.
  let [lowHz, highHz] = [f1Hz / 4, f2Hz + 0.75 * f1Hz];
  for (const { name, network } of inputs) {
    const [firstHz, lastHz] = [
      network.frequenciesHz[0],
      network.frequenciesHz[network.frequenciesHz.length - 1],
    ];
    const points = crop(network, lowHz, highHz).frequenciesHz.length;
    if (!(firstHz <= f1Hz && lastHz >= f2Hz && points >= MIN_POINTS))
      throw tooNarrow(name, f1Hz, f2Hz);
    [lowHz, highHz] = [Math.max(lowHz, firstHz), Math.min(highHz, lastHz)];
  }
  const networks = inputs.map(({ network }) => network);
  const names = inputs.map(({ name }) => name).join(' with ');
  const { frequenciesHz } = crop(networks[0], lowHz, highHz);
  if (frequenciesHz.length < MIN_POINTS) throw tooNarrow(names, f1Hz, f2Hz);
  const terms = sharedTerms(networks);
  const missing = [0, 1, 2].filter(
    (entry) => !terms.some(([row, column]) => (row ^ column) === entry),
  );
  if (missing.length > 0) {
    throw new VnaCompareError(
      'data',
      `${names}: a diagnosis needs the magnitude and phase of ${missing.map((row) => termName(row, 0)).join(' and ')}. Measure all four ports, and save complex data.`,
    );
  }
  return inputs.map(({ network, alignment }) => {
    const removedSeconds = alignment.portExtensionSeconds.map(
      (seconds, k) => seconds + alignment.fixtureDelaysSeconds[k],
    );
    const grid = { terms, middleHz: (f1Hz + f2Hz) / 2, removedSeconds };
    return {
      all: samplesOf(interpolate(network, frequenciesHz), grid),
      few: samplesOf(interpolate(network, thinned(frequenciesHz, FIT_POINTS)), grid),
    };
  });
}

function tooNarrow(name: string, f1Hz: number, f2Hz: number): VnaCompareError {
  const [lowHz, highHz] = [f1Hz / 2, f2Hz + f1Hz / 2].map((hz) => formatFrequency(hz, 3));
  return new VnaCompareError(
    'data',
    `${name}: a diagnosis needs a sweep of ${MIN_POINTS} points or more that takes in both bands. Sweep from about ${lowHz} to ${highHz}.`,
  );
}
