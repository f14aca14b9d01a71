// Runs every benchmark in this folder, or those that are named: npm run bench -- lot
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const all = fs
  .readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.js') && !['run.js', 'timing.js'].includes(file));
const named = process.argv.slice(2).map((name) => `${name}.js`);
for (const file of named.length > 0 ? named : all) {
  console.log(`\n== ${file}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(file, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
