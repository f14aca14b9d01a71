import { describe, expect, test } from 'vitest';
import { csvRow } from '../../src/formats/tables/csv.js';
import { termsInState } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { codesOf, expectClose, read, term } from './helpers.js';

const ena = (a, b) =>
  `"# Channel 1"\r\n"# Trace 1"\r\nFrequency, Formatted Data, Formatted Data\r\n+1.0E+009, ${a}\r\n+2.0E+009, ${b}\r\n`;
const PNA = `!CSV A.01.01\n!Keysight Technologies,N5222B,MY1,A.13\n\nBEGIN CH1_DATA
Freq(Hz),S21(DB),S21(DEG)\n1000000000,-20,90\n2000000000,-40,180\nEND\n`;
const CITI = `CITIFILE A.01.01\n#NA VERSION X\nNAME DATA\nVAR FREQ MAG 2\nDATA E[1] RI\nDATA S[2,1] RI
SEG_LIST_BEGIN\nSEG 1000000000 2000000000 2\nSEG_LIST_END\nBEGIN\n9,9\n9,9\nEND\nBEGIN\n0,0.1\n-0.01, 0\nEND\n`;

describe('S21 of 0.1 at 90°, then 0.01 at 180°', () => {
  test.each([
    ['PNA', PNA],
    ['PNA, formatted', PNA.replace('S21(DB),S21(DEG)', 'S21 Log Mag(dB),S21 Phase(°)')],
    ['real and imaginary', 'Freq(Hz),S21(REAL),S21(IMAG)\n1e9,0,0.1\n2e9,-0.01,0\n'],
    ['R&S', '# Version 1.00\n#\nfreq[Hz];re:Trc1_S21;im:Trc1_S21;\n1E9;0;0.1;\n2E9;-0.01;0;\n'],
    ['HFSS', '"Freq [GHz]","mag(S(2,1)) []","ang_deg(S(2,1)) [deg]"\n1,0.1,90\n2,0.01,180\n'],
    [
      'radians',
      `f/MHz\t|S21| lin\tphase (rad)\n1000\t0.1\t${Math.PI / 2}\n2000\t0.01\t${Math.PI}\n`,
    ],
    [
      'European spreadsheet',
      'Unit 7;;\n;;\nFrequency (GHz);S21 dB;S21 deg\n1,0;-20,0;90\n2,0;-40,0;180\n;;\n',
    ],
    [
      'quoted decimal commas',
      'Freq (GHz),S21 (dB),S21 (deg)\n"1,0","-20,0",90\n"2,0","-40,0",180\n',
    ],
    ['spaces', 'Freq (GHz)  S21 (dB)  S21 (deg)\n1  -20  90\n2  -40  180\n'],
    ['commented headings', '# freq,reS21,imS21\n1e9,0,0.1\n2e9,-0.01,0\n'],
    [
      'ADS',
      'freq\tphase(S(2,1))\n1.0 GHz\t90\n2.0 GHz\t180\n\nfreq\tdB(S(2,1))\n1000 MHz\t-20\n2.0 GHz\t-40\n',
    ],
    [
      'frequency last, and remarks',
      'S21 (deg),Note,,S21 (dB),Freq (GHz)\n90,"ok, v1.2",,-20,1\n180,,,-40,2\n',
    ],
    ['a row of units', 'Frequency,S21,S21\nMHz,dB,deg\n1000,-20,90\n2000,-40,180\n'],
    [
      'full-width brackets',
      'freq\tdB（S（2,1））\tphase（S（2,1））\n1e9\t-20\t90\n2e9\t-40\t180\n',
    ],
    ['a falling sweep', 'freq,dB(S(2,1)),phase(S(2,1))\n2e9,-40,180\n1e9,-20,90\n'],
    ['ENA, named by options', ena('0, 0.1', '-0.01, 0'), { terms: ['s21'], values: 'ri' }],
    [
      'no headings',
      '1,-20,90\n2,-40,180\n',
      { terms: ['S21'], values: 'db', frequencyUnit: 'ghz' },
    ],
    ['CITIfile with segments', CITI],
    [
      'CITIfile with a list',
      'CITIFILE A.01.00\nVAR freq MAG 2\nVAR_LIST_BEGIN\n1e9\n2e9\nVAR_LIST_END\nDATA S[2,1] DBANGLE\nBEGIN\n-20,90\n-40,180\nEND\n',
    ],
    ['CITIfile from an 8753', CITI.replace('S[2,1]', 'S'), { terms: ['S21'] }],
  ])('%s', (_, text, options = {}) => {
    for (const name of ['unit.csv', 'unit']) {
      const { network, warnings } = read(text, name, options);
      expect([...network.frequenciesHz]).toEqual([1e9, 2e9]);
      expectClose([...term(network, 2, 1), ...term(network, 2, 1, 1)], [0, 0.1, -0.01, 0]);
      expect(network.terms).toEqual(['unmeasured', 'unmeasured', 'complex', 'unmeasured']);
      expect(warnings).toEqual([]);
    }
  });
});

