import { expect, test } from 'vitest';
import { add, complex, divide, multiply, polar, scale } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { impedanceProfile } from '../../src/network/tdr.js';

/** 50 Ω line for `delay` there and back, then 0.5 ns of 75 Ω line, and a 50 Ω load. */
function stepped(frequenciesHz, delay = 1e-9) {
  const rho = 0.2;
  return buildNetwork(frequenciesHz, [50], (hz) => {
    const echo = polar(1, -2 * Math.PI * hz * 0.5e-9);
    const own = divide(
      add(complex(rho), scale(echo, -rho)),
      add(complex(1), scale(echo, -rho * rho)),
    );
    return [[multiply(own, polar(1, -2 * Math.PI * hz * delay))]];
  });
}

const ohmsAt = ({ seconds, ohms }, time) => ohms[seconds.findIndex((own) => own >= time)];

test.each([
  ['harmonic', linearSweepHz(10e6, 10e9, 1000), false],
  ['from 300 kHz', linearSweepHz(300e3, 8.5e9, 1601), false],
  ['from 0 Hz', linearSweepHz(0, 10e9, 401), false],
  ['coarse', linearSweepHz(50e6, 10e9, 200), false],
  ['from 50 MHz in fine steps', linearSweepHz(50e6, 10e9, 1601), true],
])('a sweep that is %s shows 50 Ω, then 75 Ω', (_, frequenciesHz, isExtrapolated) => {
  const profile = impedanceProfile(stepped(frequenciesHz), 0);
  expect(profile.isExtrapolated).toBe(isExtrapolated);
  expect(Math.abs(ohmsAt(profile, 0.5e-9) - 50)).toBeLessThan(0.3);
  expect(Math.abs(ohmsAt(profile, 1.25e-9) - 75)).toBeLessThan(0.5);
  // Half-way up the step, ρ is 0.1.
  expect(profile.seconds[profile.ohms.findIndex((ohms) => ohms > 61.1)] * 1e9).toBeCloseTo(1, 1);
});

test.each([
  [linearSweepHz(300e6, 2.7e9, 801), 1e-9, /from near 0 Hz, and the sweep starts at 300 MHz/],
  [linearSweepHz(50e6, 10e9, 4001), 20e-9, /from near 0 Hz/],
  [linearSweepHz(50e6, 10e9, 200), 8e-9, /too coarse/],
  [Float64Array.from({ length: 201 }, (_, k) => 1e6 * 10 ** (k / 50)), 1e-9, /too coarse/],
  [Float64Array.of(...linearSweepHz(1e7, 1e9, 100), ...linearSweepHz(5e9, 6e9, 101)), 1e-9, /gap/],
  [linearSweepHz(1e9, 10e9, 10), 1e-9, /fewer than 50/],
])('a sweep that cannot support it gets a reason (%#)', (frequenciesHz, delay, reason) => {
  expect(impedanceProfile(stepped(frequenciesHz, delay), 0)).toMatch(reason);
});
