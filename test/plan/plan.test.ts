import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { saveNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { parsePlan } from '../../src/plan/parse.js';
import { scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';

const MODEL = 'model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15 }\n';

test('a version 1 plan opens whole, with its paths relative to itself', () => {
  const folder = scratchFolder();
  fs.copyFileSync('test/fixtures/plans/version-1.yaml', path.join(folder, 'plan.yaml'));
  saveNetwork(path.join(folder, 'golden.s4p'), part({ points: 11 }), { replace: false });
  const criteria = {
    couplingToleranceDb: 0.6,
    returnLossDb: 14,
    isolationDb: 16,
    phaseToleranceDegrees: 4,
  };
  expect(loadPlan(path.join(folder, 'plan.yaml'))).toMatchObject({
    model: { f1Hz: 9e8, f2Hz: 1.8e9, z0Ohms: 50 },
    ports: [1, 3, 2, 4],
    portExtensionSeconds: [1e-10, 0, 2e-10, 0],
    sweep: {
      startHz: 3e8,
      stopHz: 2.7e9,
      points: 801,
      ifBandwidthHz: 1e3,
      powerDbm: -10,
      averages: 4,
      type: 'log',
    },
    bands: [
      {
        center: 'match',
        criteria: { ...criteria, couplingDb: 14.5 },
        limits: {
          maxShiftPercent: 6,
          cover: [880e6, 960e6],
          range: [870e6, 970e6],
          maxPhaseError: 3,
        },
      },
      {
        center: 'coupling',
        criteria: { ...criteria, couplingDb: 15 },
        limits: { maxShiftPercent: 5 },
      },
    ],
    limitLines: [
      { term: [1, 1], bound: 'min', levelsDb: [-90, -90] },
      { bound: 'max', levelsDb: [-15, -18] },
    ],
    golden: {
      terms: [[2, 0]],
      ranges: [[1.7e9, 1.9e9]],
      maxDeviationDb: 0.3,
      maxDeviationDegrees: 5,
    },
    uncertainty: { magnitudeDb: 0.05, phaseDegrees: 0.5, directivityDb: 46 },
    board: { G2: 1, thickness: 0.035, lossTangent: 0.0012 },
  });
});

const TYPED = `model: { type: dual-band, f1: 0,9 GHz, f2: 1,8\u00a0GHz, coupling: 15 dB, overcouple: 0,5 }
bands:
  - limits: { maxShiftPercent: 6 %, cover: [0,88 GHz, 0,96 GHz] }
    criteria:
      coupling: −14,5 dB
`;

test.each([
  ['UTF-8', Buffer.from(TYPED)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TYPED.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 with CR', Buffer.from(`\ufeff${TYPED.replaceAll('\n', '\r')}`, 'utf16le')],
  ['Latin-1', Buffer.from(TYPED.replace('−', '-'), 'latin1')],
])('a plan typed with decimal commas and units, in %s', (_, bytes) => {
  const file = path.join(scratchFolder(), 'plan.yaml');
  fs.writeFileSync(file, bytes);
  const { model, bands } = loadPlan(file);
  expect(model).toEqual(loadPlan('prototype-0p9-1p8').model);
  expect(bands[0]).toMatchObject({
    designHz: 9e8,
    criteria: { couplingDb: 14.5 },
    limits: { maxShiftPercent: 6, cover: [880e6, 960e6] },
  });
});

test('the four impedances can stand in for the design', () => {
  const { bands } = parsePlan(
    'model: { type: dual-band, f1: 0.9G, f2: 1.8G, z0e1: 207.31, z0o1: 144.71, z0e2: 69.10, z0o2: 48.24 }',
  );
  expect(bands[1].criteria.couplingDb).toBeCloseTo(15, 2);
});

const BOMB = [...'bcdefgh']
  .map((key, i) => `${key}: &${key} [${`*${'abcdefg'[i]},`.repeat(9)}]\n`)
  .join('');

test.each([
  ['', /^plan: this is not a plan/],
  ['model: { f0: 1 GHz }', /must name a model/],
  [`${MODEL}critera: {}`, /^plan:2: critera is not a known key. The nearest is "criteria"/],
  [
    `${MODEL}bands:\n  - {}\n  - limits:\n      maxShift: 3`,
    /^plan:5: bands\[2\].limits.maxShift .* "maxShiftPercent"/,
  ],
  ['model: { type: coupled-line, f0: 1 GHz, couplng: 3 }', /model.couplng .* "coupling"/],
  ['model: { type: lange }', /one of dual-band/],
  [MODEL.replace('0.9 GHz', '0.9'), /model.f1 is only 0.9 Hz/],
  [MODEL.replace('1.8 GHz', '1,800 MHz'), /could mean 1.800 or 1800/],
  [MODEL.replace('1.8', '0.5'), /f2 \(500 MHz\) must lie above f1/],
  [MODEL.replace('15', '0'), /more than 0 dB/],
  [MODEL.replace('15', '.nan'), /model.coupling/],
  [`${MODEL}ports: { through: 3 }`, /^plan:2: ports must use each/],
  [`${MODEL}portExtension: 120`, /as in 120 ps/],
  [`${MODEL}bands: [{}, {}, {}]`, /one too many/],
  [`${MODEL}limits: { minIsolation: 20 }`, /needs a range/],
  [`${MODEL}limits: { cover: [2 GHz, 1 GHz] }`, /the lower first/],
  [`${MODEL}limits: [maxShiftPercent: 6]`, /^plan:2: limits/],
  [`${MODEL}limits: { maxShiftPercent: }`, /maxShiftPercent must be a percentage/],
  [`${MODEL}limitLines: [{ term: S41, range: [1G, 2G], max: 15 }]`, /Did you mean -15/],
  [`${MODEL}version: 2`, /version is not 1/],
  [`${MODEL}name: a\nname: b`, /^plan:3: this is not valid YAML/],
  [`${MODEL}a: &a [1]\n${BOMB}`, /aliases/],
  [`${MODEL}#${'x'.repeat(2 ** 20)}`, /1 MB/],
  [`${MODEL}name: ${'['.repeat(20000)}`, /^plan/],
])('bad plan %#', (text, message) => {
  expect(() => parsePlan(text)).toThrow(message);
});
