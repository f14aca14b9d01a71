// The rules of evidence and of the error budget, and the keys of a plan that bear on them.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { assemblePairs } from '../../src/formats/sets/pairs.js';
import { compare, judge, loadNetwork, saveNetwork } from '../../src/index.js';
import {
  add,
  complex,
  divide,
  multiply,
  ONE,
  polar,
  scale,
  subtract,
} from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { noiseOf } from '../../src/network/noise.js';
import { provenanceOf } from '../../src/network/provenance.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { reorderPorts } from '../../src/network/transform.js';
import { causesOf, certificateDocument } from '../../src/report/verdicts.js';
import { summarize } from '../../src/acceptance/statistics.js';
import { withShuntFarads } from '../support/broken-port.js';
import { ROOT, scratchFolder } from '../support/cli.js';
import { altered, codes, lossy, part, planWith } from '../support/parts.js';

const GSM = [880e6, 960e6];
const good = part({ couplingDb: 14.6 });
const sheet = (keys) => planWith({ model: undefined, ...keys });
const unitOf = (network, keys) => judge(network, sheet(keys)).unit;
const byId = ({ checks }) => Object.fromEntries(checks.map((check) => [check.id, check]));
const delayed = (hz, ns, size = 1) => polar(size, -2e-9 * Math.PI * hz * ns);

function twoPort(frequenciesHz, s21, s11 = () => complex(0.01), sigma = 0) {
  const network = buildNetwork(frequenciesHz, [50, 50], (hz) => [
    [s11(hz), s21(hz)],
    [s21(hz), s11(hz)],
  ]);
  const random = seededRandom(3);
  return { ...network, s: network.s.map((value) => value + sigma * gaussian(random)) };
}

describe('noise', () => {
  const hz = linearSweepHz(10e6, 3e9, 1024);
  const meanSigma = (network) =>
    [...hz.keys()].reduce((sum, i) => sum + noiseOf(network)([0, 0])(i) / hz.length, 0);
  // With steps of 2.9 MHz, 170 ns turns half a turn at each.
  const ripple = (ns) => (f) => subtract(complex(0.13), delayed(f, ns, 0.1));

  test.each([1, 30, 90, 170])(
    'is found under a ripple of %i ns that is 1,000 times its size',
    (ns) => {
      const network = twoPort(hz, () => complex(0.5), ripple(ns), 1e-4);
      expect(meanSigma(network) / 1e-4).toBeCloseTo(1, 0.7);
    },
  );

  test('is not found in a ripple that has none, with or without a phase', () => {
    const network = twoPort(hz, () => complex(0.5), ripple(140));
    const sizes = twoPort(
      hz,
      () => complex(0.5),
      (f) => complex(Math.hypot(ripple(140)(f).re, ripple(140)(f).im)),
    );
    expect(meanSigma(network)).toBeLessThan(1e-6);
    expect(meanSigma({ ...sizes, terms: sizes.terms.map(() => 'magnitude') })).toBeLessThan(1e-6);
  });

  test('is not found in a ragged trace that is the same both ways', () => {
    const random = seededRandom(9);
    const ragged = new Map(
      Array.from(hz, (f) => [f, complex(2e-3 * gaussian(random), 2e-3 * gaussian(random))]),
    );
    const network = twoPort(
      hz,
      (f) => ragged.get(f),
      () => complex(0.9),
      2e-5,
    );
    const verdictAt = (minRejection) =>
      unitOf(network, { part: 'filter', specs: [{ range: [10e6, 3e9], minRejection }] }).verdict;
    expect([40, 45].map(verdictAt)).toEqual(['pass', 'fail']);
  });

  test('of a passband does not spill into the stop band beside it', () => {
    const random = seededRandom(4);
    const short = linearSweepHz(1e6, 64e6, 64);
    const rough = new Map(
      Array.from(short, (f) => [f, f < 20e6 ? 1e-5 : 0.9 + 1e-3 * gaussian(random)]),
    );
    const network = twoPort(
      short,
      (f) => complex(rough.get(f)),
      () => complex(0.1),
    );
    expect(
      unitOf(network, { part: 'filter', specs: [{ range: [1e6, 14e6], minRejection: 80 }] })
        .verdict,
    ).toBe('pass');
  });

  test('at the floor, it neither fails nor passes a rejection that lies under it', () => {
    const stopped = twoPort(
      hz,
      () => complex(1e-6),
      () => complex(0.9),
      10 ** (-85 / 20) / Math.SQRT2,
    );
    const verdictAt = (minRejection) =>
      unitOf(stopped, { part: 'filter', specs: [{ range: [10e6, 3e9], minRejection }] }).verdict;
    expect([65, 80, 100].map(verdictAt)).toEqual(['pass', 'inconclusive', 'inconclusive']);
  });
});

