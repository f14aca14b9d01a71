import path from 'node:path';
import { Command } from 'commander';
import { isPlanName, refuseExisting, writeAtomically } from '../../io/files.js';
import { guessPlan, guessWarnings } from '../../io/guess.js';
import { loadNetwork } from '../../io/networks.js';
import { VnaCompareError } from '../../network/errors.js';
import { kindOf } from '../../parts/kinds.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import { printNote, printResult } from '../output.js';

interface Flags extends ReadFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const command = new Command('init')
  .description('Look at a measurement, guess what the part is, and write a plan to edit.')
  .argument('<file...>', 'a file, or the two-port files of one part')
  .option('--out <plan>', 'the plan to write, as NAME.yaml (default: only print it)')
  .option('--force', 'replace the plan if it exists')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(command);

function run(files: string[], flags: Flags): void {
  const { out, force = false } = flags;
  if (out !== undefined && !isPlanName(out))
    throw new VnaCompareError('usage', `${out}: a plan is a YAML file, so end its name in .yaml.`);
  if (out !== undefined && !force) refuseExisting(out);
  const { network, warnings } = loadNetwork(files, { ...readOptionsFrom(flags), fewestPorts: 1 });
  const { guess, text } = guessPlan(network, path.parse(files[0]).name, files.join(', '));
  if (out !== undefined) writeAtomically(out, text, { replace: force });
  const {
    part,
    shape = null,
    differential = null,
    model = null,
    bandsHz,
    rangesHz,
    reason,
  } = guess;
  const ports = Object.fromEntries(kindOf(guess).roles.map((role, k) => [role, guess.ports[k]]));
  printResult(
    {
      file: out ?? null,
      part,
      shape,
      differential,
      ports,
      model,
      bandsHz,
      rangesHz,
      reason,
      plan: text,
      warnings: [...warnings, ...guessWarnings(guess, files.join(', '))],
    },
    flags.json,
    () => text.trimEnd(),
  );
  if (out !== undefined) printNote(`Wrote ${out}. It is a guess, so check it before you use it.`);
}
