// Kills a bench with SIGKILL while it saves, again and again. For the tests and the benchmark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { loadPlan, testLot } from 'vna-compare';

const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const PLAN = 'prototype-0p9-1p8';

async function round(folder, name, random) {
  const child = spawn(process.execPath, [
    BIN,
    'bench',
    'sim',
    '--plan',
    PLAN,
    '--out',
    folder,
    '--port',
    '0',
    '--points',
    '201',
    '--json',
  ]);
  const ended = once(child, 'exit');
  const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
  // A save makes about a dozen changes in the folder; the kill follows a seeded one of the first few saves'.
  let changesLeft = 1 + Math.floor(random() * 36);
  const watcher = fs.watch(folder, () => --changesLeft === 0 && child.kill('SIGKILL'));
  const acknowledged = [];
  for (let unit = 0; unit < 1000; unit++) {
    const serial = `${name}-${unit}`;
    const response = await globalThis
      .fetch(`${url}measure`, { method: 'POST', body: JSON.stringify({ serial, notes: serial }) })
      .catch(() => null);
    if (response === null) break;
    if (response.ok) acknowledged.push(serial);
  }
  watcher.close();
  child.kill('SIGKILL');
  await ended;
  return acknowledged;
}

/** Each start resumes the folder that the last kill left. */
export async function killRuns(folder, rounds, random) {
  const acknowledged = [];
  for (let k = 0; k < rounds; k++) acknowledged.push(...(await round(folder, `K${k}`, random)));
  const { units } = await testLot([folder], loadPlan(PLAN));
  const notesOf = ({ file }) =>
    fs.existsSync(file.replace(/s4p$/, 'json')) &&
    JSON.parse(fs.readFileSync(file.replace(/s4p$/, 'json'))).notes;
  const whole = new Set(
    units
      .filter((unit) => unit.verdict !== 'error' && notesOf(unit) === unit.name)
      .map(({ name }) => name),
  );
  return {
    acknowledged: acknowledged.length,
    lost: acknowledged.filter((serial) => !whole.has(serial)),
    damaged: units
      .filter(({ verdict }) => verdict === 'error')
      .map(({ file }) => path.basename(file)),
    caughtMidSave:
      units.length -
      whole.size +
      fs.readdirSync(folder).filter((name) => name.endsWith('.tmp')).length,
  };
}
