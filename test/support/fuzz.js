// Feeds damaged files to every reader: node fuzz.js COUNT. Each must give a sound network or a coded
// error. The caller caps the memory and the time.
import { Buffer } from 'node:buffer';
import { performance } from 'node:perf_hooks';
import fs from 'node:fs';
import process from 'node:process';
import { writeCsv } from '../../dist/src/formats/tables/csv.js';
import { readNetwork } from '../../dist/src/formats/read.js';
import { writeTouchstone } from '../../dist/src/formats/touchstone/write.js';
import { VnaCompareError } from '../../dist/src/network/errors.js';
import { seededRandom } from '../../dist/src/network/random.js';

const cases = new URL('../cases/', import.meta.url);
const small = fs
  .readdirSync(cases)
  .filter((name) => /\.\w+$/.test(name) && !name.endsWith('.yaml'))
  .map((name) => [name, fs.readFileSync(new URL(name, cases), 'latin1').slice(0, 3000)]);
const { network } = readNetwork(fs.readFileSync(new URL('06_unit_P1P2.s2p', cases)), 'a.s2p');
const SEEDS = [
  ...small,
  ['a.ts', writeTouchstone(network, { version: 2 })],
  ['a.s2p', writeTouchstone(network, { values: 'ma' })],
  ['a.csv', writeCsv(network)],
  [
    'a.s1p',
    `# Hz S dB R 50\n${Array.from({ length: 40 }, (_, k) => `${k + 1}\t-1.234567e+001\t8.765432e-002\r\n`).join('')}`,
  ],
  ['a.s1p', '# GHz Z MA\n1 2 3\n! Port Impedance 50 1\n2 2 3\n! Port Impedance 51 1\n'],
  [
    'a.cti',
    'CITIFILE A.01.01\nVAR FREQ MAG 2\nDATA S[2,1] RI\nSEG_LIST_BEGIN\nSEG 1e9 2e9 2\nSEG_LIST_END\nBEGIN\n0,0.1\n-0.01,0\nEND\n',
  ],
  [
    'a.mdf',
    'VAR a=1\nBEGIN X\n% freq(real) S[1,1](complex) PortZ[1](complex)\n1e9 0 0.1 50 0\n2e9 0 0.2 50 0\nEND\n',
  ],
];
const PIECES = [
  ...'0123456789-+.,;eE"\t\n\r !#%[]()\\\0\xff',
  'nan',
  '-inf',
  '1e999',
  '99999999',
  'S(64,64)',
  'S99',
  'BEGIN\n',
  'END\n',
  'Freq',
  'GHz',
  'VAR ',
  '[Number of Ports] ',
  '(complex)',
];
const OPTIONS = [
  {},
  {},
  { values: 'db' },
  { values: 'ri', terms: ['S21'] },
  { frequencyUnit: 'ghz', sortFrequencies: true },
  { portCount: 1, block: 1 },
];

const random = seededRandom(2012);
const below = (count) => Math.floor(random() * count);
const pick = (list) => list[below(list.length)];

function damaged(text) {
  const at = below(text.length + 1);
  const [before, piece, after] = [
    text.slice(0, at),
    text.slice(at, at + below(40)),
    text.slice(at),
  ];
  return pick([
    () => before + pick(PIECES) + after,
    () => before + pick(PIECES) + after.slice(1),
    () => before + after.slice(piece.length),
    () => before + pick(SEEDS)[1].slice(below(200)),
    () => before,
    // A long run shows a reader whose time grows faster than its input.
    () => before + pick([piece, pick(PIECES)]).repeat(random() < 0.05 ? 4000 : 3) + after,
  ])();
}

const tally = { read: 0, refused: 0, slowestMs: 0 };
for (let run = 0; run < Number(process.argv[2]); run++) {
  const [name, seed] = pick(SEEDS);
  const [text, options] = [
    Array.from({ length: 1 + below(3) }).reduce(damaged, seed),
    pick(OPTIONS),
  ];
  const startMs = performance.now();
  try {
    const { s, frequenciesHz, ports } = readNetwork(
      Buffer.from(text, 'latin1'),
      random() < 0.8 ? name : 'a',
      options,
    ).network;
    const rises = frequenciesHz.every((hz, k) => hz > (frequenciesHz[k - 1] ?? -1));
    if (
      !rises ||
      s.length === 0 ||
      s.length !== 2 * ports ** 2 * frequenciesHz.length ||
      !s.every(Number.isFinite)
    )
      throw new Error('The network is not sound.');
    tally.read++;
  } catch (error) {
    if (!(error instanceof VnaCompareError))
      throw new Error(`Run ${run}: ${JSON.stringify([name, options, text.slice(0, 600)])}`, {
        cause: error,
      });
    tally.refused++;
  }
  tally.slowestMs = Math.max(tally.slowestMs, performance.now() - startMs);
}
console.log(JSON.stringify({ ...tally, megabytes: process.resourceUsage().maxRSS / 1024 }));
