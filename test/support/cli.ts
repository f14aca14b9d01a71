import { execFile, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BIN = path.join(ROOT, 'dist/cli/main.js');

/** Runs a program to its end, whatever its exit status. */
export function run(program, args, options = {}) {
  return new Promise((resolve) => {
    const settings = { maxBuffer: 2 ** 28, ...options };
    const child = execFile(program, args, settings, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(options.input);
  });
}

/** Runs the built command line. */
export function cli(args, options = {}) {
  return run(process.execPath, [BIN, ...args], options);
}

/** A folder that lasts as long as the current test. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The command line as a child that `child.send('SIGINT')` interrupts, on any system. */
export function interruptible(args, options = {}) {
  const preload = new URL('./ctrl-c.js', import.meta.url).href;
  return spawn(process.execPath, ['--import', preload, BIN, ...args], {
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
    ...options,
  });
}
