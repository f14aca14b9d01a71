import fs from 'node:fs';
import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/io/networks.js';
import { seededRandom } from '../../src/network/random.js';
import { benchProcess } from '../support/bench.js';
import { board, liveBench } from './page.js';

const verdicts = ({ units }) => units.map(({ name, verdict }) => `${name} ${verdict}`).sort();

test('a day at the bench', { timeout: 400_000 }, async () => {
  const { page, sees, click, rest, ink, picture, saved, scan, simulator, bench, args, tested } =
    await liveBench();
  await sees(
    'header',
    /Live.*E5071A.*socket at 127.*Correction on.*300 MHz to 2.7 GHz, 801 points, IF 1 kHz/s,
  );
  await sees(
    '#readout',
    /SIMULATED.*PASS.*0\.9090 GHz.*Shift ± 6.00 %\+1\.00 %margin \+5\.00 %Width ≥ 20.00 %/s,
  );

  await page.fill('#operator', 'Line 2');
  await page.fill('#notes', 'first <i>article</i>');
  await page.setInputFiles('#photo', {
    name: 'a.png',
    mimeType: 'image/png',
    buffer: createCanvas(8, 8).toBuffer('image/png'),
  });
  await page.focus('#serial');
  await scan('SN-001', /PASS.*SN-001, attempt 1: saved/);
  simulator.setDevice(board(0.08));
  await scan('SN-002', /FAIL.*SN-002.*shift/s);
  simulator.setDevice(board(-0.01));
  await scan('<b>&3', /PASS.*<b>&3/);
  await sees('#yield', 'Yield 66.6 %: 2 of 3');

  // A repeated serial number asks, and scanning it once more is no answer.
  simulator.setDevice(board(0.02));
  for (let time = 0; time < 2; time++)
    await scan('sn-002', /Measured before.*SN-002, attempt 1: ✗\sFAIL/);
  await sees('#yield', '2 of 3');
  await scan('', /PASS.*sn-002, attempt 2/);
  await sees('#yield', 'Yield 100.0 %: 3 of 3, 2 at first pass');

  await sees('#bands', /\+2\.00 %/);
  const alone = await ink('Coupling window');
  await page.getByRole('checkbox', { name: 'Plot SN-002 #1' }).check();
  await page.getByRole('checkbox', { name: 'Plot <b>&3' }).check();
  await sees('#legend', 'Live (simulated)IdealSN-002 #1 (simulated)<b>&3 (simulated)');
  expect(await ink('Coupling window')).toBeGreaterThan(alone + 100);
  await picture('bench');

  await page.fill('#search', 'FIRST line');
  await sees('#units', /^PlotUnitVerdictShiftWidthSN-001(?!.*(SN-|&3))/s);
  await page.fill('#search', '');
  expect(fs.readFileSync(await saved('Lot report'), 'utf8')).toContain('Yield 100.0 %: of 3');

  await click('SN-002 #1');
  await sees('#checks', /SN-002 #1: ✗\sFAIL.*Band 1 shiftFAIL\+8\.00 %± 6\.00 %−2\.00 %/s);
  await click('Back');
  await click('SN-001');
  expect(loadNetwork(await saved('Raw data')).network.terms).toEqual(new Array(16).fill('complex'));
  expect(fs.readFileSync(await saved('Report'), 'utf8')).toMatch(
    /PASS.*Line 2.*first &lt;i&gt;article/s,
  );
  await click('Retest');
  simulator.setDevice(board(0.015));
  await rest();
  await scan('', /SN-001, attempt 2: saved/);

  // The link goes, and comes back.
  simulator.inject([{ kind: 'silent' }]);
  simulator.dropLinks();
  await sees('header', /Link lost/);
  expect(await page.locator('#scope.stale #verdict').textContent()).not.toContain('PASS');
  await picture('lost');
  simulator.inject([]);
  await sees('#readout', /PASS.*\+1\.50 %/s);
  expect(await page.locator('.stale').count()).toBe(0);

  // So does the bench itself.
  await bench.stop();
  await sees('#problem', /does not answer/);
  await benchProcess([...args, '--port', new URL(bench.url).port]);
  await sees('#status', /Live/);
  await page.reload();
  await sees('#tray', /3 of 3.*sn-002 #2.*<b>&3.*SN-002 #1.*FAIL.*SN-001.*first <i>/s);
  expect(await page.inputValue('#operator')).toBe('Line 2');
  expect(verdicts(await tested())).toEqual(['<b>&3 pass', 'SN-001 pass', 'sn-002 pass']);
});

test('a mistyped unit is renamed, another is voided, and test agrees', async () => {
  const { page, sees, click, scan, simulator, folder, tested } = await liveBench();
  await scan('SN-1x', /PASS/);
  simulator.setDevice(board(0.08));
  await scan('SN-2', /FAIL/);
  const before = fs
    .readdirSync(folder)
    .map((name) => [name, fs.readFileSync(`${folder}/${name}`, 'utf8')]);

  await click('SN-1x');
  await click('Rename or void');
  await page.fill('#right-serial', 'SN-1');
  await click('Rename');
  await sees('#outcome', /Give a reason/);
  await page.fill('#reason', 'a slip');
  await click('Rename');
  await sees('#units', /SN-1x #1renamed to SN-1 on .*: a slipVOID/);

  await click('SN-2');
  await click('Rename or void');
  await page.fill('#reason', 'cable was loose');
  await click('Void this attempt');
  await sees('#yield', 'Yield 100.0 %: 1 of 1');

  const lot = await tested();
  expect(verdicts(lot)).toEqual(['SN-1 pass']);
  expect(lot.voided).toMatchObject([
    { name: 'SN-1x', renamedTo: 'SN-1', reason: 'a slip' },
    { name: 'SN-2', verdict: 'fail', reason: 'cable was loose' },
  ]);
  for (const [name, text] of before)
    expect(fs.readFileSync(`${folder}/${name}`, 'utf8')).toBe(text);
});

/** Keeps the page waiting for each measurement, until the function that it returns is called. */
async function holdMeasurements(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/measure', async (route) => (await released, route.continue()));
  return release;
}

test('a scan during a sweep is kept whole, and waits for another Enter', async () => {
  const { page, sees, rest, scan, tested } = await liveBench();
  const release = await holdMeasurements(page);
  await page.keyboard.type('FIRST-0122\nSEC');
  release();
  await sees('#outcome', /FIRST-0122, attempt 1: saved/);
  // This scanner ends with CR and LF.
  await page.keyboard.type('OND-0123\n\n');
  await sees('#prompt', /SECOND-0123 (is next|was not scanned)/);
  await rest();
  expect(verdicts(await tested())).toEqual(['FIRST-0122 pass']);
  await scan('', /SECOND-0123, attempt 1: saved/);

  const again = await holdMeasurements(page);
  for (const serial of ['B2', 'B3', 'B4']) await page.keyboard.type(`${serial}\n`).then(rest);
  await sees('#prompt', /^B3 was not measured. B4 is next/);
  again();
});

test('a scan reaches the serial field from a button, a list or a switch, and presses none', async () => {
  const { page, sees, click, scan, rest } = await liveBench();
  await click('Memory');
  await scan('A 1', /A 1, attempt 1: saved/);
  for (const [serial, selector] of [
    ['B', '#memory'],
    ['D', '#drag'],
    ['C', '#units input'],
  ]) {
    await page.focus(selector);
    await scan(`${serial}-1`, `${serial}-1, attempt 1: saved`);
  }
  await sees('#legend', /^Live \(simulated\)IdealMemory \(simulated\)$/);
  expect(await page.inputValue('#drag')).toBe('zoom');

  await page.focus('#notes');
  await page.keyboard.type('a note\n');
  await rest();
  expect([await page.inputValue('#notes'), await page.inputValue('#serial')]).toEqual([
    'a note',
    '',
  ]);

  // A shift begins with a name typed, and then a scan with no Enter between.
  await page.fill('#operator', 'Ann');
  await rest();
  await page.keyboard.type('UNIT-0030\n');
  await sees('#prompt', /"UNIT-0030" was scanned into another field/);
  expect(await page.inputValue('#operator')).toBe('Ann');
});

test(
  'a scanner at 5 to 50 ms a key, at seeded moments, saves only whole serial numbers',
  { timeout: 400_000 },
  async () => {
    const { page, sees, rest, folder, tested } = await liveBench();
    const random = seededRandom(16);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const targets = await Promise.all(
      [
        '#memory',
        '#zoom-in',
        '#serial',
        '#submit',
        '#notes',
        '#search',
        '#charts canvas',
        '#verdict',
      ].map((selector) => page.locator(selector).first().boundingBox()),
    );
    // A scanner does not wait for the page, so its keys are sent without waiting for an answer.
    const session = await page.context().newCDPSession(page);
    const send = (method, event) => void session.send(method, event).catch(() => undefined);
    const press = (key) => {
      send('Input.dispatchKeyEvent', {
        type: 'keyDown',
        key,
        text: key === 'Enter' ? '\r' : key,
        windowsVirtualKeyCode: key === 'Enter' ? 13 : 0,
      });
      send('Input.dispatchKeyEvent', { type: 'keyUp', key });
    };
    const clickOn = ({ x, y, width, height }) => {
      for (const type of ['mousePressed', 'mouseReleased'])
        send('Input.dispatchMouseEvent', {
          type,
          x: x + width / 2,
          y: y + height / 2,
          button: 'left',
          clickCount: 1,
        });
    };
    const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

    const scanned = Array.from({ length: 40 }, (_, k) => `UNIT-${1000 + 37 * k}`);
    for (const serial of scanned) {
      const [keyMs, clickAt] = [5 + 45 * random(), Math.floor(random() * 24)];
      if (random() < 0.6) clickOn(pick(targets.slice(2, 3)));
      for (const [k, key] of [...serial, 'Enter', ...(random() < 0.3 ? ['Enter'] : [])].entries()) {
        if (k === clickAt) clickOn(pick(targets));
        press(key);
        await wait(keyMs);
      }
      await wait(pick([0, 30, 150, 500]));
    }
    await rest();
    await sees('#outcome', /saved/);
    const names = (await tested()).units.map(({ name }) => name);
    expect(names.filter((name) => !scanned.includes(name))).toEqual([]);
    expect(names.length).toBeGreaterThan(5);
    expect(fs.readdirSync(folder).filter((name) => name.endsWith('.s4p'))).toHaveLength(
      names.length,
    );
  },
);

test.each([
  [1366, 768],
  [1920, 1080],
  [820, 1180],
])('at %ix%i, a failure and its cause are in view', async (width, height) => {
  const { page, sees, click, picture, scan, isAccessible } = await liveBench(
    { device: board(0.07, 15.3) },
    { width, height },
  );
  await scan('SN-0042', /FAIL/);
  await sees('#causes', /coupling 15\.3 dB at .*, window 14 to 15.*Band 2 shift/s);
  await picture(`failing-${width}`);
  for (const selector of ['#verdict', '#causes', '#outcome', '#serial', '#charts']) {
    const isWhole = await page.locator(selector).evaluate((node) => {
      const { top, bottom, right } = node.getBoundingClientRect();
      return (
        top >= 0 &&
        bottom <= innerHeight &&
        right <= innerWidth &&
        node.scrollHeight <= node.clientHeight + 1
      );
    });
    expect(isWhole, selector).toBe(true);
  }
  await isAccessible();
  if (width !== 1366) return;
  for (const name of ['SN-0042', 'Display', 'Analyzer', 'Diagnosis', 'Files']) {
    await click(name);
    await sees('#tabs [aria-pressed=true]', name.startsWith('SN') ? 'Checks' : name);
    await picture(`tab-${name}`);
    await isAccessible();
  }
});
