import { describe, expect, test } from 'vitest';
import { readNetwork } from '../../src/formats/read.js';
import { decodeText } from '../../src/formats/text/text.js';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { codesOf, expectClose, randomNetwork, read, term } from './helpers.js';

const ROWS = [
  '1.1 0.11 0.01 0.21 0.02 0.12 0.03 0.22 0.04',
  '1.2 0.31 -0.01 0.41 -0.02 0.32 -0.03 0.42 -0.04',
  '1.3 0.51 0.05 0.61 0.06 0.52 0.07 0.62 0.08',
];
const file = (rows = ROWS, option = '# GHz S RI R 50') => `! café\n${option}\n${rows.join('\n')}\n`;
const CLEAN = file();
const S = [
  [0.11, 0.01, 0.12, 0.03, 0.21, 0.02, 0.22, 0.04],
  [0.31, -0.01, 0.32, -0.03, 0.41, -0.02, 0.42, -0.04],
  [0.51, 0.05, 0.52, 0.07, 0.61, 0.06, 0.62, 0.08],
].flat();
const wrapped = (size) =>
  file(ROWS.join(' ').match(new RegExp(`(?:\\S+ ?){1,${size}}`, 'g')) ?? []);
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a two-port as people save and type it', () => {
  test.each([
    ['clean, in the order 11, 21, 12, 22', CLEAN],
    ['byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 with a mark', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16 without one', utf16(CLEAN)],
    ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['big-endian UTF-16 without a mark', utf16(CLEAN).swap16()],
    ['Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['any bytes in a comment', Buffer.from(`! \x00\x81\x85\xff\n${CLEAN}`, 'latin1')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['tabs', CLEAN.replaceAll(' ', '\t')],
    ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['Latin-1 no-break spaces', Buffer.from(CLEAN.replaceAll(' ', '\u00a0'), 'latin1')],
    ['indents and blank lines', `  ${CLEAN.replaceAll('\n', ' \n\n   ')}`],
    ['Ctrl-Z', `${CLEAN}\x1a`],
    ['decimal commas', CLEAN.replaceAll('.', ',')],
    ['commas between numbers', file(ROWS.map((row) => row.replaceAll(' ', ',')))],
    ['D exponents', CLEAN.replace('0.21', '2.1D-01').replace('0.62', '+62.d-2')],
    ['typeset minus signs', CLEAN.replaceAll('-', '−')],
    ['no leading zeros', CLEAN.replaceAll(/\b0\./g, '.')],
    ['options in another order and case', file(ROWS, '# r 50 ri s ghz')],
    [
      'no space after #',
      file(
        ROWS.map((row) => row.replace(/^1\.(\d)/, '1$100')),
        '#MHz S RI R50',
      ),
    ],
    ['a decimal resistance and a space', file(ROWS, '# GHz S RI R 50.0 ')],
    ['a repeated option line', file(['# GHz S RI R 50', ROWS[0], '# GHz S RI', ...ROWS.slice(1)])],
    ['a title', `15 dB coupler, unit 7\n${CLEAN}`],
    ['a title that is a number', `20417\n${CLEAN}`],
    ['a title marked with #', `#\n# My coupler\n${CLEAN}`],
    ['a title about frequency', `Frequency, 1 to 2 GHz\n${CLEAN}`],
    ['column headings', file(['freq re im re im re im re im', ...ROWS])],
    ['comments after data', file(ROWS.map((row) => `${row}!1 2`))],
    ['an HFSS banner alone', `! Exported from HFSS 2020\n${CLEAN}`],
    ['a noise block', `${CLEAN}\n! noise\n1.1 0.7 0.6 69 0.3\n\n1.4 0.8 0.5 70 0.3\n`],
    ['a falling sweep', file(ROWS.toReversed())],
    ...[1, 2, 3, 4, 5, 7, 8, 27].map((size) => [`${size} numbers to a line`, wrapped(size)]),
  ])('%s', (_, content) => {
    for (const name of ['unit.s2p', 'UNIT.S2P', 'lot.s4p/unit', 'unit.txt']) {
      const { network, warnings } = read(content, name);
      expect([...network.frequenciesHz]).toEqual([1.1e9, 1.2e9, 1.3e9]);
      expect([...network.s]).toEqual(S);
      expect(network.referenceOhms).toEqual([50, 50]);
      expect(warnings).toEqual([]);
    }
  });

  test.each(['unit.s1p', 'unit.s4p'])('the layout overrules the name %s', (name) => {
    expect([...read(CLEAN, name).network.s]).toEqual(S);
    expect(codesOf(read(CLEAN, name))).toEqual(['extension']);
  });

  test('a one-port is not taken for a two-port a third as long', () => {
    const text = writeTouchstone(randomNetwork(1, 6)).replace(/^!.*\n/gm, '');
    expect(read(text, 'unit.s2p').network.ports).toBe(1);
  });

  test('a repeat where two sweeps join is dropped and reported', () => {
    const result = read(file([ROWS[0], ROWS[1], ROWS[1].replace('0.31', '0.33'), ROWS[2]]));
    expect([...result.network.s]).toEqual(S);
    expect(result.warnings[0].message).toMatch(/unit.s2p:5: 1.2 GHz is repeated.* 0\.02\./);
  });

  test('sweeps out of order are merged only on request', () => {
    const text = file([ROWS[1], ROWS[2], ROWS[0]]);
    expect(() => read(text)).toThrow(/unit.s2p:5: .*turns back.*--sort-frequencies/);
    expect([...read(text, 'unit.s2p', { sortFrequencies: true }).network.s]).toEqual(S);
  });

  test('a second option line is ignored, and reported if it differs', () => {
    const result = read(file(['# MHz S DB R 75', ...ROWS]));
    expect([...result.network.s]).toEqual(S);
    expect(codesOf(result)).toEqual(['second-option-line']);
  });

  test('no option line: the defaults with a warning, or the options given', () => {
    expect(codesOf(read('1 0.5 90\n', 'a.s1p'))).toEqual(['no-option-line']);
    expectClose(read('1 0.5 90\n', 'a.s1p').network.s, [0, 0.5]);
    expect(() => read('1 0.5 90\n', 'a.dat')).toThrow(/--frequency-unit and --values/);
    const { network } = read('1 0.5 0.2\n', 'a.dat', { frequencyUnit: 'mhz', values: 'ri' });
    expect([...network.frequenciesHz, ...network.s]).toEqual([1e6, 0.5, 0.2]);
  });

  test('text keeps its accents in each encoding', () => {
    for (const bytes of [
      Buffer.from('\ufeff5 °\n\x1a'),
      Buffer.from('5 °\n', 'latin1'),
      utf16('5 °\n'),
    ]) {
      expect(decodeText(bytes)).toBe('5 °\n');
    }
  });
});

