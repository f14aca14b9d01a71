import fs from 'node:fs';
import path from 'node:path';

/** The README and every page under docs, as paths from the package's root. */
export function pagesOf(root) {
  const docs = fs.readdirSync(path.join(root, 'docs'), { recursive: true, encoding: 'utf8' });
  return [
    'README.md',
    ...docs.filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`),
  ];
}

/** The fenced blocks of a page. One that the reader is to save has a `title`. */
export function blocksOf(file) {
  return [
    ...fs.readFileSync(file, 'utf8').matchAll(/^```(\w*)(?: title="(.*)")?\n([^]*?)^```$/gm),
  ].map(([, language, title, text]) => ({ language, title, text }));
}
