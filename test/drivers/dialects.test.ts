// What each dialect does beyond the contract.
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../drivers/simulator/links/listen.js';
import { provenArrangement } from '../../drivers/vna/data-order.js';
import { dialectOf } from '../../drivers/vna/dialects.js';
import { checkByteOf } from '../../drivers/vna/nanovna-v2/protocol.js';
import { capture } from '../../src/io/analyzer.js';
import { termsInState } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { parsePlan } from '../../src/plan/parse.js';
import { ask, lopsided, SWEEP, worstError } from './bench.js';
import { captureOn, familyOf, simulateModel } from './families.js';

/** A stand-in that answers each message by a function. */
async function standIn(scheme, answer) {
  const listener = await listen({}, (socket) =>
    socket.on('data', (bytes) => socket.write(answer(bytes.toString('latin1')), 'latin1')),
  );
  onTestFinished(() => listener.close());
  return `${scheme}://127.0.0.1:${listener.port}`;
}

describe('an identity', () => {
  test.each([
    ['Agilent Technologies,E5071B,JP1KK00288,A.09.10', 'ena'],
    ['Agilent Technologies,E5061A,JP1KI00101,03.00', 'ena'],
    ['Keysight Technologies,E5080B,MY1,A.13', 'pna'],
    ['Keysight Technologies,N5242A,MY48420869,A.10.65.01', 'pna'],
    ['Keysight Technologies,E8362B,US42340026,Q.03.54', 'pna'],
    ['Keysight Technologies,P5004B,MY61400324,A.19.30.21', 'pna'],
    ['Rohde-Schwarz,ZNB8-4Port,1311601044102961,2.82', 'rohde-schwarz'],
    ['Rohde-Schwarz,ZNBT8-16Port,1318700624100104,2.70', 'rohde-schwarz'],
    ['Rohde&Schwarz,ZVA8-4Port,1145111010100001,3.50', 'rohde-schwarz'],
    ['CMT, M5180, 20107935, 20.3.3/1', 'copper-mountain'],
    ['Copper Mountain Technologies, C1209, 1, 21.1', 'copper-mountain'],
    ['LibreVNA,LibreVNA-GUI,2061307A4234,1.6.2', 'librevna'],
  ])('%s is of the dialect %s', async (text, folder) => {
    expect(await dialectOf(text)).toBe(await import(`../../drivers/vna/${folder}/driver.ts`));
  });

  test.each([
    ['Siglent Technologies,SNA5084A,1,1', /from Siglent/],
    ['Rohde&Schwarz,FSV-7,1,1', /only for their ZNA/],
    ['Keysight Technologies,N9918A,1,1', /FieldFox/],
    ['ERROR', /LibreVNA program answers before version 1.6.0/],
    ['Agilent Technologies,34401A,0,1', /no analyzer that vna-compare knows/],
  ])('%s is refused by name, with what to do instead', async (text, message) => {
    await expect(dialectOf(text)).rejects.toThrow(message);
    await expect(dialectOf(text)).rejects.toThrow(/Touchstone file/);
  });

  test.each([
    ['tcp', () => 'LibreVNA,LibreVNA-GUI,Not connected,1.6.2\n', /not connected to an analyzer/],
    ['tcp', () => 'LibreVNA,LibreVNA-GUI,1,1.5.1\n', /Update it to 1.6.1/],
    [
      'serial',
      (text) => `${text.replaceAll('\0', '')}\ntinySA v0.3\r\nch> `,
      /a tinySA is a spectrum analyzer/,
    ],
    ['serial', (text) => (text.length > 9 ? '\x02\x01\x02\xff\x002' : '2'), /boot loader/],
  ])('over %s that cannot measure is refused: %#', async (scheme, answer, message) => {
    await expect(capture(await standIn(scheme, answer))).rejects.toThrow(message);
  });
});