describe('evidence', () => {
  // The loss rises by 1 dB at each step of 10 MHz, from 0 dB at 2 GHz.
  const slope = twoPort(linearSweepHz(2e9, 2.4e9, 41), (hz) =>
    complex(0.9999 * 10 ** (-(hz - 2e9) / 2e8)),
  );
  const verdictOf = (range, maxInsertionLoss) =>
    unitOf(slope, { part: 'any', specs: [{ range, maxInsertionLoss }] }).verdict;

  test('an end between two points fails only if both of them do', () => {
    const limits = [9.9, 10.3, 10.7];
    expect(limits.map((limit) => verdictOf([2e9, 2.105e9], limit))).toEqual([
      'fail',
      'inconclusive',
      'pass',
    ]);
    expect(limits.map((limit) => verdictOf([2.105e9, 2.105e9], limit))).toEqual([
      'fail',
      'inconclusive',
      'pass',
    ]);
  });

  test.each(['DC', '0 MHz'])('a range cannot start at %s', (start) => {
    expect(() => verdictOf([start, '1 GHz'], 1)).toThrow(/lowest frequency of your sweep/);
  });

  test('a gap in a narrow sweep is a gap', () => {
    const hz = linearSweepHz(10.69e6, 10.7e6, 201).filter((own) => Math.abs(own - 10.695e6) > 1e3);
    const unit = unitOf(
      twoPort(hz, () => complex(0.001)),
      { part: 'filter', specs: [{ range: [10.69e6, 10.7e6], minRejection: 40 }] },
    );
    expect(causesOf(unit)).toEqual([expect.stringMatching(/was not swept/)]);
  });

  test('a null that lies in a gap is not swapped for another resonance', () => {
    const { network } = loadNetwork(path.join(ROOT, 'test/cases/verdicts/two-resonances.s1p'));
    const kept = [...network.frequenciesHz.keys()].filter(
      (i) => Math.abs(network.frequenciesHz[i] - 2.45e9) > 0.1e9,
    );
    const gapped = buildNetwork(
      Float64Array.from(kept, (i) => network.frequenciesHz[i]),
      [50],
      (_, k) => [[complex(network.s[2 * kept[k]], network.s[2 * kept[k] + 1])]],
    );
    const unit = unitOf(gapped, {
      part: 'antenna',
      bands: [{ frequency: 2.44e9, limits: { maxShiftPercent: 2 } }],
    });
    expect([unit.verdict, unit.bands[0].shiftPercent]).toEqual(['inconclusive', null]);
  });
});

