import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { passivityWarnings } from '../../src/correction/data-warnings.js';
import { readHeading } from '../../src/formats/tables/headings.js';
import { complex, divide } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { guessPart } from '../../src/parts/guess.js';
import { parsePlan } from '../../src/plan/parse.js';
import { explanation } from '../../src/report/explanation.js';
import { readerOf } from '../support/networks.js';

const HZ = linearSweepHz(0.1e9, 6e9, 301);
const real = (rowsAt) =>
  buildNetwork(
    HZ,
    rowsAt(1).map(() => 50),
    (hz) => rowsAt(hz / 1e9).map((row) => row.map((size) => complex(size))),
  );
const doubtsOf = (network) => (guessPart(network).doubts ?? []).join(' ');

test.each([
  ['|S[2][1]| (dB)', 'db'],
  ['arg(S[2][1]) (deg.)', 'deg'],
  ['Re{S(2)(1)}', 'ri'],
  ['dB(S[2;1])', 'db'],
  ['S(2 1) dB', 'db'],
  ['S_{2,1} [dB]', 'db'],
  ['S[21][dB]', 'db'],
])('the heading %s is part of S21', (heading, part) => {
  expect(readHeading(heading, 'file')).toMatchObject({ ports: ['2', '1'], part });
});

test('a differential amplifier is not taken for lines, nor for a bad calibration', () => {
  const network = real(() => [
    [0.1, 0.01, 0.01, 0.01],
    [1.2, 0.1, -1.1, 0.01],
    [0.01, 0.01, 0.1, 0.01],
    [-1.1, 0.01, 1.2, 0.1],
  ]);
  const guess = guessPart(network);
  expect(guess.differential?.join(' ')).toBe('1,3 2,4');
  expect(guess.reason).toMatch(/amplifier/);
  expect(doubtsOf(network)).toMatch(/No kind fits/);
  const [{ message }] = passivityWarnings(network, null);
  expect(message).toMatch(/amplifier/);
  expect(message).not.toMatch(/calibration/);
});

test('gain that is alike both ways is still laid to the calibration', () => {
  const network = real(() => [
    [0, 1.5, 0],
    [1.5, 0, 0],
    [0, 0, 0.1],
  ]);
  expect(guessPart(network).reason).not.toMatch(/amplifier/);
  expect(passivityWarnings(network, null)[0].message).toMatch(/calibration/);
});

const dip = (floor) => (ghz) => 1 - (1 - floor) / (1 + (5 * (ghz - 3)) ** 2);

test.each([
  ['a comb', (ghz) => 0.05 + 0.9 * Math.abs(Math.cos(Math.PI * ghz)), /uncertain.*evenly spaced/],
  ['a shallow dip', dip(0.45), /uncertain.*nowhere well matched/],
  ['a match from the start', (ghz) => ghz / 7, /uncertain.*very start/],
  ['one good null', dip(0.05), /^$/],
])('the doubts of a one-port with %s', (_, sizeAt, doubts) => {
  expect(doubtsOf(real((ghz) => [[sizeAt(ghz)]]))).toMatch(doubts);
});

const lowpass = (gain, cutoffGhz, back = gain) =>
  buildNetwork(HZ, [50, 50], (hz) => {
    const through = (size) => divide(complex(size), complex(1, (hz / 1e9 / cutoffGhz) ** 5));
    return [
      [complex(0.02), through(back)],
      [through(gain), complex(0.02)],
    ];
  });

test('a filter that never passes well is uncertain', () => {
  expect(doubtsOf(lowpass(0.5, 2))).toMatch(/kind is uncertain/);
  expect(doubtsOf(lowpass(0.95, 2))).toBe('');
});

test.each([
  ['a small stretch of a passive part', 'any', 0.9, 0.9, 1.9, true],
  ['too large a stretch', 'any', 0.9, 0.9, 1.6, false],
  ['an amplifier', 'amplifier', 10, 0.01, 1.9, false],
])('the permittivity is named or not for %s', (_, part, gain, back, cutoffGhz, isNamed) => {
  const files = readerOf({ 'model.s2p': lowpass(gain, 2, back) });
  const plan = parsePlan(
    `{ part: ${part}, ports: [1, 2], model: { type: file, path: model.s2p } }`,
    'plan',
    files,
  );
  const [text] = explanation(compare(lowpass(gain, cutoffGhz, back), plan));
  expect(text).toMatch(/low throughout/);
  expect(text.includes('permittivity')).toBe(isNamed);
});
