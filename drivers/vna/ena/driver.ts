// Agilent and Keysight ENA: E5061 to E5063, and E5070 to E5072.
import type { Contact, Driver } from '../dialect.js';
import { parseIdentity } from '../identity.js';
import { readCapabilities, type Spelling } from './capabilities.js';
import { checkCommands } from './checks.js';
import { arm } from './measure.js';
import { readSetup, type EnaSetup } from './setup.js';

export function open(contact: Contact): Promise<Driver> {
  return openLikeEna(contact, { bandwidth: 'BAND', hasFormats: true });
}

export async function openLikeEna(contact: Contact, spelling: Spelling): Promise<Driver<EnaSetup>> {
  const { scpi, answer, channel, signal } = contact;
  const can = await readCapabilities(scpi, spelling, { signal });
  return {
    identity: parseIdentity(answer),
    ports: can.ports,
    traceLimit: can.traces,
    readSetup: (call) => readSetup(scpi, can, channel, call),
    arm: (setup, job) => arm({ ...job, scpi, can, setup, defined: [...setup.traces] }),
    restore: async (undo, call) => void (await scpi.send(['*CLS', ...undo], call)),
    distrust: () => scpi.distrust(),
    checkCommands: (call) => checkCommands(scpi, can, channel, call),
  };
}