describe('group delay', () => {
  const range = [1.2e9, 1.8e9];
  // Its delay is 5 ns, with a ripple of 1 ns and a period of 100 MHz.
  const rippling = twoPort(linearSweepHz(1e9, 2e9, 1001), (hz) =>
    multiply(delayed(hz, 5, 0.8), polar(1, -0.1 * Math.sin((2 * Math.PI * hz) / 100e6))),
  );
  const checkOf = (network, keys) =>
    unitOf(network, { part: 'any', specs: [{ range, maxGroupDelay: '7 ns' }], ...keys }).checks[0];

  test.each([
    [undefined, 2e6],
    ['50 MHz', 50e6],
    ['10 %', 60e6],
  ])('with the aperture %s, a ripple shrinks by sin x / x', (groupDelayAperture, hz) => {
    const x = (Math.PI * hz) / 100e6;
    expect(checkOf(rippling, { groupDelayAperture })).toMatchObject({
      apertureHz: expect.closeTo(hz, 0),
      value: expect.closeTo(5 + Math.sin(x) / x, 6),
    });
  });

  test('by default, a noisy trace keeps a narrow peak, and is not failed by one beside the range', () => {
    // An all-pass resonance at 1.15 GHz, 4 MHz wide, adds 2/(π·4 MHz) = 159 ns there, and 0.25 ns 50 MHz away.
    const resonant = (hz) =>
      multiply(delayed(hz, 2, 0.8), polar(1, -2 * Math.atan((hz - 1.15e9) / 2e6)));
    const peaked = twoPort(linearSweepHz(1e9, 2e9, 2001), resonant, undefined, 1e-3);
    const checkOver = (own, maxGroupDelay) =>
      unitOf(peaked, { part: 'any', specs: [{ range: own, maxGroupDelay }] }).checks[0];
    expect(checkOver([1e9, 2e9], '150 ns')).toMatchObject({ verdict: 'fail', apertureHz: 1e6 });
    expect(checkOver([1.2e9, 2e9], '2.6 ns').verdict).toBe('pass');
  });

  test('a line of 95 ns, in steps of 10 MHz, does not pass as one of −5 ns', () => {
    const long = twoPort(linearSweepHz(1e9, 2e9, 101), (hz) => delayed(hz, 95, 0.8));
    expect(checkOf(long, {})).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringMatching(/negative/),
    });
  });
});

