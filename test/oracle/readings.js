// What the oracle reads from a part. A reading is `{ value, low, high }`: the truth, and how far
// the analyzer's error could move it. A probe gives one term at a frequency, as `{ z, error }`.
import { angleRad, magnitude, over, polar, times, toDb } from './maths.js';

export const exactly = (value) => ({ value, low: value, high: value });
export const negated = ({ value, low, high }) => ({ value: -value, low: -high, high: -low });
export const less = (a, b) => ({
  value: a.value - b.value,
  low: a.low - b.high,
  high: a.high - b.low,
});
export const sizeOf = ({ value, low, high }) => ({
  value: Math.abs(value),
  low: Math.max(low, -high, 0),
  high: Math.max(high, -low),
});

const combined = (choose) => (readings) =>
  readings.reduce((a, b) => ({
    value: choose(a.value, b.value),
    low: choose(a.low, b.low),
    high: choose(a.high, b.high),
  }));
export const least = combined(Math.min);
export const most = combined(Math.max);
export const spread = (readings) => less(most(readings), least(readings));

/** The first reading, with room for any of the others. */
export const orAnyOf = (...readings) => ({
  value: readings[0].value,
  low: least(readings).low,
  high: most(readings).high,
});

function ofMagnitude({ z, error }, convert) {
  const size = magnitude(z);
  const low = convert(Math.max(size - error, 0));
  return { value: convert(size), low, high: convert(size + error) };
}

export const levelDb = (term) => ofMagnitude(term, toDb);
export const lossDb = (term) => negated(levelDb(term));
export const vswr = (term) => ofMagnitude(term, (size) => (1 + size) / Math.max(1 - size, 1e-6));

const turnRad = ({ z, error }) =>
  error < magnitude(z) ? Math.asin(error / magnitude(z)) : Math.PI;

/** ∠a − ∠b, less the `nominalDegrees`. */
export function phaseDegrees(a, b, nominalDegrees = 0) {
  const reference = times(b.z, polar(1, (nominalDegrees * Math.PI) / 180));
  const value = (angleRad(over(a.z, reference)) * 180) / Math.PI;
  const error = ((turnRad(a) + turnRad(b)) * 180) / Math.PI;
  return { value, low: value - error, high: value + error };
}

/**
 * S21's mean delay over an aperture. However the product weighs the points in it, it reads between
 * the least and the most that the true delay is there. `spursHz` are where that changes fast.
 */
export function delayNs(probe, hz, apertureHz, spursHz) {
  const turnsAcross = (atHz, widthHz) =>
    angleRad(over(probe(atHz - widthHz / 2, 1, 0).z, probe(atHz + widthHz / 2, 1, 0).z)) /
    (2 * Math.PI);
  const evenHz = [-0.5, 0, 0.5].map((share) => hz + share * apertureHz);
  const nearHz = spursHz.filter((own) => Math.abs(own - hz) < apertureHz / 2);
  const slopesNs = [...evenHz, ...nearHz].map((atHz) => 1e6 * turnsAcross(atHz, 1e3));
  const medianNs = slopesNs.slice(0, 3).sort((a, b) => a - b)[1];
  const turns = turnsAcross(hz, apertureHz);
  const meanNs = (1e9 * (turns + Math.round(1e-9 * medianNs * apertureHz - turns))) / apertureHz;
  const { low, high } = orAnyOf(...[meanNs, ...slopesNs].map(exactly));
  const errorNs = (1e9 * turnRad(probe(hz, 1, 0))) / (Math.PI * apertureHz);
  return { value: meanNs, low: low - errorNs, high: high + errorNs };
}

/** The unbroken stretches in which `margins` are not negative, each as `[lowHz, highHz]`. */
export function stretchesOf(gridHz, margins) {
  const crossingHz = (k) =>
    gridHz[k - 1] + ((gridHz[k] - gridHz[k - 1]) * margins[k - 1]) / (margins[k - 1] - margins[k]);
  const stretches = [];
  margins.forEach((margin, k) => {
    if (margin < 0) return;
    if (!(margins[k - 1] >= 0)) stretches.push([k === 0 ? gridHz[0] : crossingHz(k)]);
    if (!(margins[k + 1] >= 0))
      stretches.at(-1).push(k + 1 in margins ? crossingHz(k + 1) : gridHz[k]);
  });
  return stretches;
}

/** What two lists of stretches have in common. */
export const commonTo = (these, those) =>
  these
    .flatMap((a) => those.map((b) => [Math.max(a[0], b[0]), Math.min(a[1], b[1])]))
    .filter(([lowHz, highHz]) => lowHz <= highHz);

/** Applies `find` to the truth, with every error against the part, and with every error for it. */
export const eachWay = (find) => ({ value: find('value'), low: find('low'), high: find('high') });
