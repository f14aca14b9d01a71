// Bundles the bench's page, and the command line, which then starts a third sooner than from its modules.
import fs from 'node:fs';
import { build } from 'esbuild';

/** As packages these take 60 ms to load. */
const INLINED = ['yaml', 'valibot'];
const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const common = { bundle: true, format: 'esm', logLevel: 'warning' };
fs.rmSync('dist/cli', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: ['main.ts', 'index.html', 'style.css'].map((name) => `src/bench/page/${name}`),
    minify: true,
    loader: { '.html': 'copy' },
    outdir: 'dist/page',
  }),
  build({
    ...common,
    entryPoints: {
      main: 'dist/src/cli/main.js',
      worker: 'dist/src/lot/worker.js',
      'diagnosis-worker': 'dist/src/bench/diagnosis-worker.js',
    },
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['node:*', ...Object.keys(dependencies).filter((name) => !INLINED.includes(name))],
    splitting: true,
    outdir: 'dist/cli',
  }),
]);
for (const name of INLINED) {
  const licence = fs.readdirSync(`node_modules/${name}`).find((file) => /^licen[cs]e/i.test(file));
  fs.copyFileSync(`node_modules/${name}/${licence}`, `dist/cli/LICENSE-${name}`);
}
