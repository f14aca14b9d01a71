// The cases of test/cases/parts. Their true values come from the circuit formulas that made the files.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare, judge, loadNetwork, loadPlan } from '../../src/index.js';
import { readNetwork } from '../../src/formats/read.js';
import { findPart, keysOfFound } from '../../src/io/against-file.js';
import { guessPlan } from '../../src/io/guess.js';
import { fileReader } from '../../src/io/networks.js';
import { parsePlan } from '../../src/plan/parse.js';
import { comparisonFigure } from '../../src/report/figures/comparison.js';
import { findings } from '../../src/report/range-tables.js';
import { summaryTable } from '../../src/report/tables.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { codes } from '../support/parts.js';

const CASES = path.join(ROOT, 'test/cases/parts');
const textOf = (name) => fs.readFileSync(path.join(CASES, name), 'utf8');
const read = (name) => loadNetwork(path.join(CASES, name));
const network = (name) => read(name).network;
const planOf = (text) => parsePlan(text, 'plan', fileReader(CASES));
const unitOf = (name, text) => judge(network(name), planOf(text), read(name)).unit;
const guessOf = (name) => guessPlan(network(name), name);
const megahertz = (mhz, digits = 2) => expect.closeTo(mhz * 1e6, digits - 6);
const edges = (low, high, digits) => ({
  lowHz: megahertz(low, digits),
  highHz: megahertz(high, digits),
});

function against(name, model) {
  const { found } = findPart(
    { network: network(name), name },
    { network: network(model), name: model },
  );
  return compare(network(name), planOf(JSON.stringify(keysOfFound(found, model))));
}

async function tool(line) {
  const result = await cli([...line.split(' '), '--json'], { cwd: CASES });
  return { ...result, json: JSON.parse(result.stdout) };
}

describe("a part's edges and centre are its own", () => {
  test('01a: a low-pass fails on its own 3 dB edge', () => {
    const { verdict, checks } = unitOf('01_lowpass.s2p', textOf('01_lowpass.yaml'));
    expect(verdict).toBe('fail');
    expect(checks.find(({ id }) => id === 'band1.coverHigh').value).toEqual(megahertz(49.96));
  });

  test('01b: a nominal frequency on the skirt finds no band', () => {
    const bandAt = (mhz) =>
      compare(
        network('01_bandpass.s2p'),
        planOf(`part: filter\nbands: [{ frequency: ${mhz} MHz }]`),
      ).bands[0];
    expect(bandAt(72).passband).toBeNull();
    for (const mhz of [79, 100, 130])
      expect(bandAt(mhz).passband).toMatchObject(edges(92.8, 107.77, 2));
  });

  test('02: against a file, the centre is where the null is', () => {
    const { unit, comparison } = judge(
      network('02_measured.s1p'),
      loadPlan(path.join(CASES, '02.yaml')),
    );
    expect(unit.verdict).toBe('pass');
    expect(comparison.bands[0]).toMatchObject({
      centerHz: megahertz(2480, 1),
      atCenter: { returnLossDb: expect.closeTo(26.4, 1) },
      model: { centerHz: megahertz(2450, 1) },
    });
  });
});

describe('measured against simulated', () => {
  test('03a: an antenna, with no other flag', async () => {
    const { bands, found, terms, explained } = (
      await tool('compare 02_measured.s1p --model 02_simulated.s1p')
    ).json;
    expect(bands).toMatchObject([
      {
        designHz: megahertz(2450, 1),
        shiftPercent: expect.closeTo(1.22, 2),
        passband: edges(2462.7, 2497.4, 1),
        modelPassband: edges(2432.9, 2467.2, 1),
      },
    ]);
    expect(terms).toHaveLength(1);
    expect(explained.stretchPercent).toBeCloseTo(1.22, 2);
    const again = await tool(`compare 02_measured.s1p --model 02_simulated.s1p ${found.flags}`);
    expect(again.json.bands[0].shiftPercent).toBeCloseTo(bands[0].shiftPercent, 6);
  });

  test.each([
    ['02_measured.s1p', '03_simulated_two_port.s2p', 1.22],
    ['03_simulated_two_port.s2p', '02_measured.s1p', -1.21],
  ])('03b: %s against %s is compared on S11, and says so', async (name, model, percent) => {
    const { json } = await tool(`compare ${name} --model ${model}`);
    expect(json.bands[0].shiftPercent).toBeCloseTo(percent, 2);
    expect(codes(json)).toEqual(['ports-shared']);
  });

  test('04a: a low-pass', () => {
    const result = against('04_lowpass_measured.s2p', '04_lowpass_simulated.s2p');
    expect(result.bands).toMatchObject([
      {
        centerHz: megahertz(2199, 0),
        designHz: megahertz(1999, 0),
        shiftPercent: expect.closeTo(10, 1),
      },
    ]);
    expect(findings(result).join(' ')).toMatch(
      /Cut-off 2\.19.* 10\.0 % high throughout, as if the permittivity were 17\.4 % lower; that explains 99 %/,
    );
  });

  test('04b: a band-stop', () => {
    expect(against('04_stop_measured.s2p', '04_stop_simulated.s2p').bands).toMatchObject([
      {
        shiftPercent: expect.closeTo(-10, 1),
        stopband: edges(1639, 1978, 0),
        model: { stopband: edges(1820, 2197, 0) },
      },
    ]);
  });

  test('a stop band that only the data suggests passes no part', () => {
    const plan =
      'part: filter\nbands: [{ frequency: 1.8 GHz, limits: { cover: [1.7 GHz, 1.9 GHz] } }]';
    expect(codes(unitOf('04_stop_measured.s2p', plan))).toContain('kind-unstated');
    expect(unitOf('04_stop_measured.s2p', `${plan}\nshape: bandpass`).verdict).not.toBe('pass');
  });
});

