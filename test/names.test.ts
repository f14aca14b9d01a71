// A name means one thing: no two files declare the same type, or export the same name.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { groupBy } from '../src/network/groups.js';
import { ROOT } from './support/cli.js';

const DECLARATION =
  /^(?:(?:export )?(?:type|interface|class)|export (?:async )?(?:function\*?|const)) (\w+)/gm;

/** Each command and each dialect has its own of these, and the library narrows some names for its users. */
const isSameEverywhere = ({ name, file }) =>
  ['command', 'Flags'].includes(name) ||
  /^drivers.vna.[\w-]+[\\/]/.test(file) ||
  file === path.join('src', 'index.ts');

test('no name has two meanings', () => {
  const declared = ['src', 'drivers']
    .flatMap((top) =>
      fs.readdirSync(path.join(ROOT, top), { recursive: true }).map((name) => path.join(top, name)),
    )
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      [...fs.readFileSync(path.join(ROOT, file), 'utf8').matchAll(DECLARATION)].map(([, name]) => ({
        name,
        file,
      })),
    )
    .filter((own) => !isSameEverywhere(own));
  expect(declared.length).toBeGreaterThan(1000);
  const twice = groupBy(declared, ({ name }) => name).filter((all) =>
    all.some(({ file }) => file !== all[0].file),
  );
  expect(twice).toEqual([]);
});