describe('the order of the data', () => {
  test.each([
    ['ZNB8', []],
    ['ZNL6', []],
    ['ZNL6', ['group-by-points']],
  ])(
    'of a two-port on the %s with %j is proved, without reading every term',
    async (model, variants) => {
      const { network, sent } = await captureOn(model, { variants }, { wiring: [2, 1] });
      expect(worstError(network, [2, 1])).toBe(0);
      expect(sent.match(/DATA:SDAT\?|DATA\? SDAT/g).length).toBeLessThan(4);
    },
  );

  test('is given up where no arrangement fits, and is either where both do', async () => {
    const [a, b, c] = [1, 2, 3].map((value) => Float64Array.of(value, 0));
    const candidates = [
      [a, b],
      [b, a],
    ];
    expect(await provenArrangement(candidates, async () => c)).toBeNull();
    expect(await provenArrangement(candidates, async (k) => [b, a][k])).toBe(candidates[1]);
    expect(
      await provenArrangement(
        [
          [a, a],
          [a, a],
        ],
        async () => a,
      ),
    ).toEqual([a, a]);
  });
});

describe.each([
  'E5071C',
  'C1409',
  'N5242B',
  'E5080B',
  'ZNB8',
  'LibreVNA',
  'NanoVNA-H4',
  'NanoVNA-V2',
])('the %s', (model) => {
  const wiring = [1, 2];

  test('gives a quarter of the noise with 16 averages', async () => {
    const sweep = { ...SWEEP, points: 401, averages: 16 };
    const { network } = await captureOn(model, { noiseFloorDb: -60 }, { sweep, wiring });
    const clean = lopsided(network.frequenciesHz).s;
    const squares = [...network.frequenciesHz.keys()].map(
      (point) =>
        (network.s[8 * point] - clean[32 * point]) ** 2 +
        (network.s[8 * point + 1] - clean[32 * point + 1]) ** 2,
    );
    expect(Math.sqrt(squares.reduce((sum, value) => sum + value) / 401) / 0.25e-3).toBeCloseTo(
      1,
      0.6,
    );
  });

  test('says when it is not calibrated', async () => {
    const { network, codes } = await captureOn(model, { calibratedPorts: [] }, { wiring });
    expect([readOrigin(network.comments).correction, codes[0]]).toEqual(['off', 'correction-off']);
  });

  test('is put back after Ctrl-C in mid-sweep', async () => {
    const stop = new AbortController();
    const options = {
      wiring,
      signal: stop.signal,
      onProgress: () => setTimeout(() => stop.abort(), 10),
    };
    await expect(
      captureOn(model, { sweepSeconds: 0.06 }, { ...options, sweep: { ...SWEEP, averages: 2 } }),
    ).rejects.toThrow(/^Interrupted\.$/);
  });

  test('takes a sweep that lies wholly above the present one, also where the ends do not drag', async () => {
    const sweep = { startHz: 3.5e9, stopHz: 4e9, points: 6 };
    const { network } = await captureOn(
      model,
      { variants: ['ends-stay', 'ideal-hardware'] },
      { sweep, wiring },
    );
    expect([network.frequenciesHz[0], network.frequenciesHz[5]]).toEqual([3.5e9, 4e9]);
  });

  test('has no channel 99', async () => {
    await expect(captureOn(model, {}, { channel: 99, wiring })).rejects.toMatchObject({
      code: 'usage',
    });
  });
});