describe('verdicts', () => {
  test.each(['05_any.yaml', '05_divider.yaml'])(
    '05a: %s names the ports that it leaves out',
    (name) => expect(codes(unitOf('05_four_way.s5p', textOf(name)))).toContain('ports-unjudged'),
  );

  test('05a: as a four-way divider it fails', () => {
    const text = textOf('05_divider.yaml')
      .replace('output2: 2', 'output2: 2, output3: 3, output4: 4')
      .replace('minIsolation', 'maxAmplitudeBalance: 1, minIsolation');
    const failed = unitOf('05_four_way.s5p', text).checks.filter(
      ({ verdict }) => verdict !== 'pass',
    );
    expect(failed).toMatchObject([
      { verdict: 'fail', name: expect.stringMatching(/output 4/), value: expect.closeTo(9.12, 2) },
      {
        verdict: 'fail',
        reason: expect.stringMatching(/output2 to output4/),
        value: expect.closeTo(16.5, 1),
      },
      { verdict: 'fail', id: 'spec1.maxAmplitudeBalance', value: expect.closeTo(2.56, 2) },
    ]);
  });

  test.each(['06_gain.yaml', '06_flatness.yaml'])(
    '06b: %s passes an amplifier, or says to write that',
    async (name) => {
      expect(unitOf('06_amplifier.s2p', textOf(name).replace('any', 'amplifier')).verdict).toBe(
        'pass',
      );
      expect((await tool(`test 06_amplifier.s2p --plan ${name}`)).stderr).toMatch(
        /write "part: amplifier"/,
      );
    },
  );

  test('10a: a missing last line end', () =>
    expect(unitOf('10_no_line_end.s2p', textOf('10.yaml')).verdict).toBe('pass'));

  test.each(['', 'accept: [not-passive]'])(
    '10b: gain that only the phases show leaves the loss sound %s',
    (more) => {
      const { verdict, checks, accepted } = unitOf(
        '10_fixture_phase.s2p',
        textOf('10.yaml') + more,
      );
      expect([verdict, checks[0].value]).toEqual(['pass', expect.closeTo(0.26, 2)]);
      expect(accepted).toHaveLength(more ? 1 : 0);
    },
  );
});

