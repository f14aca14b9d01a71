// The closed forms against two field solvers.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { staticPair } from '../../src/model/microstrip.js';
import { ROOT, run, scratchFolder } from '../support/cli.js';
import { python } from '../support/interop.js';

const [HEIGHT, EPS_R] = [1.575, 2.33];
const COLOURS = {
  ground: 0x00ff00,
  plus: 0xff0000,
  minus: 0x0000ff,
  air: 0xffffff,
  substrate: 0xac82ac,
};

/** A 24-bit BMP, whose rows run from the bottom up. */
function bitmap(columns, rows, colourAt) {
  const stride = Math.ceil((columns * 3) / 4) * 4;
  const file = Buffer.alloc(54 + stride * rows);
  file.write('BM');
  const fields = {
    2: file.length,
    10: 54,
    14: 40,
    18: columns,
    22: rows,
    26: 1 + (24 << 16),
    34: stride * rows,
  };
  for (const [offset, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(offset));
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) file.writeUIntLE(colourAt(x, y), 54 + y * stride + x * 3, 3);
  }
  return file;
}

/** Sizes in pixels. The copper is one pixel thick, and so vanishes as the grid gets finer. */
function crossSection(width, gap, height) {
  const margin = 6 * height;
  const [columns, rows] = [2 * (margin + width) + gap, 9 * height];
  return bitmap(columns, rows, (x, y) => {
    if (x === 0 || y === 0 || x === columns - 1 || y === rows - 1) return COLOURS.ground;
    if (y <= height) return COLOURS.substrate;
    const onStrip = (left) => y === height + 1 && x >= left && x < left + width;
    return onStrip(margin)
      ? COLOURS.plus
      : onStrip(margin + width + gap)
        ? COLOURS.minus
        : COLOURS.air;
  });
}

/** How far our values lie from atlc's, in percent, at a substrate height of so many pixels. */
async function differences(width, gap, pixels) {
  const pixelMm = HEIGHT / pixels;
  const [widthPixels, gapPixels] = [width, gap].map((mm) => Math.round(mm / pixelMm));
  const file = path.join(scratchFolder(), 'pair.bmp');
  fs.writeFileSync(file, crossSection(widthPixels, gapPixels, pixels));
  const { status, stdout } = await run('atlc', ['-s', '-S', '-d', `ac82ac=${EPS_R}`, file]);
  expect(status).toBe(0);
  const read = (key) => Number(new RegExp(`${key}=\\s*([\\d.]+)`).exec(stdout)[1]);
  const { even, odd } = staticPair(widthPixels * pixelMm, gapPixels * pixelMm, {
    epsR: EPS_R,
    height: HEIGHT,
  });
  const ours = { Zeven: even.ohms, Zodd: odd.ohms, Er_even: even.epsEff, Er_odd: odd.epsEff };
  return Object.entries(ours).map(([key, value]) => [key, 100 * (value / read(key) - 1)]);
}

// atlc's own error, some percent here, is in proportion to its pixel: two grids take it out
// (Richardson). On the finer one, each width and gap comes within 1 % of whole pixels.
test.each([
  ['0.9/1.8 GHz stubs', 0.3, 0.8, 47],
  ['0.9/1.8 GHz main line', 4, 1, 33],
  ['2.4/5.8 GHz stubs', 0.75, 0.52, 42],
  ['2.4/5.8 GHz main line', 3.26, 0.36, 35],
])(
  '%s: impedances and permittivities are within 3 percent of atlc',
  async (name, width, gap, fine) => {
    const coarse = Math.round(fine / 2);
    const [rough, close] = [
      await differences(width, gap, coarse),
      await differences(width, gap, fine),
    ];
    const percents = close.map(([key, percent], k) => [
      key,
      (fine * percent - coarse * rough[k][1]) / (fine - coarse),
    ]);
    console.log(
      name,
      percents
        .map(
          ([key, percent], k) =>
            `${key} ${percent.toFixed(1)} % (fine grid ${close[k][1].toFixed(1)})`,
        )
        .join(', '),
    );
    for (const [key, percent] of percents) expect(Math.abs(percent), key).toBeLessThan(3);
  },
  300_000,
);

// atlc's even grid cannot resolve 35 µm of copper in a reasonable time; a graded one can.
test.each([
  [0.3, 0.8],
  [4, 1],
  [0.75, 0.52],
  [3.26, 0.36],
])(
  'with 35 µm of copper, W = %s and G = %s are within 1 percent of a field solution',
  async (width, gap) => {
    const script = path.join(ROOT, 'test/interop/diagnosis-field.py');
    const solved = await python([script, ...[width, gap, 0.035, HEIGHT, EPS_R].map(String)]);
    const ours = staticPair(width, gap, { epsR: EPS_R, height: HEIGHT, thickness: 0.035 });
    for (const mode of ['even', 'odd']) {
      expect(Math.abs(ours[mode].ohms / solved[mode].ohms - 1)).toBeLessThan(0.01);
      expect(Math.abs(ours[mode].epsEff / solved[mode].epsEff - 1)).toBeLessThan(0.01);
    }
  },
);
