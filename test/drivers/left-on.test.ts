// What an operator, another program or an old firmware may have left an analyzer with.
import { describe, expect, onTestFinished, test } from 'vitest';
import { capture, openAnalyzer } from '../../src/io/analyzer.js';
import { provenanceOf } from '../../src/network/provenance.js';
import { ask, lopsided, simulate, SWEEP, worstError } from './bench.js';
import { captureOn, LINKS, simulateModel } from './families.js';

const wiring = [1, 2];
const correctionOf = ({ network }) => provenanceOf(network).origin.correction;
const notApplied = ({ header }) => header.find((line) => line.startsWith('Not applied')) ?? '';
const times = (network, factor) => ({ ...network, s: network.s.map((value) => value * factor) });

describe.each(['E5071A', 'E5071C', 'C1409', 'N5242B'])('the port extension of the %s', (model) => {
  const extended = (nodes, options) => {
    const more = wiring.flatMap((port) =>
      nodes.map((node) => `:SENS1:CORR:EXT:PORT${port}:${node}`),
    );
    return captureOn(model, { more: [...more, ':SENS1:CORR:EXT ON'], ...options }, { wiring });
  };

  test.each([[['LDC 0.5']], [['LOSS1 0.5', 'INCL1 ON']], [['LOSS2 0.5', 'INCL2 ON']]])(
    'with %j counts as a fixture',
    async (nodes) => {
      const result = await extended(nodes);
      // 0.5 dB at each of two ports is 1 dB in every term.
      expect(worstError(times(result.network, 10 ** (-1 / 20)))).toBeLessThan(1e-10);
      expect(provenanceOf(result.network).applied['analyzer fixture']).toMatch(
        /loss of up to 0.5 dB/,
      );
      expect(result.codes).toContain('analyzer-fixture');
      expect(notApplied(result)).not.toMatch(/extension|fixture/);
    },
  );

  test('with a loss that is not included changes nothing', async () => {
    const result = await extended(['LOSS1 0.5']);
    expect(worstError(result.network)).toBeLessThan(1e-10);
    expect(notApplied(result)).toMatch(/port extension, fixture/);
  });

  test('whose loss cannot be asked is not called "not applied"', async () => {
    const { header } = await extended([], { limits: { lacks: [/LDC|LOSS|INCL/] } });
    expect(header.join('\n')).toMatch(/^Not reported by the analyzer: port extension, fixture/m);
  });
});

test.each([
  ['E5071C', ':SENS1:OFFS ON'],
  ['C1409', ':SENS1:OFFS ON'],
  ['N5242B', ':SENS1:FOM ON'],
  ['ZNB8', ':SENS1:FREQ:CONV MIX'],
])('a frequency offset on the %s is refused by name', async (model, message) => {
  await expect(captureOn(model, { more: [message] })).rejects.toThrow(/frequency offset/);
});

test.each(['E5071A', 'N5242B', 'ZNB8'])(
  'a sweep of the %s that outlasts its stated time is not blamed on the link',
  async (model) => {
    const simulator = await simulateModel(model, {
      variants: ['short-sweep-time'],
      sweepSeconds: 60,
    });
    const { message } = await capture(simulator.resource, { timeoutMs: 700 }).catch(
      (error) => error,
    );
    expect(message).toMatch(/The sweep may still be running/);
    expect(message).not.toMatch(/cable|link/);
  },
);

test('a byte that is lost from the last frequency, in the first block of a link, is noticed', async () => {
  const simulator = await simulateModel('E5071A', {
    faults: [{ kind: 'lost-byte', position: 0.9999 }],
  });
  await expect(capture(simulator.resource, { sweep: SWEEP })).rejects.toThrow(
    /same frequencies again/,
  );
});

