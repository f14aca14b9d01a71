import fc from 'fast-check';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writeCsv } from '../../src/formats/tables/csv.js';
import { readNetwork } from '../../src/formats/read.js';
import { scanTouchstone } from '../../src/formats/text/scan.js';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { VnaCompareError } from '../../src/network/errors.js';
import { seededRandom } from '../../src/network/random.js';
import { dataOf, expectClose, randomNetwork, read, withStates } from './helpers.js';

const WRITERS = {
  'Touchstone 1': (network, values) => writeTouchstone(network, { values, version: 1 }),
  'Touchstone 2': (network, values) => writeTouchstone(network, { values, version: 2 }),
  CSV: writeCsv,
};

test.each(Object.keys(WRITERS))('%s: write then read returns the network', (format) => {
  const property = fc.property(
    fc.integer({ min: 1, max: 11 }),
    fc.integer({ min: 1, max: 6 }),
    fc.nat(),
    fc.constantFrom('ri', 'ma', 'db'),
    fc.array(fc.constantFrom('complex', 'magnitude', 'unmeasured')),
    (ports, points, seed, values, states) => {
      const network = {
        ...withStates(randomNetwork(ports, points, seed), ['complex', ...states]),
        referenceOhms: Array.from({ length: ports }, (_, i) =>
          format === 'Touchstone 1' ? 75 : 50.5 + i,
        ),
        comments: ['Serial: 7, "A"; 25 °C', 'Frequency (Hz), S11', '# MHz'],
      };
      const { network: back, warnings } = read(WRITERS[format](network, values), 'unit');
      expect({ ...dataOf(back), s: null }).toEqual({ ...dataOf(network), s: null });
      expect(back.comments).toEqual(network.comments);
      expectClose(back.s, network.s, values === 'ri' ? 0 : 1e-14);
      expect(warnings).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each(Object.keys(WRITERS))('%s: no comment changes the data', (format) => {
  const pieces = [
    '\n',
    '\r',
    '\u2028',
    '\0',
    '"',
    ',',
    '# GHz Z MA',
    '1 2 3',
    '[End]',
    'Sdd11',
    'Measurements: ',
    'Port Impedance 1 0',
    'vna-compare: not measured: S11',
    'CITIFILE',
    'END',
  ];
  const comment = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));
  const network = randomNetwork(1, 2);
  const property = fc.property(fc.array(comment), (comments) => {
    const back = read(WRITERS[format]({ ...network, comments }, 'ri'), 'unit').network;
    expect(dataOf(back)).toEqual(dataOf(network));
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('what cannot be written is refused', () => {
  const network = randomNetwork(2, 2);
  expect(() => writeTouchstone({ ...network, s: network.s.with(3, NaN) })).toThrow(/not a finite/);
  expect(() => writeTouchstone({ ...network, referenceOhms: [50, 75] }, { version: 1 })).toThrow(
    /50\/75 Ω/,
  );
});

test.each(['format-1.s2p', 'format-1.csv'])('%s, as first written, still opens', (name) => {
  const { network } = read(
    fs.readFileSync(new URL(`../fixtures/networks/${name}`, import.meta.url)),
    name,
  );
  expect(network.terms).toEqual(['complex', 'unmeasured', 'magnitude', 'unmeasured']);
  expect(network.referenceOhms).toEqual([75, 75]);
  expectClose(network.s.subarray(8), [0, 0.1, 0, 0, 0.01, 0, 0, 0]);
});

test('the scanner rounds every number as Number() does', () => {
  const random = seededRandom(3);
  const words = [
    '9007199254740993',
    '0.5000000000000000555',
    '1e23',
    '4.9e-324',
    '0',
    '5.',
    '1e-64',
  ];
  for (let i = 0; i < 50_000; i++) {
    const value = (random() - 0.5 + random() * 2 ** -32) * 10 ** (random() * 90 - 60);
    const digits = Math.floor(random() * 21);
    words.push(String(value), value.toExponential(digits), (random() * 1e3).toFixed(digits));
  }
  const { numbers, count } = scanTouchstone(Buffer.from(`${words.join('\n')}\n`), 'a');
  expect(count).toBe(words.length);
  expect(words.filter((word, i) => numbers[i] !== Number(word))).toEqual([]);
});

test('a mutated file gives a sound network or our own error', () => {
  const random = seededRandom(4);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const short = (text) => text.replace(/(\.\d{3})\d+/g, '$1');
  const seeds = [
    ...Object.values(WRITERS).flatMap((write) =>
      ['ri', 'db'].map((values) => short(write(randomNetwork(values === 'ri' ? 3 : 2, 3), values))),
    ),
    '# GHz Y MA R 50\n1 .5 1 .2 2 .2 3 .5 4\n2 .5 1 .2 2 .2 3 .5 4\n1 2 .5 3 .2\n',
    '# Hz RI\n1 .1 .2\n! Port Impedance 75 1\n2 .1 .2\n! Port Impedance 50 9\n',
    '[Version] 2.0\n#\n[Number of Ports] 2\n[Reference] 50\n75\n[Matrix Format] Upper\n[Network Data]\n1 .1 2 .3 4 .5 6\n',
    'BEGIN\nFreq(Hz),S11(DB),S21(REAL),S21(IMAG)\n1e9,-3,.1,.2\n2e9,-4,.1,.3\nEND\n',
    'CITIFILE A\nVAR FREQ MAG 2\nDATA S[1,1] RI\nDATA PORTZ[1] RI\nSEG 1 2 2\nBEGIN\n.1,.2\n.3,.4\nEND\nBEGIN\n50,0\n50,0\nEND\n',
  ];
  const inserts = [
    ...'\n\r \t!#[],;."-+eD019\0\x1a\xff',
    '-inf',
    'nan',
    '1e999',
    '99999999',
    'Z',
    'H',
    '[End]',
    'END',
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let run = 0; run < 20_000; run++) {
    let text = pick(seeds);
    for (let edits = 1 + Math.floor(random() * 3); edits > 0; edits--) {
      const at = Math.floor(random() * text.length);
      const insert = pick([pick(inserts), '', pick(pick(seeds).split(/(?<=\n)/))]);
      text = text.slice(0, at) + insert + text.slice(at + pick([0, 0, 1, 1, 5, 40, 9999]));
    }
    let network;
    try {
      ({ network } = read(Buffer.from(text, 'latin1'), pick(['a', 'a.s2p', 'a.s3p', 'a.csv'])));
    } catch (error) {
      if (!(error instanceof VnaCompareError))
        throw new Error(JSON.stringify(text), { cause: error });
      outcomes.refused++;
      continue;
    }
    const { ports, frequenciesHz: hz, s, referenceOhms } = network;
    const isSound =
      hz.length > 0 &&
      s.length === hz.length * ports * ports * 2 &&
      referenceOhms.length === ports &&
      [...s, ...hz, ...referenceOhms].every(Number.isFinite) &&
      hz.every((value, i) => value > (hz[i - 1] ?? -1));
    expect(isSound, JSON.stringify(text)).toBe(true);
    outcomes.read++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(1000);
});

test('numbers in one layout, as analyzers write them, are read as Number() and the trigonometry give them', () => {
  const random = seededRandom(5);
  for (const [decimals, width] of [
    [2, 2],
    [6, 3],
    [9, 2],
    [14, 3],
  ]) {
    const word = (value) =>
      value.toExponential(decimals).replace(/\d+$/, (digits) => digits.padStart(width, '0'));
    const rows = Array.from({ length: 400 }, (_, k) => [
      k + 1,
      word(-300 * random() ** 9),
      word(800 * (random() - 0.5) ** 3 * 5),
    ]);
    // A few in other layouts.
    rows[7][1] = '-1.5';
    rows[9][2] = `+${word(1e-30)}`;
    rows[11][2] = `1${word(3)}`;
    const read = (format) => [
      ...readNetwork(
        Buffer.from(
          `# Hz S ${format} R 50\r\n${rows.map((row) => row.join('\t')).join(' \r\n')}\r\n`,
        ),
        'a.s1p',
      ).network.s,
    ];
    expect(read('RI')).toEqual(rows.flatMap(([, a, b]) => [Number(a), Number(b)]));
    const polar = read('dB');
    rows.forEach(([, db, degrees], k) => {
      const [size, rad] = [10 ** (db / 20), (degrees * Math.PI) / 180];
      expect(
        Math.hypot(polar[2 * k] - size * Math.cos(rad), polar[2 * k + 1] - size * Math.sin(rad)) /
          size,
      ).toBeLessThan(2e-14);
    });
  }
});
