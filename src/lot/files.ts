// Which files make a lot.
import fs from 'node:fs';
import path from 'node:path';
import { VnaCompareError, type Warning } from '../network/errors.js';
import { onFile } from '../io/files.js';

const NETWORK_FILE = /\.(s\d+p|ts|cti|citi)$/i;
/** Plans, reports and pictures lie beside measurements, and are passed over without a word. */
const COMPANION_FILE = /^\.|\.(json|ya?ml|html|pdf|xml|md|png|jpe?g|webp|svg|lock)$/i;

export function isNetworkFile(name: string): boolean {
  return NETWORK_FILE.test(name) && !name.startsWith('.');
}

/** `unit-2` before `unit-10`, and the same in every locale. */
function naturalKey(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

/** Each file as given, and the network files directly in each folder. */
export function listLotFiles(paths: readonly string[]): { files: string[]; warnings: Warning[] } {
  const skipped: string[] = [];
  const listed = paths.flatMap((given) => {
    if (!fs.existsSync(given) || !fs.statSync(given).isDirectory()) return [given];
    const entries = onFile(given, 'read', () => fs.readdirSync(given, { withFileTypes: true }));
    const names = entries
      .map(({ name }) => ({ name, key: naturalKey(name) + name }))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
    const folders = new Set(entries.filter((entry) => entry.isDirectory()).map(({ name }) => name));
    const files = names.flatMap(({ name }) => {
      const file = path.join(given, name);
      if (COMPANION_FILE.test(name)) return [];
      if (!folders.has(name) && isNetworkFile(name)) return [file];
      if (!folders.has(name) || holdsNetworks(file)) skipped.push(file);
      return [];
    });
    if (files.length > 0) return files;
    throw new VnaCompareError(
      'usage',
      `${given}: this folder holds no Touchstone or CITI file. Folders within it are not searched.`,
    );
  });
  const files = [...new Map(listed.map((file) => [path.resolve(file), file])).values()];
  const more = skipped.length > 10 ? `, and ${skipped.length - 10} more` : '';
  const message = `Not judged: ${skipped.slice(0, 10).join(', ')}${more}. Name a file or a folder itself to include it.`;
  return { files, warnings: skipped.length > 0 ? [{ code: 'files-skipped', message }] : [] };
}

function holdsNetworks(folder: string): boolean {
  try {
    return fs.readdirSync(folder).some(isNetworkFile);
  } catch {
    return true; // We cannot tell, so the user hears of it.
  }
}
