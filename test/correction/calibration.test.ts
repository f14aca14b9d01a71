import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildCalibration } from '../../src/correction/calibration.js';
import { calibratedNetwork, calibratedPairs } from '../../src/correction/correct.js';
import { assemblePairs } from '../../src/formats/sets/pairs.js';
import {
  add,
  complex,
  divide,
  multiply,
  polar,
  scale,
  subtract,
} from '../../src/network/complex.js';
import { matrixAt } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz, markBlankTerms } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { appliedWarnings } from '../../src/network/provenance.js';
import { crop, reorderPorts } from '../../src/network/transform.js';
import { doubtOf } from '../../src/network/warnings.js';
import { parseKit } from '../../src/plan/parse.js';
import {
  behind,
  chain,
  largestDifference,
  lineAbcd,
  randomHalf,
  randomNetwork,
  readerOf,
  reflect,
} from '../support/networks.js';
import { codes } from '../support/parts.js';

const HZ = linearSweepHz(1e8, 3e9, 30);
const THRU = chain(HZ, (f) => [lineAbcd(f, 0)]);
const SOLT = { short: ['short'], open: ['open'], load: ['load'], thru: 'thru' };
const ZERO = complex(0);

/** An analyzer whose two directions have error boxes of their own. With one path, it reads only S11 and S21. */
function analyzer(seed, paths) {
  const boxes = [0, 1, 2, 3].map((k) => randomHalf(HZ, seed + k));
  return (part) => {
    const [forward, reverse] = [behind(part, boxes), behind(part, boxes.slice(2))];
    const network = buildNetwork(HZ, [50, 50], (_, point) =>
      [0, 1].map((row) => [
        matrixAt(forward, point)[row][0],
        paths === 2 ? matrixAt(reverse, point)[row][1] : ZERO,
      ]),
    );
    return { ...markBlankTerms(network), comments: ['Correction: off'] };
  };
}

const standardsOn = (measure) => ({
  short: measure(reflect(HZ, -1)),
  open: measure(reflect(HZ, 1)),
  load: measure(reflect(HZ, 0)),
  thru: measure(THRU),
});
const calibrationOf = (files, spec = SOLT) => buildCalibration(spec, readerOf(files));
const seeds = (check) => fc.assert(fc.property(fc.nat(), check), { seed: 1, numRuns: 20 });

/** The two-port between two ports, with each other port ended in its load. */
function pairOf(part, ports, loads) {
  const idle = part.referenceOhms.map((_, k) =>
    buildNetwork(HZ, [50, 50], (_, point) => [
      [ZERO, complex(1)],
      [complex(1), ports.includes(k + 1) || !loads ? ZERO : matrixAt(loads[k], point)[0][0]],
    ]),
  );
  return reorderPorts(behind(part, idle), ports);
}

const PAIRS = [1, 2, 3, 4].flatMap((a) => [1, 2, 3, 4].filter((b) => b !== a).map((b) => [a, b]));

test('SOLT gives any two-port back', () =>
  seeds((seed) => {
    const [measure, part] = [analyzer(seed, 2), randomNetwork(HZ, 2, seed + 9)];
    const { network } = calibratedNetwork(measure(part), calibrationOf(standardsOn(measure)));
    expect(largestDifference(network, part)).toBeLessThan(1e-11);
    expect(readOrigin(network.comments)).toMatchObject({
      correction: 'on',
      calibration: expect.stringMatching(/^two-port SOLT/),
    });
  }));

test('one path gives a whole four-port from its twelve files, with the idle loads taken out', () =>
  seeds((seed) => {
    const [measure, part] = [analyzer(seed, 1), randomNetwork(HZ, 4, seed + 9)];
    const loads = [1, 2, 3, 4].map((k) => randomNetwork(HZ, 1, seed + 20 + k, () => 0.2));
    const rawLoads = loads.map((load) =>
      reorderPorts(
        measure(
          buildNetwork(HZ, [50, 50], (_, k) => [
            [matrixAt(load, k)[0][0], ZERO],
            [ZERO, ZERO],
          ]),
        ),
        [1],
      ),
    );
    const pairs = PAIRS.map((ports) => ({
      name: ports.join(),
      ports,
      network: measure(pairOf(part, ports, loads)),
    }));
    const files = { ...standardsOn(measure), ...rawLoads };
    const corrected = (spec) => calibratedPairs(pairs, 4, calibrationOf(files, spec));
    const whole = corrected({ ...SOLT, idleLoads: ['0', '1', '2', '3'] });
    expect(largestDifference(whole.network, part)).toBeLessThan(1e-11);
    expect(whole.warnings).toEqual([]);
    expect(largestDifference(corrected(SOLT).network, part)).toBeGreaterThan(1e-3);
  }));

test('a path measured one way only is marked, and a matched part still comes out right', () => {
  const measure = analyzer(1, 1);
  const amplifier = randomNetwork(HZ, 2, 3, (_, column) => (column === 0 ? 0.8 : 0));
  const result = calibratedNetwork(measure(amplifier), calibrationOf(standardsOn(measure)));
  expect(largestDifference(result.network, amplifier)).toBeLessThan(1e-11);
  expect(result.network.terms).toEqual(['complex', 'unmeasured', 'complex', 'unmeasured']);
  expect(codes(result)).toEqual(['forward-only']);
});

