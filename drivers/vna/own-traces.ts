// For analyzers whose traces have names: a capture adds its own, and leaves the operator's alone.
import { VnaCompareError } from '../../src/network/errors.js';
import { asString, unexpectedReply, type Reply } from '../scpi/values.js';

const PREFIX = 'VNACMP_';

export function ownTraceName(term: string): string {
  return PREFIX + term;
}

/** Also true of one that a killed capture has left behind. */
export function isOwnTrace(name: string): boolean {
  return /^VNACMP_S\d\d$/.test(name);
}

interface CatalogEntry {
  readonly name: string;
  /** Such as `S21`, however the analyzer spells it. */
  readonly parameter: string;
}

/** From a list such as `'Trc1,S21,Trc2,S11'`. */
export function asCatalog(reply: Reply): CatalogEntry[] {
  const text = asString(reply);
  const fields = /^(NO CATALOG)?$/i.test(text) ? [] : text.split(',').map((field) => field.trim());
  // A parameter of the operator's may hold a comma itself, so only a pair that ends in a term counts.
  const entries = fields.flatMap((field, k) => {
    const term = /^S0?(\d)_?0?(\d)$/i.exec(fields.at(k + 1) ?? '');
    return term ? [{ name: field, parameter: `S${term[1]}${term[2]}` }] : [];
  });
  if (fields.length === 1) throw unexpectedReply(reply, 'a list of traces');
  return entries;
}

export function requireChannel(channel: number, channels: readonly number[]): void {
  if (channels.includes(channel)) return;
  throw new VnaCompareError(
    'usage',
    `There is no channel ${channel}. The analyzer has ${channels.join(', ') || 'none'}.`,
  );
}
