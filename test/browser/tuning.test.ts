import fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/io/networks.js';
import { boardDevice } from '../../src/model/board.js';
import { loadPlan } from '../../src/io/plans.js';
import { benchProcess } from '../support/bench.js';
import { cli, scratchFolder } from '../support/cli.js';
import { board, liveBench, open } from './page.js';

const MATCH = 'Match and isolation';
const near = (value, digits = 0) => expect.closeTo(value, digits);

test('the wheel and a drag zoom and pan, and the vertical scale can be set', async () => {
  const { page, click, ranges } = await liveBench();
  const { x, y, width, height } = await page.getByRole('img', { name: MATCH }).boundingBox();
  const at = (across, down) => [x + across * width, y + down * height];
  const drag = async (from, to) => {
    await page.mouse.move(...at(...from));
    await page.mouse.down();
    await page.mouse.move(...at(...to), { steps: 3 });
    await page.mouse.up();
  };
  const spans = async (title = MATCH) => {
    const [low, high, bottom, top] = await ranges(title);
    return [(high - low) / 1e6, top - bottom];
  };
  expect(await ranges(MATCH)).toEqual([0.3e9, 2.7e9, -50, 0]);

  await page.mouse.move(...at(0.6, 0.5));
  await page.mouse.wheel(0, -100);
  await expect.poll(spans).toEqual([near(2400 / 1.2), 50]);
  await page.mouse.move(...at(0.05, 0.5));
  await page.mouse.wheel(0, 100);
  await expect.poll(spans).toEqual([near(2000), near(60)]);

  await drag([0.4, 0.3], [0.6, 0.6]);
  const [boxed, [start]] = [await spans(), await ranges(MATCH)];
  expect(boxed[0]).toBeLessThan(600);
  expect(boxed[1]).toBeLessThan(30);
  expect((await spans('Phase difference'))[0]).toBe(boxed[0]);
  await page.selectOption('#drag', 'pan');
  await drag([0.7, 0.5], [0.4, 0.5]);
  expect(await spans()).toEqual(boxed.map((span) => near(span)));
  expect((await ranges(MATCH))[0]).toBeGreaterThan(start + 0.25e6 * boxed[0]);

  await click('All');
  await click('Display');
  await page.getByLabel(`Bottom of ${MATCH}`).fill('-80');
  await page.keyboard.press('Tab');
  await expect.poll(() => ranges(MATCH)).toEqual([0.3e9, 2.7e9, -80, 0]);
});

test('markers, any term in any form, memory, pause, and saving the view', async () => {
  const { page, sees, click, picture, saved, simulator } = await liveBench({
    device: board(0),
  });
  // At its design frequency the part is matched, and the model's coupling is 14.5 dB.
  await sees(
    '#readings',
    /\|S31\|PhaseS11 impedance.*−14\.60 dB90\.0°50\.0 [+−] j0\.0 Ω.*model.*−14\.50 dB.*less model.*−0\.10 dB/s,
  );
  await click('Band 2');
  await click('Add marker');
  await page.getByLabel('Where M2 lies').fill('1.9');
  await page.keyboard.press('Enter');
  await sees('#readings', /less M1: 1 GHz/);
  await page.selectOption('#searched', '|S31|');
  await click('Peak');
  await sees('#readings', /less M1: 900 MHz.*?dB0\.00 dB/s);
  await click('All');
  await page.selectOption('#searched', '|S21|');
  await click('Null');
  // Half-way between the bands, the stubs short the line.
  await expect.poll(() => page.getByLabel('Where M2 lies').inputValue()).toBe('1.35 GHz');

  await click('Display');
  for (const [form, term] of [
    ['delay', 'S43'],
    ['vswr', 'S44'],
    ['tdr', 'S11'],
  ]) {
    await page.selectOption('#form', form);
    await page.selectOption('#term', term);
    await click('Add panel');
  }
  await sees('#readings', /S43 group delayS44 VSWR.* ns1\.00/s);
  await sees('#not-drawn', /S11 is not drawn as tdr: .*starts at 300 MHz/);
  await click('Remove TDR of S11');
  await picture('panels');
  simulator.setDevice(board(0, 10));
  await sees('#readings', /−10\.00 dB/);
  const smithColumns = async () =>
    fs
      .readFileSync(await saved('Save CSV'), 'utf8')
      .split('\r\n')[0]
      .match(/(Live|Ideal)[^,]*: S11 [^,]*/g).length;
  const withModel = await smithColumns();
  await page.getByLabel('Model', { exact: true }).uncheck();
  await sees('#legend', /^Live \(simulated\)$/);
  expect(await smithColumns()).toBe(withModel / 2);

  await click('Memory');
  simulator.setDevice(board(0, 10.5));
  await click('Live − memory');
  await sees('#readings', /M1.*?−0\.50 dB/s);
  await picture('memory');
  await click('Live − memory');

  await click('Pause');
  await sees('#verdict', /Paused/);
  simulator.setDevice(board(0, 12));
  const [heading, ...rows] = fs
    .readFileSync(await saved('Save CSV'), 'utf8')
    .split('\r\n')
    .map((line) => line.split(','));
  const atDesign = rows.find(([hz]) => hz === '900000000');
  const levels = ['Live', 'Memory'].map((name) =>
    Number(atDesign[heading.indexOf(`${name} (simulated): |S31| (dB)`)]),
  );
  expect(levels).toEqual([near(-10.5, 2), near(-10, 2)]);
  const image = await saved('Save image');
  expect(fs.readFileSync(image).readUInt32BE(16)).toBe(2400);
  if (process.env.SCREENSHOTS) fs.copyFileSync(image, `${process.env.SCREENSHOTS}/view.png`);
  await sees('#readings', /−10\.50 dB/);
  await click('Pause');
  await sees('#readings', /−12\.00 dB/);
});

