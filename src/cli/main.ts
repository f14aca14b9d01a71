#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { VERSION } from '../io/version.js';
import { exitStatusOf, messageOf, VnaCompareError } from '../network/errors.js';
import { refuseInputsAsOutputs } from './guard.js';
import { printError, printJson } from './output.js';

/** Only the command that is asked for is loaded, to keep start-up short. */
const COMMANDS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  init: () => import('./init.js'),
  design: () => import('./design.js'),
  compare: () => import('./compare.js'),
  test: () => import('./test.js'),
  bench: () => import('./bench.js'),
  plot: () => import('./plot.js'),
  inspect: () => import('./inspect.js'),
  convert: () => import('./convert.js'),
  calibrate: () => import('./calibrate.js'),
  deembed: () => import('./deembed.js'),
  capture: () => import('./capture.js'),
  'simulate-lot': () => import('./simulate-lot.js'),
  doctor: () => import('./doctor.js'),
  simulate: () => import('./simulate.js'),
  diagnose: () => import('./diagnose.js'),
};

async function run(args: readonly string[]): Promise<void> {
  const program = new Command('vna-compare')
    .description(
      "Capture a part's S-parameters, compare them with its model, and judge them against its limits.",
    )
    .version(VERSION)
    .exitOverride()
    .hook('preAction', (_, command) => refuseInputsAsOutputs(command));
  const names = Object.hasOwn(COMMANDS, args[0] ?? '') ? [args[0]] : Object.keys(COMMANDS);
  for (const name of names) {
    const { command } = await COMMANDS[name]();
    program.addCommand(command.exitOverride());
  }
  await program.parseAsync(args, { from: 'user' });
}

/** Never 1 for an error: scripts take that status to mean that the part failed. */
function reportFailure(error: unknown, json: boolean): number {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const known = error instanceof VnaCompareError;
  const code = known ? error.code : error instanceof CommanderError ? 'usage' : 'internal';
  if (known) printError(error.message);
  if (code === 'internal') {
    printError('vna-compare hit a fault of its own. Please report it, with these lines:');
    console.error(error);
  }
  if (json) printJson({ error: { code, message: messageOf(error) }, warnings: [] });
  return known ? exitStatusOf(error.code) : 2;
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
process.on('uncaughtException', (error) => process.exit(reportFailure(error, false)));
try {
  await run(args);
} catch (error) {
  process.exitCode = reportFailure(error, args.includes('--json'));
}
