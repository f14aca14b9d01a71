// The NanoVNA V2 and the LiteVNA, through the registers on their USB serial port.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { Contact, Driver } from '../dialect.js';
import { parseIdentity } from '../identity.js';
import { requireChannel } from '../own-traces.js';
import { leftToTrial } from '../scpi-checks.js';
import { arm } from './measure.js';
import { SIMULATED_BOARD } from './protocol.js';
import { Registers } from './registers.js';

const BOOT_LOADER = 0xff;

export async function open(contact: Contact): Promise<Driver<null>> {
  requireChannel(contact.channel, [1]);
  const registers = new Registers(contact);
  const { board, major, minor } = await registers.identify(contact);
  if (major === BOOT_LOADER) {
    throw new VnaCompareError(
      'instrument',
      'The NanoVNA V2 is in its boot loader, waiting for new firmware. Switch it off and on again.',
    );
  }
  const [revision, serial] =
    board === SIMULATED_BOARD ? ['', 'SIMULATED'] : [` board ${board}`, ''];
  const spoilsFirstPoint = major <= 1 && minor <= 1;
  return {
    identity: parseIdentity(`NanoVNA,V2 or LiteVNA${revision},${serial},${major}.${minor}`),
    ports: 2,
    isOnePath: true,
    trialSweep: { startHz: 100e6, stopHz: 1e9, points: 51 },
    // The sweep on its screen cannot be read. It comes back by itself when USB mode ends.
    readSetup: (call) => registers.exchange(new Uint8Array(0), 0, call).then(() => null),
    arm: (_, job) => arm(registers, job, spoilsFirstPoint),
    restore: async (undo, call) =>
      void (await registers.exchange(Buffer.from(undo.join(''), 'hex'), 0, call)),
    distrust: () => registers.distrust(),
    checkCommands: () =>
      Promise.resolve(
        leftToTrial(['write the sweep registers', 'read the queue', 'leave USB mode']),
      ),
  };
}