describe.each(['N5242B', 'ZNB8'])('the %s', (model) => {
  test('records an interpolated calibration, and one that is not', async () => {
    const other = await captureOn(model);
    expect(other.codes).toEqual(['calibration-interpolated']);
    expect(other.header.join('\n')).toMatch(/^Applied analyzer interpolation: /m);
    const same = await captureOn(model, {}, { sweep: {} });
    expect(same.codes).toEqual([]);
    expect(same.header).toContain(
      'Not applied by the analyzer: port extension, fixture, impedance conversion, interpolation, gating',
    );
  });

  test('names the terms that a calibration of two ports leaves out', async () => {
    const { warnings } = await captureOn(model, { calibratedPorts: [1, 2] });
    expect(warnings[0].message).toMatch(/IS OFF for S31 S41 S32 S42 S13 /);
  });

  test("takes the operator's segments, and changes none", async () => {
    const segments = [
      { startHz: 1e9, stopHz: 2e9, points: 3 },
      { startHz: 4e9, stopHz: 5e9, points: 2 },
    ];
    const own = { setup: [], sweep: { segments } };
    const { network } = await captureOn(model, own, { sweep: { segments } });
    expect([[...network.frequenciesHz], worstError(network)]).toEqual([
      [1e9, 1.5e9, 2e9, 4e9, 5e9],
      0,
    ]);
    for (const simulation of [own, {}]) {
      const other = captureOn(model, simulation, { sweep: { segments: segments.slice(1) } });
      await expect(other).rejects.toThrow(/does not change this analyzer's segment table/);
    }
  });

  test("keeps a gate on the operator's trace out of the data", async () => {
    const select = model === 'ZNB8' ? ":CALC1:PAR:SEL 'Trc1'" : ':CALC1:PAR:MNUM 2';
    const { network } = await captureOn(model, { more: [`${select};:CALC1:FILT:TIME:STAT ON`] });
    expect(worstError(network)).toBe(0);
  });

  test('clears away the traces that a killed capture has left', async () => {
    const simulator = await simulateModel(model);
    const before = simulator.panel().channels[0].traces;
    await ask(simulator, `:CALC1:PAR:${model === 'ZNB8' ? 'SDEF' : 'EXT'} 'VNACMP_S21','S21'`);
    expect(worstError((await capture(simulator.resource)).network)).toBe(0);
    expect(simulator.panel().channels[0].traces).toEqual(before);
  });

  test('reports a setting that it refuses as out of range', async () => {
    const sweep = { ...SWEEP, points: 50_000 };
    await expect(captureOn(model, { variants: ['range-error'] }, { sweep })).rejects.toThrow(
      /-222/,
    );
  });
});

describe('a PNA', () => {
  test.each([
    [{ startHz: 1e8, stopHz: 4e9 }, []],
    [SWEEP, [':SENS1:CORR:INT OFF']],
  ])('that drops its correction for %j says so, and gets it back', async (sweep, more) => {
    const { codes, sent } = await captureOn('N5242B', { more }, { sweep });
    expect(codes).toEqual(['correction-off', 'calibration-span']);
    expect(sent).not.toMatch(/PAR:COUN/);
  });

  test('that averages each point sweeps once', async () => {
    const { sent } = await captureOn(
      'N5242B',
      { more: [':SENS1:AVER:MODE POIN'] },
      { sweep: { averages: 9 } },
    );
    expect(sent).toMatch(/GRO:COUN 1;:SENS1:SWE:MODE GRO/);
  });

  test('is waited for, where *OPC? answers before the sweep has ended', async () => {
    expect(
      worstError(
        (await captureOn('N5242B', { variants: ['early-opc'], sweepSeconds: 0.05 })).network,
      ),
    ).toBe(0);
  });
});

describe('a Rohde & Schwarz', () => {
  test("leaves the operator's group of S-parameters in place", async () => {
    const { network, sent } = await captureOn('ZNB8', { more: [':CALC1:PAR:DEF:SGR 1,3'] });
    expect(worstError(network)).toBe(0);
    expect(sent).not.toMatch(/SGR \d|DEL:SGR/);
  });

  test.each([
    [":SYST:LANG 'PNA'", /imitate another one \(its remote language is PNA\)/],
    [':SOUR1:LPOR1 1,3', /logical port 1 stands for physical port 1 and 3/],
    [':SENS1:PORT2:ZREF 40,-5', /port 2 to 40-5j ohm/],
  ])('with %s is refused', async (message, error) => {
    await expect(captureOn('ZNB8', { more: [message] })).rejects.toThrow(error);
  });
});

describe('a Copper Mountain', () => {
  test('is never asked for its format on the socket, unless it sends a block there', async () => {
    expect((await captureOn('C1409')).sent).not.toMatch(/FORM/);
    const { network } = await captureOn('C1409', {
      variants: ['binary-on-socket'],
      more: [':FORM:DATA REAL32'],
    });
    expect(worstError(network)).toBe(0);
  });
});

describe('a LibreVNA', () => {
  test('in another mode, or asked for segments, is refused', async () => {
    const wiring = [1, 2];
    await expect(captureOn('LibreVNA', { more: [':DEV:MODE SA'] }, { wiring })).rejects.toThrow(
      /set to SA/,
    );
    const sweep = { segments: [SWEEP] };
    await expect(captureOn('LibreVNA', {}, { sweep, wiring })).rejects.toThrow(/no segment sweep/);
  });
});

describe('a NanoVNA', () => {
  test.each([
    ['NanoVNA-H', [], 3],
    ['NanoVNA-H4', [], 1],
    ['NanoVNA-V2', ['old-first-point'], 0],
  ])('%s joins scans, and takes segments', async (model, variants, scans) => {
    const long = { startHz: 1e6, stopHz: 2001e6, points: scans ? 251 : 2001 };
    const { network, sent } = await captureOn(model, { variants }, { sweep: long });
    const stepHz = 2000e6 / (long.points - 1);
    expect([...network.frequenciesHz]).toEqual(
      Array.from({ length: long.points }, (_, i) => 1e6 + i * stepHz),
    );
    expect(worstError(network)).toBeLessThan(familyOf(model).tolerance);
    expect(sent.match(/> scan/g) ?? []).toHaveLength(scans);
    const segments = [
      { startHz: 2e9, stopHz: 2.2e9, points: 2 },
      { ...SWEEP, stopHz: 1.1e9, points: 3 },
    ];
    const joined = (await captureOn(model, { variants }, { sweep: { segments } })).network;
    expect([...joined.frequenciesHz]).toEqual([1e9, 1.05e9, 1.1e9, 2e9, 2.2e9]);
  });

  test.each(['NanoVNA-H', 'NanoVNA-H4'])(
    '%s says what its own calibration leaves, or leaves it out',
    async (model) => {
      const own = await captureOn(model);
      const ofFirmware = model === 'NanoVNA-H' ? ['calibration-slot'] : [];
      expect(own.codes).toEqual([
        'response-calibration',
        'left-out',
        'forward-only',
        ...ofFirmware,
        'calibration-interpolated',
      ]);
      expect(own.header.at(-1)).toMatch(/^Carried warning: forward-only/);
      expect((await captureOn(model, {}, { sweep: {}, wiring: [1] })).codes).toEqual([
        'left-out',
        ...ofFirmware,
      ]);
      const raw = await captureOn(model, {}, { wantsRaw: true });
      expect(raw.header).toContain('Correction: off');
      expect([raw.codes, worstError(raw.network) > 0.01]).toEqual([['left-out'], true]);
    },
  );

  test("gives what it can of a plan's four-port, and says which settings it lacks", async () => {
    const plan = parsePlan('model: { type: coupled-line, f0: 1.5 GHz, coupling: 10 }');
    const sweep = { ...SWEEP, ifBandwidthHz: 1000 };
    const { network, warnings, header } = await captureOn('NanoVNA-V2', {}, { plan, sweep });
    expect([network.ports, termsInState(network, 'complex')]).toEqual([4, ['S11', 'S21']]);
    expect(warnings[1].message).toMatch(/IF bandwidth cannot be set/);
    expect(header).toContain('IF bandwidth: not reported');
  });

  test.each([
    [{}, /Give both --start and --stop/],
    [{ ...SWEEP, type: 'log' }, /no log sweep/],
    [{ ...SWEEP, startHz: 0 }, /starts at 50 kHz/],
  ])('V2 refuses the sweep %j', async (sweep, message) => {
    await expect(captureOn('NanoVNA-V2', {}, { sweep })).rejects.toThrow(message);
  });

  test('V2 has a check byte that starts from 0x46', () => {
    // Over zeros, c xor (2c + 1) runs 46, CB, 5C, E5, 2E, 73, 94, BD, C6, 4B, DC, 65, AE, F3, 14, 3D, and round again.
    expect(checkByteOf(new Uint8Array(32))).toBe(0x3d);
  });
});
