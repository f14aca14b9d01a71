// `deembed` on 8001 points, beside scikit-rf. The data is that of ../shared/fixtures, cut to 8001 points.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadNetwork, saveNetwork } from '../dist/src/index.js';
import { crop } from '../dist/src/network/transform.js';
import { medians, ours, peer, ratio, show } from './timing.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
try {
  const [thru, board] = ['thru_100.s2p', 'stepped_140.s2p'].map((name) => {
    const source = new URL(`../../shared/fixtures/microstrip/${name}`, import.meta.url);
    const file = path.join(folder, name);
    saveNetwork(file, crop(loadNetwork(fileURLToPath(source)).network, 1e6, 8001e6), {
      replace: false,
    });
    return file;
  });
  const out = path.join(folder, 'out.s2p');
  const [own, theirs] = medians(
    5,
    ours('deembed', board, '--thru', thru, '--out', out, '--force'),
    peer('split_thru.py', board, thru, path.join(folder, 'theirs')),
  );
  console.log(`8001 points: ${show(own)}; scikit-rf ${show(theirs)}; ratio ${ratio(own, theirs)}`);
} finally {
  fs.rmSync(folder, { recursive: true });
}