describe('values', () => {
  test.each([
    ['RI', '0 -0.1'],
    ['MA', '0.1 -90'],
    ['DB', '-20 270'],
  ])('%s', (format, pair) => {
    expectClose(read(`# Hz S ${format} R 75\n1 ${pair}\n`, 'a.s1p').network.s, [0, -0.1]);
  });

  test('zeros, -200 dB and -inf mean not measured', () => {
    const { network } = read('# Hz DB\n1 -200 0 -3 0 -inf 0 -1.#INF 0\n');
    expect(network.terms).toEqual(['unmeasured', 'unmeasured', 'complex', 'unmeasured']);
  });

  test('three ports and more go row by row', () => {
    const { network } = read(
      '# Hz RI\n1 11 0 12 0 13 0\n21 0 22 0 23 0\n31 0 32 0 33 0\n',
      'a.S3P',
    );
    expect([term(network, 1, 2), term(network, 3, 1)]).toEqual([
      [12, 0],
      [31, 0],
    ]);
  });

  // A 50 Ω series resistor, then a 50 Ω shunt one: S11 = 1/5, S21 = S12 = 2/5, S22 = −1/5.
  test.each([
    ['Z', [2, 1, 1, 1], [100, 50, 50, 50]],
    ['Y', [1, -1, -1, 2], [0.02, -0.02, -0.02, 0.04]],
    ['H', [1, -1, 1, 1], [50, -1, 1, 0.02]],
    ['G', [0.5, 0.5, -0.5, 0.5], [0.01, 0.5, -0.5, 25]],
  ])('%s parameters: normalised in version 1, in ohms in version 2', (kind, normalised, plain) => {
    const row = (values) => `1 ${values.map((value) => `${value} 0`).join(' ')}\n`;
    const option = `# Hz ${kind} RI R 50\n`;
    const keywords = '[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Network Data]\n';
    for (const text of [
      option + row(normalised),
      `[Version] 2.0\n${option}${keywords}${row(plain)}`,
    ]) {
      expectClose(read(text).network.s, [0.2, 0, 0.4, 0, 0.4, 0, -0.2, 0]);
    }
  });
});

