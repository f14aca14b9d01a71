// Lots with a known truth, for the tests and the benchmark: parts near their limits, with noise,
// launches, a broken port, odd sweeps and retests. The truth comes from the circuit with no noise.
import fs from 'node:fs';
import path from 'node:path';
import { addNoise } from '../../dist/drivers/simulator/impairments.js';
import { behindLaunches, couponDevice } from '../../dist/drivers/simulator/launches.js';
import { loadPlan, saveAttempt, saveNetwork, testLot } from '../../dist/src/index.js';
import { linearSweepHz } from '../../dist/src/network/network.js';
import { gaussian, seededRandom } from '../../dist/src/network/random.js';
import { planDevice } from '../../dist/src/plan/model.js';
import { parsePlan } from '../../dist/src/plan/parse.js';
import { withShuntFarads } from './broken-port.js';

const [MAX_SHIFT, MIN_WIDTH, COVER_HZ] = [4, 19.5, [850e6, 960e6]];
const PLAN = `
model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
limits: { maxShiftPercent: ${MAX_SHIFT} }
bands: [{ limits: { minBandwidthPercent: ${MIN_WIDTH}, cover: [${COVER_HZ}] } }]
criteria: { coupling: 15, couplingTolerance: 0.7, phaseTolerance: 8 }
`;
const LAMINATE = {
  epsEff: () => 2.8,
  impedanceRatio: 1,
  copperDbPerMetre: 1,
  substrateDbPerMetre: 1,
};

const segments = (...parts) =>
  Float64Array.from(parts.flatMap((own) => [...linearSweepHz(...own)]));
const USUAL_SWEEP = linearSweepHz(0.3e9, 2.7e9, 401);
const ODD_SWEEPS = [
  linearSweepHz(0.5e9, 2.3e9, 1201),
  USUAL_SWEEP.map((_, k) => 0.3e9 * 9 ** (k / 400)),
  segments([0.55e9, 1.25e9, 176], [1.45e9, 2.15e9, 176]),
  // These three cannot show all that is judged.
  segments([0.7e9, 1e9, 101], [1.7e9, 2e9, 101]),
  linearSweepHz(0.3e9, 1.4e9, 201),
  linearSweepHz(0.3e9, 2.7e9, 61),
];

function coupler(coupling, stretch) {
  const model = { type: 'dual-band', f1: 0.9e9 * stretch, f2: 1.8e9 * stretch, coupling };
  return planDevice(parsePlan(JSON.stringify({ model }), 'part'));
}

function meetsCriteria(device, hz) {
  const { s } = device(Float64Array.of(hz));
  const [returnLoss, , coupling, isolation] = [0, 8, 16, 24].map(
    (at) => -20 * Math.log10(Math.hypot(s[at], s[at + 1])),
  );
  const degrees =
    (Math.atan2(s[17] * s[8] - s[16] * s[9], s[16] * s[8] + s[17] * s[9]) * 180) / Math.PI;
  return (
    Math.abs(coupling - 15) <= 0.7 &&
    Math.min(returnLoss, isolation) >= 15 &&
    Math.abs(degrees - 90) <= 8
  );
}

/** How far inside all its limits a part lies, in percentage points of frequency. */
function trueMargin(device, stretch) {
  const centerHz = 0.9e9 * stretch;
  const [lowHz, highHz] = [0.75, 1.25].map((far) => {
    let [inside, outside] = [centerHz, far * centerHz];
    while (Math.abs(inside - outside) > 1e4) {
      const middle = (inside + outside) / 2;
      if (meetsCriteria(device, middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  });
  const shares = [
    COVER_HZ[0] - lowHz,
    highHz - COVER_HZ[1],
    highHz - lowHz - (MIN_WIDTH * centerHz) / 100,
  ];
  return Math.min(
    MAX_SHIFT - 100 * Math.abs(stretch - 1),
    ...shares.map((hz) => (100 * hz) / centerHz),
  );
}

/** Saves and judges one lot in an empty folder. Returns each unit's verdict beside its truth. */
export async function trialLot(folder, seed, count, hasLaunches) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const usual = {
    coaxSeconds: 45e-12,
    pinHenries: between(0.1e-9, 0.4e-9),
    padFarads: between(0.05e-12, 0.2e-12),
    feedMm: between(20, 50),
  };
  const mounted = (device) => {
    const launch = () => ({
      ...usual,
      pinHenries: usual.pinHenries + 0.015e-9 * gaussian(random),
      padFarads: usual.padFarads + 0.006e-12 * gaussian(random),
    });
    return hasLaunches ? behindLaunches(device, [1, 2, 3, 4].map(launch), LAMINATE) : device;
  };
  const thru = mounted(couponDevice({ kind: 'thru', extraLengthMm: 0 }, LAMINATE, 50));
  if (hasLaunches)
    saveNetwork(path.join(folder, 'thru.s2p'), addNoise(thru(USUAL_SWEEP), -80, random), {
      replace: false,
    });
  fs.writeFileSync(
    path.join(folder, 'plan.yaml'),
    PLAN + (hasLaunches ? 'fixture: { thru: thru.s2p }\n' : ''),
  );

  const tray = path.join(folder, 'tray');
  const measure = (serial) => {
    const [stretch, isBroken, isOdd] = [1 + between(-0.05, 0.05), random() < 0.08, random() < 0.2];
    const sound = coupler(between(14.35, 15.05), stretch);
    // 0.8 pF leaves a return loss of 13 dB at 1.8 GHz.
    const [port, farads] = [1 + Math.floor(3 * random()), between(0.8e-12, 3e-12)];
    const device = isBroken ? (hz) => withShuntFarads(sound(hz), port, farads) : sound;
    const sweep = isOdd ? ODD_SWEEPS[Math.floor(random() * ODD_SWEEPS.length)] : USUAL_SWEEP;
    const noiseDb = between(-100, -58);
    saveAttempt(tray, serial, addNoise(mounted(device)(sweep), noiseDb, random));
    return { margin: isBroken ? -Infinity : trueMargin(sound, stretch), isOdd, noiseDb };
  };
  const truths = new Map();
  for (let k = 0; k < count; k++) {
    // A retest is of a part that has been reworked, and its serial number is typed anew.
    if (random() < 0.1) measure(`sn-${k} `);
    truths.set(`SN-${k}`, measure(`SN-${k}`));
  }
  const { units } = await testLot([tray], loadPlan(path.join(folder, 'plan.yaml')));
  if (units.length !== count) throw new Error(`${count} units were counted as ${units.length}.`);
  return units.map(({ name, verdict }) => ({ verdict, hasLaunches, ...truths.get(name) }));
}

export function tally(units) {
  const [good, bad] = [
    units.filter(({ margin }) => margin >= 0),
    units.filter(({ margin }) => margin < 0),
  ];
  const having = (some, verdict) => some.filter((unit) => unit.verdict === verdict);
  const wrong = [...having(bad, 'pass'), ...having(good, 'fail')];
  return {
    good: good.length,
    bad: bad.length,
    falsePasses: having(bad, 'pass').length,
    falseFails: having(good, 'fail').length,
    errors: having(units, 'error').length,
    inconclusivePercent: (100 * having(units, 'inconclusive').length) / units.length,
    /** How far from its limit the worst misjudged part lay. */
    worstPoints: Math.max(0, ...wrong.map(({ margin }) => Math.abs(margin))),
  };
}
