// No command writes over one of its own inputs, not even with --force.
import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { isSameFile, isStream } from '../io/files.js';
import { VnaCompareError } from '../network/errors.js';

const OUTPUT_FLAGS = ['out', 'junit', 'csv', 'pdf', 'plot', 'figure', 'trace'];
/** What `--out` writes where it names a folder. */
const IN_FOLDER = ['result.json', 'report.html', 'figure.png', 'figure.svg'];

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

export function refuseInputsAsOutputs(command: Command): void {
  const flags = Object.entries<unknown>(command.opts());
  const isOutput = ([key]: [string, unknown]): boolean => OUTPUT_FLAGS.includes(key);
  const inputs = textsIn([
    command.args,
    flags.filter((flag) => !isOutput(flag)).map(([, value]) => value),
  ]).flatMap((text) => [text, text.replace(/^[^=]+=/, '')]); // A file may have a label.
  const outputs = flags.filter(isOutput).flatMap(([flag, value]) =>
    textsIn(value)
      .filter((file) => !isStream(file))
      .map((file) => ({ flag, file })),
  );
  for (const { flag, file } of outputs) {
    const isFolder = fs.existsSync(file) && fs.statSync(file).isDirectory();
    const written = (isFolder ? IN_FOLDER.map((name) => path.join(file, name)) : [file]).filter(
      (own) => fs.existsSync(own),
    );
    const input =
      written.length > 0
        ? inputs.find((given) => written.some((own) => isSameFile(own, given)))
        : undefined;
    if (input !== undefined)
      throw new VnaCompareError(
        'usage',
        `${input}: it is an input, and --${flag} would replace it. Choose another name.`,
      );
    const twin = outputs.find(
      (other) => other.flag !== flag && path.resolve(other.file) === path.resolve(file),
    );
    if (twin)
      throw new VnaCompareError(
        'usage',
        `${file}: both --${flag} and --${twin.flag} would write it. Give each its own name.`,
      );
  }
}