test("the sweep can be changed, and a unit still gets the plan's", async () => {
  const { page, sees, click, scan, rest, folder } = await liveBench();
  await click('Analyzer');
  await page.getByLabel('Start', { exact: true }).fill('3 GHz');
  await click('Apply');
  await sees('#outcome', /must start below its stop/);
  for (const [label, text] of Object.entries({
    Start: '600 MHz',
    Points: '201',
    'IF bandwidth': '10k',
    Averages: '2',
  }))
    await page.getByLabel(label, { exact: true }).fill(text);
  await click('Apply');
  await sees(
    '#swept',
    "600 MHz to 2.7 GHz, 201 points, IF 10 kHz, 2 averages (⚠ not the plan's sweep)",
  );
  await rest();
  await scan('A', /PASS/);
  expect(loadNetwork(`${folder}/A.1.s4p`).network.comments.join('\n')).toMatch(
    /300000000 to 2700000000 Hz, 801 points\nIF bandwidth: 1000 Hz\n.*\nAverages: 1/,
  );
  await sees('#swept', /201 points/);
  await click("Plan's sweep");
  await sees('#swept', /801 points, IF 1 kHz$/);
});

test('coupons are measured from the page, and their fixture goes on and off', async () => {
  const folder = scratchFolder();
  const { page, sees, click, rest, picture } = await open(
    (await benchProcess(['sim', '--launches', '--out', folder])).url,
  );
  await sees('#verdict', /Live/);
  await click('Checks');
  await sees('#warnings', /launches/);
  await click('Analyzer');
  await page.fill('#extra-length', '25 mm');
  for (const kind of ['thru', 'line', 'short']) {
    await click(`Measure ${kind}`);
    await sees('#coupons', `coupons/${kind}`);
  }
  await click('Use these coupons');
  await sees('#notices', /Give --plan .*yaml to test/);
  await sees('#readout', /PASS/);
  await picture('coupons');
  await click('Remove fixture');
  await sees('#readout', /No verdict.*The fixture is left in the data/s);

  // A unit is judged with the fixture removed, whatever the screen shows.
  await rest();
  await page.keyboard.type('A\n');
  await sees('#outcome', /PASS/);
  const [, plan] = /--plan (\S+)/.exec(await page.textContent('#notices'));
  expect(fs.readFileSync(plan, 'utf8')).toMatch(/thru: coupons\/thru.1.s2p, lines:.*25 mm/);
  const lot = JSON.parse((await cli(['test', folder, '--plan', plan, '--json'])).stdout);
  expect([lot.verdict, lot.warnings.map(({ code }) => code)]).toEqual([
    'pass',
    expect.not.arrayContaining(['files-skipped']),
  ]);
  await click('Remove fixture');
  await sees('#readout', /PASS/);
});

test('a diagnosis of the live trace names the fault, while the display goes on', async () => {
  const { board: drawn } = loadPlan('prototype-0p9-1p8');
  const { page, sees, click, picture } = await liveBench({
    device: boardDevice({ ...drawn, L1: 41 }, 50),
  });
  await click('Diagnosis');
  await page.evaluate(() => {
    globalThis.framesWhileWaiting = 0;
    const count = () =>
      (globalThis.framesWhileWaiting += Number(document.getElementById('diagnose').disabled));
    new MutationObserver(count).observe(document.body, { attributeFilter: ['data-frames'] });
  });
  await click('Diagnose');
  await sees('#advice', /L1 \(stub length\) is 4(1\.0|0\.9).*not 44\.5 mm.*What to change/s);
  expect(await page.evaluate(() => globalThis.framesWhileWaiting)).toBeGreaterThan(2);
  await picture('diagnosis');
});
