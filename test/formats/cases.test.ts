// Small lab files, each with the value that it holds.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { deviceInName, pairsFromNames } from '../../src/formats/sets/names.js';
import { judge, loadNetwork, loadPlan, saveNetwork, testLot } from '../../src/index.js';
import { termName } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { reorderPorts } from '../../src/network/transform.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { part, planWith } from '../support/parts.js';
import { codesOf, read } from './helpers.js';

const CASES = path.join(ROOT, 'test/cases');
const files = (pattern) =>
  fs
    .readdirSync(CASES)
    .filter((name) => pattern.test(name))
    .map((name) => path.join(CASES, name));
const load = (pattern, options) => loadNetwork(files(pattern), options);
const hybrid = loadPlan(path.join(CASES, 'hybrid.yaml'));

/** Each measured term at one point, as dB, or as dB and degrees. */
function termsAt({ network: { s, terms, ports, frequenciesHz } }, hz = 1e9) {
  const round = (value) => Number(value.toFixed(2)) + 0;
  const entries = terms.flatMap((state, k) => {
    const [re, im] = s.subarray(2 * (frequenciesHz.indexOf(hz) * terms.length + k));
    const db = round(20 * Math.log10(Math.hypot(re, im)));
    const value = state === 'complex' ? [db, round((Math.atan2(im, re) * 180) / Math.PI)] : db;
    return state === 'unmeasured' ? [] : [[termName(Math.floor(k / ports), k % ports), value]];
  });
  return Object.fromEntries(entries);
}

test.each([
  [/^01/, {}, { S11: -22, S21: -3.2 }],
  [/^01/, { terms: ['S11', 'S21'], values: 'ma', frequencyUnit: 'hz' }, { S11: -22, S21: -3.2 }],
  [/^02a/, {}, { S21: -0.5, S31: -10 }],
  [/^02c/, {}, { S21: -3, S31: -3.1 }],
  [/^10/, {}, { S21: [-3, -40], S31: [-3.1, -130] }],
  [/^12/, { values: 'db' }, { S21: [-3, -90] }],
  [/^12/, {}, { S21: [-3, -90] }],
  [/^13/, {}, { S11: [-20, 40] }],
  [/^14/, {}, { S11: [-20, 0], S21: [-6.02, 0] }],
  [/^15/, {}, { S11: [-20, 0], S12: [-3, -90], S21: [-3, -90], S22: [-20, 0] }],
  [/^16/, {}, { S11: [-20, 10] }],
  [/^16/, { terms: ['S11'], values: 'db' }, { S11: [-20, 10] }],
  [/^18/, {}, { S11: -20 }],
])('%s with %j', (pattern, options, terms) => {
  expect(termsAt(load(pattern, options))).toEqual(terms);
});

test.each([
  [/^02b/, {}],
  [/^02b/, { terms: ['S21'], values: 'db' }],
  [/^17/, { values: 'db' }],
])('%s is refused with %j', (pattern, options) => {
  expect(() => load(pattern, options)).toThrow(/No heading is one part of one term/);
});

test('what is left out, and what was chosen, is said', async () => {
  expect(load(/^02a/).warnings[0].message).toContain('"dB(S(4,1)/S(3,1)) []"');
  expect(codesOf(load(/^13/))).toEqual(['columns-skipped']);
  const { stdout } = await cli(['inspect', ...files(/^01/)]);
  expect(stdout).toMatch(
    /500 MHz to 1.5 GHz[^]*Correction +off[^]*column 2, "FREQ1.GHZ", in GHz[^]*S21: "LOGMAG2" as dB/,
  );
  expect(() => load(/^10_phases/)).toThrow(/together with the file of the levels/);
});

