// The source, and what the analyzer says of its own health.
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { align } from '../../src/analysis/alignment/align.js';
import { prepare } from '../../src/analysis/prepared.js';
import { readApplied } from '../../src/network/applied.js';
import { doubtOf } from '../../src/network/warnings.js';
import { parsePlan } from '../../src/plan/parse.js';
import { scratchFolder } from '../support/cli.js';
import { SWEEP, worstError } from './bench.js';
import { captureOn } from './families.js';

const wiring = [1, 2];

test.each([
  ['N5242B', ':SOUR1:POW2:MODE OFF'],
  ['ZNB8', ':SOUR1:POW2:STAT OFF'],
])('a %s port with no source is refused by name, unless it is not used', async (model, off) => {
  await expect(captureOn(model, { more: [off] }, { wiring })).rejects.toThrow(
    /switched off at port 2,/,
  );
  const { network } = await captureOn(model, { more: [off] }, { wiring: [1, 3] });
  expect(worstError(network, [1, 3])).toBeLessThan(1e-10);
});

test.each([
  ...['N5242B', 'ZNB8', 'LibreVNA'].flatMap((model) => [
    [model, 'source-unlocked'],
    [model, 'source-unlevelled'],
  ]),
  ['ZNB8', 'receiver-overloaded'],
  ['LibreVNA', 'receiver-overloaded'],
])('a %s that reports %s allows no verdict', async (model, code) => {
  const { warnings } = await captureOn(model, { variants: [code] }, { wiring });
  expect(warnings.map(doubtOf).filter(Boolean)).toMatchObject([{ code, effect: 'no-verdict' }]);
});

test('an overload stays with the saved file', async () => {
  const { network } = await captureOn('ZNB8', { variants: ['receiver-overloaded'] });
  const file = path.join(scratchFolder(), 'part.s4p');
  saveNetwork(file, network, { replace: false });
  const loaded = loadNetwork(file);
  const plan = prepare(parsePlan('model: { type: coupled-line, f0: 1.5 GHz, coupling: 10 }'));
  const warnings = [...loaded.warnings, ...align(loaded.network, plan).warnings];
  expect(warnings.map(({ code }) => code)).toContain('receiver-overloaded');
});

const UNCOUPLED = ':SOUR1:POW:PORT:COUP OFF;:SOUR1:POW:PORT1 5;:SOUR1:POW:PORT2 5';
const SLOPED = ':SOUR1:POW:SLOP 2;:SOUR1:POW:SLOP:STAT ON';
const SEGMENTED = ':SENS1:SWE:TYPE SEGM;:SENS1:SEGM:POW:CONT ON';
const TABLE = ':FORM:DATA ASC;:SENS1:SEGM:DATA 5,0,0,1,0,0,1,1E9,2E9,5,-30;:SENS1:SWE:TYPE SEGM';

test.each([
  ['E5071A', UNCOUPLED, '5 dBm', true],
  ['C1409', UNCOUPLED, '5 dBm', true],
  ['E5071A', SLOPED, '-10 dBm with a slope of 2 dB/GHz', false],
  ['E5071A', ':SOUR1:POW:SLOP 2', '-10 dBm', false],
  ['E5071A', TABLE, 'per segment', true],
  ['N5242B', ':SOUR1:POW:COUP OFF;:SOUR1:POW2 5', '-10 dBm at port 1, 5 dBm at port 2', true],
  ['N5242B', SLOPED, '-10 dBm with a slope of 2 dB/GHz', false],
  ['N5242B', SEGMENTED, 'per segment', true],
  ['N5242B', ':SENS1:SEGM:POW:CONT ON', '-10 dBm', false],
  [
    'ZNB8',
    ':SOUR1:POW1:OFFS -3,CPAD;:SOUR1:POW2:OFFS -3,ONLY',
    '-13 dBm at port 1, -3 dBm at port 2',
    true,
  ],
  [
    'ZNB8',
    ':SOUR1:POW2:SLOP 1',
    '-10 dBm at port 1, -10 dBm with a slope of 1 dB/GHz at port 2',
    false,
  ],
  ['ZNB8', SEGMENTED, 'per segment', true],
])('a %s after %s has the power %s', async (model, setting, text, isOverridden) => {
  const { header, warnings } = await captureOn(
    model,
    { more: [setting] },
    { wiring, sweep: { powerDbm: -10 } },
  );
  expect(header).toContain(`Power: ${text}`);
  expect(warnings.some(({ message }) => message.includes('not -10 dBm as asked'))).toBe(
    isOverridden,
  );
});

