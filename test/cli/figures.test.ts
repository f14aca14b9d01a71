import fs from 'node:fs';
import path from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { loadPlan } from '../../src/io/plans.js';
import { polar } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';

const PLAN = 'prototype-0p9-1p8';
/** Half the voltage comes back, 2 ns later. */
const ECHO = buildNetwork(linearSweepHz(0.25e9, 2e9, 141), [50], (hz) => [
  [polar(0.5, -2 * Math.PI * hz * 2e-9)],
]);

function place(files = {}) {
  const cwd = scratchFolder();
  const all = {
    'unit.s4p': writeTouchstone(part({ points: 201 })),
    'echo.s1p': writeTouchstone(ECHO),
    ...files,
  };
  for (const [name, text] of Object.entries(all)) fs.writeFileSync(path.join(cwd, name), text);
  const read = (name, encoding = 'utf8') => fs.readFileSync(path.join(cwd, name), encoding);
  const succeed = async (...args) => {
    const { status, stdout, stderr } = await cli(args, { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const texts = (name) => [...read(name).matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);
  const rows = (name) =>
    read(name)
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
  return { cwd, read, succeed, texts, rows };
}

test('markers read every form, as the closed form has it', async () => {
  const forms = 'db,phase,unwrapped,delay,vswr,smith';
  const { markers } = JSON.parse(
    await place().succeed(
      'plot',
      'echo.s1p',
      '--as',
      forms,
      '--marker',
      '1.125GHz',
      '--out',
      'a.svg',
      '--json',
    ),
  );
  // 2.25 turns, so Γ is −0.5j, and Z is 50 (1 + Γ)/(1 − Γ). The first point lies at −180° or 180°.
  const near = (value) => expect.closeTo(value, 2);
  expect(markers.map(({ value }) => value)).toEqual([
    near(-6.02),
    near(-90),
    expect.toSatisfy((degrees) => [-810, -450].includes(Math.round(degrees))),
    near(2),
    near(3),
    [near(30), near(-40)],
  ]);
});

test('files are laid over each other, each on its own frequencies, and the CSV can be written again', async () => {
  const { succeed, rows } = place();
  for (let time = 0; time < 2; time++)
    await succeed(
      'plot',
      'unit.s4p',
      'A1=echo.s1p',
      '--term',
      'S11',
      '--label',
      '=1+1',
      '--out',
      'a.csv',
    );
  const [heading, first] = rows('a.csv');
  expect(heading).toEqual(['Plotted frequency (Hz)', "'=1+1: |S11| (dB)", 'A1: |S11| (dB)']);
  expect(first).toEqual(['250000000', '', '-6.020599913']);
});

test('a paper figure has its true size, its own text, and no title, shading or table', async () => {
  const { succeed, read, texts, rows } = place();
  const paper = [
    'compare',
    'unit.s4p',
    '--plan',
    PLAN,
    '--width',
    '3.5in',
    '--label',
    'Board <A&B>',
  ];
  await succeed(...paper, '--figure', 'a.svg', '--csv', 'a.csv');
  expect(read('a.svg')).toMatch(/^<svg[^>]* width="252pt"[^>]* viewBox="0 0 252 /);
  expect(read('a.svg')).not.toMatch(/fill-opacity|font-size="(?!8")/);
  expect(texts('a.svg')).toEqual(
    expect.arrayContaining(['Board &lt;A&amp;B&gt;', 'Frequency (GHz)', '(c)']),
  );
  expect(texts('a.svg').join()).not.toMatch(/unit.s4p|Bandwidth/);

  const [heading, ...numbers] = rows('a.csv');
  const atDesign = numbers.find(([hz]) => Number(hz) === 900e6);
  const cell = (name) => Number(atDesign[heading.indexOf(name)]);
  expect([cell('Ideal: |S31| (dB)'), cell('Ideal: phase ∠S31 − ∠S21 (deg)')]).toEqual([
    expect.closeTo(-14.5, 6),
    expect.closeTo(90, 6),
  ]);

  await succeed(...paper, '--figure', 'a.png', '--dpi', '200', '--black-and-white');
  const png = read('a.png', null);
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([700, 7874]);
  const context = createCanvas(700, 1400).getContext('2d');
  context.drawImage(await loadImage(png), 0, 0);
  const { data } = context.getImageData(0, 0, 700, 1400);
  expect(data.findIndex((red, i) => i % 4 === 0 && red !== data[i + 2])).toBe(-1);
});

test('the plan sets the figure, a flag overrides it, and each panel can be a file', async () => {
  const figure = `figure:
  width: 89 mm
  panels: [phase, match]
  xRange: [0.8 GHz, 1 GHz]
  yRange: { phase: [88, 92] }
  yLabel: { match: Level }
  labels: [Mine, Theory]
  split: true`;
  const { succeed, texts, cwd } = place({ 'plan.yaml': loadPlan(PLAN).text + figure });
  await succeed(
    'compare',
    'unit.s4p',
    '--plan',
    'plan.yaml',
    '--figure',
    'f.svg',
    '--y-range',
    'match=-30:-10',
  );
  expect(fs.readdirSync(cwd).filter((name) => name.endsWith('.svg'))).toEqual([
    'f-match.svg',
    'f-phase.svg',
  ]);
  expect(texts('f-phase.svg')).toEqual(
    expect.arrayContaining(['Mine', 'Theory', '0.80', '1.00', '88.0', '92.0']),
  );
  expect(texts('f-match.svg')).toEqual(expect.arrayContaining(['Level', '−30', '−10']));
  expect(texts('f-match.svg')).not.toContain('0');
});

test('design draws the curves and the board of a plan', async () => {
  const { succeed, texts } = place();
  await succeed(
    'design',
    '--plan',
    PLAN,
    '--figure',
    'a.svg',
    '--panel',
    'impedances,coupling,board',
  );
  expect(texts('a.svg')).toEqual(
    expect.arrayContaining(['173 Ω', '5.83, half power', 'L1 = 44.5', 'G2 = 1']),
  );
});

test("a diagnosis marks its cause on the board, and shows the reference's trace", async () => {
  const { succeed, texts, read } = place();
  const [fault, nominal] = ['faults/prototype-0p9-1p8_L1-42p5', 'prototype-0p9-1p8'].map((name) =>
    path.join(ROOT, `measurements/${name}_em-simulated.s4p`),
  );
  await succeed('diagnose', fault, '--plan', PLAN, '--reference', nominal, '--out', '.');
  expect(texts('diagnosis.svg')).toContain('Reference (simulated)');
  expect(read('diagnosis.svg')).toMatch(
    /bold[^>]*#a50f15">L1 = 44.5<[^]*Likely: L1 \(stub length\) is 42\./,
  );
});

test('compare prints a short table, and every result on request', async () => {
  const { succeed } = place();
  const short = await succeed('compare', 'unit.s4p', '--plan', PLAN);
  expect(short.split('\n').length).toBeLessThan(25);
  expect(short).toMatch(/Bandwidth .*26\.9\d %[^]*Band 2 \(1.8 GHz\): Centre/);
  expect(await succeed('compare', 'unit.s4p', '--plan', PLAN, '--details')).toMatch(
    /Worst in band[^]*From the model/,
  );
});

test.each([
  ['plot unit.s4p --as tdr --out a.png', /S11 is not drawn as tdr: .*starts at 300 MHz/],
  ['plot unit.s4p --term S21 --as vswr --out a.png', /for a reflection/],
  ['plot echo.s1p --term S21 --out a.png', /only 1 port/],
  ['plot unit.s4p --term X --out a.png', /such as S21/],
  ['plot unit.s4p --out a.jpg', /ends in .png/],
  ['plot unit.s4p --out a.png --marker 5GHz', /marker at 5 GHz lies outside/],
  ['plot unit.s4p --out a.png --width 3.5', /--width .*such as 3.5in/],
  ['plot unit.s4p --out a.png --width 3.5in --figure-height 1in', /too small for 4 panels/],
  ['plot unit.s4p --out a.png --x-range 5GHz:6GHz', /outside the data/],
  ['plot unit.s4p --out a.png --y-range 0', /--y-range .*such as -40:0/],
  ['plot unit.s4p --out a.png --y-range z=0:1', /no panel "z". Its panels are port1, /],
  ['plot A=table.csv --out table.csv', /is an input/],
  ['plot unit.s4p --out table.csv', /not a report that vna-compare wrote/],
  [`compare unit.s4p --plan ${PLAN} --width 3.5in`, /need --figure/],
  ['design --f1 1G --f2 2G --coupling 10 --figure a.pdf --panel board', /needs --eps-r/],
])('%s is refused', async (line, message) => {
  const { cwd } = place({ 'table.csv': 'Frequency (Hz),S11 (dB)\n1e9,-3\n2e9,-4\n' });
  const { status, stderr } = await cli(line.split(' '), { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(fs.readdirSync(cwd)).toHaveLength(3);
});
