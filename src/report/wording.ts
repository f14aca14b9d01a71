// Numbers and findings in words, the same in every output.
import { criterionName } from '../analysis/bands/band-results.js';
import { isCut, type Stretch } from '../analysis/bands/passband.js';
import type { BandComparison, BandResults, Passband } from '../analysis/bands/record.js';
import { missesInWords } from '../analysis/bands/shortfall.js';
import type { Result } from '../analysis/comparison.js';
import { formatFrequency } from '../network/units.js';
import type { UnitSymbol } from '../parts/kind.js';

export const NONE = '–';

export function fixed(value: number | null | undefined, digits: number, unit = ''): string {
  if (value === null || value === undefined) return NONE;
  const text = Math.abs(value).toFixed(digits);
  return `${value < 0 && Number(text) > 0 ? '−' : ''}${text}${unit}`;
}

export function signed(value: number | null | undefined, digits: number, unit = ''): string {
  const text = fixed(value, digits, unit);
  return value && value > 0 && Number(value.toFixed(digits)) > 0 ? `+${text}` : text;
}

/** The depth of an ideal null is rounding error, and says only that it is deep. */
export function decibels(value: number | null | undefined): string {
  return (value ?? 0) > 100 ? '> 100 dB' : fixed(value, 2, ' dB');
}

export function inUnit(value: number | null | undefined, unit: UnitSymbol): string {
  if (unit === 'dB') return decibels(value);
  if (unit === '') return (value ?? 0) > 100 ? '> 100' : fixed(value, 2);
  return unit === '°' ? fixed(value, 1, '°') : fixed(value, 3, ` ${unit}`);
}

/** Five digits, in the unit that suits the band. */
export function frequencies(designHz: number, ...valuesHz: number[]): string {
  const [divisor, unit] =
    designHz >= 5e8 ? [1e9, 'GHz'] : designHz >= 5e5 ? [1e6, 'MHz'] : [1e3, 'kHz'];
  const digits = Math.max(0, 4 - Math.max(0, Math.floor(Math.log10(designHz / divisor))));
  return `${valuesHz.map((hz) => (hz / divisor).toFixed(digits)).join('–')} ${unit}`;
}

export function span(
  designHz: number,
  { lowHz, highHz }: { lowHz: number; highHz: number },
): string {
  return frequencies(designHz, lowHz, highHz);
}

export function edgeCauses({ lowLimitedBy, highLimitedBy }: Stretch): string {
  return `${criterionName(lowLimitedBy)} / ${criterionName(highLimitedBy)}`;
}

function width(passband: Passband): string {
  return `${isCut(passband) ? '≥ ' : ''}${fixed(passband.bandwidthPercent, 2, ' %')}`;
}

export function bandwidth({ passband, partialPassband }: BandResults): string {
  if (passband) return width(passband);
  return partialPassband && !isCut(partialPassband) ? `≤ ${width(partialPassband)}` : NONE;
}

export function bandName({ designHz }: { designHz: number }, index: number): string {
  return `Band ${index + 1} (${formatFrequency(designHz)})`;
}

/** The measurement, the model, then each overlay. Simulated data always says so. */
export function sourceLabels({ origin, plan, overlays }: Result): string[] {
  const model = {
    ideal: ['Ideal'],
    simulated: ['Model (simulated)'],
    measured: ['Model file'],
    none: [],
  }[plan.modelKind];
  const overlayLabels = overlays.map(({ name, simulated }) => {
    const letters = [...name];
    const short =
      letters.length > 26
        ? `${letters.slice(0, 12).join('')}…${letters.slice(-13).join('')}`
        : name;
    return simulated && !/simulated/i.test(short) ? `${short} (simulated)` : short;
  });
  return [origin.simulated ? 'Simulated part' : 'Measured', ...model, ...overlayLabels];
}

export function finding(band: BandComparison, index: number): string {
  const { designHz, centerHz, passband, modelPassband, reasons } = band;
  const plusMinus = band.uncertainty?.shiftPercent
    ? ` ± ${fixed(band.uncertainty.shiftPercent, 2)}`
    : '';
  const { certainPassband, possiblePassband } = band.uncertainty ?? {};
  const widths = possiblePassband
    ? `, or ${fixed(certainPassband?.bandwidthPercent ?? 0, 1)} to ${fixed(possiblePassband.bandwidthPercent, 1, ' %')} within the uncertainty`
    : '';
  const sentences = [
    centerHz === null
      ? `No centre: ${reasons.centerHz}.`
      : `Centre ${frequencies(designHz, centerHz)}, a shift of ${signed(band.shiftPercent, 2)}${plusMinus} %.`,
    passband
      ? `Passband ${span(designHz, passband)}, ${width(passband)} wide${modelPassband ? ` (model: ${width(modelPassband)})` : ''}${widths}; edges set by ${edgeCauses(passband)}.`
      : `No passband: ${reasons.passband}.`,
  ];
  const { misses, ownLevel } = band;
  if (misses.length > 0)
    sentences.push(`${passband ? 'What narrows it' : 'What is missed'}: ${missesInWords(misses)}.`);
  if (ownLevel) {
    sentences.push(
      `With the ${criterionName(ownLevel.criterion)} window at the part's own level, ${fixed(ownLevel.nominalDb, 2)} ± ${Number(ownLevel.toleranceDb.toFixed(2))} dB, the passband would be ${span(designHz, ownLevel.passband)}, ${width(ownLevel.passband)} wide.`,
    );
  }
  if (!passband && possiblePassband && band.notJudged.length === 0)
    sentences.push('Within the uncertainty there may be one.');
  if (band.shapeChanged) sentences.push('The band has changed shape, not simply moved.');
  if (band.tooFewPoints)
    sentences.push('The sweep has too few points here to rely on these results.');
  return `${bandName(band, index)}: ${sentences.join(' ')}`;
}