const BANDWIDTHS = ':SENS1:SWE:TYPE SEGM;:SENS1:SEGM:BWID:CONT ON';
const BANDWIDTH_TABLE =
  ':FORM:DATA ASC;:SENS1:SEGM:DATA 5,0,1,0,0,0,1,1E9,2E9,5,1E4;:SENS1:SWE:TYPE SEGM';

test.each([
  ['E5071A', BANDWIDTH_TABLE, 'per segment'],
  ['C1409', BANDWIDTH_TABLE, 'per segment'],
  ['E5071A', TABLE, '1000 Hz'],
  ['N5242B', BANDWIDTHS, 'per segment'],
  ['N5242B', ':SENS1:SWE:TYPE SEGM;:SENS1:SEGM:BWID:PORT:CONT ON', 'per segment'],
  ['N5242B', ':SENS1:SEGM:BWID:CONT ON', '1000 Hz'],
  ['ZNB8', BANDWIDTHS, 'per segment'],
  ['ZNB8', SEGMENTED, '1000 Hz'],
])('a %s after %s has the IF bandwidth %s', async (model, setting, text) => {
  const { header, warnings } = await captureOn(
    model,
    { more: [setting] },
    { wiring, sweep: { ifBandwidthHz: 1000 } },
  );
  expect(header).toContain(`IF bandwidth: ${text}`);
  expect(warnings.filter(({ message }) => /IF bandwidth was/.test(message))).toMatchObject(
    text === 'per segment' ? [{ code: 'setting-changed' }] : [],
  );
});

const EXT = ':SENS1:CORR:EXT';
const DELAYED = [`${EXT}:PORT1 1E-10`, `${EXT} ON`];
const SYSTEM_WAVEGUIDE = ':CALC1:CORR:EDEL:MED WAVE';

test.each([
  [[`${EXT}:REC1 1E-10`, `${EXT} ON`], /receiver A had an extension of 100 ps/, [0]],
  [[`${EXT}:REC2 1E-10`, `${EXT} ON`], /receiver B/, [0]],
  [[...DELAYED, `${EXT}:PORT1:MED WAVE`, `${EXT}:PORT1:WGC 9E8`], /port 1 .* 900 MHz/, []],
  [[...DELAYED, SYSTEM_WAVEGUIDE], /port 1 was a waveguide/, []],
])('the extension of a PNA after %j is a fixture', async (more, text, plainSeconds) => {
  const { header, warnings } = await captureOn('N5242B', { more }, { wiring });
  const { applied, extensionSeconds } = readApplied(header);
  expect(applied['analyzer fixture']).toMatch(text);
  expect(extensionSeconds).toEqual(plainSeconds);
  expect(header.join('\n')).not.toMatch(/^Not applied.*(extension|fixture)/m);
  expect(warnings.map(({ code }) => code)).toContain('analyzer-fixture');
});

test.each([
  [{ more: [`${EXT}:REC1 1E-10`] }],
  [{ more: [...DELAYED, `${EXT}:PORT2:MED WAVE`] }],
  [{ more: [...DELAYED, SYSTEM_WAVEGUIDE, `${EXT}:PORT1:SYSM OFF`] }],
  [{ more: DELAYED, limits: { lacks: [/EXT:REC|:MED|:SYSM/] } }],
])('the extension of a PNA with %j is no fixture', async (simulation) => {
  const { header } = await captureOn('N5242B', simulation, { wiring });
  expect(header.join('\n')).toMatch(/^Not applied.*fixture/m);
});

test('a LibreVNA that says too soon that it has finished is waited for', async () => {
  const { network } = await captureOn(
    'LibreVNA',
    { variants: ['early-finish'], sweepSeconds: 0.1 },
    { wiring },
  );
  expect(worstError(network)).toBeLessThan(1e-10);
});

test('a LibreVNA sweep that never fills its traces is named', async () => {
  const simulation = { variants: ['early-finish'], sweepSeconds: 100 };
  await expect(
    captureOn('LibreVNA', simulation, { wiring, sweep: SWEEP, timeoutMs: 1000 }),
  ).rejects.toThrow(/sweep did not end/);
});
