// Which dialect an instrument speaks. Only that one is loaded.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Dialect } from './dialect.js';

const DIALECTS: readonly (readonly [answer: RegExp, load: () => Promise<Dialect>])[] = [
  [/^[^,]*,\s*E50(6[123]|7[012])[A-C]\s*(,|$)/i, () => import('./ena/driver.js')],
];

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^[^,]*,\s*E508\d/i, 'sold as an ENA, but takes the commands of the PNA'],
  [/^[^,]*,\s*(N52\d\d|E83\d\d|E880\d|P50\d\d|[PM]9[38]\d\d)[A-C]/i, 'of the PNA family'],
  [/^[^,]*,\s*N99\d\d/i, 'a FieldFox'],
  [/^[^,]*,\s*87\d\d/i, 'of the HP 87xx family'],
  [/^Rohde/i, 'from Rohde & Schwarz'],
  [/^(CMT|Copper|Planar)/i, 'from Copper Mountain'],
  [/^Siglent/i, 'from Siglent'],
  [/^Anritsu/i, 'from Anritsu'],
];

/** Refuses an instrument that would misread our commands, before any is sent. */
export async function dialectOf(answer: string): Promise<Dialect> {
  const load = DIALECTS.find(([pattern]) => pattern.test(answer))?.[1];
  if (load) return load();
  const family = REFUSED.find(([pattern]) => pattern.test(answer))?.[1];
  throw new VnaCompareError(
    'instrument',
    family === undefined
      ? `"${answer}" answered, which is not an ENA (E5061 to E5063, E5070 to E5072). Check the address. If it is an analyzer, save a Touchstone file on it and give that to "vna-compare compare".`
      : `"${answer}" is ${family}, and captures use the ENA's commands only. Save a Touchstone file on the instrument, and give that to "vna-compare compare".`,
  );
}
