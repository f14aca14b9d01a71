import { VnaCompareError } from './errors.js';

/** A kind of quantity: how it is spelled, and what each unit is worth as a power of ten. */
export interface Quantity {
  readonly example: string;
  /** Keys are in lower case; '' is a bare number. */
  readonly units: Readonly<Record<string, number>>;
  /** For the units that are no power of ten: what they are worth besides. */
  readonly factors?: Readonly<Record<string, number>>;
}

export const FREQUENCY: Quantity = {
  example: 'a frequency such as 900 MHz, 0.9GHz or 9e8',
  units: { '': 0, hz: 0, k: 3, khz: 3, m: 6, mhz: 6, g: 9, ghz: 9, thz: 12 },
};
export const DECIBELS: Quantity = {
  example: 'a level such as 15 or 15 dB',
  units: { '': 0, db: 0 },
};
export const POWER: Quantity = { example: 'a power such as -10 dBm', units: { '': 0, dbm: 0 } };
export const PERCENT: Quantity = {
  example: 'a percentage such as 6 or 6 %',
  units: { '': 0, '%': 0 },
};
export const DEGREES: Quantity = {
  example: 'an angle such as 90 or 90 deg',
  units: { '': 0, '°': 0, deg: 0, degree: 0, degrees: 0 },
};
export const OHMS: Quantity = {
  example: 'an impedance such as 50 or 50 ohm',
  units: { '': 0, ohm: 0, ohms: 0, ω: 0 },
};
export const SECONDS: Quantity = {
  example: 'a time such as 120 ps or 2 s',
  units: { '': 0, s: 0, ms: -3, us: -6, μs: -6, ns: -9, ps: -12 },
};
export const MILLIMETRES: Quantity = {
  example: 'a length such as 1.575, 1.575 mm or 62 mil',
  units: { '': 0, mm: 0, cm: 1, um: -3, μm: -3, mil: -3, mils: -3, in: 0, inch: 0 },
  factors: { mil: 25.4, mils: 25.4, in: 25.4, inch: 25.4 },
};
export const PLAIN: Quantity = { example: 'a number', units: { '': 0 } };

/** Reads a number and its unit as people type them, with a decimal point or a decimal comma. */
export function parseQuantity(text: string | number, quantity: Quantity): number {
  // NFKC folds no-break spaces, the ohm sign and the micro sign into their plain forms.
  const plain = String(text).normalize('NFKC').replace(/[−–]/g, '-').trim().toLowerCase();
  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:e([+-]?\d+))?\s*(\D*)$/.exec(plain);
  if (match !== null && Object.hasOwn(quantity.units, match[3])) {
    const [, digits, exponent = '0', unit] = match;
    if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
      throw new VnaCompareError(
        'usage',
        `"${text}" could mean ${digits.replace(',', '.')} or ${digits.replace(',', '')}. Write the one that you mean.`,
      );
    }
    // Shifting the exponent keeps 1.1 GHz exact, which multiplying by 1e9 does not.
    const value = Number(`${digits.replace(',', '.')}e${Number(exponent) + quantity.units[unit]}`);
    const factor = quantity.factors?.[unit];
    if (Number.isFinite(value)) return factor ? Number((value * factor).toPrecision(15)) : value;
  }
  throw new VnaCompareError('usage', `"${text}" is not ${quantity.example}.`);
}

/** Whether some text ends in a unit of time, as `1.2 ns` does. */
export function isTimeText(text: string): boolean {
  return /[\d\s][mµμunp]?s\s*$/i.test(text);
}

/** `1.32 GHz`, to at most the given significant digits. */
export function formatFrequency(hz: number, digits = 6): string {
  const size = Math.abs(hz);
  const [divisor, unit] =
    size >= 1e9
      ? [1e9, 'GHz']
      : size >= 1e6
        ? [1e6, 'MHz']
        : size >= 1e3
          ? [1e3, 'kHz']
          : [1, 'Hz'];
  return `${Number((hz / divisor).toPrecision(digits))} ${unit}`;
}

/** An exact zero has no level in dB, and JSON has no infinity, so levels stop here. */
export const FLOOR_DB = -400;

/** Natural logarithms are several times quicker than those to base 10. */
const NEPERS_PER_DB = Math.LN10 / 20;

export const DB_PER_NEPER = 20 / Math.LN10;

export function toDb(magnitude: number): number {
  return Math.max(FLOOR_DB, Math.log(magnitude) / NEPERS_PER_DB);
}

export function fromDb(db: number): number {
  return Math.exp(db * NEPERS_PER_DB);
}

export const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Into the range from −180 up to 180. */
export function wrapDegrees(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

export const LIGHT_MM_PER_SECOND = 299_792_458e3;

/** The significant digits with which a value shows steps of this size, and no fewer than `least`. */
export function digitsToShow(value: number, step: number, least: number): number {
  const digits = Math.floor(Math.log10(value)) - Math.floor(Math.log10(step)) + 1;
  return Number.isFinite(digits) ? Math.min(MAX_DIGITS, Math.max(least, digits)) : least;
}

const MAX_DIGITS = 11;
