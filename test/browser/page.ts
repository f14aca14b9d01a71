import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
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

const AXE = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const WAIT = { timeout: 60_000 };

export const board =
  (stretch, couplingDb = 14.6) =>
  (hz) =>
    part({ hz, stretch, couplingDb });

export async function open(url, viewport = { width: 1366, height: 768 }) {
  const page = await browser.newPage({ viewport });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.stack));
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
  return {
    page,
    sees: (selector, pattern) =>
      expect.poll(() => page.textContent(selector), WAIT).toMatch(pattern),
    click: (name) => page.getByRole('button', { name, exact: true }).click(),
    /** Longer than any pause within a scan. */
    rest: () => page.waitForTimeout(500),
    /** Of a panel: the ends of its two axes. */
    ranges: async (title) =>
      (await page.getByRole('img', { name: title }).getAttribute('data-ranges'))
        .split(',')
        .map(Number),
    /** How many pixels of a panel are drawn on. */
    ink: (title) =>
      page.getByRole('img', { name: title }).evaluate(
        (canvas) =>
          canvas
            .getContext('2d')
            .getImageData(0, 0, canvas.width, canvas.height)
            .data.filter((value, i) => i % 4 === 2 && value < 190).length,
      ),
    // SCREENSHOTS=folder keeps pictures of the run, for the docs.
    picture: (name) =>
      process.env.SCREENSHOTS &&
      page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) }),
    async saved(name) {
      const [download] = await Promise.all([
        page.waitForEvent('download', WAIT),
        page.getByRole('button', { name, exact: true }).click(),
      ]);
      const file = path.join(scratchFolder(), download.suggestedFilename());
      await download.saveAs(file);
      return file;
    },
    async drop(files) {
      const dataTransfer = await page.evaluateHandle((entries) => {
        const transfer = new DataTransfer();
        for (const [name, text] of entries) transfer.items.add(new File([text], name));
        return transfer;
      }, Object.entries(files));
      await page.dispatchEvent('main', 'drop', { dataTransfer });
    },
    async isAccessible() {
      await page.evaluate(AXE);
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
      expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`)).toEqual(
        [],
      );
    },
  };
}

/** A bench on a simulator of the test's own, with its page open and live. */
export async function liveBench(simulation = {}, viewport = undefined) {
  const folder = scratchFolder();
  const simulator = await simulatorOn(undefined, { device: board(0.01), ...simulation });
  const args = [simulator.resource, '--out', folder, '--timeout', '5'];
  const bench = await benchProcess(args);
  const tab = await open(bench.url, viewport);
  await tab.sees('#verdict', /Live, SIMULATED/);
  await tab.sees('#yield', /units/);
  await tab.rest();
  const scan = async (serial, outcome) => {
    await tab.page.keyboard.type(`${serial}\n`);
    await tab.sees('#outcome', outcome);
    await tab.rest();
  };
  const tested = async (plan = 'prototype-0p9-1p8') =>
    JSON.parse((await cli(['test', folder, '--plan', plan, '--json'])).stdout);
  return { ...tab, folder, simulator, bench, args, scan, tested };
}
