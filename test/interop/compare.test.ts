import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { linearSweepHz } from '../../src/network/network.js';
import { planDevice } from '../../src/plan/model.js';
import { cli, scratchFolder } from '../support/cli.js';
import { python, sharedFile } from '../support/interop.js';
import { codes, planWith } from '../support/parts.js';

const coupler = (name) => sharedFile(`touchstone/couplers/${name}`);
const largestGap = (a, b) => a.reduce((max, value, i) => Math.max(max, Math.abs(value - b[i])), 0);

test('the dual-band model is the circuit that scikit-rf builds from lines', async () => {
  const impedances = { z0e1: 207.31, z0o1: 130, z0e2: 69.1, z0o2: 48.24 };
  const hz = linearSweepHz(0.05e9, 3e9, 102);
  const spec = { hz: [...hz], f1: 0.9e9, theta: Math.PI / 3, ...impedances };
  const peer = await python(['test/interop/peers/circuits.py'], JSON.stringify(spec));
  const { s } = planDevice(
    planWith({ model: { type: 'dual-band', f1: 0.9e9, f2: 1.8e9, ...impedances } }),
  )(hz);
  expect(largestGap(s, peer.flat(3))).toBeLessThan(1e-6);
});

test('the branch-line model is the public one that scikit-rf computed', () => {
  const { network } = loadNetwork(coupler('branchline-1g_ideal.s4p'));
  const { s } = planDevice(planWith({ model: { type: 'branch-line', f0: 1e9 } }))(
    network.frequenciesHz,
  );
  // At 0 Hz and 2 GHz the ring resonates, and the file's own solution is ill-conditioned.
  expect(largestGap(s.subarray(32, -32), network.s.subarray(32, -32))).toBeLessThan(1e-6);
});

// From a separate numpy calculation.
test.each([
  ['eps-2p2', 0, 1.64, 9.27, [2.0468, 2.6583, 25.07]],
  ['eps-2p2', 1, 0.73, 9.66, [5.5984, 6.2868, 11.78]],
  ['gap-0p46', 0, -2.69, 9.99, [2.2982, 2.3646, 2.84]],
  ['gap-0p46', 1, -0.65, 10.15, null],
])('the full-wave run with %s, band %d', (change, index, shift, peak, passband) => {
  const { network } = loadNetwork(sharedFile(`em/prototype-2p4-5p8_${change}.s4p`));
  expect(compare(network, loadPlan('prototype-2p4-5p8')).bands[index]).toMatchObject({
    shiftPercent: expect.closeTo(shift, 2),
    peakCouplingDb: expect.closeTo(peak, 2),
    passband: passband && {
      lowHz: expect.closeTo(passband[0] * 1e9, -5),
      highHz: expect.closeTo(passband[1] * 1e9, -5),
      bandwidthPercent: expect.closeTo(passband[2], 2),
    },
  });
});

test("a maker's quadrature hybrid", () => {
  const { network } = loadNetwork(coupler('zx10q-2-19_vendor.s4p'));
  const keys = {
    model: { type: 'coupled-line', f0: 1.5e9, coupling: 3 },
    criteria: { coupling: 3.4 },
  };
  const result = compare(network, planWith({ ...keys, ports: { through: 3, coupled: 2 } }));
  expect(result.bands[0]).toMatchObject({
    shiftPercent: expect.closeTo(-2.8, 1),
    passband: { lowHz: expect.closeTo(0.9555e9, -5), highHz: expect.closeTo(1.9626e9, -5) },
  });
  expect(codes(result)).not.toContain('ports-swapped');
  expect(compare(network, planWith(keys)).warnings[0].message).toContain('order 1,3,2,4');
});

test('a hybrid measured in pairs, with a table of magnitudes as overlay', async () => {
  const folder = scratchFolder();
  const plan = path.join(folder, 'plan.yaml');
  fs.writeFileSync(plan, 'model: { type: branch-line, f0: 2.45 GHz }');
  const pairs = ['P1P2', 'P1P3', 'P1P4', 'P2P3'].map((pair) =>
    coupler(`hybrid-2g45_measured_${pair}.s2p`),
  );
  const overlay = coupler('hybrid-2g45_simulated_ads.txt');
  const { status, stdout } = await cli([
    'compare',
    ...pairs,
    '--plan',
    plan,
    '--overlay',
    overlay,
    '--out',
    folder,
    '--json',
  ]);
  expect(status).toBe(0);
  const result = JSON.parse(stdout);
  expect(codes(result)).toEqual(expect.arrayContaining(['not-passive', 'unmeasured-terms']));
  expect(Math.abs(result.bands[0].centerHz - 2.4375e9)).toBeLessThan(5e6);
  expect(result.bands[0].overlays[0]).toMatchObject({
    passband: null,
    notJudged: ['phase'],
    atCenter: { phaseDegrees: null },
  });
  expect(fs.readFileSync(path.join(folder, 'report.html'), 'utf8')).toContain('not passive');
});
