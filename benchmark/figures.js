// Whole processes: our figures beside the same ones by scikit-rf and matplotlib.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { medians, ours, peer, ratio, show } from './timing.js';

const PLAN = ['--plan', 'prototype-0p9-1p8'];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-bench-'));
const at = (name) => path.join(folder, name);

function beside(name, own, theirs) {
  const [a, b] = medians(9, own, theirs);
  console.log(`${name}: ${show(a)}; scikit-rf and matplotlib: ${show(b)}; ratio ${ratio(a, b)}`);
}

try {
  const unit = at('unit.s4p');
  ours('capture', 'sim', ...PLAN, '--points', '1601', '--out', unit)();
  ours('design', ...PLAN, '--out', at('ideal.s4p'))();
  beside(
    'compare --out',
    ours('compare', unit, ...PLAN, '--out', at('out')),
    peer('three_panels.py', unit, at('ideal.s4p'), at('peer.png')),
  );
  for (const format of ['png', 'pdf', 'svg']) {
    beside(
      `plot of four terms, as ${format}`,
      ours(
        'plot',
        unit,
        '--term',
        'S11,S21,S31,S41',
        '--width',
        '3.5in',
        '--out',
        at(`ours.${format}`),
      ),
      peer('four_terms.py', unit, at(`peer.${format}`)),
    );
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
