// Windows shells hand a pattern such as lot\*.s4p to the program as it stands.
import fs from 'node:fs';
import path from 'node:path';
import { namesIn } from './files.js';

function matcherOf(pattern: string): RegExp {
  const source = pattern
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  // As in a shell, a wildcard does not find hidden files.
  return new RegExp(`^(?!\\.)${source}$`, process.platform === 'win32' ? 'isu' : 'su');
}

function matchesOf(pattern: string): string[] {
  if (fs.existsSync(pattern)) return [pattern];
  const parent = path.dirname(pattern);
  if (!/[*?]/.test(pattern) || parent === pattern) return [];
  const name = path.basename(pattern);
  const matcher = matcherOf(name);
  return matchesOf(parent).flatMap((folder) =>
    namesIn(folder)
      .filter((own) => own === name || matcher.test(own))
      .sort()
      .map((own) => path.join(folder, own)),
  );
}

/** A file that has that very name, or a pattern that matches nothing, stays as it is. */
export function expandWildcards(given: string): string[] {
  const matches = /[*?]/.test(given) ? matchesOf(given) : [];
  return matches.length > 0 ? matches : [given];
}
