// Calibration and fixture removal on measured data, and against scikit-rf.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import FAULTS from '../../measurements/faults/planted.json' with { type: 'json' };
import { diagnose, judge, loadNetwork, loadPlan } from '../../src/index.js';
import { interpolate } from '../../src/network/interpolate.js';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { em, emFile, faultFile } from '../diagnosis/helpers.js';
import { cli, ROOT, run, scratchFolder } from '../support/cli.js';
import { python, sharedFile } from '../support/interop.js';
import { largestDifference } from '../support/networks.js';
import { codes } from '../support/parts.js';

/** Runs a command that writes a network, in the folder that holds its inputs. */
async function corrected(cwd, line, extension = 's2p') {
  const out = path.join(scratchFolder(), `out.${extension}`);
  const { status, stdout, stderr } = await cli([...line.split(' '), '--out', out, '--json'], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), network: loadNetwork(out).network };
}

/** How far a term lies from the values, which are at these frequencies in GHz. */
function worstDistance(network, [row, column], gigahertz, values) {
  const { s, ports } = interpolate(
    network,
    Float64Array.from(gigahertz, (f) => f * 1e9),
  );
  const at = (point) => 2 * ((point * ports + row) * ports + column);
  return Math.max(
    ...values.map(([re, im], point) => Math.hypot(s[at(point)] - re, s[at(point) + 1] - im)),
  );
}

test("the calibrations agree with scikit-rf's", async () => {
  const [folder, nanovna] = [scratchFolder(), sharedFile('fixtures/nanovna')];
  await python([path.join(ROOT, 'test/interop/peers/calibrations.py'), folder, nanovna]);
  const sol = '--short short.s2p --open open.s2p --load load.s2p';
  const trl =
    'deembed part.s2p --thru thru.s2p --short short.s2p --switch-terms forward.s1p,reverse.s1p --line line.s2p=12mm';
  const onePath =
    'calibrate dut_raw_31.s2p dut_raw_13.s2p --pair 1,2 --pair 2,1 --short cal_short_raw.s2p --open cal_open_raw.s2p --load cal_match_raw.s2p --thru cal_thru_raw.s2p';
  for (const [theirs, cwd, line, limit] of [
    ['solt.s2p', folder, `calibrate part.s2p ${sol} --thru thru.s2p`, 1e-9],
    ['one.s1p', folder, `calibrate part.s1p ${sol}`, 1e-9],
    ['one_path.s2p', nanovna, onePath, 1e-9],
    // TRL has more data than unknowns, and programs weigh its noise of 1e-5 differently.
    ['trl.s2p', folder, trl, 1e-4],
    ['multiline.s2p', folder, `${trl} --line long.s2p=35mm`, 1e-4],
  ]) {
    const { network } = await corrected(cwd, line, theirs.slice(-3));
    expect(
      largestDifference(network, loadNetwork(path.join(folder, theirs)).network),
      theirs,
    ).toBeLessThan(limit);
  }
});

test('the NanoVNA hybrid has the reference values', async () => {
  const cwd = sharedFile('fixtures/nanovna');
  const files = fs.readdirSync(cwd).filter((name) => name.startsWith('dut_'));
  const { network } = await corrected(
    cwd,
    `calibrate ${files.join(' ')} --short cal_short_raw.s2p --open cal_open_raw.s2p --load cal_match_raw.s2p --thru cal_thru_raw.s2p`,
    's4p',
  );
  referenceValues(/\| (S[234]1) \|((?:[^|]*j \|){3})/g).forEach((values, k) =>
    expect(worstDistance(network, [k + 1, 0], [1.1, 1.5, 1.9], values)).toBeLessThan(0.0002),
  );
});

/** Rows of complex numbers from the tables that come with the measured data. */
function referenceValues(row) {
  const text = fs.readFileSync(sharedFile('fixtures/README.md'), 'utf8').replaceAll('−', '-');
  const rows = [...text.matchAll(row)].map((match) =>
    [...match[2].matchAll(/(-?[\d.]+)([+-][\d.]+)j/g)].map(([, re, im]) => [
      Number(re),
      Number(im),
    ]),
  );
  expect(rows.length).toBeGreaterThan(1);
  return rows;
}

