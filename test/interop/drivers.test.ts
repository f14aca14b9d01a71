// The simulated PNA and ZVA, read by drivers that we did not write.
import path from 'node:path';
import { expect, test } from 'vitest';
import { simulate, SWEEP, termAt } from '../drivers/bench.js';
import { ROOT } from '../support/cli.js';
import { python } from '../support/interop.js';

async function readBy(kind, model, setup) {
  const { resource } = await simulate({ model, sweep: SWEEP, setup });
  const seen = await python([
    path.join(ROOT, 'test/interop/peers/skrf_drivers.py'),
    kind,
    resource,
  ]);
  expect(parseInt(seen.error)).toBe(0);
  return seen;
}

function expectDevice({ hz, re, im }, { isTransposed }) {
  expect(hz.map(Math.round)).toEqual(Array.from({ length: 21 }, (_, i) => 1e9 + i * 5e7));
  const errors = re.flatMap((rows, point) =>
    rows.flatMap((row, i) =>
      row.map((value, j) => {
        const due = isTransposed ? termAt(hz[point], j, i) : termAt(hz[point], i, j);
        return Math.hypot(value - due.re, im[point][i][j] - due.im);
      }),
    ),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-10);
}

test("scikit-rf's PNA driver sweeps and reads the simulator", async () => {
  const { two, four } = await readBy('pna', 'N5242B', []);
  expectDevice(two, { isTransposed: false });
  // This version reads every size by columns. Keysight's help, and later versions, have rows beyond two ports.
  expectDevice(four, { isTransposed: true });
});

test("scikit-rf's ZVA driver reads the simulator", async () => {
  const { two, four } = await readBy('zva', 'ZVA8', [':CALC1:PAR:DEF:SGR 1,2,3,4']);
  // It asks for each trace by its name, and then files Sij under source i and receiver j.
  for (const network of [two, four]) expectDevice(network, { isTransposed: true });
});
