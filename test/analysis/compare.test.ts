import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { complex, conjugate, multiply, polar, scale } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { addDelays, renormalize, reorderPorts } from '../../src/network/transform.js';
import { altered, codes, part, planWith } from '../support/parts.js';

const plan = planWith();
const edges = ({ bands }) => bands.flatMap(({ passband }) => [passband.lowHz, passband.highHz]);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const ALL = [1, 2, 3, 4].flatMap((i) => [1, 2, 3, 4].map((j) => `S${i}${j}`)).join(' ');

test('a perfect part has no shift, no deviation and no warning', () => {
  const result = compare(part(), plan);
  expect(codes(result)).toEqual([]);
  for (const band of result.bands) {
    expect(Object.values(band.shiftsPercent)).toEqual(near([0, 0, 0, 0], 6));
    expect(band.passband.lowHz).toBeCloseTo(band.modelPassband.lowHz, 0);
    expect(band.deviation.s31Db.rms).toBeCloseTo(0, 9);
    // Eq. 16.
    expect(band.atCenter.couplingDb).toBeCloseTo(14.5, 6);
    expect(band.atCenter.insertionLossDb).toBeCloseTo(-10 * Math.log10(1 - 10 ** -1.45), 6);
    expect(band.model.atCenter.returnLossDb).toBeGreaterThan(200);
  }
});

test('each edge is interpolated, and names the criterion that gives out first', () => {
  // Straight lines in dB and degrees: return loss is 15 dB at 0.92 GHz, and the phase 95° at 1.1 GHz.
  const network = buildNetwork(linearSweepHz(0.5e9, 1.5e9, 48), [50, 50, 50, 50], (hz) => {
    const ghz = hz / 1e9;
    const phaseRad = ((90 + 50 * (ghz - 1)) * Math.PI) / 180;
    const column = [
      complex(10 ** (-(15 + 20 * (ghz - 0.92)) / 20)),
      complex(0.9),
      polar(0.1, phaseRad),
      complex(0.01),
    ];
    return column.map((_, i) => column.map((_, j) => column[i ^ j]));
  });
  const [band] = compare(
    network,
    planWith({ model: { type: 'coupled-line', f0: 1e9, coupling: 20 } }),
  ).bands;
  expect(band.passband).toEqual({
    lowHz: expect.closeTo(0.92e9, 0),
    highHz: expect.closeTo(1.1e9, 0),
    lowLimitedBy: 'returnLoss',
    highLimitedBy: 'phase',
    bandwidthPercent: expect.closeTo(18, 6),
  });
  expect(band.worst.directivityDb.value).toBeCloseTo(20, 9);
  expect(band.worst.returnLossDb).toEqual({
    value: expect.closeTo(15, 9),
    frequencyHz: expect.closeTo(0.92e9, 0),
  });
});

test('stretches are listed, never joined', () => {
  const spiked = altered(part(), 'S41 S14', (value, hz) => (hz === 1.92e9 ? complex(0.2) : value));
  const result = compare(spiked, plan);
  expect(result.bands[1].passband).toMatchObject({
    highLimitedBy: 'isolation',
    highHz: expect.closeTo(1.92e9, -7),
  });
  expect(result.bands[1].otherStretches).toHaveLength(1);
  expect(codes(result)).toContain('passband-split');
});

test('a loss of 0.2 dB on S31 is its deviation', () => {
  const { deviation } = compare(
    altered(part(), 'S31', (value) => scale(value, 10 ** -0.01)),
    plan,
  ).bands[0];
  expect(deviation.s31Db).toMatchObject({
    rms: expect.closeTo(0.2, 9),
    worst: expect.closeTo(-0.2, 9),
  });
});

