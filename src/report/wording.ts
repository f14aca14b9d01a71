// Numbers and findings in words, the same in every output.
import { criterionName } from '../analysis/bands/band-results.js';
import { isCut, widthHz, type Stretch } from '../analysis/bands/passband.js';
import type { BandComparison, BandResults, Passband } from '../analysis/bands/record.js';
import { missesInWords } from '../analysis/bands/shortfall.js';
import type { Result } from '../analysis/comparison.js';
import { digitsToShow, formatFrequency } from '../network/units.js';
import { bandNoun, cutoffOf, type Kind, type UnitSymbol } from '../parts/kind.js';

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
  return unit === '°' ? fixed(value, 1, '°') : (longDelay(value ?? 0) ?? fixed(value, 3, ' ns'));
}

/** Null for a delay that reads well in ns. */
export function longDelay(ns: number, write = fixed): string | null {
  const size = Math.abs(ns);
  if (size < 1e3) return null;
  const [divisor, unit] = size < 1e6 ? [1e3, ' µs'] : [1e6, ' ms'];
  return write(ns / divisor, Math.max(0, 2 - Math.floor(Math.log10(size / divisor))), unit);
}

/** What says how many digits a band's results need. */
export type BandScale = Pick<BandResults, 'designHz'> &
  Partial<Pick<BandComparison, 'passband' | 'modelPassband'>>;

/** The step that a band's frequencies must show. */
function resolutionHz({ passband, modelPassband }: BandScale): number {
  const range = modelPassband ?? passband;
  return range ? widthHz(range) / 300 : Infinity;
}

/** Five digits, or more for a narrow band, in the unit that suits the band. */
export function frequencies(band: BandScale, ...valuesHz: number[]): string {
  const { designHz } = band;
  const [divisor, unit] =
    designHz >= 5e8 ? [1e9, 'GHz'] : designHz >= 5e5 ? [1e6, 'MHz'] : [1e3, 'kHz'];
  const size = Math.max(designHz, divisor);
  const decimals =
    digitsToShow(size, resolutionHz(band), 5) - 1 - Math.floor(Math.log10(size / divisor));
  return `${valuesHz.map((hz) => (hz / divisor).toFixed(Math.max(0, decimals))).join('–')} ${unit}`;
}

export function span(
  band: BandScale,
  { lowHz, highHz }: { lowHz: number; highHz: number },
): string {
  return frequencies(band, lowHz, highHz);
}

/** Two, or as many as give three digits of a small percentage. */
export function percentDecimals(percent: number): number {
  return percent > 0 ? Math.min(7, Math.max(2, 2 - Math.floor(Math.log10(percent)))) : 2;
}

/** With the decimals of the band's width. */
export function shiftText(band: BandScale, percent: number | null, unit = ' %'): string {
  return signed(
    percent,
    percentDecimals((band.modelPassband ?? band.passband)?.bandwidthPercent ?? 1),
    unit,
  );
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

export function centerNoun(kind: Kind): string {
  return cutoffOf(kind)?.name ?? 'centre';
}

export function edgeCauses({ lowLimitedBy, highLimitedBy }: Stretch): string {
  return `${criterionName(lowLimitedBy)} / ${criterionName(highLimitedBy)}`;
}

function width(passband: Passband): string {
  return `${isCut(passband) ? '≥ ' : ''}${fixed(passband.bandwidthPercent, percentDecimals(passband.bandwidthPercent), ' %')}`;
}

function widthInHz(passband: Passband): string {
  return `${isCut(passband) ? '≥ ' : ''}${formatFrequency(widthHz(passband), 3)}`;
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

export function finding(band: BandComparison, index: number, kind: Kind): string {
  const { centerHz, passband, modelPassband, reasons } = band;
  const reach = shiftText(band, band.uncertainty?.shiftPercent ?? 0, '');
  const plusMinus = reach.startsWith('+') ? ` ± ${reach.slice(1)}` : '';
  const { certainPassband, possiblePassband } = band.uncertainty ?? {};
  const [least, most] = [certainPassband, possiblePassband].map((own) =>
    fixed(own?.bandwidthPercent ?? 0, percentDecimals(passband?.bandwidthPercent ?? 1) - 1),
  );
  const widths = least === most ? '' : `, or ${least} to ${most} % within the uncertainty`;
  const ofModel = (text: string | null | undefined): string => (text ? ` (model: ${text})` : '');
  const extentOf = (own: Passband): string =>
    cutoffOf(kind)
      ? `${span(band, own)}${ofModel(modelPassband && span(band, modelPassband))}`
      : `${span(band, own)}, ${widthInHz(own)} wide or ${width(own)}${ofModel(modelPassband && `${widthInHz(modelPassband)} or ${width(modelPassband)}`)}${widths}`;
  const sentences = [
    centerHz === null
      ? `No ${centerNoun(kind)}: ${reasons.centerHz}.`
      : `${capitalised(centerNoun(kind))} ${frequencies(band, centerHz)}, a shift of ${shiftText(band, band.shiftPercent, '')}${plusMinus} %.`,
    passband
      ? `${capitalised(bandNoun(kind))} ${extentOf(passband)}; edges set by ${edgeCauses(passband)}.`
      : `No ${bandNoun(kind)}: ${reasons.passband}.`,
  ];
  const { misses, ownLevel } = band;
  if (misses.length > 0)
    sentences.push(`${passband ? 'What narrows it' : 'What is missed'}: ${missesInWords(misses)}.`);
  if (ownLevel) {
    sentences.push(
      `With the ${criterionName(ownLevel.criterion)} window at the part's own level, ${fixed(ownLevel.nominalDb, 2)} ± ${Number(ownLevel.toleranceDb.toFixed(2))} dB, the passband would be ${span(band, ownLevel.passband)}, ${width(ownLevel.passband)} wide.`,
    );
  }
  if (!passband && possiblePassband && band.notJudged.length === 0)
    sentences.push('Within the uncertainty there may be one.');
  if (band.shapeChanged) sentences.push('The band has changed shape, not simply moved.');
  if (band.tooFewPoints)
    sentences.push('The sweep has too few points here to rely on these results.');
  return `${bandName(band, index)}: ${sentences.join(' ')}`;
}
