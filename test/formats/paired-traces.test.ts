// With --pair, a file's headings are in the analyzer's ports, whatever its name says.
import { expect, test } from 'vitest';
import { loadDevice } from '../../src/io/device.js';
import { dbAt } from '../../src/index.js';

/** One trace of −3 dB, and the terms of the device that hold it. */
function placed(name, heading, options) {
  const bytes = new TextEncoder().encode(`Freq(Hz),${heading}(DB)\n1e9,-3\n2e9,-3\n`);
  const { network, warnings } = loadDevice(() => bytes, [name], options);
  const terms = [1, 2, 3, 4].flatMap((row) => [1, 2, 3, 4].map((column) => `S${row}${column}`));
  const isHeld = (term) =>
    Math.max(+term[1], +term[2]) <= network.ports && dbAt(network, term, 1e9) !== null;
  return { terms: terms.filter(isHeld), warnings };
}

test.each([
  ['unit_S31.csv', 'S21', { pairs: [[1, 3]] }, 'S31', []],
  ['unit_S12.csv', 'S21', { pairs: [[2, 1]] }, 'S12', []],
  ['unit_S33.csv', 'S11', { pairs: [[3]] }, 'S33', []],
  ['unit_S31.csv', 'S21', { pairs: [[1, 4]] }, 'S41', ['name-disagrees']],
  ['unit_S12.csv', 'S21', { pairs: [[1, 2]] }, 'S21', ['name-disagrees']],
  ['unit_S31.csv', 'S21', { pairs: [[1, 2, 3]] }, 'S31', ['placed-by-name']],
  ['trace.csv', 'S21', { pairs: [[1, 3]], terms: ['S31'] }, 'S31', []],
  ['trace.csv', 'S21', { pairs: [[1, 3]], terms: ['S12'] }, 'S13', ['placed-by-name']],
])('%s, headed %s, with %j is %s', (name, heading, options, term, codes) => {
  const { terms, warnings } = placed(name, heading, options);
  expect(terms).toEqual([term]);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test('the hint of a trace that was placed by its name gives a flag that every command has', () => {
  const [{ message }] = placed('unit_S31.csv', 'S21', {}).warnings;
  expect(message).toContain('Give --file-term S21');
});
