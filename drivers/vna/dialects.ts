// Which dialect an instrument speaks. Only that one is loaded.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Dialect } from './dialect.js';
import { GREETINGS } from './greetings.js';

/** The maker's name changes with the years, so most are known by the second field of `*IDN?`. */
function model(pattern: string): RegExp {
  return new RegExp(`^[^,]*,\\s*(${pattern})\\s*(,|$)`, 'i');
}

const DIALECTS: readonly (readonly [answer: RegExp, load: () => Promise<Dialect>])[] = [
  [model('E50(6[123]|7[012])[A-C]'), () => import('./ena/driver.js')],
  [
    model('(E508\\d|N52\\d\\d|E83\\d\\d|E880\\d|P50\\d\\d|[PM]9[38]\\d\\d)[A-C]\\w?'),
    () => import('./pna/driver.js'),
  ],
  [/^Rohde[^,]*,\s*(ZN[ABL]|ZVA)/i, () => import('./rohde-schwarz/driver.js')],
  [/^(CMT|Copper Mountain|Planar)\b/i, () => import('./copper-mountain/driver.js')],
  [/^LibreVNA,/i, () => import('./librevna/driver.js')],
  [new RegExp(`^${GREETINGS.shell}$`), () => import('./nanovna/driver.js')],
  [new RegExp(`^${GREETINGS.registers}$`), () => import('./nanovna-v2/driver.js')],
];

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^[^,]*,\s*N99\d\d/i, 'is a FieldFox, for which there is no driver'],
  [/^[^,]*,\s*87\d\d/i, 'is of the HP 87xx family, for which there is no driver'],
  [
    /^Rohde/i,
    'is from Rohde & Schwarz, and there is a driver only for their ZNA, ZNB, ZNL and ZVA',
  ],
  [
    /^Siglent/i,
    'is from Siglent, for which there is no driver, as we have no manual of its commands',
  ],
  [/^Anritsu/i, 'is from Anritsu, for which there is no driver'],
  [
    /^ERROR$/,
    'is how the LibreVNA program answers before version 1.6.0, so update it if that is what this is',
  ],
];

/** Refuses an instrument that would misread our commands, before any is sent. */
export async function dialectOf(answer: string): Promise<Dialect> {
  const load = DIALECTS.find(([pattern]) => pattern.test(answer))?.[1];
  if (load) return load();
  const reason =
    REFUSED.find(([pattern]) => pattern.test(answer))?.[1] ??
    'answered, which is no analyzer that vna-compare knows. Check the address';
  throw new VnaCompareError(
    'instrument',
    `"${answer}" ${reason}. You can also save a Touchstone file on the analyzer, and give that to "vna-compare compare".`,
  );
}
