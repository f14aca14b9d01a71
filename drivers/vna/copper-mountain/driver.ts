// Copper Mountain's S2VNA and S4VNA programs. They take the ENA's commands, but for the points below.
import { asSwitch } from '../../scpi/values.js';
import type { Contact, Driver } from '../dialect.js';
import { openLikeEna } from '../ena/driver.js';
import { pollUntil } from '../polling.js';

/** The program answers at once, but its hardware takes about 10 s to start. */
const START_MS = 10_000;

export async function open(contact: Contact): Promise<Driver> {
  const { scpi, transport, signal, timeoutMs } = contact;
  const isReady = async (): Promise<boolean> =>
    asSwitch((await scpi.probe([':SYST:READ?'], { signal }))[0] ?? '1');
  await pollUntil(
    isReady,
    START_MS + timeoutMs,
    'The Copper Mountain program did not find its analyzer',
  );
  // On the socket some versions send only ASCII, and never answer a query of the format. One that
  // sends a block has the format commands, and needs them.
  const hasFormats =
    transport.isHislip ??
    typeof (await scpi.query([':SENS1:FREQ:DATA?'], { signal }))[0] !== 'string';
  return openLikeEna(contact, { bandwidth: 'BWID', hasFormats });
}