describe('init', () => {
  test.each([
    ['04_highpass.s2p', { shape: 'highpass', bandsHz: [megahertz(1500, -1)] }],
    ['05_four_way.s5p', { part: 'divider', ports: [5, 1, 2, 3, 4] }],
    ['06_amplifier.s2p', { part: 'amplifier', reason: expect.stringMatching(/18\.06 dB/) }],
    ...['07_handheld.csv', '07_solver.txt', '07_swr.csv'].map((name) => [
      name,
      {
        part: 'antenna',
        bandsHz: [megahertz(433, 1)],
        rangesHz: [[megahertz(426.23), megahertz(439.87)]],
      },
    ]),
    [
      '08_spurious.s2p',
      {
        rangesHz: [[megahertz(1430, 0), megahertz(1573, 0)]],
        doubts: [expect.stringMatching(/spurious/)],
      },
    ],
    [
      '08_balun.s3p',
      {
        part: 'divider',
        ports: [1, 2, 3],
        criteria: { phase: 180 },
        doubts: [expect.stringMatching(/port 2/)],
      },
    ],
    ['08_ripple.s1p', { rangesHz: [[megahertz(528, -1), megahertz(809, -1)]] }],
    [
      '08_pair.s4p',
      {
        part: 'any',
        differential: [
          [1, 2],
          [3, 4],
        ],
      },
    ],
    ['08_two_feeds.s2p', { part: 'antenna', ports: [1, 2], bandsHz: [megahertz(2450, 0)] }],
    [
      '08_wideband_divider.s3p',
      { part: 'divider', bandsHz: [], rangesHz: [[megahertz(750, -1), megahertz(15200, -2)]] },
    ],
  ])('%s, and its limits do not fail it', (name: string, expected) => {
    const { guess, text } = guessOf(name);
    expect(guess).toMatchObject(expected);
    expect(unitOf(name, text.replace(/^# (limits:|specs:| {2}- )/gm, '$1')).verdict).not.toBe(
      'fail',
    );
  });

  test('09: a crystal filter keeps its digits', () => {
    const { text } = guessOf('09_crystal.s2p');
    expect(text).toContain('frequency: 10.6965 MHz');
    const result = compare(network('09_crystal.s2p'), planOf(text));
    expect(findings(result)[0]).toContain('10.695911–10.697089 MHz, 1.18 kHz wide');
    expect(summaryTable(result).flat()).toContain('530 µs');
  });
});

describe('tables', () => {
  const table = (text, options = {}) => readNetwork(Buffer.from(text), 'unit.csv', options).network;

  test('07b: the reading flags reach the model', async () => {
    const { json } = await tool(
      'compare 07_bare.txt --model 07_bare.txt --frequency-unit GHz --file-term S11 --values db',
    );
    expect(json.bands).toMatchObject([
      { centerHz: megahertz(433, 1), shiftPercent: expect.closeTo(0, 6) },
    ]);
  });

  const CLEAN = textOf('11_measured.csv');
  const grouped = (mark) =>
    CLEAN.replace(/^\d+/gm, (hz) => `"${hz.replace(/\B(?=(\d{3})+$)/g, mark)}"`);
  test.each([
    ...['Hz,dB,dB', '(Hz),(dB),(dB)', ',dB,dB', 'unit,unit,unit'].map((units) =>
      CLEAN.replace('\n', `\n${units}\n`),
    ),
    ...[',', ' ', "'"].map(grouped),
  ])('07c: a row of units, or thousands %#', (text) => {
    expect(table(text)).toMatchObject({
      frequenciesHz: table(CLEAN).frequenciesHz,
      s: table(CLEAN).s,
    });
  });

  test('one mark is for thousands where the rest of its column shows so', () => {
    expect([...table('Freq (Hz);S21 (dB)\n300.000;-1,5\n1.000.000;-2,5\n').frequenciesHz]).toEqual([
      3e5, 1e6,
    ]);
    expect([...table('Freq (MHz);S21 (dB)\n1.250;-1.5\n2.500;-2.5\n').frequenciesHz]).toEqual([
      1.25e6, 2.5e6,
    ]);
  });

  const fieldFox = (trace, units, row) =>
    `! DATA Freq,${trace}\n! FREQ UNIT MHz\n${units}\nBEGIN\n1000,${row}\nEND\n`;
  const cst = (part, value) =>
    `#Parameters = {w=2; l=3}\n#"Frequency / GHz"\t"S1,1 (2) [${part}]"\n#-----\n1.0\t${value}\n`;
  test.each([
    `! FILETYPE CSV\n${fieldFox('S11', '! DATA UNIT dB', -20)}${fieldFox('S11', '! DATA UNIT Degrees', 90)}`,
    `! FILETYPE CSV\n${fieldFox('S11', '! XDATA UNIT Real\n! YDATA UNIT Imaginary', '0,0.1')}`,
    cst('Magnitude in dB', -20) + cst('Phase', 90),
    cst('Re', 0) + cst('Im', 0.1),
    '  Frequency / GHz    S1(1),1(1)/abs,linear\n----\n  1   0.1\n\n  Frequency / GHz    S1(1),1(1)/arg,degrees\n----\n  1   90\n',
    `Freq [GHz],VSWR(1) [],Phase (deg)\n1,${1.1 / 0.9},90\n`,
  ])('FieldFox, CST and VSWR %#', (text) => {
    const { frequenciesHz, s } = table(text);
    expect([...frequenciesHz, ...s]).toEqual([1e9, expect.closeTo(0, 9), expect.closeTo(0.1, 9)]);
  });

  test('a VSWR needs its flag where no heading says so, and is never under 1', () => {
    expect(table('1e9,3\n', { terms: ['S11'], values: 'vswr' }).s[0]).toBeCloseTo(0.5, 9);
    expect(() => table('Freq (Hz),VSWR\n1e9,0.5\n')).toThrow(/:2: 0.5 cannot be a VSWR/);
  });
});

describe('figures', () => {
  const graphsOf = (comparison) => comparisonFigure(comparison, '').parts;

  test('11a: no empty panel, and no trace that neither file has', () => {
    const graphs = graphsOf(against('11_measured.csv', '11_simulated.csv'));
    expect(
      graphs.map(({ terms, curves }) => [...new Set(curves.map(({ term }) => terms[term]))]),
    ).toEqual([['|S21|'], ['|S11|']]);
  });

  test("11b: the model's null is on the axis", () =>
    expect(graphsOf(against('11_shallow.s1p', '11_deep.s1p'))[0].yRange[0]).toBeLessThan(-40.1));

  test('mixed-mode terms are plotted under their own names', async () => {
    const out = path.join(scratchFolder(), 'pair.csv');
    const { json } = await tool(
      `plot 08_pair.s4p --differential 1,2:3,4 --term Sdd21,Scc21 --marker 10MHz --out ${out}`,
    );
    // S31 is 0.966416 − 0.0608017j, and S41 is 0.02.
    expect(json.markers).toMatchObject([
      { term: 'Sdd21', value: expect.closeTo(20 * Math.log10(Math.hypot(0.946416, 0.0608017)), 4) },
      { term: 'Scc21', value: expect.closeTo(20 * Math.log10(Math.hypot(0.986416, 0.0608017)), 4) },
    ]);
  });
});
