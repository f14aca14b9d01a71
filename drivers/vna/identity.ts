import { VnaCompareError } from '../../src/network/errors.js';

/** The reply to `*IDN?`. */
export interface Identity {
  readonly text: string;
  readonly maker: string;
  readonly model: string;
  readonly serial: string;
  readonly firmware: string;
  readonly simulated: boolean;
}

export function parseIdentity(text: string): Identity {
  const [maker = '', model = '', serial = '', firmware = ''] = text.split(',').map((f) => f.trim());
  return { text, maker, model, serial, firmware, simulated: /\bsimulated\b/i.test(text) };
}

const ENA_MODEL = /^E50(6[123]|7[012])[A-C]$/i;
const OTHER_DIALECTS: readonly (readonly [RegExp, string])[] = [
  [/^[^,]*,\s*E508\d/i, 'sold as an ENA, but takes the commands of the PNA'],
  [/^[^,]*,\s*(N52\d\d|E83\d\d|E880\d|P50\d\d|[PM]9[38]\d\d)[A-C]/i, 'of the PNA family'],
  [/^[^,]*,\s*N99\d\d/i, 'a FieldFox'],
  [/^[^,]*,\s*87\d\d/i, 'of the HP 87xx family'],
  [/^Rohde/i, 'from Rohde & Schwarz'],
  [/^(CMT|Copper|Planar)/i, 'from Copper Mountain'],
  [/^Siglent/i, 'from Siglent'],
  [/^Anritsu/i, 'from Anritsu'],
];

/** Refuses an instrument that would misread the ENA's commands, before any is sent. */
export function checkDialect({ text, model }: Identity): void {
  if (ENA_MODEL.test(model)) return;
  const family = OTHER_DIALECTS.find(([pattern]) => pattern.test(text))?.[1];
  throw new VnaCompareError(
    'instrument',
    family === undefined
      ? `"${text}" answered, which is not an ENA (E5061 to E5063, E5070 to E5072). Check the address. If it is an analyzer, save a Touchstone file on it and give that to "vna-compare compare".`
      : `"${text}" is ${family}, and captures use the ENA's commands only. Save a Touchstone file on the instrument, and give that to "vna-compare compare".`,
  );
}