describe('alignment', () => {
  const stretched = part({ stretch: 0.04 });
  const expected = near(edges(compare(stretched, plan)), 0);
  const DELAYS = [100e-12, 150e-12, 420e-12, 50e-12];

  test('undoes port order, impedance and feeds together', () => {
    const raw = reorderPorts(
      addDelays(renormalize(stretched, [75, 60, 40, 30]), DELAYS),
      [3, 1, 4, 2],
    );
    const result = compare(
      raw,
      planWith({
        ports: { input: 2, through: 4, coupled: 1, isolated: 3 },
        portExtension: { input: '100 ps', through: '150 ps', coupled: '0.42 ns', isolated: '50ps' },
      }),
    );
    expect(edges(result)).toEqual(expected);
    expect(codes(result)).toEqual(['impedance-differs']);
  });

  test('estimates the feeds on request, and says so', () => {
    const raw = addDelays(part({ stretch: 0.04, noiseDb: -70 }), DELAYS);
    const result = compare(raw, planWith({ portExtension: 'auto' }));
    expect(result.alignment.portExtensionSeconds.map((seconds) => seconds * 1e12)).toEqual(
      near([100, 150, 420, 50], 0),
    );
    expect(codes(result)).toContain('port-extension-estimated');
  });

  test('an estimate keeps the phase of a full-wave board within 2°', () => {
    const { network } = loadNetwork('measurements/prototype-0p9-1p8_em-simulated.s4p');
    const em = loadPlan('prototype-0p9-1p8');
    const plain = compare(network, em).bands;
    compare(addDelays(network, DELAYS), { ...em, portExtensionSeconds: 'auto' }).bands.forEach(
      (band, i) =>
        expect(Math.abs(band.atCenter.phaseDegrees - plain[i].atCenter.phaseDegrees)).toBeLessThan(
          2,
        ),
    );
  });

  test('an estimate does not hide a constant phase error', () => {
    const turned = altered(stretched, 'S31 S13 S42 S24', (value) =>
      multiply(value, polar(1, Math.PI / 9)),
    );
    const { bands } = compare(turned, planWith({ portExtension: 'auto' }));
    expect(bands.map((band) => band.atCenter.phaseDegrees)).toEqual(near([110, 110], 0));
  });

  test('an overlay on another grid gives its own figures, and is drawn over the shared span only', () => {
    const network = part({ stretch: -0.03, start: 0.5e9, stop: 3e9, points: 333 });
    const swapped = planWith({ ports: { through: 3, coupled: 2 } });
    const overlays = [
      { name: 'em', network },
      { name: 'unit', network: reorderPorts(network, [1, 3, 2, 4]) },
    ];
    const result = compare(reorderPorts(stretched, [1, 3, 2, 4]), swapped, { overlays });
    expect(result.bands[0].overlays.map((band) => band.shiftPercent)).toEqual(near([-3, -3], 1));
    expect(result.traces.overlays[0].frequenciesHz[0]).toBe(0.501e9);
    expect(result.traces.measured.frequenciesHz).toBe(stretched.frequenciesHz);
  });

  test('a file can be the model', () => {
    const keys = {
      model: { type: 'file', path: 'golden.s4p' },
      bands: [{ frequency: 0.9e9 }, { frequency: 1.8e9 }],
    };
    const { bands } = compare(stretched, planWith(keys, part({ points: 500, start: 0.4e9 })));
    expect(bands.map((band) => band.shiftPercent)).toEqual(near([4, 4], 1));
    expect(bands[0].criteria.couplingDb).toBeCloseTo(14.5, 2);
  });
});

describe('warnings', () => {
  test.each([
    [[1, 3, 2, 4]],
    [[1, 2, 4, 3]],
    [[1, 4, 3, 2]],
    [[1, 3, 4, 2]],
    [[2, 1, 3, 4]],
    [[4, 1, 2, 3]],
  ])('ports wired %j get an order that fits', (wiring) => {
    const raw = reorderPorts(part({ stretch: 0.05 }), wiring);
    const { message } = compare(raw, plan).warnings.find(({ code }) => code === 'ports-swapped');
    const order = /order ([\d,]+)/.exec(message)[1].split(',').map(Number);
    expect(codes(compare(raw, { ...plan, ports: order }))).toEqual([]);
  });

  test.each([0, 1e-10])('an S41 of %d is unmeasured, not perfect', (filler) => {
    const result = compare(
      altered(part(), 'S41', () => complex(filler)),
      plan,
    );
    expect(codes(result)).toEqual(['unmeasured-terms', 'not-judged', 'not-judged']);
    expect(result.bands[0]).toMatchObject({
      passband: null,
      notJudged: ['isolation'],
      atCenter: { isolationDb: null },
    });
    expect(result.bands[0].partialPassband.lowLimitedBy).toBe('coupling');
  });

  test('zeros over a part of the sweep end the passband there', () => {
    const [band] = compare(
      altered(part(), 'S41', (value, hz) => (hz > 0.93e9 ? complex(0) : value)),
      plan,
    ).bands;
    expect(band).toMatchObject({
      coverage: 'cut',
      passband: { highHz: 0.93e9, highLimitedBy: 'sweep' },
    });
  });

  test.each([
    ['not-passive', altered(part(), ALL, (value) => scale(value, 1.03))],
    ['not-reciprocal', altered(part(), 'S12', (value) => scale(value, 0.9))],
    ['phase-sign', altered(part(), ALL, conjugate)],
    ['too-few-points', part({ points: 61 })],
    ['band-cut-off', part({ stop: 1.95e9 })],
    ['band-outside-sweep', part({ stop: 1.3e9 })],
    ['correction-off', { ...part(), comments: ['Correction: off'] }],
  ])('%s', (code, network) => {
    const found = codes(compare(network, plan));
    expect(found).toContain(code);
    expect(found).not.toContain('ports-swapped');
  });

  test('missing terms do not make passive data look active', () => {
    const blanked = altered(part({ couplingDb: 3 }), 'S24 S42 S34 S43', () => complex(0));
    expect(codes(compare(blanked, plan))).not.toContain('not-passive');
  });
});