test("a kit's coefficients are in the units of its data sheet", () => {
  const measure = analyzer(5, 2);
  const offset = (seconds, reflectionAt) =>
    buildNetwork(HZ, [50, 50], (f) => {
      const value = multiply(reflectionAt(f), polar(1, -4 * Math.PI * f * seconds));
      return [
        [value, ZERO],
        [ZERO, value],
      ];
    });
  const ofOhms = (z) => divide(subtract(z, complex(50)), add(z, complex(50)));
  const files = {
    open: measure(
      offset(29e-12, (f) =>
        ofOhms(
          complex(
            0,
            -1 / (2 * Math.PI * f * (49e-15 - 310e-27 * f + 23e-36 * f ** 2 - 0.16e-45 * f ** 3)),
          ),
        ),
      ),
    ),
    short: measure(
      offset(32e-12, (f) =>
        ofOhms(
          complex(
            0,
            2 * Math.PI * f * (2e-12 - 108e-24 * f + 2.2e-33 * f ** 2 - 0.01e-42 * f ** 3),
          ),
        ),
      ),
    ),
    load: measure(offset(0, () => scale(complex(1), 1 / 101))),
    thru: measure(chain(HZ, (f) => [lineAbcd(f, 80e-12, 52)])),
    definition: reorderPorts(
      offset(0, () => complex(1 / 101)),
      [1],
    ),
  };
  const text =
    'open: { delay: 29 ps, c0: 49, c1: -310, c2: 23, c3: -0.16 }\nshort: { delay: 32 ps, l0: 2, l1: -108, l2: 2.2, l3: -0.01 }\nthru: { delay: 80 ps, z0: 52 }\nload: ';
  const part = randomNetwork(HZ, 2, 1);
  for (const load of ['{ resistance: 51 }', 'definition']) {
    const calibration = calibrationOf(files, { ...SOLT, kit: parseKit(text + load, 'kit') });
    expect(
      largestDifference(calibratedNetwork(measure(part), calibration).network, part),
    ).toBeLessThan(1e-11);
  }
  expect(() => parseKit('open: { c0: 49e-15 }', 'kit')).toThrow(/kit:1: open.c0 is in units of/);
});

describe('refusals', () => {
  const measure = analyzer(2, 2);
  const files = standardsOn(measure);
  const raw = measure(randomNetwork(HZ, 2, 1));

  test.each([
    [{ open: ['load'], load: ['open'] }, /load looks swapped/],
    [{ short: ['load'], load: ['short'] }, /load looks swapped/],
    [{ open: ['short'] }, /same as that of short/],
    [{ thru: 'open' }, /open: .*the thru/],
    [{ load: ['thru'] }, /thru: it is given as the load/],
    [{ load: undefined }, /the load is missing/],
  ])('%j', (change, message) =>
    expect(() => calibrationOf(files, { ...SOLT, ...change })).toThrow(message),
  );

  test('an inverted short and open stop a verdict on raw data, and are refused on corrected data', () => {
    const part = randomNetwork(HZ, 2, 1);
    const inverting = (own) => ({ ...measure(own), s: measure(own).s.map((value) => -value) });
    const result = (spec) =>
      calibratedNetwork(inverting(part), calibrationOf(standardsOn(inverting), spec));
    expect(largestDifference(result(SOLT).network, part)).toBeLessThan(1e-11);
    expect(codes(result(SOLT))).toContain('standards-swapped');
    expect(codes(result({ ...SOLT, asNamed: true }))).not.toContain('standards-swapped');

    const swapped = { ...SOLT, short: ['open'], open: ['short'] };
    const { network, warnings } = calibratedNetwork(raw, calibrationOf(files, swapped));
    expect(doubtOf(warnings.find(({ code }) => code === 'standards-swapped')).effect).toBe(
      'no-verdict',
    );
    expect(codes({ warnings: appliedWarnings(network) })).toContain('standards-swapped');
    const corrected = standardsOn((own) => ({ ...measure(own), comments: ['Correction: on'] }));
    expect(() => calibrationOf(corrected, swapped)).toThrow(/short and the open look swapped/);
  });

  test('a part given as the thru, and a sweep too narrow to show a swap, are warned of', () => {
    const boxes = [randomHalf(HZ, 1), randomHalf(HZ, 2)];
    const own = standardsOn((part) => behind(part, boxes));
    const warned = (kit) => codes(calibratedNetwork(kit.thru, calibrationOf(kit)));
    expect(warned(own)).toEqual([]);
    expect(warned({ ...own, thru: behind(randomNetwork(HZ, 2, 1), boxes) })).toEqual([
      'thru-suspect',
    ]);
    expect(warned({ ...own, thru: crop(own.thru, 2e9, 3e9) })).toEqual(['standards-unchecked']);
  });

  test('a narrow standard, no thru, and a four-port', () => {
    const narrow = calibrationOf({ ...files, open: crop(files.open, 1e9, 2e9) });
    expect(() => calibratedNetwork(raw, narrow)).toThrow(/open: its sweep.*too narrow/);
    expect(() =>
      calibratedNetwork(raw, calibrationOf(files, { ...SOLT, thru: undefined })),
    ).toThrow(/no thru/);
    expect(() => calibratedNetwork(randomNetwork(HZ, 4, 1), calibrationOf(files))).toThrow(
      /port pairs/,
    );
  });

  test("no data is corrected twice, after our correction or the analyzer's", () => {
    const calibration = calibrationOf(files);
    const once = calibratedNetwork(raw, calibration).network;
    expect(calibratedNetwork(once, calibration).network).toBe(once);
    const byAnalyzer = { ...raw, comments: ['Correction: on'] };
    expect(calibratedNetwork(byAnalyzer, calibration)).toMatchObject({
      network: byAnalyzer,
      warnings: [{ code: 'correction-skipped' }],
    });
    const mixed = [once, raw].map((network, k) => ({
      name: `file ${k}`,
      ports: [1, 2 + k],
      network,
    }));
    expect(() => assemblePairs(mixed, 4)).toThrow(/file 1: it has not been corrected/);
  });
});
