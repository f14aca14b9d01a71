// openEMS runs with one known fault each, against the run of the nominal board.
import { expect, test } from 'vitest';
import FAULTS from '../../measurements/faults/planted.json' with { type: 'json' };
import { diagnose } from '../../src/diagnosis/diagnose.js';
import { em, fault, HIGH, LOW } from './helpers.js';

test.each(FAULTS)(
  '$name names $parameter first, sized within 30 percent',
  ({ name, parameter, truth }) => {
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
  },
);