describe('single traces and pairs', () => {
  const levels = ({ network }) => {
    const { couplingDb, insertionLossDb, isolationDb } = compare(network, hybrid).bands[0].atCenter;
    return [couplingDb, insertionLossDb, isolationDb].map((db) => db && Number(db.toFixed(2)));
  };

  test('that are all headed S21 are placed by their names', () => {
    expect(levels(load(/^03/))).toEqual([3.2, 3.05, 30]);
    expect(codesOf(load(/^03/))).toEqual(['placed-by-name', 'placed-by-name']);
    expect(levels(load(/^03_unit_S[14]1/))).toEqual([null, null, 30]);
  });

  test('a name and a heading that disagree are never settled in silence', () => {
    const table = (term) => `Freq(Hz),${term}(DB)\n1e9,-3\n`;
    expect(() => read(table('S31'), 'unit_S41.csv')).toThrow(
      /its name says S41, and its headings say S31/,
    );
    expect(() => read(table('S11'), 'unit_S41.csv')).toThrow(/cannot be right/);
    expect(termsAt(read(table('S21'), 'unit_S41.csv', { terms: ['S21'] }))).toEqual({ S21: -3 });
    expect(termsAt(read(table('S11'), 'unit_S33.csv'))).toEqual({ S33: -3 });
    expect(codesOf(read('Freq(Hz),S11(DB),S21(DB)\n1e9,-20,-3\n', 'unit_S41.csv'))).toEqual([
      'name-disagrees',
    ]);
  });

  test('a row of the matrix is judged by reciprocity, and said to be', () => {
    expect(levels(load(/^11/))).toEqual([3.2, 3.05, 30]);
    expect(codesOf(compare(load(/^11/).network, hybrid))).toContain('by-reciprocity');
  });

  test('equal files are pointed out, and pass nothing', () => {
    const { network, warnings } = load(/^0[67]/);
    expect(warnings.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/P2P4.* and .*P3P4.* hold the same data/),
    );
    expect(judge(network, hybrid).unit.checks.map(({ id }) => id)).toContain(
      'data.connection-unchanged',
    );
  });

  test.each(['coupler_2p4_#', 'prototype-2p4-5p8_#', '#_2p4-5p8', 'p2_#', 'unit7#', '#_p2'])(
    "the part's own name in %s",
    (pattern) => {
      const names = ['P1P2', 'P1P3', 'P1P4'].map((pair) => `${pattern.replace('#', pair)}.s2p`);
      expect(pairsFromNames(names)).toEqual(
        [2, 3, 4].map((port) => ({ ports: [1, port], isGuess: false })),
      );
      expect(new Set(names.map((name) => deviceInName(name, true))).size).toBe(1);
    },
  );

  test('test takes a set as one unit', async () => {
    for (const pattern of [/^06/, /^03/]) {
      const { units } = await testLot(files(pattern), hybrid);
      expect(units).toHaveLength(1);
      expect(units[0].checks.find(({ id }) => id === 'band1.minReturnLoss').value).toBeCloseTo(
        22,
        6,
      );
    }
  });

  test('two units that share a file do not pass, and serial numbers are not taken for pairs', async () => {
    const folder = scratchFolder();
    const save = (name, couplingDb, port) =>
      saveNetwork(
        path.join(folder, name),
        reorderPorts(part({ couplingDb, points: 201 }), [1, port]),
        { replace: false },
      );
    for (const port of [2, 3, 4]) {
      save(`sets/A_P1P${port}.s2p`, 14.6, port);
      save(`sets/B_P1P${port}.s2p`, port === 4 ? 14.6 : 14.61, port);
      save(`serials/SN-1${port}.s2p`, 14.6, port);
    }
    const verdicts = async (name, plan) =>
      (await testLot([path.join(folder, name)], plan)).units.map(({ verdict }) => verdict);
    expect(await verdicts('sets', loadPlan('prototype-0p9-1p8'))).toEqual([
      'inconclusive',
      'inconclusive',
    ]);
    expect(
      await verdicts(
        'serials',
        planWith({
          model: undefined,
          limitLines: [{ term: 'S21', range: [880e6, 960e6], min: -4 }],
        }),
      ),
    ).toHaveLength(3);
  });

  test('and a folder of sets as so many units', async () => {
    const cwd = scratchFolder();
    const save = (couplingDb, nameOf) => {
      for (const port of [2, 3, 4])
        saveNetwork(
          path.join(cwd, 'lot', nameOf(port)),
          reorderPorts(part({ couplingDb, points: 201 }), [1, port]),
          { replace: false },
        );
    };
    save(14.6, (port) => `dbc_0p9_A_P1P${port}.s2p`);
    save(17, (port) => `dbc_0p9_B_${port}1.s2p`);
    save(14.62, (port) => `C/P1P${port}.s2p`);
    saveNetwork(path.join(cwd, 'lot', 'D_S12.csv'), part({ couplingDb: 14.63, points: 201 }), {
      replace: false,
    });
    saveNetwork(path.join(cwd, 'lot', 'D_S13.csv'), part({ couplingDb: 14.64, points: 201 }), {
      replace: false,
    });
    const { stdout } = await cli(
      ['test', 'lot', '--plan', 'prototype-0p9-1p8', '--json', '--out', 'out', '--html'],
      { cwd },
    );
    expect(JSON.parse(stdout).units.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
      'C pass',
      'D_S12.csv pass',
      'D_S13.csv pass',
      'dbc_0p9_A pass',
      'dbc_0p9_B fail',
    ]);
    expect(
      fs.readFileSync(path.join(cwd, 'out/units/dbc_0p9_B.html'), 'utf8').match(/SHA-256/g),
    ).toHaveLength(3);
  });
});

