import { expect, test } from 'vitest';
import { VnaCompareError } from '../../src/network/errors.js';
import { seededRandom } from '../../src/network/random.js';
import { dataOf, read } from './helpers.js';

const EXTRAS = [
  ...[
    'dB(S(4,1)/S(3,1)) []',
    'dB(S(2,1))-dB(S(3,1)) []',
    'S21-S31 (dB)',
    'S21/S11 (dB)',
    '-dB(S(4,1))',
    'mag(S(4,1))^2',
    '10*log10(|S41|)',
    'dB10(S(4,1))',
    'S41 (dB) + 3',
  ],
  ...[
    'cang_deg(S(2,1))-cang_deg(S(3,1)) [deg]',
    'Phase difference (deg)',
    'S41 memory (dB)',
    'S41 limit (dB)',
    'Directivity (dB)',
    'dB(ActiveS(4))',
    'S41 (dBm)',
  ],
  ...[
    'PNT',
    'Index',
    'Point',
    'No.',
    'Rs',
    'Xs',
    '|Z|',
    'Theta',
    'R (ohm)',
    'S44 Resistance',
    're(Z(1,1))',
    'S41 [Ω]',
    'Zin real',
  ],
  ...[
    'S41 Delay(s)',
    'Trc1_S41[s]',
    'GroupDelay(2,1) [ns]',
    'S21_Group delay',
    'S41 (ns)',
    'VSWR',
    'S44 SWR',
    'VSWR(1) []',
    'S44_VSWR',
  ],
];
const TABLES = [
  [['Freq [GHz]', 'dB(S(2,1)) []', 'ang_deg(S(2,1)) [deg]', 'dB(S(3,1)) []'], {}],
  [['Frequency (GHz)', 'S11_Real', 'S11_Imaginary', 'S21_Magnitude'], { values: 'db' }],
  [['Freq (GHz)', 'Return Loss (dB)'], {}],
  [['Freq (GHz)', 'Formatted Data'], { terms: ['S21'], values: 'db' }],
];

test('extra columns, in any order, change no term', () => {
  const random = seededRandom(13);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const text = (columns, delimiter) =>
    [0, 1, 2, 3, 4]
      .map(
        (row) =>
          columns.map((cells) => (row === 0 ? `"${cells[0]}"` : cells[row])).join(delimiter) + '\n',
      )
      .join('');
  let accepted = 0;
  for (let run = 0; run < 1500; run++) {
    const [[frequency, ...headings], options] = pick(TABLES);
    const values = (scale) => [0, 1, 2, 3].map(() => (scale * random()).toFixed(3));
    const own = [
      [frequency, 1.5, 2.5, 3.5, 4.5],
      ...headings.map((heading) => [heading, ...values(-0.9)]),
    ];
    const extras = Array.from({ length: 1 + Math.floor(4 * random()) }, () => [
      pick(EXTRAS),
      ...(random() < 0.3 ? [1, 2, 3, 4] : values(pick([-40, 1, 90]))),
    ]);
    const shuffled = [...own, ...extras]
      .map((column) => ({ column, key: random() }))
      .sort((a, b) => a.key - b.key)
      .map(({ column }) => column);
    const [truth, table] = [
      read(text(own, ','), 'a.csv', options).network,
      text(shuffled, pick([',', ';', '\t'])),
    ];
    let network;
    try {
      ({ network } = read(table, 'a.csv', options));
    } catch (error) {
      expect(error, table).toBeInstanceOf(VnaCompareError);
      continue;
    }
    accepted++;
    expect(dataOf(network), table).toEqual(dataOf(truth));
  }
  expect(accepted).toBeGreaterThan(1400);
});
