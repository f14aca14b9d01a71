import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { loadNetwork } from '../../src/io/networks.js';
import { simulatorOn } from '../drivers/links/contract.js';
import { benchProcess } from '../support/bench.js';
import { cli, scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';

let browser;
beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});
afterAll(() => browser?.close());

const board =
  (stretch, couplingDb = 14.6) =>
  (hz) =>
    part({ hz, stretch, couplingDb });

async function open(url, viewport = { width: 1440, height: 860 }) {
  const page = await browser.newPage({ viewport });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'request',
    (request) =>
      /^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()) || problems.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  const sees = (selector, pattern) =>
    expect.poll(() => page.textContent(selector), { timeout: 40_000 }).toMatch(pattern);
  // SCREENSHOTS=folder keeps pictures of the run, for the docs.
  const picture = (name) =>
    process.env.SCREENSHOTS &&
    page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
  return { page, sees, picture };
}

/** How many pixels of the coupling panel are drawn on. */
const ink = (page) =>
  page
    .locator('#charts canvas')
    .nth(1)
    .evaluate(
      (canvas) =>
        canvas
          .getContext('2d')
          .getImageData(0, 0, canvas.width, canvas.height)
          .data.filter((value, i) => i % 4 === 1 && value < 200).length,
    );

test('a day at the bench', { timeout: 400_000 }, async () => {
  const folder = scratchFolder();
  const simulator = await simulatorOn(undefined, { device: board(0.01) });
  const args = [simulator.resource, '--out', folder, '--timeout', '2'];
  const bench = await benchProcess(args);
  const { page, sees, picture } = await open(bench.url);
  await sees('header', /Live.*E5071A.*socket at 127.*Correction on/s);
  await sees('#readout', /SIMULATED.*PASS.*0\.9090 GHz\+1\.00 %/s);
  await sees('#smith-title', 'SIMULATED');

  // Tuning.
  await page.click('#hold');
  simulator.setDevice(board(0.03));
  await sees('#bands', /\+3\.00 %/);
  await page.getByRole('button', { name: 'Band 1' }).click();
  await sees('#cursor-at', '900 MHz');
  await sees('#readings', /\|S31\|, dB−14\.6\d−14\.50−0\.1\d/);
  await page.locator('#cursor').press('End');
  await sees('#cursor-at', '1.125 GHz');
  await picture('zoomed');
  const withModel = await ink(page);
  await page.getByLabel('Model').uncheck();
  expect(await ink(page)).toBeLessThan(withModel);
  await page.getByLabel('Model').check();
  await page.click('#hold');
  await page.getByRole('button', { name: 'All' }).click();

  // A tray, by keyboard alone once the first field has the focus.
  const measure = async (serial, device, outcome) => {
    simulator.setDevice(device);
    await page.keyboard.type(`${serial}\n`);
    await sees('#outcome', outcome);
    expect(
      await page.evaluate(() => [document.activeElement.id, document.activeElement.value]),
    ).toEqual(['serial', '']);
  };
  await page.fill('#operator', 'Line 2');
  await page.fill('#notes', 'first <i>article</i>');
  await page.setInputFiles('#photo', {
    name: 'a.png',
    mimeType: 'image/png',
    buffer: createCanvas(8, 8).toBuffer('image/png'),
  });
  await page.focus('#serial');
  await measure('SN-001', board(0.01), /PASS.*SN-001, attempt 1: saved/);
  await measure('SN-002', board(0.08), /FAIL.*SN-002.*shift/s);
  await measure('<b>&3', board(-0.01), /PASS.*<b>&3/);
  await sees('#yield', 'Yield 66.6 %: 2 of 3');
  await page.getByRole('button', { name: 'Retest SN-002' }).click();
  await measure('', board(0.02), /PASS.*SN-002, attempt 2/);
  await sees('#yield', 'Yield 100.0 %: 3 of 3');
  await sees('#bands', /\+2\.00 %/);
  const alone = await ink(page);
  await page.getByRole('checkbox', { name: 'SN-002 #1' }).check();
  await expect.poll(() => ink(page), { timeout: 30_000 }).toBeGreaterThan(alone + 100);
  await picture('bench');

  const saved = async (name) => {
    const [download] = await Promise.all([
      page.waitForEvent('download', { timeout: 60_000 }),
      page.getByRole('button', { name, exact: true }).click(),
    ]);
    const file = path.join(scratchFolder(), download.suggestedFilename());
    await download.saveAs(file);
    return file;
  };
  expect(loadNetwork(await saved('.s4p SN-001')).network.terms).toEqual(
    new Array(16).fill('complex'),
  );
  expect(fs.readFileSync(await saved('Report SN-001'), 'utf8')).toMatch(
    /PASS.*Line 2.*first &lt;i&gt;article/s,
  );
  expect(fs.readFileSync(await saved('Lot report'), 'utf8')).toContain('Yield 100.0 %: of 3');

  // The link goes, and comes back.
  simulator.inject([{ kind: 'silent' }]);
  simulator.dropLinks();
  await sees('header', /Link lost/);
  expect(await page.locator('#scope.stale #verdict').textContent()).not.toContain('PASS');
  await picture('lost');
  simulator.inject([]);
  await sees('#readout', /PASS.*\+2\.00 %/s);
  expect(await page.locator('.stale').count()).toBe(0);

  // So does the bench itself.
  await bench.stop();
  await sees('#problem', /does not answer/);
  await benchProcess([...args, '--port', new URL(bench.url).port]);
  await sees('#status', /Live/);
  await page.reload();
  await sees('#tray', /3 of 3.*SN-002 #2.*<b>&3.*SN-002 #1.*FAIL.*SN-001.*first <i>/s);
  const { units } = JSON.parse(
    (await cli(['test', folder, '--plan', 'prototype-0p9-1p8', '--json'])).stdout,
  );
  expect(units.map(({ name, verdict }) => `${name} ${verdict}`).sort()).toEqual([
    '<b>&3 pass',
    'SN-001 pass',
    'SN-002 pass',
  ]);
});

test('with no analyzer, on a tablet, dropped files are compared', async () => {
  const { page, sees, picture } = await open((await benchProcess([])).url, {
    width: 820,
    height: 1180,
  });
  const drop = async (name, text) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await page.dispatchEvent('main', 'drop', { dataTransfer });
  };
  await sees('#status', 'No analyzer');
  await drop('em.s4p', fs.readFileSync('measurements/prototype-0p9-1p8_em-simulated.s4p', 'utf8'));
  await sees('#readout', /em.s4p, SIMULATED.*FAIL.*−4\.35 %25\.96 %/s);
  await picture('tablet');
  await drop('cut.s4p', writeTouchstone(part()).slice(0, 9000));
  await sees('#outcome', /cut.s4p:\d+.*cut short/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(820);
});
