// The commands, by the job that they serve. Only the one that is asked for is loaded, to keep start-up short.
import type { Command } from 'commander';

export interface CommandEntry {
  readonly name: string;
  readonly job: string;
  readonly load: () => Promise<{ command: Command }>;
  /** What follows the command's name. */
  readonly example: string;
  /** Flags that an earlier release spelled otherwise, and what they are now. */
  readonly renamed?: Readonly<Record<string, string>>;
}

const PLAN = '--plan prototype-0p9-1p8';

function forJob(job: string, entries: readonly Omit<CommandEntry, 'job'>[]): CommandEntry[] {
  return entries.map((entry) => ({ ...entry, job }));
}

export const COMMANDS: readonly CommandEntry[] = [
  ...forJob('Measure:', [
    {
      name: 'capture',
      load: () => import('./commands/capture.js'),
      example: `sim ${PLAN} --out unit.s4p`,
    },
    { name: 'bench', load: () => import('./commands/bench.js'), example: `sim ${PLAN} --out tray` },
    {
      name: 'doctor',
      load: () => import('./commands/doctor.js'),
      example: 'sim --out report.json',
    },
  ]),
  ...forJob('Look at files:', [
    {
      name: 'inspect',
      load: () => import('./commands/inspect.js'),
      example: 'unit.s4p --at 900MHz',
    },
    {
      name: 'plot',
      load: () => import('./commands/plot.js'),
      example: 'unit.s4p --term S11,S31 --out look.png',
    },
    {
      name: 'convert',
      load: () => import('./commands/convert.js'),
      example: 'unit.s4p --out unit.csv',
    },
  ]),
  ...forJob('Compare and judge:', [
    {
      name: 'init',
      load: () => import('./commands/init.js'),
      example: 'unit.s4p --out guess.yaml',
    },
    {
      name: 'compare',
      load: () => import('./commands/compare.js'),
      example: `unit.s4p ${PLAN} --out report`,
    },
    {
      name: 'test',
      load: () => import('./commands/test.js'),
      example: `unit.s4p ${PLAN} --pdf cert.pdf`,
    },
    {
      name: 'study',
      load: () => import('./commands/study.js'),
      example: `gauge ${PLAN} --out gauge-report`,
    },
  ]),
  ...forJob('Correct data:', [
    {
      name: 'calibrate',
      load: () => import('./commands/calibrate.js'),
      example: 'raw.s1p --short short.s1p --open open.s1p --load load.s1p --out part.s1p',
    },
    {
      name: 'deembed',
      load: () => import('./commands/deembed.js'),
      example: 'board.s4p --thru thru.s2p --out bare.s4p',
    },
  ]),
  ...forJob('Design a dual-band coupler, and find its faults:', [
    {
      name: 'design',
      load: () => import('./commands/design.js'),
      example: '--f1 900MHz --f2 1.8GHz --coupling 15',
    },
    {
      name: 'diagnose',
      load: () => import('./commands/diagnose.js'),
      example: 'board.s4p --plan prototype-2p4-5p8 --out diagnosis',
    },
  ]),
  ...forJob('Work without hardware:', [
    {
      name: 'simulate',
      load: () => import('./commands/simulate.js'),
      example: '--sim-model E5071C --socket-port 0',
      renamed: {
        '--model': '--sim-model',
        '--port-count': '--analyzer-ports',
        '--serial': '--serial-line',
      },
    },
    {
      name: 'simulate-lot',
      load: () => import('./commands/simulate-lot.js'),
      example: `${PLAN} --count 50 --out units`,
    },
  ]),
];

export function withPresentSpellings(
  args: readonly string[],
  { renamed = {} }: CommandEntry,
): string[] {
  return args.map((arg) => arg.replace(/^--[^=]+/, (flag) => renamed[flag] ?? flag));
}
