// The LibreVNA, through the SCPI server of its PC program.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CommandCheck, Contact, Driver } from '../dialect.js';
import { isOlderThan, parseIdentity } from '../identity.js';
import { requireChannel } from '../own-traces.js';
import { leftToTrial } from '../scpi-checks.js';
import { arm } from './measure.js';
import { LibreSession } from './session.js';
import {
  readSetup,
  removeOwnTraces,
  STATE_QUERIES,
  SWEEP_QUERIES,
  type LibreSetup,
} from './setup.js';

function whyUnusable({ serial, firmware }: { serial: string; firmware: string }): string | null {
  if (isOlderThan(firmware, [1, 6, 1]))
    return `The LibreVNA program has version ${firmware}, which cannot report its type of sweep or delete a trace. Update it to 1.6.1 or later.`;
  return /^not connected$/i.test(serial)
    ? 'The LibreVNA program is not connected to an analyzer. Plug it in, and connect to it in the Device menu.'
    : null;
}

/** It has no `distrust`: a new connection replaces the old one, and with it any reply that is late. */
export function open(contact: Contact): Driver<LibreSetup> {
  const identity = parseIdentity(contact.answer);
  const problem = whyUnusable(identity);
  if (problem) throw new VnaCompareError('instrument', problem);
  requireChannel(contact.channel, [1]);
  const libre = new LibreSession(contact);
  return {
    identity,
    ports: 2,
    readSetup: (call) => readSetup(libre, call),
    arm: (setup, job) => arm(libre, setup, job, contact.timeoutMs),
    async restore(undo, call) {
      await removeOwnTraces(libre, call);
      await libre.send(undo, call);
    },
    async checkCommands(call) {
      const checks: CommandCheck[] = [];
      for (const command of [':DEV:MODE?', ...STATE_QUERIES, ...SWEEP_QUERIES, ':VNA:TRAC:LIST?']) {
        const reply = (await libre.lines([command], call))?.join(' ') ?? null;
        checks.push({ command, needed: true, status: reply === null ? 'missing' : 'ok', reply });
      }
      const nodes = [
        'TRAC:NEW',
        'ACQ:STOP',
        'ACQ:SINGLE TRUE',
        'ACQ:FIN?',
        'TRAC:TOUCHSTONE?',
        'TRAC:DATA?',
        'TRAC:DEL',
      ];
      return [...checks, ...leftToTrial(nodes.map((node) => `:VNA:${node}`))];
    },
  };
}
