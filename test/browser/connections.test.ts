import { expect, test } from 'vitest';
import { wired } from '../../src/io/simulation.js';
import { wiringIn } from '../drivers/running.js';
import { board, liveBench } from './page.js';

test('a four-port on a two-port analyzer', { timeout: 200_000 }, async () => {
  const { page, sees, rest, picture, scan, simulator, isAccessible } = await liveBench({
    ports: 2,
  });
  await scan('SN-001', /Under way/);
  for (let step = 1; step <= 6; step++) {
    await sees('#connection', `SN-001: Connection ${step} of 6`);
    simulator.setDevice(wired(board(0.01), wiringIn(await page.textContent('#connection'))));
    await rest();
    if (step === 2) {
      await sees('#readout', /device ports 1 and 3/);
      await sees('#bands', /not judged/);
      await rest();
      await picture('connection');
      await isAccessible();
    }
    if (step === 3) {
      await page.reload();
      await sees('#connection', 'Connection 3 of 6');
      await rest();
    }
    await page.keyboard.press('Enter');
  }
  await sees('#outcome', /PASS.*SN-001, attempt 1: saved/);
  await expect.poll(() => page.isHidden('#connection')).toBe(true);
});
