import { createRequire } from 'node:module';

// The package refers to itself by name, which resolves alike from the source and from dist.
const manifest = createRequire(import.meta.url)('vna-compare/package.json') as { version: string };

export const VERSION = manifest.version;