test.each(['hislip', 'vxi11'])(
  'over %s, a trace that has lost a byte does not take its LF for data',
  async (link) => {
    const simulator = await simulateModel('E5071A', { serve: LINKS[link] });
    // Struck at its very end, the last number stays plausible.
    const onProgress = (_done, _total, label) =>
      label === 'Reading S11' && simulator.inject([{ kind: 'lost-byte', position: 0.9999 }]);
    await expect(capture(simulator.resource, { sweep: SWEEP, onProgress })).rejects.toThrow(
      /ended early/,
    );
  },
);

describe('a PNA', () => {
  test.each([
    ['N5242B', ':CALC1:MEAS1:OFFS:MAGN -6'],
    ['E5080B', ':CALC1:MEAS1:OFFS:PHAS 180'],
    ['E8362C', ':CALC1:PAR:MNUM 1;:CALC1:OFFS:PHAS 180'],
  ])("%s keeps the offset of the operator's trace out of the data", async (model, message) => {
    const { network, sent } = await captureOn(model, { more: [message] }, { wiring });
    expect(worstError(network)).toBe(0);
    expect(sent).not.toMatch(/CORR:OFFS/);
  });

  test.each([[[]], [['titles-only']]])('that plays %j takes any title', async (variants) => {
    const more = [`:DISP:WIND1:TRAC1:TITL:DATA '6" cable; Bob''s, S21'`];
    expect(worstError((await captureOn('N5242B', { more, variants })).network)).toBe(0);
  });

  test('keeps a coupled gate out of the data, and gives it back', async () => {
    const simulation = { variants: ['coupled-gates'], more: [':CALC1:MEAS1:FILT:TIME:STAT ON'] };
    expect(worstError((await captureOn('N5242B', simulation)).network)).toBe(0);
  });
});

describe('a Rohde & Schwarz', () => {
  test('is given the time of its segments', async () => {
    const simulation = { setup: [], sweep: { segments: [SWEEP] }, sweepSeconds: 0.4 };
    const { network } = await captureOn('ZNB8', simulation, { sweep: {}, timeoutMs: 1000 });
    expect(worstError(network)).toBe(0);
  });

  test.each(['CW', 'POIN', 'POW'])(
    'in a %s sweep takes a range, and asks for one',
    async (type) => {
      const simulation = { more: [`:SENS1:SWE:TYPE ${type}`] };
      expect(worstError((await captureOn('ZNB8', simulation)).network)).toBe(0);
      await expect(captureOn('ZNB8', simulation, { sweep: {} })).rejects.toThrow(
        `(type ${type}). Give both --start`,
      );
    },
  );

  test('gets back an active trace whose name holds a quote', async () => {
    const { network, codes } = await captureOn('ZNB8', {
      more: [":CALC1:PAR:SDEF 'Bob''s','S12'"],
    });
    expect([worstError(network), codes.includes('not-restored')]).toEqual([0, false]);
  });

  test('records a network on its second pair of ports', async () => {
    const { codes } = await captureOn('ZNB8', { more: [':CALC1:TRAN:VNET:PPA:DEEM2 ON'] });
    expect(codes).toContain('analyzer-fixture');
  });
});

describe('a LibreVNA', () => {
  test('with an OSL calibration has uncorrected transmission terms', async () => {
    const simulation = { variants: ['reflection-calibration'] };
    const both = await captureOn('LibreVNA', simulation, { wiring });
    expect([correctionOf(both), both.warnings[0].message]).toEqual([
      'off',
      expect.stringMatching(/OFF for S21 S12:/),
    ]);
    expect(correctionOf(await captureOn('LibreVNA', simulation, { wiring: [1] }))).toBe('on');
  });

  test('of version 1.6.0 is told which version it needs', async () => {
    const old = captureOn('LibreVNA', { limits: { firmware: '1.6.0' } }, { wiring });
    await expect(old).rejects.toThrow(/Update it to 1.6.1/);
  });

  test('sweeps afresh, though its last single sweep has not stopped', async () => {
    const simulator = await simulateModel('LibreVNA', { variants: ['lingering-single'] });
    const analyzer = await openAnalyzer(simulator.resource, { wiring });
    onTestFinished(() => analyzer.close());
    const [stop, seen] = [new AbortController(), []];
    const onSweep = ({ network }) => {
      simulator.setDevice((hz) => times(lopsided(hz), 2));
      if (seen.push(network) === 2) stop.abort();
    };
    await analyzer.live(SWEEP, { signal: stop.signal, onSweep });
    expect(worstError(times(seen[1], 0.5))).toBeLessThan(1e-10);
  });
});

