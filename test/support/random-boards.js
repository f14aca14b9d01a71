// Full-wave boards behind random launches, for the tests and the benchmark. Each of the launches on
// the board and on its coupons is soldered a little differently.
import { behindLaunches, couponDevice } from '../../dist/drivers/simulator/launches.js';
import { addNoise } from '../../dist/drivers/simulator/impairments.js';
import { buildFixture } from '../../dist/src/correction/build-fixture.js';
import { compare, loadNetwork, loadPlan } from '../../dist/src/index.js';
import { gaussian, seededRandom } from '../../dist/src/network/random.js';
import { fileURLToPath } from 'node:url';

const NOISE_DB = -80;
const BOARDS = ['prototype-2p4-5p8', 'prototype-0p9-1p8'].map((name) => {
  const file = fileURLToPath(
    new URL(`../../measurements/${name}_em-simulated.s4p`, import.meta.url),
  );
  const [plan, { network }] = [loadPlan(name), loadNetwork(file)];
  return { plan, network, truth: compare(network, plan).bands };
});

const SPECS = {
  thru: () => ({ thru: 'thru' }),
  trl: (extraLength) => ({
    thru: 'thru',
    lines: [{ path: 'line', extraLength }],
    short: ['short'],
  }),
  open: () => ({ open: ['open'] }),
};

/** `scatter` of 1 gives launches that differ by about 0.008 RMS at 6 GHz. */
export function trial(seed, method, scatter = 1) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const { plan, network, truth } = BOARDS[seed % 2];
  const { frequenciesHz } = network;
  const epsEff = between(1.9, 3.4);
  const laminate = {
    epsEff: (hz) => epsEff * (1 + 0.003 * (hz / 1e9)),
    impedanceRatio: between(0.94, 1.06),
    copperDbPerMetre: between(0.5, 1.5),
    substrateDbPerMetre: between(0.3, 3),
  };
  const usual = {
    coaxSeconds: between(25e-12, 70e-12),
    pinHenries: between(0.1e-9, 0.4e-9),
    padFarads: between(0.05e-12, 0.22e-12),
    feedMm: between(15, 60),
  };
  const measured = (device) => {
    const launches = [1, 2, 3, 4].map(() => ({
      ...usual,
      pinHenries: usual.pinHenries + scatter * 0.015e-9 * gaussian(random),
      padFarads: usual.padFarads + scatter * 0.006e-12 * gaussian(random),
    }));
    return addNoise(behindLaunches(device, launches, laminate)(frequenciesHz), NOISE_DB, random);
  };
  // A quarter wave half-way between the bands.
  const extraLengthMm =
    3e11 / Math.sqrt(epsEff) / 2 / (plan.bands[0].designHz + plan.bands[1].designHz);
  const read = (kind) => ({
    network: measured(
      couponDevice({ kind, extraLengthMm: kind === 'line' ? extraLengthMm : 0 }, laminate, 50),
    ),
    sha256: '0',
  });
  // Only the launches differ here. benchmark/coupons.js has feeds that differ too.
  const tolerance = { impedance: 0, loss: 0, length: 0 };
  const fixture = buildFixture({ ...SPECS[method](extraLengthMm), tolerance }, read, null);
  const { bands, warnings } = compare(
    measured(() => network),
    { ...plan, fixture },
  );
  return { warnings, bands: bands.map((band, i) => scored(band, truth[i])) };
}

/** The errors in percentage points, and whether the stated intervals hold the truth. */
export function scored({ shiftPercent, passband, peakCouplingDb, uncertainty }, truth) {
  const width = truth.passband.bandwidthPercent;
  const shiftError = (shiftPercent ?? NaN) - truth.shiftPercent;
  return {
    shiftError,
    widthError: (passband?.bandwidthPercent ?? 0) - width,
    shiftReach: uncertainty.shiftPercent,
    holdsShift: Math.abs(shiftError) <= uncertainty.shiftPercent,
    holdsPeak: Math.abs(peakCouplingDb - truth.peakCouplingDb) <= uncertainty.peakCouplingDb,
    holdsWidth:
      (uncertainty.certainPassband?.bandwidthPercent ?? 0) <= width &&
      width <= (uncertainty.possiblePassband?.bandwidthPercent ?? 0),
  };
}
