// Which files make a lot.
import fs from 'node:fs';
import path from 'node:path';
import type { ReadOptions } from '../formats/reading.js';
import { isNetworkName, namesIn, onFile, SUPERSEDED } from '../io/files.js';
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import { CHECK_FOLDER } from './check-log.js';
import { isConnectionFolder } from './connection-files.js';
import { isCouponFolder, unusedCoupons } from './coupons.js';
import { reportsIn, UNITS_FOLDER } from './report-files.js';
import { groupSets, setNameOf, type UnitSource } from './sets.js';

/** Plans, reports and pictures lie beside measurements, and are passed over without a word. */
const COMPANION_FILE = /^\.|\.(json|ya?ml|html|pdf|xml|md|png|jpe?g|webp|svg|lock)$/i;

export function isNetworkFile(name: string): boolean {
  return isNetworkName(name) && !name.startsWith('.');
}

/** `unit-2` before `unit-10`, and the same in every locale. */
function naturalKey(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

/** A folder that holds one unit's pairs or traces, named after the folder or not at all. */
function setWithin(folder: string, plan: Plan): string[] {
  const files = namesIn(folder)
    .filter((name) => !COMPANION_FILE.test(name))
    .sort();
  const isOwn = (name: string): boolean =>
    ['', path.basename(folder)].includes(setNameOf(name, plan) ?? '\0');
  return files.every(isOwn) ? files.map((name) => path.join(folder, name)) : [];
}

/** One that we keep beside a tray's units, and that holds none. */
function isOwnFolder(folder: string): boolean {
  return (
    [SUPERSEDED, CHECK_FOLDER].includes(path.basename(folder)) ||
    isCouponFolder(folder) ||
    isConnectionFolder(folder)
  );
}

/** What `lot/*` takes in along with the measurements. */
function isSweptUp(given: string): boolean {
  if (!fs.existsSync(given)) return false;
  const name = path.basename(given);
  if (!fs.statSync(given).isDirectory()) return COMPANION_FILE.test(name) && !isNetworkName(name);
  return (
    isOwnFolder(given) ||
    (name === UNITS_FOLDER && reportsIn(given).length > 0 && !namesIn(given).some(isNetworkFile))
  );
}

/** Each file as given, and the network files and sets of traces directly in each folder. */
export function listLot(
  paths: readonly string[],
  plan: Plan,
  read?: ReadOptions,
): { sources: UnitSource[]; warnings: Warning[] } {
  const skipped: string[] = [];
  const listed = paths.flatMap((given) => {
    if (paths.length > 1 && isSweptUp(given)) return [];
    if (!fs.existsSync(given) || !fs.statSync(given).isDirectory()) return [given];
    const entries = onFile(given, 'read', () => fs.readdirSync(given, { withFileTypes: true }));
    const names = entries
      .map(({ name }) => ({ name, key: naturalKey(name) + name }))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
    const folders = new Set(entries.filter((entry) => entry.isDirectory()).map(({ name }) => name));
    const files = names.flatMap(({ name }) => {
      const file = path.join(given, name);
      if (folders.has(name) ? name.startsWith('.') || isOwnFolder(file) : COMPANION_FILE.test(name))
        return [];
      if (!folders.has(name) && (isNetworkFile(name) || setNameOf(name, plan) !== null))
        return [file];
      const set = folders.has(name) ? setWithin(file, plan) : [];
      if (set.length > 0) return set;
      for (const own of folders.has(name) ? networksWithin(file) : [file]) skipped.push(own);
      return [];
    });
    if (files.length > 0) return files;
    throw new VnaCompareError(
      'usage',
      `${given}: this folder holds no Touchstone or CITI file, and no set of traces. Folders within it are not searched.`,
    );
  });
  const files = [...new Map(listed.map((file) => [path.resolve(file), file])).values()];
  if (files.length === 0)
    throw new VnaCompareError('usage', `${paths.join(', ')}: none of these is a measurement.`);
  const judged = new Set(files.map((file) => path.resolve(file)));
  const left = skipped.filter((file) => !judged.has(path.resolve(file)));
  const more = left.length > 10 ? `, and ${left.length - 10} more` : '';
  const message = `Not judged: ${left.slice(0, 10).join(', ')}${more}. Name a file or a folder itself to include it.`;
  return {
    sources: groupSets(files, plan, read),
    warnings: [
      ...(left.length > 0 ? [{ code: 'files-skipped', message } as const] : []),
      ...paths.flatMap((given) => unusedCoupons(given, plan)),
    ],
  };
}

/** At any depth. A link is named and not followed. */
function networksWithin(folder: string): string[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.name.startsWith('.') || ['node_modules', SUPERSEDED].includes(entry.name))
        return [];
      if (entry.isDirectory()) return networksWithin(file);
      return isNetworkFile(entry.name) ||
        (entry.isSymbolicLink() && !COMPANION_FILE.test(entry.name))
        ? [file]
        : [];
    });
  } catch {
    return [folder]; // We cannot tell, so the user hears of it.
  }
}
