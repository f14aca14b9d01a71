// Checks on what an analyzer sends. No link has a checksum on its numbers, so these stand in for one.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Segment } from './sweep.js';

/** +60 dB. Bytes out of order and SCPI's 9.91e37 for "not a number" lie far above it. */
const MAX_MAGNITUDE = 1e3;

/** The frequencies are known from the settings, so they prove the number format and the byte order. */
export function checkStimulus(
  stimulusHz: Float64Array,
  { type, startHz, stopHz, points }: Segment & { readonly type: string },
  tolerance = 1e-6,
): void {
  if (type !== 'SEGM' && stopHz <= startHz) {
    throw new VnaCompareError(
      'instrument',
      "The whole sweep lies outside the analyzer's frequency range. Check --start and --stop, or the plan.",
    );
  }
  const fits = (hz: number, i: number): boolean => {
    if (type === 'SEGM') return hz >= 1 && hz < 1e13;
    const part = i / (points - 1);
    const due =
      type === 'LOG' ? startHz * (stopHz / startHz) ** part : startHz + (stopHz - startHz) * part;
    return Math.abs(hz - due) <= 1 + due * tolerance;
  };
  if (stimulusHz.every(fits) && (type === 'SEGM' || stimulusHz.length === points)) return;
  throw new VnaCompareError(
    'protocol',
    `The analyzer's ${stimulusHz.length} frequencies do not fit the sweep that it reports. Its numbers are arriving damaged or in the wrong format.`,
  );
}

/** The real and imaginary parts of a term, if they can be a measurement of that many points. */
export function checkedValues(name: string, values: Float64Array, points: number): Float64Array {
  if (values.length !== 2 * points) {
    throw new VnaCompareError(
      'protocol',
      `${name} came with ${values.length / 2} points, not ${points}. The link lost data, or someone changed the sweep. Capture again.`,
    );
  }
  const wild = firstWild(values);
  if (wild !== undefined || values.every((value) => value === 0)) {
    throw new VnaCompareError(
      'instrument',
      `${name} holds ${wild ?? 'only zeros'}, which is no measurement. Check the calibration and the link, and capture again.`,
    );
  }
  return values;
}

/** Bytes in the wrong order also give numbers far too small for any arithmetic to leave. */
function firstWild(values: Float64Array): number | undefined {
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (!(size < MAX_MAGNITUDE && (size > 1e-60 || size === 0))) return values[i];
  }
  return undefined;
}

export function settingsChanged(): VnaCompareError {
  return new VnaCompareError(
    'instrument',
    "The analyzer's settings changed during the capture, from the front panel or another program. Capture again.",
  );
}

/** Touchstone 1 and our own networks have real reference impedances only. */
export function requireRealOhms(port: number, ohms: number, reactanceOhms: number): void {
  if (ohms > 0 && reactanceOhms === 0) return;
  throw new VnaCompareError(
    'instrument',
    `The analyzer refers port ${port} to ${ohms}${reactanceOhms < 0 ? '' : '+'}${reactanceOhms}j ohm, and a capture needs a real impedance. Switch its impedance conversion off, and capture again.`,
  );
}