describe('the measured stepped line', () => {
  const GIGAHERTZ = [1, 2.4, 4, 5.8];
  const TRL =
    '--thru thru_100.s2p --line thru_200.s2p=100mm --short short_50_port1.s1p --short short_50_port2.s1p';
  const expectReference = (network) =>
    referenceValues(/(: S[12]1) \|((?:[^|]*j \|){4})/g).forEach((values, row) =>
      expect(worstDistance(network, [row, 0], GIGAHERTZ, values)).toBeLessThan(0.03),
    );
  const cropped = async (start, stop) => {
    const folder = scratchFolder();
    for (const name of ['stepped_140.s2p', 'thru_100.s2p']) {
      await cli([
        'convert',
        sharedFile(`fixtures/microstrip/${name}`),
        '--start',
        start,
        '--stop',
        stop,
        '--out',
        path.join(folder, name),
      ]);
    }
    return corrected(folder, 'deembed stepped_140.s2p --thru thru_100.s2p');
  };

  test.each([
    ['thru-gate', '1MHz', '10GHz'],
    ['thru-fit', '1GHz', '7.5GHz'],
  ])('by %s, from %s to %s', async (method, start, stop) => {
    const { network, fixture } = await cropped(start, stop);
    expect(fixture.method).toBe(method);
    expectReference(network);
  });

  test('by TRL, which also gives the permittivity and the half waves', async () => {
    const {
      network,
      fixture: { line },
    } = await corrected(sharedFile('fixtures/microstrip'), `deembed stepped_140.s2p ${TRL}`);
    expectReference(network);
    [3.358, 3.356, 3.389, 3.432].forEach((eps, k) => {
      const point = line.frequenciesHz.findIndex((hz) => hz > GIGAHERTZ[k] * 1e9 - 1);
      expect(Math.abs(line.epsEff[point] / eps - 1)).toBeLessThan(0.002);
    });
    const [lowHz, highHz] = line.illConditionedHz[1];
    expect((lowHz + highHz) / 2e9).toBeCloseTo(0.82, 2);
  });

  test("its launches are the thru's up to 4 GHz, and differ above", async () => {
    expect(codes(await cropped('1MHz', '4.2GHz'))).toEqual(['feed-differs']);
    expect(codes(await cropped('1MHz', '10GHz'))).toContain('fixture-mismatch');
  });
});

describe('full-wave boards behind measured launches', () => {
  async function mounted(file) {
    const folder = scratchFolder();
    expect(
      (await run('/usr/bin/python3', [sharedFile('fixtures/mount.py'), file, folder])).status,
    ).toBe(0);
    return { folder, board: loadNetwork(path.join(folder, 'board.s4p')).network };
  }
  const TRUTH = {
    '2p4-5p8': [
      [0.2, 23.55],
      [-1.28, 12.22],
    ],
    '0p9-1p8': [
      [-4.35, 25.96],
      [6.02, 13.63],
    ],
  };
  const TRL =
    '{ thru: thru.s2p, lines: [{ path: line.s2p, extraLength: 9 mm }], short: short.s2p }';

  test.each(
    Object.keys(TRUTH).flatMap((name) => [
      [name, TRL, 0.2, 1],
      [name, '{ thru: thru.s2p }', 0.5, 2.5],
    ]),
  )('%s with %s', async (name, fixture, shiftPoints, widthPoints) => {
    const { folder, board } = await mounted(emFile(name));
    fs.writeFileSync(
      path.join(folder, 'plan.yaml'),
      `${BUILT_IN_PLANS[`prototype-${name}`]}fixture: ${fixture}`,
    );
    const { unit } = judge(board, loadPlan(path.join(folder, 'plan.yaml')));
    unit.bands.forEach(({ shiftPercent, passband, uncertainty }, i) => {
      const [shift, width] = TRUTH[name][i];
      expect(Math.abs(shiftPercent - shift)).toBeLessThan(
        Math.min(shiftPoints, uncertainty.shiftPercent),
      );
      expect(Math.abs(passband.bandwidthPercent - width)).toBeLessThan(widthPoints);
      expect(uncertainty.certainPassband.bandwidthPercent).toBeLessThan(width);
      expect(uncertainty.possiblePassband.bandwidthPercent).toBeGreaterThan(width);
    });
    // The 0.9/1.8 GHz board lies 0.02 points from its limit of shift.
    expect(unit.verdict).toBe(name === '2p4-5p8' ? 'pass' : 'inconclusive');
  });

  test('with no coupon, the nominal boards have no cause, and no fault is given a wrong one', async () => {
    const diagnosed = async (file, name) =>
      diagnose((await mounted(file)).board, loadPlan(`prototype-${name}`), { reference: em(name) });
    for (const name of Object.keys(TRUTH))
      expect((await diagnosed(emFile(name), name)).outcome).toBe('no-cause');
    let named = 0;
    for (const { name, parameter } of FAULTS) {
      const { causes } = await diagnosed(faultFile(name), name.split('_')[0]);
      expect(causes[0]?.parameter ?? parameter).toBe(parameter);
      named += causes.length > 0;
    }
    expect(named).toBeGreaterThanOrEqual(9);
  });
});

// By Pozar's closed forms at 1 GHz, from an effective permittivity of 3.358 and 2.7 dB/m, of which the copper has 0.35.
test('the measured FR-4 lines give their substrate', async () => {
  const cwd = sharedFile('fixtures/microstrip');
  const line =
    'deembed thru_200.s2p --thru thru_100.s2p --line thru_200.s2p=100mm --short short_50_port1.s1p --short short_50_port2.s1p --microstrip width=3mm,height=1.5mm,thickness=50um --json --out';
  const { stdout } = await cli([...line.split(' '), path.join(scratchFolder(), 'out.s2p')], {
    cwd,
  });
  const [{ epsR, lossTangent }] = JSON.parse(stdout).fixture.substrate.bands;
  expect(Math.abs(epsR - 4.42)).toBeLessThan(0.1);
  expect(Math.abs(lossTangent - 0.0156)).toBeLessThan(0.002);
});
