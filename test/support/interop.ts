import fs from 'node:fs';
import path from 'node:path';
import { ROOT, run } from './cli.js';

/** A public sample file. They live beside the checkout; a missing one fails the test. */
export function sharedFile(name) {
  const file = path.join(ROOT, '..', 'shared', name);
  if (!fs.existsSync(file)) throw new Error(`${file} is missing; the interop tests need it.`);
  return file;
}

/** Runs Debian's Python, which has the peer libraries, and returns the JSON on its last line. */
export async function python(args, input) {
  const { status, stdout, stderr } = await run('/usr/bin/python3', args, { input });
  if (status !== 0) throw new Error(`python3 ended with ${status}: ${stderr}`);
  return JSON.parse(stdout.trim().split('\n').at(-1));
}
