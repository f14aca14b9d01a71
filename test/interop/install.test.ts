// The package as users get it: outside the checkout, on a machine with no fonts.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.js';
import { install, packed, succeed } from '../support/install.js';

const NO_FONTS = [
  '--mount',
  'sh',
  '-c',
  'for d in /usr/share/fonts /usr/local/share/fonts /etc/fonts; do [ ! -d $d ] || mount -t tmpfs none $d || exit; done; exec "$@"',
  '-',
];

test.each([
  ['npm pack', async (folder) => (await packed(folder)).tarball],
  ['a git URL', async () => `git+${pathToFileURL(ROOT).href}`],
])(
  'installed from %s, it captures and writes a report with its text',
  { timeout: 600_000 },
  async (_, source) => {
    const cwd = scratchFolder();
    await install(await source(scratchFolder()), cwd);
    const tool = (...args) =>
      succeed(
        'unshare',
        [...NO_FONTS, 'node_modules/.bin/vna-compare', ...args, '--plan', 'prototype-0p9-1p8'],
        cwd,
      );
    await tool('capture', 'sim', '--out', 'unit.s4p');
    await tool('compare', 'unit.s4p', '--out', 'report');

    // The title is the only ink in the top strip of the figure.
    const context = createCanvas(1000, 60).getContext('2d');
    context.drawImage(await loadImage(fs.readFileSync(path.join(cwd, 'report/figure.png'))), 0, 0);
    expect(
      context.getImageData(0, 0, 1000, 60).data.filter((value) => value < 128).length,
    ).toBeGreaterThan(3000);
    const imports =
      "for (const name of ['', '/touchstone', '/scpi', '/rpc']) await import('vna-compare' + name)";
    await succeed(process.execPath, ['--input-type=module', '-e', imports], cwd);
  },
);