describe('what the data shows against itself', () => {
  const specs = [{ range: GSM, minCoupling: 14, maxCoupling: 15.5, maxInsertionLoss: 5 }];

  test('a path that differs each way has both readings in its interval, and other paths have none', () => {
    const uneven = altered(lossy(good), 'S13', (value) => scale(value, 10 ** (-0.3 / 20)));
    const checks = byId(unitOf(uneven, { specs }));
    expect(checks['spec1.minCoupling'].interval[1]).toBeCloseTo(14.9, 2);
    expect(checks['spec1.maxInsertionLoss'].interval).toBeNull();
  });

  test('a little gain widens the intervals by as much, and much gain voids the unit', () => {
    const [little, much] = [1.03, 1.2].map((gain) =>
      unitOf({ ...good, s: good.s.map((x) => gain * x) }, { specs }),
    );
    const { value, interval } = byId(little)['spec1.maxCoupling'];
    expect([little.verdict, much.verdict]).toEqual(['pass', 'inconclusive']);
    expect(interval[1] - value).toBeCloseTo(-20 * Math.log10(0.97), 1.5);
  });

  test('gain that only the phases show puts the match in doubt, and not the loss', () => {
    const network = twoPort(
      linearSweepHz(1e9, 2e9, 101),
      () => complex(0.97),
      () => complex(-0.17),
      1e-4,
    );
    const mirrored = {
      ...network,
      s: network.s.map((x, i) => (i % 8 >= 6 ? network.s[i - 6] : x)),
    };
    const unit = unitOf(mirrored, {
      part: 'filter',
      specs: [{ range: [1e9, 2e9], maxInsertionLoss: 0.3, minReturnLoss: 14 }],
    });
    expect(unit.checks.map(({ verdict }) => verdict)).toEqual([
      'pass',
      'inconclusive',
      'inconclusive',
    ]);
    expect(codes(unit)).toEqual(['mirrored-terms', 'not-passive']);
  });

  test('a gross fault in one range leaves a fail in another standing', () => {
    const network = twoPort(linearSweepHz(1e9, 2e9, 101), (hz) => complex(hz > 1.8e9 ? 1.5 : 0.5));
    const ranges = [
      [1e9, 1.4e9],
      [1.6e9, 2e9],
    ];
    const unit = unitOf(network, {
      part: 'any',
      specs: ranges.map((range) => ({ range, maxInsertionLoss: 3 })),
    });
    expect(unit.checks.map(({ verdict }) => verdict)).toEqual([
      'inconclusive',
      'fail',
      'inconclusive',
    ]);
  });

  test('a doubt that the plan accepts leaves the verdict alone, and is on the certificate', () => {
    const gaining = { ...good, s: good.s.map((x) => 1.1 * x) };
    const judgement = judge(
      gaining,
      sheet({ specs: [{ range: GSM, maxCoupling: 15.5 }], accept: ['not-passive'] }),
    );
    expect(judgement.unit).toMatchObject({ verdict: 'pass', accepted: [{ code: 'not-passive' }] });
    const inputs = { name: 'A', files: [], planText: '', version: '1', issuedAt: new Date() };
    const { banners } = certificateDocument(judgement.comparison, judgement, null, inputs);
    expect(banners[1].text).toMatch(/accepts that the data is not passive/);
    expect(() => sheet({ accept: ['noisy'] })).toThrow(/accept\[1\] must be one of correction-off/);
  });

  /** Port `idle` ends in a load of this reflection. */
  function loaded(network, idle, load) {
    const term = (point, i, j) =>
      complex(...network.s.subarray(2 * (16 * point + 4 * i + j)).subarray(0, 2));
    return buildNetwork(network.frequenciesHz, network.referenceOhms, (_, point) =>
      [0, 1, 2, 3].map((i) =>
        [0, 1, 2, 3].map((j) => {
          const echo = divide(load, subtract(ONE, multiply(load, term(point, idle, idle))));
          return add(
            term(point, i, j),
            multiply(multiply(term(point, i, idle), echo), term(point, idle, j)),
          );
        }),
      ),
    );
  }
  const truth = part({ couplingDb: 14.6, points: 481 });
  const inPairs = (loadSize) =>
    assemblePairs(
      [3, 4, 2].map((port) => ({
        name: `P1P${port}`,
        ports: [1, port],
        network: reorderPorts(
          [2, 3, 4]
            .filter((idle) => idle !== port)
            .reduce((own, idle) => loaded(own, idle - 1, polar(loadSize, idle)), truth),
          [1, port],
        ),
      })),
      4,
    );
  const everyLevel = {
    specs: [{ range: GSM, maxCoupling: 16, maxInsertionLoss: 1, minIsolation: 15, maxVswr: 2 }],
  };

  test('with 25 dB loads, each interval holds the truth, also once the set is saved as one file', () => {
    const file = path.join(scratchFolder(), 'set.s4p');
    saveNetwork(file, inPairs(0.056).network, { replace: false });
    const exact = byId(unitOf(truth, everyLevel));
    const { verdict, checks } = unitOf(loadNetwork(file).network, everyLevel);
    expect(causesOf({ verdict, checks })).toEqual([]);
    expect(checks).toHaveLength(7);
    for (const { id, value, interval } of checks) {
      const [low, high] = interval ?? [value - 0.005, value + 0.005];
      expect(exact[id].value, id).toBeGreaterThan(low);
      expect(exact[id].value, id).toBeLessThan(high ?? Infinity);
    }
    // S11 is taken from the pair that had the through port on the analyzer, though it came last.
    expect(checks.find(({ id }) => id === 'spec1.maxVswr').value).toBeCloseTo(
      exact['spec1.maxVswr'].value,
      2,
    );
  });

  test('with the idle ports left open, there is no verdict', () => {
    const { network, warnings } = inPairs(1);
    const { unit } = judge(network, sheet(everyLevel), { warnings });
    expect(unit.checks.map(({ id }) => id)).toContain('data.repeats-disagree');
    expect(unit.verdict).toBe('inconclusive');
  });

  test('the lines of format 1 are read', () => {
    const { network } = loadNetwork(path.join(ROOT, 'test/fixtures/networks/repeats-format-1.s3p'));
    expect(provenanceOf(network).repeatError).toMatchObject({
      load: [0.056, 0.1],
      reflection: [0, 0.01],
      transmission: [0, 0],
    });
  });
});