const version2 = (keywords, data) =>
  ` [Version] 2.1\n# Hz S RI R 50\n${keywords}\n[Network Data]\n${data}\n[End]\n`;

describe('version 2', () => {
  test.each([
    ['Lower', '1 11 0\n21 0 22 0\n31 0 32 0 33 0'],
    ['upper', '1 11 0 21 0 31 0\n22 0 32 0\n33 0'],
  ])('a %s triangle is mirrored', (matrix, data) => {
    const { network } = read(
      version2(`[Number of Ports] 3\n[Matrix Format] ${matrix}`, data),
      'a.ts',
    );
    expect([...network.s].filter(Boolean)).toEqual([11, 21, 31, 21, 22, 32, 31, 32, 33]);
  });

  test.each([
    ['21_12', 0.21],
    ['12_21', 0.12],
  ])('order %s, with references over commented lines, information and noise', (order, s21) => {
    const keywords = `! Port[1] = in\n[Number of Ports] 2\n[Two-Port Data Order] ${order}
      [Number of Frequencies] 1\n[Number of Noise Frequencies] 1\n[Reference]\n50 ! in\n75 ! out
      [Begin Information]\n[Maker] us\n12 34\n# notes\n[End Information]`;
    const { network } = read(version2(keywords, `${ROWS[0]}\n[Noise Data]\n4 .7 .6 69 19`), 'a.ts');
    expect(term(network, 2, 1)[0]).toBe(s21);
    expect(network.referenceOhms).toEqual([50, 75]);
  });

  test('version 1.1 gives a reference for each port in the option line', () => {
    expect(read(file(ROWS, '# GHz S RI R 50 75')).network.referenceOhms).toEqual([50, 75]);
  });
});

describe('HFSS port impedances', () => {
  test.each([
    '! Port Impedance40 0 60 0',
    '! Gamma ! 0 1\n!  0 2\n! port impedance 40 0\n!  60 0',
    '! Port Impedance 40 0 1 0\n! 1 0 60 0',
  ])('%j', (comment) => {
    const { network } = read(
      file(
        ROWS.map((row) => `${row}\n${comment}`),
        '# GHz S RI',
      ),
    );
    expect(network.referenceOhms).toEqual([40, 60]);
    expect([...network.s]).toEqual(S);
  });

  test('changing or complex ones are renormalised', () => {
    // Each point is matched to its own port impedance, so the load is that impedance.
    const result = read(
      '# Hz RI\n1 0 0\n! Port Impedance 75 0\n2 0 0\n! Port Impedance 50 100\n',
      'a.s1p',
    );
    expectClose(result.network.s, [0.2, 0, 0.5, 0.5]);
    expect(codesOf(result)).toEqual(['renormalised']);
  });
});

