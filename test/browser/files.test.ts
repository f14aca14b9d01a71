import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { loadPlan } from '../../src/io/plans.js';
import { reorderPorts } from '../../src/network/transform.js';
import { benchProcess } from '../support/bench.js';
import { scratchFolder } from '../support/cli.js';
import { sharedFile } from '../support/interop.js';
import { part } from '../support/parts.js';
import { open } from './page.js';

const EM = fs.readFileSync('measurements/prototype-0p9-1p8_em-simulated.s4p', 'utf8');

test('with no analyzer and no plan, files are dropped, a plan is guessed and edited, and reports are saved', async () => {
  const { page, sees, click, drop, picture, saved, isAccessible } = await open(
    (await benchProcess([], null)).url,
  );
  await expect
    .poll(() => page.getByRole('heading', { name: 'Drop a measurement here' }).isVisible())
    .toBe(true);
  await picture('welcome');
  await isAccessible();

  const pairs = [2, 3, 4].map((port) => [
    `mine_P1P${port}.s2p`,
    writeTouchstone(reorderPorts(part({ stretch: 0.02 }), [1, port])),
  ]);
  await drop(Object.fromEntries(pairs));
  await sees('#verdict', /mine \(3 files\)No verdict/);
  await sees('#plan-title', /a guess/);
  const guess = await page.inputValue('#plan-text');
  expect(guess).toMatch(/type: dual-band, f1: 9[12]\d MHz/);

  const edited = guess.replace(/f1: .*?, f2: .*?,/, 'f1: 900 MHz, f2: 1.8 GHz,');
  await page.fill('#plan-text', edited.replace('part:', 'prat:'));
  await sees(
    '#plan-problem',
    /^Line 4: prat is not a known key. The nearest is "part".*still in use/,
  );
  await sees('#backdrop mark', /^prat:/);
  await picture('editor');
  await isAccessible();
  await page.fill('#plan-text', `${edited}\nlimits: { maxShiftPercent: 1 }`);
  await sees('#readout', /FAIL.*Band 1 shift: (1\.9|2\.0)/s);
  expect(fs.readFileSync(await saved('Save plan'), 'utf8')).toContain('maxShiftPercent: 1 }');

  await drop({
    'plan.yaml': loadPlan('prototype-0p9-1p8').text,
    'em.s4p': EM,
    'cut.s4p': EM.slice(0, 9000),
  });
  // Its upper band misses the 6 % limit by 0.02, which is less than the gain in its data leaves open.
  await sees('#readout', /em.s4p, SIMULATED.*INCONCLUSIVE.*−4\.35 %.*25\.96 %/s);
  await sees('#dropped', /cut.s4p:\d+.*cut short/);
  await sees('#legend', /em.s4p \(simulated\)Idealmine/);
  expect(fs.readFileSync(await saved('Report'), 'utf8')).toMatch(
    /em.s4p against 15 dB coupler.*INCONCLUSIVE/s,
  );
  await page.selectOption('#figure-format', 'svg');
  expect(fs.readFileSync(await saved('Paper figure'), 'utf8')).toMatch(
    /width="252pt".*mine \(3 files\)/s,
  );

  for (const name of ['em.s4p', 'cut.s4p']) await click(`Remove ${name}`);
  await sees('#readout', /mine.*PASS/s);
  await click('Remove mine (3 files)');
  await expect.poll(() => page.locator('#welcome').isVisible()).toBe(true);
});

test('a measured hybrid, dropped as its pairs on a tablet, is recognised', async () => {
  const { page, sees, drop, picture } = await open((await benchProcess([], null)).url, {
    width: 820,
    height: 1180,
  });
  const names = ['P1P2', 'P1P3', 'P1P4', 'P2P3'].map((pair) => `hybrid-2g45_measured_${pair}.s2p`);
  await drop(
    Object.fromEntries(
      names.map((name) => [
        name,
        fs.readFileSync(sharedFile(`touchstone/couplers/${name}`), 'latin1'),
      ]),
    ),
  );
  await sees('#bands', /2\.[3-5]\d+ GHz/);
  expect(await page.inputValue('#plan-text')).toContain('branch-line');
  await picture('tablet');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(820);
});

test('a folder of format version 1 opens whole', async () => {
  const folder = scratchFolder();
  fs.cpSync('test/fixtures/bench-version-1', folder, { recursive: true });
  const { sees, click, saved } = await open(
    (await benchProcess(['--out', folder], `${folder}/plan-a5dcd5f58303.yaml`)).url,
  );
  await sees('#units', /A1Line 2; first article\?\sINCONCLUSIVE/);
  await click('A1');
  await sees('#check-table', /Band 1 passband/);
  expect(fs.readFileSync(await saved('Report'), 'utf8')).toContain('first article');
});

test('one dropped file becomes the model of another', async () => {
  const { page, sees, drop } = await open((await benchProcess([], null)).url);
  await drop({
    'design.s4p': writeTouchstone(part()),
    'built.s4p': writeTouchstone(part({ stretch: 0.02 })),
  });
  await sees('#plan-title', /a guess/);
  await page.getByRole('button', { name: 'Use design.s4p as the model' }).click();
  await expect
    .poll(() => page.inputValue('#plan-text'), { timeout: 20_000 })
    .toMatch(/type: file\s+path: design\.s4p/);
});
