// The WebAssembly loops, against JavaScript's own Number() and Math.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { termDb } from '../../src/analysis/traces/traces.js';
import { polarToRectangular } from '../../src/formats/polar.js';
import { scanTouchstone } from '../../src/formats/text/scan.js';
import { kernels, perPoint, reserve } from '../../src/network/kernels.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { largestSingularValue } from '../../src/network/physical.js';

const SEEDED = { seed: 12, numRuns: 150 };
const RESERVED = reserve(Uint8Array, 2 ** 19);
const END = '\n! a closing remark, so that the line above it is not the last of the file\n';

function written(value, decimals, width, letter) {
  const [digits, power] = value.toExponential(decimals).split('e');
  return `${digits}${letter}${power[0]}${power.slice(1).padStart(width, '0')}`;
}

function numbersOf(bytes) {
  const { numbers, count, lines, texts } = scanTouchstone(bytes, 'a');
  return { numbers: [...numbers.subarray(0, count)], lines: [...lines], texts };
}

const layouts = fc.tuple(fc.nat(17), fc.constantFrom(2, 3), fc.constantFrom('e', 'E'));
const values = fc
  .tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -30, max: 30 }))
  .map(([size, power]) => size * 10 ** power);

test('numbers of one layout are read as Number() reads them, across the pieces of a long file', () => {
  const gaps = fc.tuple(fc.constantFrom(' ', '\t', '  '), fc.constantFrom('\n', '\r\n', '\r'));
  const rows = fc.array(values, { minLength: 9, maxLength: 9 });
  fc.assert(
    fc.property(layouts, gaps, rows, (layout, [blank, lineEnd], row) => {
      const words = row.map((value) => written(value, ...layout));
      const bytes = Buffer.from((words.join(blank) + lineEnd).repeat(1000));
      RESERVED.set(bytes);
      for (const own of [bytes, RESERVED.subarray(0, bytes.length)]) {
        const { numbers, lines } = numbersOf(own);
        expect(numbers.findIndex((x, i) => !Object.is(x, Number(words[i % 9])))).toBe(-1);
        expect([numbers.length, lines.length, lines.at(-1)]).toEqual([9000, 1000, 1000]);
      }
    }),
    SEEDED,
  );
});

test('no wrong byte in a number of the usual layout goes unseen', () => {
  for (const word of ['-1.234567e+001', '9.876543210e-02', '+1.23456789012E+005']) {
    for (let place = 0; place < word.length; place++) {
      for (const byte of '0+-./:eEf*') {
        const changed = word.slice(0, place) + byte + word.slice(place + 1);
        const line = `${word} ${word}\n`;
        const { numbers } = numbersOf(Buffer.from(`${changed}\n${line.repeat(20)}${END}`));
        expect(numbers.slice(0, -40), changed).toEqual(
          Number.isNaN(Number(changed)) ? [] : [Number(changed)],
        );
      }
    }
  }
  expect(numbersOf(Buffer.from(`1.5e,01\n${'1.5e+01\n'.repeat(20)}${END}`)).numbers).toHaveLength(
    20,
  );
});

test.each([true, false])('polar pairs agree with Math, beyond the tables too (dB: %s)', (isDb) => {
  const given = Float64Array.from({ length: 20_000 }, (_, i) =>
    i % 2 ? 400 * Math.sin(i) : isDb ? 300 * Math.cos(i) : i,
  );
  const pairs = given.slice();
  polarToRectangular(pairs, isDb);
  for (let i = 0; i < pairs.length; i += 2) {
    const [size, radians] = [
      isDb ? 10 ** (given[i] / 20) : given[i],
      (given[i + 1] * Math.PI) / 180,
    ];
    const error = Math.hypot(
      pairs[i] - size * Math.cos(radians),
      pairs[i + 1] - size * Math.sin(radians),
    );
    if (!(error <= 2e-14 * size)) expect.fail(`${given[i]}, ${given[i + 1]}: off by ${error}`);
  }
});

test.each([1, 2, 3, 4, 7])(
  'with %i ports the gain bound holds, and levels are 20 log10',
  (ports) => {
    let k = 0;
    const row = () =>
      Array.from({ length: ports }, () => ({ re: Math.sin((k++) ** 2), im: Math.cos(k) }));
    const network = buildNetwork(linearSweepHz(1, 2, 600), new Array(ports).fill(50), () =>
      Array.from({ length: ports }, row),
    );
    const [bounds, db] = [perPoint(kernels.boundGains, network), termDb(network, 0, 0)];
    bounds.forEach((bound, point) => {
      const squared = largestSingularValue(network, point) ** 2;
      expect(bound / squared).toBeGreaterThan(1 - 1e-8);
      expect(bound / squared).toBeLessThan(1.01 * Math.sqrt(2 * ports));
      const at = point * 2 * ports * ports;
      expect(db[point]).toBeCloseTo(
        20 * Math.log10(Math.hypot(network.s[at], network.s[at + 1])),
        12,
      );
    });
  },
);