describe('refusals name the place and the cause', () => {
  const two = '[Number of Ports] 2\n[Two-Port Data Order] 21_12';
  test.each([
    ['', /unit.s2p: it is empty/],
    ['! only a comment\n# GHz S RI\n', /holds no data/],
    ['PK\x03\x04\x14\x00\x00', /not a Touchstone, CSV, CITI or MDIF text file/],
    [file(ROWS, '# GHzz S RI'), /:2: "GHzz" does not fit in the option line/],
    [file(ROWS, '# GHz MHz S RI'), /"MHz" does not fit/],
    [file(ROWS, '# GHz S RI R 0'), /above 0 Ω/],
    [file(ROWS, '# GHz S RI R 50+0j'), /"50\+0j" does not fit/],
    [`${ROWS[0]}\n${CLEAN}`, /:3: the option line comes after/],
    [CLEAN.replace('0.41', 'NaN'), /:4: a value here is not a number/],
    [CLEAN.replace('1.1 ', 'l.1 '), /:3: "l.1" is not a number/],
    [CLEAN.replace('0.41', '-inf'), /:4: .*infinite/],
    [CLEAN.replace('0.41', '1e999'), /:4: .*infinite/],
    [CLEAN.replace('1.2', '1,200'), /:4: .*decimals or thousands/],
    [CLEAN.replace(' 0.41', ''), /:4: the point at 1.2 GHz has 8 of its 9 numbers/],
    [CLEAN.replace('0.41', '0.4 1'), /:4: the point at 1.2 GHz has 10 numbers/],
    [
      CLEAN.replace(' 0.62 0.08', ''),
      /:5: the point at 1.3 GHz has 7 of its 9 numbers. .*cut short/,
    ],
    [CLEAN.slice(0, -2), /:5: the last number, "0.0", .*cut short/],
    [file([ROWS[0], ROWS[0], ROWS[0]]), /2 of the 3 frequencies are repeats/],
    [
      file([ROWS[0], ROWS[1].replace('0.41', '-0.41')], '# MA'),
      /:4: the magnitude -0.41 is negative/,
    ],
    [`${file([ROWS[0]])}! Port Impedance 0 0 50 0\n`, /:4: the port impedance of port 1/],
    [`!S2P File: Measurements: Sdd11, Sdd21, Sdd12, Sdd22:\n${CLEAN}`, /mixed-mode/],
    [version2(`${two}\n[Mixed-Mode Order] D1,2 C1,2`, ROWS[0]), /:5: this is mixed-mode/],
    [version2('[Number of Ports] 2', ROWS[0]), /Two-Port Data Order/],
    [version2(`${two}\n[Number of Frequencies] 2`, ROWS[0]), /1 points, but .* says 2/],
    [version2(`${two}\n[Reference] 50`, ROWS[0]), /each of the 2 ports needs one/],
    [version2(`${two}\n[Binary] 64`, ROWS[0]), /:5: the keyword in "\[Binary\] 64"/],
    [version2('[Number of Ports] 65', '1'), /65 ports are over the limit of 64/],
    [version2('[Number of Frequencies] 999999999', '1'), /points are over the limit/],
    [`! vna-compare: format 2\n${CLEAN}`, /newer vna-compare/],
  ])('case %#', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test('over the limits', () => {
    expect(() => read('#\n1 2 3\n', 'a.s9999p')).toThrow(/9999 ports are over/);
    expect(() => readNetwork(new Uint8Array(2 ** 28 + 1), 'a.s2p')).toThrow(/bytes are over/);
  });

  test('a four-port that has lost a line', () => {
    const lines = writeTouchstone(randomNetwork(4, 5)).split('\n');
    expect(() => read(lines.toSpliced(8, 1).join('\n'), 'a.s4p')).toThrow(
      /a.s4p:7: the point at 1.25 GHz has 25 of its 33 numbers/,
    );
  });

  test.each([1, 2])('a version %i file of ours, cut anywhere in its data', (version) => {
    const text = writeTouchstone(randomNetwork(3, 3), { version });
    for (let length = 0; length <= text.trimEnd().lastIndexOf('\n'); length++) {
      expect(() => read(text.slice(0, length), 'a.s3p')).toThrow(/^a\.s3p/);
    }
    expect(read(text.trimEnd(), 'a.s3p').warnings).toEqual([]);
  });

  test('no last line end: silent where the number is plainly whole, else a warning', () => {
    expect(read(CLEAN.trimEnd()).warnings).toEqual([]);
    expect(codesOf(read('# Hz RI\n1 0.1 0.25\n2 0.1 0.5', 'a.s1p'))).toEqual(['maybe-cut-short']);
  });
});
