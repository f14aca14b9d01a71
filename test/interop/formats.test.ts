import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadNetwork } from '../../src/io/networks.js';
import { valueAt } from '../../src/network/network.js';
import { sharedFile } from '../support/interop.js';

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
