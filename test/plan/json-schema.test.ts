// Ajv stands in for an editor: it must agree with our own reader on which keys a plan may have.
import fs from 'node:fs';
import path from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { parsePlan } from '../../src/plan/parse.js';
import { ROOT } from '../support/cli.js';
import { blocksOf, pagesOf } from '../support/manual.js';

const schema = JSON.parse(fs.readFileSync(path.join(ROOT, 'dist/plan.schema.json'), 'utf8'));
const validate = new Ajv({ strictTuples: false, allowUnionTypes: true }).compile(schema);
const errorsIn = (text) => (validate(parse(text)) ? [] : validate.errors);

const inManual = pagesOf(ROOT)
  .flatMap((page) => blocksOf(path.join(ROOT, page)))
  .filter(({ language, text }) => language === 'yaml' && parse(text))
  .map(({ text }) => text);

test('the built-in plans, the stored one and those of the manual all fit it', () => {
  const stored = fs.readFileSync(path.join(ROOT, 'test/fixtures/plans/version-1.yaml'), 'utf8');
  const others = [
    'ports: [2, 1]\nportExtension: auto',
    'ports: { isolated: none }\nportExtension: { input: 10 ps }\nbands: [null, { center: match }]',
    'criteria: { phase: off, isolation: false }\nspecs: [{ range: [1, 2 GHz], maxVswr: "1.3:1" }]',
  ];
  expect(inManual.length).toBeGreaterThan(12);
  for (const text of [...Object.values(BUILT_IN_PLANS), stored, ...inManual, ...others])
    expect(errorsIn(text), text).toEqual([]);
});

test.each([
  'limts: { maxShiftPercent: 3 }',
  'bands: [{ limits: { maxShift: 3 } }]',
  'part: mixer',
  'model: { type: dual-band, f1: 1 GHz, coupling: 10 }',
  'model: { type: wilkinson, f0: 1 GHz, coupling: 3 }',
  'ports: { inptu: 1 }',
  'sweep: { type: zigzag }',
  'limits: { cover: 900 MHz }',
  'fixture: { lines: [{ path: a.s2p }] }',
  'figure: { blackAndWhite: 1 }',
])('it marks what the reader refuses: %s', (text) => {
  expect(() => parsePlan(text)).toThrow(/^plan:1: /);
  expect(errorsIn(text)).not.toEqual([]);
});
