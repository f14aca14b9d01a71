// From the standards to a four-port, over a pseudo-terminal, with the raw readings of a real NanoVNA V2.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { networkDevice } from '../../drivers/simulator/impairments.js';
import { serveSerial } from '../../drivers/simulator/links/serial.js';
import { loadNetwork } from '../../src/io/networks.js';
import { valueAt } from '../../src/network/network.js';
import { simulate } from '../drivers/bench.js';
import { guided, wiringIn } from '../drivers/running.js';
import { scratchFolder } from '../support/cli.js';
import { sharedFile } from '../support/interop.js';

test('a simulated V2 that plays the raw files is calibrated and captured, and gives the reference values', async () => {
  const simulator = await simulate({
    ...{ model: 'NanoVNA-V2', setup: [], variants: ['ideal-hardware'] },
    serve: (endpoint) => serveSerial(endpoint),
  });
  const play = (name) =>
    simulator.setDevice(
      networkDevice(loadNetwork(sharedFile(`fixtures/nanovna/${name}.s2p`)).network),
    );
  const cwd = scratchFolder();
  const plan =
    'model: { type: branch-line, f0: 1.5 GHz }\nsweep: { start: 0.1 GHz, stop: 2.3 GHz, points: 1101 }\n';
  fs.writeFileSync(path.join(cwd, 'plan.yaml'), plan);
  const flags = [simulator.resource, '--plan', 'plan.yaml', '--out'];

  const attach = (step) =>
    play(`cal_${/the (short|open|load|thru)/.exec(step)[1].replace('load', 'match')}_raw`);
  const calibration = await guided(['calibrate', '--instrument', ...flags, 'cal'], attach, { cwd });
  expect(calibration.status, calibration.stderr).toBe(0);
  const connect = (step) =>
    play(`dut_raw_${[2, 1].map((on) => wiringIn(step).indexOf(on) + 1).join('')}`);
  const capture = await guided(['capture', ...flags, 'hybrid.s4p'], connect, { cwd });
  expect([capture.status, capture.steps.length], capture.stderr).toEqual([0, 12]);

  const { network } = loadNetwork(path.join(cwd, 'hybrid.s4p'));
  const table = fs.readFileSync(sharedFile('fixtures/README.md'), 'utf8').replaceAll('−', '-');
  const errors = [...table.matchAll(/\| S([234])1 \|((?:[^|]*j \|){3})/g)].flatMap(
    ([, row, cells]) =>
      [...cells.matchAll(/(-?[\d.]+)([+-][\d.]+)j/g)].map(([, re, im], k) => {
        const got = valueAt(
          network,
          network.frequenciesHz.indexOf([1.1e9, 1.5e9, 1.9e9][k]),
          row - 1,
          0,
        );
        return Math.hypot(got.re - re, got.im - im);
      }),
  );
  expect(errors).toHaveLength(9);
  // The table has four decimals.
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});
