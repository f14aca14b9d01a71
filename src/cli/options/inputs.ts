import fs from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  HZ_PER_UNIT,
  MAX_PORTS,
  portsFromExtension,
  type FrequencyUnit,
  type ReadOptions,
} from '../../formats/reading.js';
import { VnaCompareError } from '../../network/errors.js';
import { OHMS } from '../../network/units.js';
import { integerOption, portsOption, quantityOption, repeatedOption } from './arguments.js';

export interface ReadFlags {
  readonly pair?: readonly (readonly number[])[];
  readonly portCount?: number;
  readonly fileTerm?: readonly string[];
  /** The earlier spelling of `fileTerm`. */
  readonly term?: readonly string[];
  readonly values?: ReadOptions['values'];
  readonly frequencyUnit?: FrequencyUnit;
  readonly fileZ0?: number;
  readonly sortFrequencies?: boolean;
  readonly block?: number;
  readonly measured?: boolean;
  readonly simulated?: boolean;
}

/** An option that takes one of a few words, in any case. */
export function wordOption(flags: string, help: string, words: readonly string[]): Option {
  return new Option(flags, help).choices(words).argParser((text) => {
    if (words.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`Give one of ${words.join(', ')}.`);
  });
}

export function ohmsOption(text: string): number {
  const ohms = quantityOption(OHMS)(text);
  if (ohms > 0) return ohms;
  throw new InvalidArgumentError('Give an impedance above 0.');
}

/** The flags that settle what a file leaves open. */
export function addReadOptions(command: Command): Command {
  const options = [
    new Option(
      '--pair <ports>',
      "the device ports on the analyzer's ports 1 and 2, such as 1,3; once for each file",
    ).argParser((text, earlier: number[][] | undefined) => [...(earlier ?? []), portsOption(text)]),
    new Option('--port-count <n>', 'how many ports the device has').argParser(
      integerOption(1, MAX_PORTS),
    ),
    new Option(
      '--file-term <name>',
      'what an unnamed trace holds, such as S21; once for each',
    ).argParser(repeatedOption),
    wordOption('--values <kind>', 'what unlabelled columns hold', ['db', 'ma', 'ri', 'vswr']),
    wordOption(
      '--frequency-unit <unit>',
      'the unit of unlabelled frequencies',
      Object.keys(HZ_PER_UNIT),
    ),
    new Option('--file-z0 <ohms>', 'the reference impedance of a table (default: 50)').argParser(
      ohmsOption,
    ),
    new Option('--sort-frequencies', 'merge sweeps that overlap or are out of order'),
    new Option('--block <n>', 'which block of an MDIF file to read').argParser(
      integerOption(1, 1e6),
    ),
    new Option('--simulated', 'label the data as simulated').conflicts('measured'),
    new Option(
      '--measured',
      'label the data as measured, unless the file marks itself as simulated',
    ),
  ];
  if (!command.options.some(({ long }) => long === '--term'))
    options.push(new Option('--term <name>').argParser(repeatedOption).hideHelp());
  for (const option of options) command.addOption(option.helpGroup('Where a file does not say:'));
  return command;
}

export function readOptionsFrom(flags: ReadFlags): ReadOptions {
  const { pair, portCount, term, values, frequencyUnit, fileZ0, sortFrequencies } = flags;
  return {
    pairs: pair,
    portCount,
    terms: flags.fileTerm ?? term,
    values,
    frequencyUnit,
    referenceOhms: fileZ0,
    sortFrequencies,
    block: flags.block,
    label: flags.simulated ? 'simulated' : flags.measured ? 'measured' : undefined,
  };
}

export function requirePortsInName(file: string, ports: number): void {
  if (portsFromExtension(file) === ports || /\.(ts|csv)$/i.test(file)) return;
  throw new VnaCompareError(
    'usage',
    `${file}: the result is a ${ports}-port, so end the name in .s${ports}p, .ts or .csv. To keep only some ports, give --ports to "vna-compare convert".`,
  );
}

/** `LABEL=FILE`, unless a file has that whole name. */
export function labelledFile(given: string): { label?: string; file: string } {
  const [, label, file = given] =
    (fs.existsSync(given) ? null : /^([^=]+)=(.+)$/.exec(given)) ?? [];
  return { label, file };
}
