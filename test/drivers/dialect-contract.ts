// What every dialect must do, on any link. The interop tests run it on a pseudo-terminal too.
import { expect, onTestFinished } from 'vitest';
import { openAnalyzer } from '../../src/io/analyzer.js';
import { termsInState } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { lopsided, SWEEP, worstError } from './bench.js';
import { familyOf, simulateModel } from './families.js';

function scaled(network, factor) {
  return { ...network, s: network.s.map((value) => value * factor) };
}

export async function keepsContract(model, serve, variants = [], options = {}) {
  const simulator = await simulateModel(model, { serve, variants, sweepSeconds: 0.001 });
  const { tolerance } = familyOf(model);
  const before = simulator.panel();
  const sent = [];
  const trace = (line) => line.startsWith('>') && sent.push(line);
  const analyzer = await openAnalyzer(simulator.resource, { trace, timeoutMs: 3000, ...options });
  onTestFinished(() => analyzer.close());
  const wiring = [1, 2, 3, 4].slice(0, analyzer.ports);

  const { network, warnings } = await analyzer.capture({ ...SWEEP, averages: 2 }, { wiring });
  const all = wiring.flatMap((row) => wiring.map((column) => `S${row}${column}`));
  expect(termsInState(network, 'complex')).toEqual(analyzer.isOnePath ? ['S11', 'S21'] : all);
  expect([...network.frequenciesHz]).toEqual(Array.from({ length: 21 }, (_, i) => 1e9 + i * 5e7));
  expect(worstError(network)).toBeLessThan(tolerance);
  expect(network.comments).toContain('Averages: 2');
  const correction = /-V2|Lite/.test(model)
    ? 'off'
    : variants.includes('own-calibration-names')
      ? 'unknown'
      : 'on';
  expect(readOrigin(network.comments)).toMatchObject({ simulated: true, correction });
  expect(warnings.map(({ code }) => code)).not.toContain('not-restored');
  expect(simulator.panel()).toEqual(before);

  // Each live sweep must be fresh, so the device grows between them.
  const stop = new AbortController();
  const seen = [];
  const onSweep = (sweep) => {
    simulator.setDevice((hz) => scaled(lopsided(hz), 2));
    if (seen.push(sweep.network) === 2) stop.abort();
  };
  const terms = wiring.map((_, row) => [row, 0]);
  const live = { wiring, terms, signal: stop.signal, onSweep };
  expect(await analyzer.live({ ...SWEEP, averages: 1 }, live)).toEqual([]);
  expect(termsInState(seen[1], 'complex')).toEqual(wiring.map((row) => `S${row}1`));
  expect(worstError(seen[0])).toBeLessThan(tolerance);
  expect(worstError(scaled(seen[1], 0.5))).toBeLessThan(tolerance);
  expect(simulator.panel()).toEqual(before);
  expect(sent.join()).not.toMatch(/\*RST|PRES|reset/i);
}
