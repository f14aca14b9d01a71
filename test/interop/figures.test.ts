// Our figures, read by Poppler, and their numbers beside scikit-rf's.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/io/networks.js';
import { impedanceProfile } from '../../src/network/tdr.js';
import { crop } from '../../src/network/transform.js';
import { cli, ROOT, run, scratchFolder } from '../support/cli.js';
import { python, sharedFile } from '../support/interop.js';

const STEPPED = sharedFile('fixtures/microstrip/stepped_140.s2p');
const EM = path.join(ROOT, 'measurements/prototype-0p9-1p8_em-simulated.s4p');
const PLAN = ['--plan', 'prototype-0p9-1p8'];

test.each([
  [
    ['compare', EM, ...PLAN, '--width', '3.5in', '--figure', 'a.pdf'],
    252,
    /Simulated part[^]*Frequency \(GHz\)/,
  ],
  [['plot', STEPPED, '--width', '7.16in', '--out', 'a.pdf'], 515.52, /\|S21\|[^]*j0\.5/],
  [['test', EM, ...PLAN, '--pdf', 'a.pdf'], 595.28, /Coupling window: SIMULATED/],
])('%j is a vector PDF of its true size', async (args, points, words) => {
  const cwd = scratchFolder();
  await cli(args, { cwd });
  const poppler = async (program, ...rest) => (await run(program, rest, { cwd })).stdout;
  expect(Number(/Page size: +([\d.]+)/.exec(await poppler('pdfinfo', 'a.pdf'))[1])).toBe(points);
  expect((await poppler('pdfimages', '-list', 'a.pdf')).trim().split('\n')).toHaveLength(2);
  for (const font of (await poppler('pdffonts', 'a.pdf')).trim().split('\n').slice(2))
    expect(font).toMatch(/DejaVuSans.* yes +yes +yes /);
  expect(await poppler('pdftotext', 'a.pdf', '-')).toMatch(words);
  if (args[0] === 'test') return;
  const fonts = await poppler('pdftohtml', '-xml', '-zoom', '1', '-stdout', 'a.pdf');
  expect(new Set(fonts.match(/ size="\d+"/g))).toEqual(new Set([' size="8"']));
});

async function plotted(...args) {
  const cwd = scratchFolder();
  await cli(['plot', STEPPED, ...args, '--out', 'a.csv'], { cwd });
  const lines = fs.readFileSync(path.join(cwd, 'a.csv'), 'utf8').trim().split('\r\n');
  return lines.slice(1).map((line) => line.split(',').map(Number));
}

function at(rows, x) {
  const k = rows.findIndex(([own]) => own >= x);
  const [a, b] = [rows[k - 1], rows[k]];
  return a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0]);
}

test("group delay and TDR agree with scikit-rf's on the measured stepped line", async () => {
  const theirs = await python([path.join(ROOT, 'test/interop/peers/line.py'), STEPPED]);
  const delays = await plotted('--term', 'S21', '--as', 'delay');
  expect(delays).toHaveLength(10_000);
  expect(Math.max(...delays.map(([, ns], k) => Math.abs(ns - theirs.delayNs[k])))).toBeLessThan(
    1e-6,
  );

  const ohms = await plotted('--term', 'S11', '--as', 'tdr');
  const worst = Math.max(
    ...theirs.seconds.map((time, k) => Math.abs(at(ohms, time) - theirs.ohms[k])),
  );
  expect(worst).toBeLessThan(0.25);

  // At an effective permittivity of 3.36, a millimetre is 12.2 ps there and back; the connector adds about 80 ps.
  const atMm = (mm) => at(ohms, 80e-12 + mm * 12.2e-12);
  expect(Math.abs(atMm(25) - 50)).toBeLessThan(2);
  expect(atMm(60)).toBeLessThan(27);
  expect(atMm(80)).toBeGreaterThan(64);
});

test('without its lowest 50 MHz, the stepped line still shows its sections', () => {
  const { network } = loadNetwork(STEPPED);
  const [whole, cut] = [network, crop(network, 50e6, 10e9)].map((own) => {
    const { seconds, ohms } = impedanceProfile(own, 0);
    return Array.from(seconds, (time, k) => [time, ohms[k]]);
  });
  for (const time of [0.3e-9, 0.8e-9, 1.05e-9, 1.7e-9])
    expect(Math.abs(at(cut, time) - at(whole, time))).toBeLessThan(1);
});
