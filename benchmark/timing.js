// Times whole processes, start-up included.
import { spawnSync } from 'node:child_process';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const INCONCLUSIVE = 4;
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
// These settings slow numpy down, which would flatter us.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !key.startsWith('OPENBLAS_')),
);

function timed(program, args) {
  const start = process.hrtime.bigint();
  const { status, stderr } = spawnSync(program, args, {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (status !== 0 && status !== INCONCLUSIVE)
    throw new Error(`${args.join(' ')} ended with ${status}: ${stderr}`);
  const peaksKb = [...stderr.matchAll(/^peak (\d+)/gm)].map((match) => Number(match[1]));
  return {
    seconds: Number(process.hrtime.bigint() - start) / 1e9,
    megabytes: Math.max(...peaksKb) / 1024,
  };
}

export const ours =
  (...args) =>
  () =>
    timed(process.execPath, ['--import', REPORT_MEMORY, here('../dist/cli/main.js'), ...args]);
export const peer =
  (script, ...args) =>
  () =>
    timed('/usr/bin/python3', [here(`peers/${script}`), ...args]);

/** The contenders take turns, so that a busy moment hits them alike. */
export function medians(rounds, ...contenders) {
  const runs = Array.from({ length: rounds }, () => contenders.map((run) => run()));
  return contenders.map(
    (_, k) => runs.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1],
  );
}

export const show = ({ seconds }) => `${seconds.toFixed(2)} s`;
export const ratio = (a, b) => (a.seconds / b.seconds).toFixed(2);