describe('a NanoVNA', () => {
  test('with old firmware says before its first scan that the calibration must be saved', async () => {
    const simulator = await simulateModel('NanoVNA-H', { more: ['cal done', 'save 0'] });
    const events = [];
    const note = (line) => events.push(line);
    const { network } = await capture(simulator.resource, {
      sweep: SWEEP,
      trace: note,
      onCaution: note,
    });
    expect(events.find((line) => /must be saved|^> (scan|sweep \d|resume)/.test(line))).toMatch(
      /must be saved/,
    );
    expect(worstError(network)).toBeLessThan(2e-9);
  });

  test('gives no data with an earlier calibration in place of an unsaved one', async () => {
    const old = await simulateModel('NanoVNA-H', { more: ['cal done'] });
    await expect(capture(old.resource, { sweep: SWEEP })).rejects.toThrow(/was not saved/);
    const { network, codes } = await captureOn('NanoVNA-H4', { more: ['cal done'] });
    expect([worstError(network) < 2e-9, codes.includes('calibration-slot')]).toEqual([true, false]);
  });

  test.each([
    ['NanoVNA-H', 'bandwidth 10', 'not reported'],
    ['NanoVNA-H4', 'bandwidth 399', '10 Hz'],
  ])('%s is given the time of a narrow bandwidth', async (model, message, stated) => {
    const options = { sweep: { ...SWEEP, points: 11 }, timeoutMs: 1000 };
    const { network, header } = await captureOn(model, { more: [message] }, options);
    expect(worstError(network)).toBeLessThan(2e-9);
    expect(header).toContain(`IF bandwidth: ${stated}`);
  });

  test.each(['NanoVNA-F_V2', 'NanoVNA-F_V3'])(
    '%s takes a short sweep, and its correction is known',
    async (model) => {
      const result = await captureOn(model, {}, { sweep: { ...SWEEP, points: 5 } });
      expect([...result.network.frequenciesHz]).toEqual([1e9, 1.25e9, 1.5e9, 1.75e9, 2e9]);
      expect([worstError(result.network) < 2e-9, correctionOf(result)]).toEqual([true, 'on']);
    },
  );

  test('that prints its stop as a negative number is read, and put back', async () => {
    const simulator = await simulateModel('NanoVNA-H');
    expect(await ask(simulator, 'sweep')).toMatch('500000000 -1794967296 51');
    const { network } = await captureOn('NanoVNA-H', {}, { sweep: {} });
    expect(network.frequenciesHz.at(-1)).toBe(2.5e9);
  });

  test('in CW mode says so', async () => {
    const cw = captureOn('NanoVNA-H4', { more: ['sweep 1000000 1000000'] }, { sweep: {} });
    await expect(cw).rejects.toThrow(/one frequency \(CW\)/);
  });

  test('LiteVNA that was left sending calibrated data gives raw data', async () => {
    const taken = async (variants) => {
      const simulator = await simulate({ model: 'LiteVNA', setup: [], variants });
      return (await capture(simulator.resource, { sweep: SWEEP })).network;
    };
    const raw = await taken([]);
    expect(worstError(raw)).toBeGreaterThan(0.01);
    expect((await taken(['left-calibrated'])).s).toEqual(raw.s);
  });

  test('says "not applied" only of what it was asked', async () => {
    expect(notApplied(await captureOn('NanoVNA-H4'))).toBe(
      'Not applied by the analyzer: port extension',
    );
    expect(notApplied(await captureOn('NanoVNA-V2'))).toBe('');
  });
});
