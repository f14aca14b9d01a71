// openEMS runs with one known fault each, against the run of the nominal board.
import { expect, test } from 'vitest';
import { diagnose } from '../../src/diagnosis/diagnose.js';
import { em, fault, HIGH, LOW } from './helpers.js';

test.each([
  ['2p4-5p8_eps-2p2', 'epsR', 2.2],
  ['2p4-5p8_gap-0p46', 'G2', 0.46],
  ['2p4-5p8_L1-12p5', 'L1', 12.5],
  ['2p4-5p8_L2-12p8', 'L2', 12.8],
  ['2p4-5p8_etch-0p04', 'etch', 0.04],
  ['2p4-5p8_W1-0p6', 'W1', 0.6],
  ['2p4-5p8_W2-3p0', 'W2', 3],
  ['0p9-1p8_eps-2p5', 'epsR', 2.5],
  ['0p9-1p8_L1-42p5', 'L1', 42.5],
  ['0p9-1p8_L2-35p5', 'L2', 35.5],
])('%s names %s first, sized within 30 percent', (name, parameter, truth) => {
  const [board] = name.split('_');
  const { causes, warnings } = diagnose(fault(name), board === '0p9-1p8' ? LOW : HIGH, {
    reference: em(board),
  });
  const [{ nominal, estimate }] = causes;
  expect(causes[0].parameter).toBe(parameter);
  expect(Math.abs((estimate - truth) / (nominal - truth))).toBeLessThan(0.3);
  // Each has one fault, so a second cause is the circuit's error, and must not stand unqualified.
  const isAlone = causes[0].togetherWith.length === 0;
  expect(warnings.some(({ code }) => code === 'minor-cause')).toBe(!isAlone);
});
