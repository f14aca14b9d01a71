// 300,000 damaged files through the readers, in 200 MB of heap and ten minutes.
import { execFileSync } from 'node:child_process';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(new URL('../test/support/fuzz.js', import.meta.url));
const output = execFileSync(process.execPath, ['--max-old-space-size=200', script, '300000'], {
  timeout: 600_000,
});
const { read, refused, slowestMs, megabytes } = JSON.parse(output);
console.log(
  `${read} read and ${refused} refused; the slowest took ${slowestMs.toFixed(0)} ms, and the process ${megabytes.toFixed(0)} MB`,
);
