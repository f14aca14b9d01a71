// Follows the manual as a reader would, from a package that is installed outside the checkout.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { ROOT, run, scratchFolder } from '../support/cli.js';
import { install, packed, succeed } from '../support/install.js';
import { blocksOf, pagesOf } from '../support/manual.js';

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
const installed = path.join(home, 'node_modules/vna-compare');
let clone;
beforeAll(async () => {
  const made = await packed(home);
  ({ clone } = made);
  await install(made.tarball, home);
}, 600_000);
afterAll(() => fs.rmSync(home, { recursive: true }));

function project() {
  const cwd = scratchFolder();
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  fs.symlinkSync(path.join(home, 'node_modules'), path.join(cwd, 'node_modules'));
  return cwd;
}

/** A server runs until Ctrl-C, which a terminal sends to the whole group. */
async function serve(line, cwd) {
  const child = spawn('bash', ['-c', line], {
    cwd,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const [printed] = await Promise.race([once(child.stdout, 'data'), closed]);
    const address = /\S*127\.0\.0\.1\S*/.exec(printed)?.[0];
    expect(address, line).toBeDefined();
    if (address.startsWith('http')) expect(await (await fetch(address)).text()).toContain('bench');
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGINT');
    await closed;
  }
  return '';
}

async function follow(line, cwd) {
  if (/vna-compare bench /.test(line))
    return serve(line.replace(' bench ', ' bench --port 0 '), cwd);
  if (/vna-compare simulate /.test(line)) return serve(line, cwd);
  // These two are for a checkout. The tests are what is running now.
  if (line.startsWith('npm ci && npm test')) return '';
  if (line.startsWith('npm ci && ')) return succeed('bash', ['-c', line.slice(10)], clone);
  const { status, stdout, stderr } = await run('bash', ['-c', line], { cwd });
  expect(status, `${line}\n${stderr}`).toBe(Number(/# exit status (\d)/.exec(line)?.[1] ?? 0));
  return stdout;
}

const linesOf = (text) => text.replaceAll('\\\n', ' ').trim().split('\n');
const tidy = (line) => line.trim().replace(/\s+/g, ' ');

test.each(pagesOf(ROOT).filter((page) => /README|guides|library/.test(page)))(
  'every command and sample of %s works, and prints what the page shows',
  { timeout: 600_000 },
  async (page) => {
    const cwd = project();
    let printed = null;
    for (const { language, title, text } of blocksOf(path.join(installed, page))) {
      if (title) fs.writeFileSync(path.join(cwd, title), text);
      else if (language === 'sh') {
        printed = [];
        for (const line of linesOf(text))
          printed.push(...(await follow(line, cwd)).split('\n').map(tidy));
      } else {
        expect(language, `a block that is neither saved, run nor printed:\n${text}`).toBe('text');
        for (const line of linesOf(text).filter((own) => own !== '...'))
          expect(printed).toContain(tidy(line));
      }
    }
    expect(printed).not.toBeNull();
  },
);

test("each command's example works", { timeout: 600_000 }, async () => {
  const cwd = project();
  for (const [name, reflection] of Object.entries({ raw: 0.3, short: -0.9, open: 0.9, load: 0.02 }))
    fs.writeFileSync(
      path.join(cwd, `${name}.s1p`),
      `# GHz S RI R 50\n1 ${reflection} 0\n2 ${reflection} 0\n`,
    );
  for (const what of [
    '--launches --out board.s4p --dut node_modules/vna-compare/measurements/prototype-2p4-5p8_em-simulated.s4p',
    '--coupon thru --out thru.s2p',
  ])
    await follow(`npx vna-compare capture sim --plan prototype-2p4-5p8 ${what}`, cwd);
  for (const serial of ['A', 'A', 'B', 'B'])
    await follow(
      `npx vna-compare test --instrument sim --serial ${serial} --plan prototype-0p9-1p8 --out gauge`,
      cwd,
    );
  for (const { name } of COMMANDS) {
    const help = await succeed('node_modules/.bin/vna-compare', [name, '--help'], cwd);
    await follow(`npx ${/Example:\n +(.*)/.exec(help)[1]}`, cwd);
  }
});

test('every link and picture of the manual is in the package', () => {
  const anchorsOf = (file) =>
    [...fs.readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const links = pagesOf(installed).flatMap((page) =>
    [
      ...fs
        .readFileSync(path.join(installed, page), 'utf8')
        .replace(/`.*?`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].map(([link, target, anchor]) => ({
      link: `${page}: ${link}`,
      file: path.join(installed, target ? path.join(page, '..', target) : page),
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(100);
  const broken = links.filter(
    ({ file, anchor }) => !fs.existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
  expect(fs.existsSync(path.join(installed, 'dist/plan.schema.json'))).toBe(true);
});