describe('limits for each port', () => {
  // 1 pF across the coupled port leaves it a return loss of about 15 dB.
  const uneven = withShuntFarads(good, 2, 1e-12);

  test('one number fails the other ports, and the reason shows how to write theirs', () => {
    const causes = causesOf(
      unitOf(uneven, { part: 'coupler', specs: [{ range: GSM, minReturnLoss: 20 }] }),
    );
    expect(causes).toEqual([
      expect.stringContaining(
        '"minReturnLoss: { input: 20, through: 20, coupled: LIMIT, isolated: LIMIT }"',
      ),
    ]);
  });

  test('each named port has its own, by role or by number, and the others are left alone', () => {
    const specs = [{ range: GSM, minReturnLoss: { input: 20, coupled: 12 }, maxVswr: { 3: 1.2 } }];
    expect(unitOf(uneven, { specs }).checks).toMatchObject([
      { id: 'spec1.minReturnLoss', verdict: 'pass', limit: 20 },
      { id: 'spec1.minReturnLoss.S33', verdict: 'pass', limit: 12 },
      { id: 'spec1.maxVswr.S33', verdict: 'fail', limit: 1.2 },
    ]);
  });

  test('a named port must exist, and be measured', () => {
    const specs = [{ range: GSM, minReturnLoss: { isolated: 12 } }];
    expect(
      unitOf(
        altered(good, 'S44', () => complex(0)),
        { specs },
      ).verdict,
    ).toBe('inconclusive');
    expect(unitOf(reorderPorts(good, [1, 2, 3]), { part: 'coupler', specs }).verdict).toBe(
      'inconclusive',
    );
    expect(() => sheet({ specs: [{ range: GSM, minReturnLoss: { output: 12 } }] })).toThrow(
      /output must be one of input, through/,
    );
  });
});

describe('a plan of specs alone', () => {
  const specs = [
    { range: GSM, minCoupling: 14, maxCoupling: 15.5, maxInsertionLoss: 0.5, minIsolation: 20 },
  ];

  test.each(['1,3,2,4', '1,2,4,3', '1,4,3,2'])(
    'names the swap %s, and leaves the unit out of the statistics',
    (order) => {
      const unit = unitOf(reorderPorts(good, order.split(',').map(Number)), { specs });
      expect(unit.verdict).toBe('inconclusive');
      expect(unit.warnings).toMatchObject([
        { code: 'ports-swapped', message: expect.stringContaining(order) },
      ]);
      expect(summarize([unit]).figures).toEqual([]);
    },
  );

  test('takes neither a weak coupler nor a dead port for a swap', () => {
    const dead = altered(lossy(good), 'S31 S13', (value) => scale(value, 0.001));
    for (const bad of [part({ couplingDb: 22 }), dead])
      expect(unitOf(bad, { specs }).verdict).toBe('fail');
  });

  test('does not pass a file of another kind', () => {
    const leaky = altered(lossy(good), 'S41 S14', () => complex(0.02));
    const other = altered(leaky, 'S31 S13', () => complex(0.001));
    const unit = unitOf(other, {
      specs: [{ range: GSM, minIsolation: 15, maxCoupling: 70, minCoupling: 50 }],
    });
    expect([unit.verdict, codes(unit)]).toEqual(['inconclusive', ['other-kind']]);
  });

  test('names the ports that it leaves unjudged', () => {
    const { warnings } = unitOf(good, {
      part: 'any',
      specs: [{ range: GSM, maxInsertionLoss: 1 }],
    });
    expect(warnings).toMatchObject([
      { code: 'ports-unjudged', message: expect.stringContaining('ports 3 and 4') },
    ]);
    expect(codes(compare(good, sheet({ specs })))).toEqual([]);
  });

  test('drops no criterion in silence', () => {
    const limitLines = [{ term: 'S11', range: GSM, max: -10 }];
    expect(
      byId(unitOf(good, { criteria: { returnLoss: 15 }, limitLines }))['criteria.returnLoss']
        .verdict,
    ).toBe('inconclusive');
    expect(
      byId(unitOf(good, { criteria: { couplingTolerance: 1 }, specs }))['criteria.coupling'].reason,
    ).toMatch(/no coupling/);
  });
});
