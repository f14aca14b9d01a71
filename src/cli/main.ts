#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { VERSION } from '../io/version.js';
import { expandWildcards } from '../io/wildcards.js';
import { exitStatusOf, messageOf, VnaCompareError } from '../network/errors.js';
import { COMMANDS, withPresentSpellings } from './commands.js';
import { refuseInputsAsOutputs } from './guard.js';
import { printError, printJson } from './output.js';

const LAST_WORDS = `
To try it with no hardware:
  vna-compare capture sim --plan prototype-0p9-1p8 --out unit.s4p
  vna-compare compare unit.s4p --plan prototype-0p9-1p8 --out report

"vna-compare COMMAND --help" lists a command's flags, with an example.
The guides are in the package's docs folder.`;

/** Every argument that takes several values takes files. */
function expandFileLists(command: Command): void {
  if (!command.processedArgs.some(Array.isArray)) return;
  command.args = command.args.flatMap(expandWildcards);
  command.processedArgs = command.processedArgs.map((given: unknown) =>
    Array.isArray(given) ? (given as string[]).flatMap(expandWildcards) : given,
  );
}

async function run(args: readonly string[]): Promise<void> {
  const program = new Command('vna-compare')
    .description(
      "Capture a part's S-parameters, compare them with its model, and judge them against its limits.",
    )
    .version(VERSION)
    .exitOverride()
    .commandsGroup('Help:')
    .helpCommand(true)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', LAST_WORDS)
    .hook('preAction', (_, command) => {
      expandFileLists(command);
      refuseInputsAsOutputs(command);
    });
  const asked = COMMANDS.find(({ name }) => name === args[0]);
  for (const { name, job, load, example } of asked ? [asked] : COMMANDS) {
    const { command } = await load();
    command.helpGroup(job).addHelpText('after', `\nExample:\n  vna-compare ${name} ${example}`);
    program.addCommand(command.exitOverride());
  }
  await program.parseAsync(asked ? withPresentSpellings(args, asked) : args, { from: 'user' });
}

/** Never 1 for an error: scripts take that status to mean that the part failed. */
function reportFailure(error: unknown, json: boolean): number {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const known = error instanceof VnaCompareError;
  const code = known ? error.code : error instanceof CommanderError ? 'usage' : 'internal';
  if (known) printError(error.message);
  if (code === 'internal') {
    printError(
      `vna-compare ${VERSION} has hit a fault of its own. Please open an issue in the repository that you installed it from, with your command and these lines:`,
    );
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
