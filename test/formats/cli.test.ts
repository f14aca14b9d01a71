import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/io/networks.js';
import { cli, scratchFolder } from '../support/cli.js';
import { codesOf, expectClose } from './helpers.js';

const LINE = '# GHz S MA R 75\n1 0.1 0 0.5 0 0.25 0 0 0\n2 0.1 0 0.5 -80 0.25 0 0 0\n';

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
  return { cwd, run: (line) => cli(line.split(' '), { cwd }) };
}

test("inspect gives the matrix in the file's own reference", async () => {
  const { run } = folderWith({ 'a.s2p': LINE });
  expect(JSON.parse((await run('inspect a.s2p --at 1GHz --json')).stdout)).toMatchObject({
    schemaVersion: 1,
    ports: 2,
    points: 2,
    startHz: 1e9,
    stopHz: 2e9,
    referenceOhms: [75, 75],
    unmeasured: ['S22'],
    interpolated: false,
    s: [
      [
        [0.1, 0],
        [0.25, 0],
      ],
      [[0.5, 0], null],
    ],
  });
  const { stdout, stderr } = await run('inspect a.s2p --at 1.5GHz');
  expect(stdout).toMatch(/75 Ω.*passivity not judged.*\(interpolated\).*S21 +-6.02 dB +-40.0°/s);
  expect(stderr).toMatch(/The phase of S21 moves by over 45°/);
});

test('inspect takes a single point, and the flags that settle a file', async () => {
  const { run } = folderWith({ 'a.csv': '900,-20\n' });
  const { stdout } = await run(
    'inspect a.csv --term S11 --values dB --frequency-unit MHz --file-z0 75 --at 0.9G --json',
  );
  const { sDb, s, referenceOhms } = JSON.parse(stdout);
  expect([s, referenceOhms]).toEqual([[[null]], [75]]);
  expectClose(sDb[0], [-20]);
});

test('convert crops, renormalises and reorders', async () => {
  // Port 1 is a 75 Ω load and port 2 a 25 Ω one, with next to nothing between them.
  const row = '2e-10 0 2e-10 0 2e-10 0 -0.5 0';
  const { cwd, run } = folderWith({
    'a.s2p': `! freq reS11 imS11\n# GHz RI R 75\n1 ${row}\n2 ${row}\n3 ${row}\n`,
  });
  const { status } = await run(
    'convert a.s2p --out v1.2/b.ts --z0 50 --ports 2,1 --start 1.5GHz --stop 2GHz --format db',
  );
  const file = path.join(cwd, 'v1.2/b.ts');
  expect(status).toBe(0);
  expect(fs.readFileSync(file, 'utf8')).toMatch(/\[Version\] 2.0\n# Hz S DB R 50\n/);
  const { network } = loadNetwork(file);
  expect([...network.frequenciesHz]).toEqual([2e9]);
  expectClose(network.s, [-1 / 3, 0, 0, 0, 0, 0, 0.2, 0], 1e-9);
  expect(network.comments.join()).not.toMatch(/reS11/);
});

test('convert joins pairs, and replaces a file only when forced', async () => {
  const { run } = folderWith({ 'a.s2p': LINE, 'b.s2p': LINE, 'c.s4p': 'precious' });
  const line = 'convert a.s2p b.s2p --pair 1,2 --pair 1,3 --out c.s4p --json';
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(/--force/) });
  const result = JSON.parse((await run(`${line} --force`)).stdout);
  expect([result.ports, codesOf(result)]).toEqual([4, ['connection-unchanged', 'filler-written']]);
});

test.each([
  ['inspect none.s4p', /none.s4p: cannot read it/],
  ['inspect empty.s4p', /empty.s4p: it is empty/],
  ['inspect cut.s2p', /cut.s2p:3: .*cut short/],
  ['inspect a.s2p --at 0.5GHz', /outside its sweep/],
  ['convert a.s2p --out b.s4p', /is a 2-port/],
  ['convert a.s2p --out b.s2p --start 5GHz', /No point lies between/],
  ['convert a.s2p --out b.s2p --z0 50', /needs every term/],
  ['convert a.s2p --out a.s2p/b.s2p', /cannot write it/],
])('%s gives one message and status 2', async (line, message) => {
  const { run } = folderWith({ 'a.s2p': LINE, 'empty.s4p': '', 'cut.s2p': LINE.slice(0, -9) });
  const { status, stdout, stderr } = await run(line);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});
