// A unit's raw data on disk: one file for each attempt, with the serial number in its header.
import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '../formats/text/text.js';
import { onFile, readHead } from '../io/files.js';
import { saveNetwork } from '../io/networks.js';
import type { Withdrawal } from '../io/outputs.js';
import { attemptLine, readAttempt } from '../network/capture-lines.js';
import { withLines } from '../network/header.js';
import type { Network } from '../network/network.js';
import { withdrawVerdictsOf } from './report-files.js';
import { checkSerial, plainStem, safeStem, serialKey } from './serials.js';

/** How many attempt numbers other stations may take while one sweep is being saved. */
const MAX_TAKEN = 20;

/** The files in a folder that were saved under this serial number, in any spelling. */
export function attemptFiles(folder: string, serial: string): { file: string; attempt: number }[] {
  const names = fs.existsSync(folder) ? onFile(folder, 'read', () => fs.readdirSync(folder)) : [];
  const key = serialKey(serial);
  const pattern = new RegExp(`^(_?${plainStem(key)}_?(?:-[0-9a-f]{8})?)\\.(\\d+)\\.s\\d+p$`, 'i');
  return names.flatMap((name) => {
    const [file, match] = [path.join(folder, name), pattern.exec(name)];
    if (!match) return [];
    const isOwn =
      match[1].toLowerCase() === safeStem(serial.trim()).toLowerCase() ||
      serialKey(serialInHeader(file)) === key;
    return isOwn ? [{ file, attempt: Number(match[2]) }] : [];
  });
}

/** Empty for a file that was not saved under a serial number. */
export function serialInHeader(file: string): string {
  const lines = decodeText(readHead(file)).split('\n');
  return readAttempt(lines.map((line) => line.replace(/^!/, '')))?.serial ?? '';
}

/**
 * Saves as `<serial>.<attempt>.s4p` or the like, so that a retest keeps the earlier attempts.
 * Their certificates are withdrawn first, so that a crash cannot leave one beside a later attempt. The warnings name any that stay.
 */
export function saveAttempt(
  folder: string,
  given: string,
  network: Network,
): { file: string; attempt: number } & Withdrawal {
  checkSerial(given);
  const serial = given.trim();
  const stem = safeStem(serial);
  const earlier = attemptFiles(folder, serial);
  const withdrawal = withdrawVerdictsOf(
    folder,
    earlier.map(({ file }) => ({ file, name: serial })),
  );
  const last = Math.max(0, ...earlier.map(({ attempt }) => attempt));
  for (let attempt = last + 1; ; attempt++) {
    const file = path.join(folder, `${stem}.${attempt}.s${network.ports}p`);
    try {
      saveNetwork(file, withLines(network, [attemptLine({ serial, attempt })]), { replace: false });
      return { file, attempt, ...withdrawal };
    } catch (error) {
      // Another station may have taken the number meanwhile.
      if (!fs.existsSync(file) || attempt > last + MAX_TAKEN) throw error;
    }
  }
}
