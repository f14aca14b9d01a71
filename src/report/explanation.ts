// What explains the difference between a part and its model, as an engineer would put it.
import type { Result } from '../analysis/comparison.js';
import type { Explained } from '../analysis/explain/explain.js';
import { mean } from '../network/numeric.js';
import { formatWithin } from '../network/sweep.js';
import { fixed, longDelay, percentDecimals, signed } from './wording.js';

/** Less than these is not worth a word. */
const NOTABLE = { rms: 1e-3, ps: 1, lossDb: 0.02, stretchPercent: 0.05 };
/** A stretch that explains less than this does not describe the whole sweep. */
const MOST_PERCENT = 50;

function stretchInWords(
  { stretchPercent, permittivityPercent, percent }: Explained,
  bands: Result['bands'],
): string | null {
  const decimals = Math.max(
    1,
    ...bands.map(({ modelPassband }) => percentDecimals(modelPassband?.bandwidthPercent ?? 1) - 1),
  );
  if (
    stretchPercent === null ||
    Math.abs(stretchPercent) < NOTABLE.stretchPercent * 10 ** (1 - decimals)
  )
    return null;
  const [low, higher] = stretchPercent < 0 ? ['low', 'higher'] : ['high', 'lower'];
  const size = (value: number): string => fixed(Math.abs(value), decimals, ' %');
  if (percent < MOST_PERCENT) return `${size(stretchPercent)} ${low} on the whole`;
  const cause =
    permittivityPercent === null
      ? ''
      : `, as if the permittivity were ${size(permittivityPercent)} ${higher}`;
  return `${size(stretchPercent)} ${low} throughout${cause}`;
}

function delaysInWords({ delaysPs }: Explained): string | null {
  const known = delaysPs.filter((ps) => ps !== null);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  if (!known.some((ps) => Math.abs(ps) >= NOTABLE.ps)) return null;
  const text = (ps: number, write = fixed): string =>
    Math.abs(ps) < 1e3
      ? write(ps, 0, ' ps')
      : (longDelay(ps / 1e3, write) ?? write(ps / 1e3, 2, ' ns'));
  const usual = mean(known);
  if (most - least > Math.max(NOTABLE.ps, Math.abs(usual) / 5))
    return `${text(least, signed)} to ${text(most, signed)} of delay at its ports`;
  return `${text(Math.abs(usual))} ${usual > 0 ? 'more' : 'less'} delay at ${known.length > 1 ? 'each' : 'its'} port`;
}

export function explanation({ explained, bands, sweep }: Result): string[] {
  if (!explained) return [];
  const { stretchPercent, lossDb, rmsBefore, rmsAfter, percent, left } = explained;
  if (rmsBefore < NOTABLE.rms) return ['The part and the model agree throughout.'];
  const stretch = stretchInWords(explained, bands);
  const others = [
    delaysInWords(explained),
    Math.abs(lossDb) >= NOTABLE.lossDb &&
      `${fixed(Math.abs(lossDb), 2)} dB ${lossDb > 0 ? 'more' : 'less'} loss`,
  ]
    .filter(Boolean)
    .join(' and ');
  const causes = [stretch && `is ${stretch}`, others && `has ${others}`]
    .filter(Boolean)
    .join(', and ');
  const sentences = [
    stretchPercent === null && 'The magnitudes show no stretch in frequency.',
    causes
      ? `Against the model the part ${causes}; that explains ${percent < MOST_PERCENT ? 'only ' : ''}${Math.floor(percent + 1e-3)} % of the difference (RMS ${fixed(rmsBefore, 3)} before, ${fixed(rmsAfter, 3)} after).`
      : `No stretch, delay or loss explains the difference from the model (RMS ${fixed(rmsBefore, 3)}).`,
    rmsAfter >= NOTABLE.rms &&
      `Most of what is left is in ${left.term}, up to ${fixed(left.size, 3)} at ${formatWithin(left.frequencyHz, [sweep.startHz, sweep.stopHz], 4)}.`,
  ];
  return [sentences.filter(Boolean).join(' ')];
}