describe('measured or simulated', () => {
  const isSimulated = (pattern, options) =>
    readOrigin(load(pattern, options).network.comments).simulated;

  test.each([
    ['Written by CST DESIGN STUDIO', true],
    ['Generated by AWR Microwave Office', true],
    ['File created on 1 May by Keysight Genesys', true],
    ['Qucs-S 24.1', true],
    ['DUT: coupler designed in HFSS, measured 2026', false],
    ['Measured data, for use in Microwave Office and Genesys', false],
  ])('%s', (comment, simulated) => {
    expect(readOrigin([comment]).simulated).toBe(simulated);
  });

  test("the user can label data, but cannot take a file's own mark off", () => {
    expect([isSimulated(/^14/), isSimulated(/^14/, { label: 'simulated' })]).toEqual([false, true]);
    expect([isSimulated(/^11/), isSimulated(/^11/, { label: 'measured' })]).toEqual([true, false]);
    expect([isSimulated(/^19/), isSimulated(/^19/, { label: 'measured' })]).toEqual([true, true]);
    expect(codesOf(load(/^19/, { label: 'measured' }))).toEqual(['label-refused']);
  });

  test('and the label stays in a converted file', async () => {
    const cwd = scratchFolder();
    await cli(['convert', ...files(/^06/), '--simulated', '--out', 'u.s4p'], { cwd });
    expect((await cli(['inspect', 'u.s4p', '--measured'], { cwd })).stdout).toMatch(/SIMULATED/);
  });
});