test('a table of levels has magnitudes only, and says which columns it left', () => {
  const result = read('Freq(Hz),S11(DB),S41(DB),S21 Delay(s),Temp\n1e9,-20,-40,1e-9,25\n', 'a.csv');
  expect(termsInState(result.network, 'magnitude')).toEqual(['S11', 'S41']);
  expectClose(term(result.network, 4, 1), [0.01, 0]);
  expect(result.warnings[0].message).toMatch(/not used: "S21 Delay\(s\)", "Temp"/);
});

test.each([
  ['row numbers', '\tFreq (Hz)\tS21 (dB)\n0\t1e9\t-20\n'],
  ['temperatures', 'Freq (Hz),S21 (dB),Chamber (°C)\n1e9,-20,25\n'],
])('a column of %s is taken for neither frequency nor phase', (_, text) => {
  const result = read(text, 'a.csv');
  expect([...result.network.frequenciesHz]).toEqual([1e9]);
  expect(termsInState(result.network, 'magnitude')).toEqual(['S21']);
  expect(codesOf(result)).toEqual(['columns-skipped']);
});

test("an ENA's column of zeros is no phase, and its file name can give the term", () => {
  const { network } = read(ena('-20, 0', '-40, 0'), 'unit_S31.CSV', { values: 'db' });
  expect(termsInState(network, 'magnitude')).toEqual(['S31']);
  expectClose(term(network, 3, 1, 1), [0.01, 0]);
  expect(() => read(ena('0, -20', '0, -40'), 'S31.csv', { values: 'db' })).toThrow(/all zeros/);
});

test('the reference impedance comes from the file, else from the options', () => {
  expect(read(PNA, 'a.csv', { referenceOhms: 75 }).network.referenceOhms).toEqual([75, 75]);
  const withZ = `${CITI}DATA PortZ[1] RI\nDATA PortZ[2] RI\n${'BEGIN\n60,0\n60,0\nEND\n'.repeat(2)}`;
  expect(read(withZ, 'a.cti', { referenceOhms: 75 }).network.referenceOhms).toEqual([60, 60]);
});

test('the header is kept', () => {
  expect(readOrigin(read(PNA, 'a.csv').network.comments).instrument).toMatch(/N5222B/);
});

test('a table of ours that has lost rows is reported', () => {
  const text = `"! vna-compare: format 1, 3 points"\nFrequency (Hz),S11 (dB)\n1e9,-3\n`;
  expect(codesOf(read(text, 'a.csv'))).toEqual(['maybe-cut-short']);
});

test.each([
  [ena('-20, 0', '-40, 0'), /which term.*--file-term/],
  ['Freq(Hz),S21\n1e9,-3\n', /what the values of S21 are. Give --values/],
  ['Freq,S21(DB)\n900,-3\n', /:2: the frequency 900 has no unit. Give --frequency-unit/],
  ['Freq(Hz),S21(REAL)\n1e9,0.3\n', /both a real and an imaginary part/],
  ['Freq(Hz),S21(DEG)\n1e9,30\n', /no S-parameter data/],
  ['Freq(Hz),S21(DB),S21(DEG)\n1e9,-3,\n', /:2: this row has 2 values/],
  ['Freq(Hz),Sdd21(DB)\n1e9,-3\n', /mixed-mode/],
  ['Freq(MHz);S21(DB)\n1,200;-3.5\n', /:2: .*decimals or thousands/],
  ['Freq(Hz),S21(DB),S21(DB)\n1e9,-3,-4\n', /S21 appears twice/],
  ['freq\tdB(S(1,1))\n1e9\t-3\n2e9\t-3\nfreq\tdB(S(2,1))\n1e9\t-3\n', /:5: .*1 points, not 2/],
  ['Freq(Hz),S21(DB)\n1e9,-13.25\n2e9,-13.25\n3e9,-13.25\n4e9,-1', /:5: the last number/],
  [PNA.replace('END\n', ''), /:4: this block has no END/],
  [PNA.replace(',180', ''), /:7: this row has 2 values for 3 columns/],
  [PNA.replace('-40', '#N/A'), /:7: "#N\/A" is not a number/],
  [PNA.replace('1000000000', '#VALUE!'), /:6: "#VALUE!" is not a number/],
  [PNA.replace('1000000000', ''), /:6: "" is not a number/],
  [CITI.slice(0, -4), /no END/],
  [CITI.replace('0,0.1\n', ''), /:6: "S\[2,1\]" has 1 of its 2 points/],
  [CITI.replace('VAR FREQ', 'VAR POWER'), /other than frequency/],
  [CITI.replace('MAG 2', 'MAG 2000000000'), /:4: .*over the limit/],
  [CITI.replace('S[2,1]', 'S[99,1]'), /99 ports are over the limit/],
])('refusal %#', (text, message) => {
  expect(() => read(text, 'a.csv')).toThrow(message);
});

test('a CSV row keeps numbers as numbers and text as text', () => {
  expect(csvRow([-1.5, null, NaN, 'plain', 'a,"b"', 'x\ny'])).toBe('-1.5,,,plain,"a,""b""","x\ny"');
  expect(csvRow(['=1+1', '+1', '-1', '@A1', ' =1', 'a;=1'])).toBe(
    `'=1+1,'+1,'-1,'@A1,' =1,"a;'=1"`,
  );
});
