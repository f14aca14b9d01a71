// What a release did, today's build must still do. docs/maintaining.md says how the records are made.
import { beforeAll, describe, expect, test } from 'vitest';
import { COMMANDS, withPresentSpellings } from '../../src/cli/commands.js';
import { ROOT } from '../support/cli.js';
import { fieldBreaks } from './fields.js';
import { headlinesOf, withinTolerance } from './headlines.js';
import { exportsOf, planKeysOf } from './names.js';
import { linesOf, linesUpTo, recorded, RELEASES, runLines } from './run.js';

const ALL_LINES_MS = 600_000;

/** Since c63e6db the ideal branch-line counts as too flat to have a lobe, so these are null, with that reason. */
const WITHHELD = /^compare\.bands\[\]\.model\.(peakCouplingDb|lobe) .* is null in: .*branch-line/;

/** The released names that a build lacks, each with its place. */
const missingNames = (released, present) =>
  Object.entries<string>(released).flatMap(([place, names]) =>
    names
      .split(' ')
      .filter((name) => !present[place]?.includes(name))
      .map((name) => `${place} ${name}`),
  );

describe('command lines', () => {
  let results;
  beforeAll(async () => {
    results = await runLines(ROOT, linesUpTo(RELEASES.at(-1)));
  }, ALL_LINES_MS);

  describe.each(RELEASES)('of %s', (release) => {
    const expected = recorded(release, 'results.yaml');

    test.each(linesOf(release))('%s', (line) => {
      const { status, files, ...headlines } = expected[line];
      const result = results.get(line);
      expect(result.status, result.stderr).toBe(status);
      expect(result.json, 'one JSON document on standard output').not.toBeNull();
      expect(result.files).toEqual(expect.arrayContaining(files?.split(' ') ?? []));
      const present = headlinesOf(result.json);
      const near = Object.entries(headlines).map(([key, was]) => [
        key,
        withinTolerance(present[key], was),
      ]);
      expect(Object.fromEntries(near)).toEqual(headlines);
    });

    test('keep every JSON field, and its type', () => {
      const own = linesUpTo(release).map((line) => [line, results.get(line)]);
      const breaks = fieldBreaks(recorded(release, 'fields.yaml'), own);
      expect(breaks.filter((text) => !WITHHELD.test(text))).toEqual([]);
    });
  });
});

describe.each(RELEASES)('the names of %s', (release) => {
  const { flags, exports, planKeys } = recorded(release, 'names.yaml');

  test.each(Object.keys(flags))('%s takes every flag that it took', async (name) => {
    const entry = COMMANDS.find((each) => each.name === name);
    const { options } = (await entry.load()).command;
    const isTaken = (flag) => {
      const [spelling] = withPresentSpellings([flag.replace('=', '')], entry);
      const option = options.find(({ long }) => long === spelling);
      return option && (flag.endsWith('=') ? option.required || option.optional : !option.required);
    };
    expect(flags[name].split(' ').filter((flag) => !isTaken(flag))).toEqual([]);
  });

  test('the library exports all that it did', async () => {
    expect(missingNames(exports, await exportsOf(ROOT))).toEqual([]);
  });

  test('a plan takes every key that it took', () => {
    expect(missingNames(planKeys, planKeysOf(ROOT))).toEqual([]);
  });
});
