// A unit's raw data on disk: one file for each attempt, with the serial number in its header.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import { onFile } from '../io/files.js';
import { saveNetwork } from '../io/networks.js';

const MAX_SERIAL_LENGTH = 200;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A file name for any text. Text that had to be changed gets a hash, so that two never meet. */
export function safeStem(text: string): string {
  const stem = text.replace(/[^\w-]+|^-/g, '_').slice(0, 60);
  if (stem === text && stem !== '' && !RESERVED_ON_WINDOWS.test(stem)) return stem;
  return `${stem}-${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
}

export function checkSerial(serial: string): void {
  if (serial.trim() === '' || serial.length > MAX_SERIAL_LENGTH) {
    throw new VnaCompareError(
      'usage',
      `A serial number needs 1 to ${MAX_SERIAL_LENGTH} characters.`,
    );
  }
}

/** Saves as `<serial>.<attempt>.s4p` or the like, so that a retest keeps the earlier attempts. */
export function saveAttempt(
  folder: string,
  serial: string,
  network: Network,
): { file: string; attempt: number } {
  checkSerial(serial);
  const stem = safeStem(serial);
  const names = fs.existsSync(folder) ? onFile(folder, 'read', () => fs.readdirSync(folder)) : [];
  const pattern = new RegExp(`^${stem}\\.(\\d+)\\.s\\d+p$`, 'i');
  // JSON in plain ASCII survives every reader and code page.
  const quoted = JSON.stringify(serial).replace(
    /[^!-~]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const last = names.reduce((max, name) => Math.max(max, Number(pattern.exec(name)?.[1] ?? 0)), 0);
  for (let attempt = last + 1; ; attempt++) {
    const file = path.join(folder, `${stem}.${attempt}.s${network.ports}p`);
    const comments = [...network.comments, `Unit: ${quoted}, attempt ${attempt}`];
    try {
      saveNetwork(file, { ...network, comments }, { replace: false });
      return { file, attempt };
    } catch (error) {
      // Another station may have taken the number meanwhile.
      if (!fs.existsSync(file)) throw error;
    }
  }
}

/** What `saveAttempt` wrote in a header, if anything. */
export function readAttempt(
  comments: readonly string[],
): { serial: string; attempt: number } | null {
  const line = /^\s*Unit: ("(?:[ !#-[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})*"), attempt (\d+)\s*$/;
  const match = comments.map((comment) => line.exec(comment)).findLast(Boolean);
  return match ? { serial: JSON.parse(match[1]) as string, attempt: Number(match[2]) } : null;
}
