// What certificates cost: one against judging its unit, by the number of rows, and for a tray. The first is timed beside matplotlib.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { medians, ours, peer, ratio, show } from './timing.js';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const PLAN = ['--plan', 'prototype-0p9-1p8'];
const TRAY = 200;
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'certificates-'));
const at = (...names) => path.join(folder, ...names);
const printed = (...args) =>
  execFileSync(process.execPath, [MAIN, ...args], { stdio: 'pipe', maxBuffer: 2 ** 28 });

printed('simulate-lot', ...PLAN, '--count', String(TRAY), '--defects', '0', '--out', at('lot'));
const unit = at(
  'lot',
  fs.readdirSync(at('lot')).find((name) => name.endsWith('.s4p')),
);
fs.writeFileSync(at('one.json'), printed('test', unit, ...PLAN, '--json'));
const [judged, one, drawn] = medians(
  5,
  ours('test', unit, ...PLAN),
  ours('test', unit, ...PLAN, '--pdf', at('one.pdf')),
  peer('certificate.py', at('one.json'), folder),
);
console.log(
  `Judging one unit: ${show(judged)}. With its certificate: ${show(one)}, ${ratio(one, judged)} times that. matplotlib: ${show(drawn)}.`,
);

for (const rows of [100, 400, 1600]) {
  const lines = Array.from(
    { length: rows },
    (_, k) => `  - { term: S21, range: [850 MHz, 950 MHz], min: ${-3 - k / 100} }`,
  );
  fs.writeFileSync(at('rows.yaml'), `part: any\nlimitLines:\n${lines.join('\n')}\n`);
  const test = ['test', unit, '--plan', at('rows.yaml')];
  const [without, withPdf] = medians(3, ours(...test), ours(...test, '--pdf', at('rows.pdf')));
  console.log(
    `${rows} rows: the certificate adds ${show({ seconds: withPdf.seconds - without.seconds })}.`,
  );
}

const [each, bound] = medians(
  1,
  ours('test', at('lot'), ...PLAN, '--out', at('out'), '--pdf'),
  ours('test', at('lot'), ...PLAN, '--pdf', at('all.pdf')),
);
console.log(
  `${TRAY} certificates and the lot report: ${show(each)}, ${ratio(each, judged)} times judging one. As one PDF: ${show(bound)}, ${ratio(bound, judged)} times.`,
);
fs.rmSync(folder, { recursive: true });