describe('the usual variants hold S21 of −20 dB at 90°', () => {
  const ANRITSU = 'MS46122B\n!PARAMETER:,S21,A1/B1,\n';
  const MDIF = 'VAR w(real) = 2\nBEGIN ACDATA\n';
  test.each([
    ['Anritsu', `${ANRITSU}PNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,LOGMAG2\n1,1,-20,90,1,-7\n`],
    [
      'Anritsu, real and imaginary',
      `${ANRITSU}PNT,FREQ1.MHZ,REAL1,IMAG1,FREQ2.MHZ,SWR2\n1,1000,0,0.1,1000,2\n`,
    ],
    [
      'Anritsu, linear',
      `${ANRITSU}PNT,FREQ1.HZ,LINMAG1,PHASE1.DEG,FREQ2.HZ,LOGMAG2\n1,1e9,0.1,90,1e9,-7\n`,
    ],
    [
      'LibreVNA',
      'Frequency,S21_Magnitude,S21_Magnitude (dBuV),S21_Magnitude (linear),S21_Phase,S21_Unwrapped Phase,S21_VSWR,S21_Real,S21_Imaginary,S21_Resistance,S21_Impulse Response (Real)\n1000000000,-20,87,0.1,90,450,1.2,0,0.1,50,3\n',
    ],
    ['a loss', 'Frequency(Hz),Transmission Loss(dB),Phase(deg),Rs\n1e9,20,90,50\n'],
    ['a loss as a level', 'MHz;Insertion loss (dB);Phase (°)\n1000;-20;90\n'],
    [
      'HFSS with variables',
      `"w [mm]","Freq [GHz]","dB(St(Line_T2,Line_T1)) [] - h='1mm'","ang_rad(St(Line_T2,Line_T1)) [deg] - h='1mm'"\n2,1,-20,90\n`,
    ],
    ['HFSS with modes', 'Freq [GHz],"dB(S(2:1,1:1)) []","cang_deg(S(2:1,1:1)) [deg]"\n1,-20,90\n'],
    [
      'ports with no numbers',
      'Freq [GHz],dB(S(out,in)),ang_deg(S(out,in))\n1,-20,90\n',
      { terms: ['S21'] },
    ],
    ['CST', 'Frequency / GHz\tS2,1 (dB)\tS2,1 (deg)\n1\t-20\t90\n'],
    ['CST, with its own units', 'Frequency / GHz\tS2,1/abs,dB\tS2,1/arg,degrees\n1\t-20\t90\n'],
    [
      'AWR',
      'Frequency (GHz)\tDB(|S(2,1)|) : Schematic 1\tAng(S(2,1)) (Deg) : Schematic 1\n1\t-20\t90\n',
    ],
    ['ADS with a dataset', 'freq\tdB(run..S(2,1))\tphase(run..S(2,1))\n1e9\t-20\t90\n'],
    ['a script', 'f_GHz,20*log10(abs(S21)),DUT1 S21 Phase (Grad) @ 25C\n1,-20,90\n'],
    ['a gain', 'Freq (GHz),S21 Gain (dB),S21 Phase\n1,-20,90\n'],
    ['a loss with ripple', 'Freq (GHz),Insertion Loss (dB),Phase\n1,20,90\n2,-0.02,0\n3,-0.02,0\n'],
    ['Anritsu, rearranged', `${ANRITSU}LOGMAG2,PHASE1.DEG,LOGMAG1,FREQ1.GHZ\n-7,90,-20,1\n`],
    ['nan', 'Freq(Hz),S21(DB),S21(DEG),S12(DB),S12(DEG)\n1e9,-20,90,NaN,nan\n'],
    [
      'MDIF of AWR',
      `${MDIF}# AC ( MHZ S MA R 50 FC 1 0 )\n% F N21X N21Y\n1000 0.1 90\nEND\nBEGIN NDATA\n%F nfmin\n1 2\nEND\n`,
    ],
    [
      'generalised MDIF',
      `REM a remark\n${MDIF}% freq(real) S[2,1](complex)\n% NF(real) PortZ[1](complex) PortZ[2](complex)\n1e9 0 0.1\n3 50 0 50 0\nEND\n`,
    ],
    ['MDIF with plain names', `${MDIF}% Freq S21\n# Hz S DB R 50\n1e9 -20 90\nEND\n`],
    [
      'MDIF with real columns',
      `${MDIF}%freq(real) s21_db(real) \\\n s21_deg(real)\n1e9 -20 90\nEND\n`,
    ],
    ['MDIF with no names', `${MDIF}# GHZ S DB R 50\n1 -inf 0 -20 90 -inf 0 -inf 0\nEND\n`],
    [
      'the second block of an MDIF',
      `${MDIF}%freq(real) S[2,1](complex)\n1e9 1 0\nEND\n${MDIF}%freq(real) S[2,1](complex)\n1e9 0 0.1\nEND\n`,
      { block: 2 },
    ],
  ])('%s', (_, text, options = {}) => {
    expect(termsAt(read(text, 'unit.txt', options))).toEqual({ S21: [-20, 90] });
  });

  test.each([
    [`${MDIF}%F n21x n21y\n1 1 0\nEND\n`.repeat(2), /2 blocks.*--block: 1 for "w\(real\) = 2"/],
    [`${MDIF}%F n21x n21y\n1 1\nEND\n`, /2 of its 3 numbers/],
    [`${MDIF}%Pin(real) S[2,1](complex)\n1 1 0\nEND\n`, /not over frequency/],
    [`${MDIF}# GHz Y RI R 50\n%F n21x n21y\n1 1 0\nEND\n`, /no S-parameters/],
    ['# Hz S RI R 50\n1e9 0.1 0\n2e9 nan nan\n3e9 0.1 0\n', /:3: a value here is not a number/],
    ['Freq(Hz),S21(DB)\n1e9,-3\n2e9,nan\n', /:3: "nan" is not a number/],
    ['Time (ns),S21 (dB)\n1,-3\n', /no column is headed as the frequency/],
    ['Frequency offset (Hz),S21 (dB)\n1,-3\n', /no column is headed as the frequency/],
    [
      '1,1e9,-3\n2,2e9,-3\n3,3e9,-3\n',
      /row numbers/,
      { terms: ['S21'], values: 'db', frequencyUnit: 'ghz' },
    ],
    [
      'w [mm],Freq [GHz],dB(S(1,1))\n1,1,-3\n1,2,-3\n2,1,-4\n2,2,-4\n',
      /a sweep for each value of "w \[mm\]"/,
      { sortFrequencies: true },
    ],
    ['Freq(Hz),S21 dB,S21 Phase\n1e9,-3,-3.1\n2e9,-3,3\n', /looks like radians/],
    ['Frequency,Formatted Data\n1e9,1.2\n', /VSWR/, { terms: ['S11'], values: 'ma' }],
    ['Frequency,Formatted Data\n1e9,1.2e-9\n', /delay/, { terms: ['S21'], values: 'db' }],
    ['Freq(Hz),S21 Magnitude\n1e9,12\n', /Give --values/],
    ['Freq(Hz),mag(S21)\n1e9,-3\n', /negative/, { values: 'db' }],
    [
      '!PARAMETER:,S11\n!GRAPH:,SMITH\nPNT,FREQ1.GHZ,REAL1,IMAG1\n1,1,48,3\n',
      /No heading/,
      { terms: ['S11'] },
    ],
    ['Freq [GHz],"dB(S(1:2,1:1)) []"\n1,-3\n', /which term/],
  ])('and these are refused: %#', (text, message, options = {}) => {
    expect(() => read(text, 'unit.csv', options)).toThrow(message);
  });
});
