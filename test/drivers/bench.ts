// What the driver tests share: a device with a closed form, and an analyzer on the simulator.
import { expect, onTestFinished } from 'vitest';
import { startSimulator } from '../../drivers/simulator/simulator.js';
import { openAnalyzer } from '../../src/io/analyzer.js';
import { polar } from '../../src/network/complex.js';
import { buildNetwork, valueAt } from '../../src/network/network.js';

const PORTS = [0, 1, 2, 3];

/** Every term differs from every other, in size and in delay, so it is not reciprocal. */
export function termAt(hz, row, column) {
  const k = 1 + row * 4 + column;
  return polar(0.028 * k, -2 * Math.PI * hz * k * 37e-12);
}

export function lopsided(frequenciesHz) {
  return buildNetwork(frequenciesHz, [50, 50, 50, 50], (hz) =>
    PORTS.map((row) => PORTS.map((column) => termAt(hz, row, column))),
  );
}

/** The largest distance from `lopsided` over the measured terms. Port k is its port `order[k]`. */
export function worstError(network, order = [1, 2, 3, 4]) {
  let worst = 0;
  network.terms.forEach((state, term) => {
    if (state === 'unmeasured') return;
    const [row, column] = [Math.floor(term / network.ports), term % network.ports];
    network.frequenciesHz.forEach((hz, point) => {
      const got = valueAt(network, point, row, column);
      const due = termAt(hz, order[row] - 1, order[column] - 1);
      worst = Math.max(worst, Math.hypot(got.re - due.re, got.im - due.im));
    });
  });
  return worst;
}

export function expectLopsided(network, tolerance = 1e-12) {
  expect(network.terms).toEqual(Array(16).fill('complex'));
  expect(worstError(network)).toBeLessThanOrEqual(tolerance);
}

export const SWEEP = { startHz: 1e9, stopHz: 2e9, points: 21 };

/** An operator who has changed nearly everything that a capture touches. */
export const OPERATOR = [
  ':SENS1:FREQ:STAR 5E8;STOP 3E9;:SENS1:SWE:POIN 11;:SENS1:BAND 3000;:SOUR1:POW -5',
  ':CALC1:PAR:COUN 3;:CALC1:PAR1:DEF S21;:CALC1:PAR2:DEF S22;:CALC1:PAR3:DEF S12;:CALC1:PAR2:SEL',
  ':FORM:BORD SWAP;:TRIG:SOUR MAN;:DISP:SPL D12;:INIT2:CONT ON',
];

export async function ask(simulator, message) {
  const reply = await simulator.endpoint.execute(message);
  return reply === null ? null : Buffer.from(reply).toString('latin1').replace(/\n$/, '');
}

/** All that an operator would notice, with no fault in the way. */
export async function frontPanel(simulator) {
  simulator.inject([]);
  const ofChannel = (c) =>
    `:SENS${c}:FREQ:STAR?;STOP?;:SENS${c}:SWE:POIN?;TYPE?;:SENS${c}:BAND?;AVER?;AVER:COUN?;` +
    `:SENS${c}:CORR:STAT?;:SOUR${c}:POW?;:INIT${c}:CONT?;:SERV:CHAN${c}:TRAC:ACT?;:CALC${c}:PAR:COUN?`;
  const length = Number(await ask(simulator, ':CALC1:PAR:COUN?'));
  const traces = Array.from({ length }, (_, i) => `:CALC1:PAR${i + 1}:DEF?`);
  const system = ':TRIG:SOUR?;:FORM:DATA?;BORD?;:SERV:CHAN:ACT?';
  return ask(
    simulator,
    [ofChannel(1), ofChannel(2), ...traces, ':CALC2:PAR1:DEF?', system].join(';'),
  );
}

export async function simulate(options = {}) {
  const simulator = await startSimulator({ device: lopsided, setup: OPERATOR, ...options });
  onTestFinished(() => simulator.close());
  return simulator;
}

/** `sent` holds every message, and `before` the front panel as the operator left it. */
export async function bench(simulatorOptions = {}, analyzerOptions = {}) {
  const simulator = await simulate(simulatorOptions);
  const before = await frontPanel(simulator);
  const sent = [];
  const trace = (line) => line.startsWith('>') && sent.push(line.slice(2));
  const analyzer = await openAnalyzer(simulator.resource, { trace, ...analyzerOptions });
  onTestFinished(() => analyzer.close());
  return { simulator, analyzer, sent, before };
}

export function codesOf({ warnings }) {
  return warnings.map(({ code }) => code);
}
