// Made-up kits whose standards are sound over only a part of the sweep.
import { expect, test } from 'vitest';
import { judge } from '../../src/acceptance/judge.js';
import { buildFixture } from '../../src/correction/build-fixture.js';
import { passivityWarnings } from '../../src/correction/data-warnings.js';
import { termError } from '../../src/correction/removal-error.js';
import { removeFixture } from '../../src/correction/remove.js';
import { complex, magnitude, multiply, polar } from '../../src/network/complex.js';
import { withApplied } from '../../src/network/header.js';
import { matrixAt } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz, valueAt } from '../../src/network/network.js';
import { addDelays, crop } from '../../src/network/transform.js';
import { parsePlan } from '../../src/plan/parse.js';
import {
  behind,
  chain,
  coupons,
  largestDifference,
  launch,
  lineAbcd,
  readerOf,
} from '../support/networks.js';
import { codes } from '../support/parts.js';

const HZ = linearSweepHz(1e9, 7e9, 121);
const SIDES = [launch(HZ), launch(HZ)];
const KIT = coupons(HZ, SIDES, 50);
const PART = chain(HZ, (f) => [lineAbcd(f, 100e-12, 40)]);
const BOARD = behind(PART, SIDES);
const TRL = {
  thru: 'thru',
  lines: [
    { path: 'line', extraLength: 9 },
    { path: 'long', extraLength: 31 },
  ],
  short: ['short'],
  lineImpedance: 50,
};
const removed = (files, board = BOARD) =>
  removeFixture(board, buildFixture(TRL, readerOf({ ...KIT, ...files }), null));
const disagreement = ({ warnings }) => warnings.find(({ code }) => code === 'standards-disagree');
const times = (network, factorAt) =>
  buildNetwork(HZ, [50, 50], (hz, point) =>
    matrixAt(network, point).map((row, i) =>
      row.map((value, j) => multiply(value, factorAt(hz, i, j))),
    ),
  );
/** A thru that loses 4 dB into another mode from 6.5 GHz up. */
const LEAKY = { thru: times(KIT.thru, (hz, i, j) => complex(i !== j && hz >= 6.5e9 ? 0.63 : 1)) };

test('where a kit breaks down, the warning names the range and the intervals hold the truth', () => {
  expect(disagreement(removed({}))).toBeUndefined();
  const result = removed(LEAKY);
  const { rangesHz, message } = disagreement(result);
  expect(rangesHz).toEqual([[expect.closeTo(6.4e9, -8.4), 7e9]]);
  expect(message).toMatch(/Stop the sweep.* at 6\.\d+ GHz/);
  const { along } = termError(result.network, result.error, 1, 0);
  const off = (k) =>
    Math.abs(magnitude(valueAt(result.network, k, 1, 0)) - magnitude(valueAt(PART, k, 1, 0)));
  expect(off(115)).toBeGreaterThan(0.2);
  expect(along(115)).toBeGreaterThan(off(115));
  expect(along(40)).toBeLessThan(0.02);
  expect(disagreement(removed(LEAKY, crop(BOARD, 1e9, 6e9)))).toBeUndefined();
});

test('the sound frequencies of such a kit still get a verdict', () => {
  const { network } = removed(LEAKY);
  const verdictTo = (stop) =>
    judge(
      network,
      parsePlan(`part: any\nlimitLines: [{ term: S21, range: [2 GHz, ${stop}], min: -6 }]`, 'plan'),
    ).unit.verdict;
  expect(['5 GHz', '7 GHz'].map(verdictTo)).toEqual(['pass', 'inconclusive']);
});

test('lines that differ between their directions are doubted from where that starts', () => {
  const drifted = (line) => times(line, (hz, i, j) => polar(1, i > j && hz >= 3e9 ? 0.04 : 0));
  const { rangesHz } = disagreement(removed({ line: drifted(KIT.line), long: drifted(KIT.long) }));
  expect(rangesHz).toEqual([[expect.closeTo(2.9e9, -8.4), 7e9]]);
});

test("after a correction, only an amplifier's gain is put down to one", () => {
  const advice = (forward, reverse) => {
    const network = times(PART, (_, i, j) => complex(i > j ? forward : i < j ? reverse : 1));
    return passivityWarnings(withApplied(network, 'fixture', 'TRL'), null)[0].message;
  };
  expect(advice(2, 2)).not.toContain('part: amplifier');
  expect(advice(5, 0.05)).toContain('part: amplifier');
});

test('a delay that the steps are too coarse to follow is said to be unknown', () => {
  // 50 MHz steps take 15 ns for −5 ns.
  const behindCable = (network) => addDelays(network, [0, 15e-9]);
  const files = Object.fromEntries(
    Object.entries(KIT).map(([name, own]) => [name, behindCable(own)]),
  );
  const result = removeFixture(
    behindCable(BOARD),
    buildFixture({ ...TRL, asNamed: true }, readerOf(files), null),
  );
  expect(codes(result)).toContain('delay-unknown');
  expect(largestDifference(result.network, PART)).toBeLessThan(1e-9);
  expect(codes(removed({}))).not.toContain('delay-unknown');
});
