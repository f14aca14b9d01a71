// Writes what a release gives into its folder here. The build must be that release's own:
//   node test/released/record.js RELEASE FOLDER-OF-ITS-BUILD
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { stringify } from 'yaml';
import { fieldsOf } from './fields.js';
import { headlinesOf } from './headlines.js';
import { exportsOf, planKeysOf } from './names.js';
import { binOf, fileOf, linesOf, linesUpTo, recorded, RELEASES, runLines } from './run.js';

const release = process.argv[2];
const root = path.resolve(process.argv[3]);

function save(name, content) {
  const heading = `# Written by record.js from the build of ${release}. Never edit it.\n`;
  fs.writeFileSync(fileOf(release, name), heading + stringify(content, { lineWidth: 0 }));
}

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
const joined = (lists) => mapValues(lists, (list) => list.join(' '));

/** `--out=` needs a value, and `--force` does not. */
function flagsOf(command) {
  const help = execFileSync(process.execPath, [binOf(root), command, '--help'], {
    encoding: 'utf8',
  });
  return [...help.matchAll(/^ {2}(--[a-z\d-]+)( <)?/gm)].map(
    ([, flag, value]) => flag + (value ? '=' : ''),
  );
}

/** A doctor's report is named after the day. */
const isDated = (file) => /\d{4}-\d\d-\d\d/.test(file);

function expectationOf({ status, files, json }) {
  const made = files.filter((file) => !isDated(file)).sort();
  return { status, ...(made.length > 0 && { files: made.join(' ') }), ...headlinesOf(json) };
}

const results = await runLines(root, linesUpTo(release));
save(
  'results.yaml',
  Object.fromEntries(linesOf(release).map((line) => [line, expectationOf(results.get(line))])),
);

// Where this release broke an earlier line, what it gave is no promise.
const expected = Object.assign(
  {},
  ...RELEASES.slice(0, RELEASES.indexOf(release) + 1).map((each) => recorded(each, 'results.yaml')),
);
save(
  'fields.yaml',
  fieldsOf([...results].filter(([line, { status }]) => status === expected[line].status)),
);

const commands = new Set(linesUpTo(release).map((line) => line.split(' ')[0]));
commands.delete('node');
save('names.yaml', {
  flags: joined(Object.fromEntries([...commands].map((command) => [command, flagsOf(command)]))),
  exports: joined(await exportsOf(root)),
  planKeys: joined(planKeysOf(root)),
});
