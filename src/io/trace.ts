import fs from 'node:fs';
import path from 'node:path';
import type { Tracer } from '../../drivers/scpi/session.js';
import { VnaCompareError } from '../network/errors.js';
import { onFile, readBytes } from './files.js';
import { VERSION } from './version.js';

const MARK = '# vna-compare trace';

/** Adds to an earlier trace, and to no other file. Each line is written at once, to outlive a crash. */
export function traceToFile(file: string): Tracer {
  const start = fs.existsSync(file) ? readBytes(file, 2 ** 28).subarray(0, MARK.length) : [];
  if (start.length > 0 && Buffer.from(start).toString() !== MARK) {
    throw new VnaCompareError(
      'file',
      `${file}: it already exists, and is not a trace of ours. Choose another name.`,
    );
  }
  onFile(file, 'write', () => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const setting = `vna-compare ${VERSION}, Node ${process.version}, ${process.platform}`;
    fs.appendFileSync(file, `${MARK}, format 1: ${setting}, ${new Date().toISOString()}\n`);
  });
  const startMs = performance.now();
  return (line) => {
    const seconds = ((performance.now() - startMs) / 1000).toFixed(3).padStart(8);
    try {
      fs.appendFileSync(file, `${seconds} ${line}\n`);
    } catch {
      // A full disk must not stop the analyzer from being put back.
    }
  };
}
