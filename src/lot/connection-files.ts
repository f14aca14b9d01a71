// Where a tray keeps the raw data of each connection of a unit. Those files are no units themselves.
import path from 'node:path';
import { namesIn } from '../io/files.js';
import { safeStem } from './serials.js';

const FOLDER = 'connections';
const NAME = /\.\d{8}T\d{9}Z_(P\d)+\.s\dp$/;

/** The start of their paths. It has the time, as the attempt gets its number only once it is whole. */
export function connectionStem(folder: string, serial: string): string {
  const time = new Date().toISOString().replace(/[-:.]/g, '');
  return path.join(folder, FOLDER, `${safeStem(serial.trim())}.${time}`);
}

export function isConnectionFolder(folder: string): boolean {
  return path.basename(folder) === FOLDER && namesIn(folder).some((name) => NAME.test(name));
}
