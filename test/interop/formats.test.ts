import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { valueAt } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { expectClose, randomNetwork, term } from '../formats/helpers.js';
import { scratchFolder } from '../support/cli.js';
import { python, sharedFile } from '../support/interop.js';

const load = (name, options) => loadNetwork(sharedFile(`touchstone/${name}`), options);
const EXPECTED = JSON.parse(fs.readFileSync(sharedFile('touchstone/expected.json'), 'utf8'));

describe('public files', () => {
  test.each(Object.entries(EXPECTED))('%s matches the reference values', (name, expected) => {
    const { network, warnings } = load(name);
    const hz = network.frequenciesHz;
    expect(network.ports).toBe(expected.ports);
    expect(hz.length).toBe(expected.points);
    expect(hz[0]).toBeCloseTo(expected.startHz, 3);
    expect(hz.at(-1)).toBeCloseTo(expected.stopHz, 3);
    expect(network.referenceOhms).toEqual(expected.referenceOhms);
    const point = hz.findIndex((value) => Math.abs(value - expected.atHz) < 1e-3);
    const tolerance = name.includes('dipoles') ? 3e-6 : 1e-8;
    expected.s.forEach((row, i) =>
      row.forEach(([re, im], j) => {
        const value = valueAt(network, point, i, j);
        expect(Math.hypot(value.re - re, value.im - im)).toBeLessThan(tolerance);
      }),
    );
    expect(warnings.map(({ code }) => code)).toEqual(
      name.includes('no_option_line') ? ['no-option-line'] : [],
    );
  });
});

const REFUSED = {
  'instruments/agilent_n5225a_mixed_mode.s4p': /mixed-mode/,
  'format/v2_0_mixed_mode_order.ts': /mixed-mode/,
  'instruments/hfss_2019r2.s4p': /port impedance of port 1 has no positive real part/,
  'instruments/ena_trace.CSV': /--file-term/,
};

describe('public files without reference values', () => {
  test('all 40 are read, or refused by name', () => {
    const names = ['couplers', 'instruments', 'format'].flatMap((folder) =>
      fs.readdirSync(sharedFile(`touchstone/${folder}`)).map((name) => `${folder}/${name}`),
    );
    expect(names).toHaveLength(40);
    for (const name of names) {
      if (name in REFUSED) expect(() => load(name)).toThrow(REFUSED[name]);
      else expect(load(name).network.s.every(Number.isFinite)).toBe(true);
    }
  });

  // The levels are those that the collection's own notes give.
  test.each([
    ['couplers/hybrid-2g45_simulated_ads.txt', 2.45e9, { 21: -3.35, 41: -38.6, 11: -31.8 }],
    ['couplers/coupler-15db_simulated_3port.cti', 5.5e9, { 32: -15.3, 31: -24.1 }],
    [
      ['21', '31', '41'].map((n) => `couplers/zx10q-2-19_nanovna_raw_${n}.s2p`),
      1.5e9,
      { 21: -2.89, 31: -3.23, 41: -25.8 },
    ],
    [
      ['P1P2', 'P1P3', 'P1P4', 'P2P3'].map((n) => `couplers/hybrid-2g45_measured_${n}.s2p`),
      2.45e9,
      { 11: -23, 21: -3.53, 31: -4.26, 41: -37.7, 32: -28.8 },
    ],
  ])('%s', (names, hz, levels) => {
    const { network } = loadNetwork([names].flat().map((name) => sharedFile(`touchstone/${name}`)));
    const point = network.frequenciesHz.findIndex((value) => Math.abs(value - hz) < 1);
    for (const [[row, column], db] of Object.entries(levels)) {
      expect(20 * Math.log10(Math.hypot(...term(network, row, column, point)))).toBeCloseTo(db, 1);
    }
  });

  test('the ENA trace is read once its term and values are named', () => {
    const { network } = load('instruments/ena_trace.CSV', { terms: ['S11'], values: 'db' });
    expect([network.frequenciesHz.length, network.terms]).toEqual([1601, ['magnitude']]);
    expect(20 * Math.log10(network.s.at(-2))).toBeCloseTo(-0.313771679234, 10);
  });

  test('the H and G examples are the same two-port', () => {
    const [h, g] = ['v1_h_parameters.s2p', 'v2_0_g_parameters.ts'].map((name) =>
      load(`format/${name}`),
    );
    expectClose(g.network.s, h.network.s, 1e-3);
  });

  test.each([
    [
      'instruments/agilent_e5071b.s4p',
      { correction: 'on', calibration: 'SOLT4', simulated: false },
    ],
    [
      'instruments/agilent_e5071c.S2P',
      { correction: 'off', measuredAt: 'Tue Nov 14 13:36:34 2017' },
    ],
    ['couplers/bridge_cpl.s2p', { correction: 'on', calibration: 'Full 2 Port(1,2)' }],
    ['instruments/anritsu_4port.s4p', { correction: 'on', simulated: false }],
    [
      'instruments/rs_znb8.s4p',
      { correction: 'unknown', instrument: 'Rohde-Schwarz,ZNB8-4Port,1311601044102961,2.82' },
    ],
    ['couplers/zx10q-2-19_vendor.s4p', { correction: 'unknown', simulated: false }],
    ['couplers/coupler-15db_simulated.s4p', { simulated: true }],
    ['instruments/cst_4port.s4p', { simulated: true }],
    ['instruments/ads_nonreciprocal.s4p', { simulated: true }],
    ['format/dipoles_S.s4p', { simulated: true }],
  ])('the origin of %s', (name, origin) => {
    expect(readOrigin(load(name).network.comments)).toMatchObject(origin);
  });
});

const SCIKIT_RF = `
import json, sys, numpy
numpy.complex, numpy.float, numpy.int = complex, float, int  # scikit-rf 0.15 needs these aliases
import skrf
networks = [skrf.Network(name) for name in sys.argv[1:]]
# Its parser reads [Reference], but its Network drops it.
stated = [skrf.Touchstone(name).reference for name in sys.argv[1:]]
print(json.dumps([{'hz': n.f.tolist(), 'ohms': [float(r) for r in ohms or []] or n.z0[0].real.tolist(),
  's': numpy.stack([n.s.real, n.s.imag], -1).ravel().tolist()} for n, ohms in zip(networks, stated)]))`;

test('scikit-rf reads what we write, to the same values', async () => {
  const folder = scratchFolder();
  const cases = [1, 2, 3, 4, 6].flatMap((ports) =>
    ['ri', 'ma', 'db'].flatMap((values) =>
      // scikit-rf 0.15 does not know [Two-Port Data Order], which version 2 requires.
      (ports === 2 ? [1] : [1, 2]).map((version) => {
        const network = {
          ...randomNetwork(ports, 5),
          referenceOhms: Array.from({ length: ports }, (_, i) =>
            version === 2 && ports > 3 ? 50 + i : 75,
          ),
          comments: ['25 °C', 'Port Impedance is as below', 'Gamma 1'],
        };
        const file = path.join(folder, `${values}-${version}.s${ports}p`);
        saveNetwork(file, network, { replace: false, values, version });
        return { file, network };
      }),
    ),
  );
  const theirs = await python(['-c', SCIKIT_RF, ...cases.map(({ file }) => file)]);
  cases.forEach(({ network }, i) => {
    expect(theirs[i].hz).toEqual([...network.frequenciesHz]);
    expect(theirs[i].ohms).toEqual(network.referenceOhms);
    expectClose(theirs[i].s, network.s, 1e-14);
  });
});
