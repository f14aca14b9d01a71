// The NanoVNA, -H, -H4 and -F, through the text shell on their USB serial port.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CommandCheck, Contact, Driver } from '../dialect.js';
import { parseIdentity } from '../identity.js';
import { requireChannel } from '../own-traces.js';
import { leftToTrial } from '../scpi-checks.js';
import { arm, readSetup, type NanoSetup } from './measure.js';
import { Shell } from './shell.js';
import { traitsOf } from './traits.js';

function field(text: string): string {
  return text
    .replace(/[^ -~]|,/g, ' ')
    .trim()
    .slice(0, 60);
}

export async function open(contact: Contact): Promise<Driver<NanoSetup>> {
  const { channel, signal } = contact;
  requireChannel(channel, [1]);
  const shell = new Shell(contact);
  const info = (await shell.lines('info', { signal }))?.join('\n') ?? '';
  const version = (await shell.lines('version', { signal }))?.join(' ') ?? '';
  const model = field(/^(?:Board|Model):(.*)$/m.exec(info)?.[1] ?? info.split('\n')[0]);
  if (/tinySA/i.test(info + version) || !/VNA/i.test(info)) {
    throw new VnaCompareError(
      'instrument',
      `"${model}" has the shell of a NanoVNA, but is no network analyzer${/tinySA/i.test(info + version) ? ': a tinySA is a spectrum analyzer' : ''}. Check the port.`,
    );
  }
  const serial = /\bSIMULATED\b/.test(info) ? 'SIMULATED' : '';
  const traits = traitsOf(model, version, info);
  return {
    identity: parseIdentity(`NanoVNA,${model},${serial},${field(version)}`),
    ports: 2,
    isOnePath: true,
    readSetup: (call) => readSetup(shell, call),
    arm: (setup, job) => arm({ ...job, shell, setup, traits }),
    async restore(undo, call) {
      for (const command of undo) await shell.run(command, call);
    },
    // Each reply is found by its echo, so one that comes late does no harm.
    distrust: () => undefined,
    async checkCommands(call) {
      const checks: CommandCheck[] = [];
      for (const command of ['sweep', 'cal', 'edelay', 'bandwidth']) {
        const reply = (await shell.optional(command, call))?.join(' ') ?? null;
        checks.push({
          command,
          needed: ['sweep', 'cal'].includes(command),
          status: reply === null ? 'missing' : 'ok',
          reply,
        });
      }
      return [...checks, ...leftToTrial(['scan', 'resume'])];
    },
  };
}
