import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { discard, systemCodeOf, writeAtomically } from '../io/files.js';
import { VnaCompareError } from '../network/errors.js';

/** Takes the folder for this process, and returns the way to free it. A dead process holds nothing. */
export function lockFolder(folder: string): () => void {
  const file = path.join(folder, 'bench.lock');
  const ours = `${process.pid} ${os.hostname()}\n`;
  const read = (): string | null => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : null);
  const held = read();
  if (held !== null && isDead(held) && read() === held) discard(file);
  try {
    writeAtomically(file, ours, { replace: false });
  } catch (error) {
    const holder = read()?.trim().replace(' ', ' on ');
    if (holder === undefined) throw error;
    throw new VnaCompareError(
      'file',
      `${folder}: another bench is using this folder (process ${holder}). Stop it, or choose another folder. If none is running, delete ${file}.`,
    );
  }
  return () => {
    if (read() === ours) discard(file);
  };
}

/** A process on another machine, over a shared disk, cannot be asked, and is taken to live. */
function isDead(lock: string): boolean {
  const [pid, host] = lock.trim().split(' ');
  if (host !== os.hostname() || !(Number(pid) > 0)) return false;
  try {
    process.kill(Number(pid), 0); // Signal 0 only asks.
    return false;
  } catch (error) {
    return systemCodeOf(error) === 'ESRCH';
  }
}
