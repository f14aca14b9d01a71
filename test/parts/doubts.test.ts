import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { passivityWarnings } from '../../src/correction/data-warnings.js';
import { readTable } from '../../src/formats/tables/table.js';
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
  ['S2,1 (5)/abs,dB', 'db'],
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

test.each([
  ['a switch', 0.005, () => 0.0022, 'any', /^$/],
  ['a weak coupler', 0.005, () => 0.0002, 'coupler', /^$/],
  ['a sliver', 0.1, (ghz) => (Math.abs(ghz - 3) < 0.1 ? 0.03 : 0.1), 'coupler', /uncertain/],
])('the directivity of %s', (_, coupled, isolatedAt, part, doubts) => {
  const network = real((ghz) => [
    [0.05, 0.9, coupled],
    [0.9, 0.05, isolatedAt(ghz)],
    [coupled, isolatedAt(ghz), 0.05],
  ]);
  expect(guessPart(network).part).toBe(part);
  expect(doubtsOf(network)).toMatch(doubts);
});

test('far-end crosstalk does not make a pair of lines a coupler', () => {
  const network = real((ghz) => {
    const [near, far] = [0.0005 + 0.018 * Math.abs(Math.sin(1.75 * ghz)), 0.02 * ghz];
    return [
      [0.01, 0.98, near, far],
      [0.98, 0.01, far, near],
      [near, far, 0.01, 0.98],
      [far, near, 0.98, 0.01],
    ];
  });
  expect(guessPart(network).differential?.join(' ')).toBe('1,3 2,4');
});

const twoPort = (reflectionAt, throughAt) =>
  real((ghz) => [
    [reflectionAt(ghz), throughAt(ghz)],
    [throughAt(ghz), reflectionAt(ghz)],
  ]);
const bump = (ghz, atGhz, halfGhz) => 1 / (1 + ((ghz - atGhz) / halfGhz) ** 2);

test('a band-stop that recovers slowly is no low-pass', () => {
  const through = (ghz) => Math.abs(7 - ghz ** 2) / Math.hypot(7 - ghz ** 2, 6 * ghz);
  expect(guessPart(twoPort(() => 0.1, through)).shape).toBe('bandstop');
});

test('feeds that couple in one band and radiate in another are an antenna', () => {
  const network = twoPort(
    (ghz) => 0.98 - 0.75 * bump(ghz, 2, 0.2) - 0.9 * bump(ghz, 4, 0.2),
    (ghz) => 0.4 * bump(ghz, 2, 0.2),
  );
  expect(guessPart(network).part).toBe('antenna');
});

const antennaPlan = () =>
  parsePlan('{ part: antenna, ports: [1], bands: [{ frequency: 3 GHz }] }', 'plan');

test("an antenna's passband holds its null, though a wider one is near", () => {
  const network = real((ghz) => [
    [Math.min(0.9, Math.hypot(0.02, 3 * (ghz - 3)), Math.hypot(0.2, 0.6 * (ghz - 3.9)))],
  ]);
  const [{ passband }] = compare(network, antennaPlan()).bands;
  const halfGhz = Math.sqrt(0.1 - 0.02 ** 2) / 3;
  expect(passband.lowHz / 1e9).toBeCloseTo(3 - halfGhz, 2);
  expect(passband.highHz / 1e9).toBeCloseTo(3 + halfGhz, 2);
});

test('the header line of a circuit simulator is quoted', () => {
  const line = '1 Port Network Data from SP1.SP block';
  const network = { ...real((ghz) => [[dip(0.05)(ghz)]]), comments: [line] };
  const { warnings } = compare(network, antennaPlan());
  expect(warnings.find(({ code }) => code === 'simulated-by-header').message).toContain(line);
});

test.each([
  ['Meas Type,S21\nFormat,Log Mag\nFrequency,Formatted Data\n1e8,-4.5\n2e8,-3.5\n', [['db', -4.5]]],
  [
    'Freq.\tS21(v1)\n1.0e+08\t5.0e-01,-2.5e-01\n2.0e+08\t4.0e-01,-3.5e-01\n',
    [
      ['ri', 0.5],
      ['im', -0.25],
    ],
  ],
])('the table %j holds S21', (text, parts) => {
  const { columns } = readTable(text, 'file.txt', {});
  expect(columns.map(({ term, part, values }) => [term, part, values[0]])).toEqual(
    parts.map((own) => [[1, 0], ...own]),
  );
});
