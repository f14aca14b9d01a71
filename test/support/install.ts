import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { ROOT, run } from './cli.js';

export async function succeed(program, args, cwd = undefined) {
  const { status, stdout, stderr } = await run(program, args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Packing builds the package, so it is done in a clone, clear of the other tests. */
export async function packed(folder) {
  const clone = path.join(folder, 'clone');
  await succeed('git', ['clone', '--quiet', ROOT, clone]);
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(clone, 'node_modules'));
  await succeed('npm', ['pack', '--pack-destination', folder], clone);
  const tarball = fs.readdirSync(folder).find((name) => name.endsWith('.tgz'));
  return { clone, tarball: path.join(folder, tarball) };
}

export async function install(source, cwd) {
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  await succeed('npm', ['install', '--prefer-offline', source], cwd);
}
