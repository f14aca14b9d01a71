// Runs the released command lines with one build: a release's, to record, or today's, to test.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { parse } from 'yaml';
import { writeInputs } from './inputs.js';

/** Oldest first. Each has a folder here. */
export const RELEASES = ['08c8974', 'c63e6db'];

export const fileOf = (release, name) => new URL(`${release}/${name}`, import.meta.url);

export const recorded = (release, name) => parse(fs.readFileSync(fileOf(release, name), 'utf8'));

export function linesOf(release) {
  const lines = fs.readFileSync(fileOf(release, 'commands.txt'), 'utf8').split(/\r?\n/);
  return lines.filter((line) => /^[^#]/.test(line));
}

/** A release can also run the lines of those before it. */
export const linesUpTo = (release) =>
  RELEASES.slice(0, RELEASES.indexOf(release) + 1).flatMap(linesOf);

export const packageOf = (root) =>
  JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
export const binOf = (root) => path.join(root, packageOf(root).bin['vna-compare']);

/** These print their JSON, and then serve until they are stopped. */
const SERVERS = ['simulate', 'bench'];
const LONGEST_RUN_MS = 120_000;

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function runLine(root, line, cwd) {
  const [command, ...rest] = line.split(' ');
  const args = command === 'node' ? rest : [binOf(root), command, ...rest, '--json'];
  const child = spawn(process.execPath, args, { cwd, timeout: LONGEST_RUN_MS });
  // A guided capture waits for Enter before each connection.
  child.stdin.on('error', () => {}).end('\n'.repeat(20));
  let [stdout, stderr, isServing] = ['', '', false];
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  child.stdout.setEncoding('utf8').on('data', (text) => {
    stdout += text;
    const json = SERVERS.includes(command) ? parsed(stdout) : null;
    isServing = json !== null && !json.error;
    if (isServing) child.kill();
  });
  return new Promise((resolve) =>
    child.on('close', (code, signal) =>
      resolve({ status: isServing ? 'serves' : (code ?? signal), json: parsed(stdout), stderr }),
    ),
  );
}

function filesIn(folder, prefix = '') {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const name = prefix + entry.name;
    return entry.isDirectory() ? filesIn(path.join(folder, entry.name), `${name}/`) : name;
  });
}

/** By line: its exit status, its JSON, what it said on standard error, and the files that it made. */
export async function runLines(root, lines) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
  try {
    writeInputs(folder);
    fs.mkdirSync(path.join(folder, 'node_modules'));
    fs.symlinkSync(root, path.join(folder, 'node_modules', 'vna-compare'), 'junction');
    const results = new Map();
    for (const line of lines) {
      const before = new Set(filesIn(folder));
      const result = await runLine(root, line, folder);
      results.set(line, { ...result, files: filesIn(folder).filter((name) => !before.has(name)) });
    }
    return results;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
