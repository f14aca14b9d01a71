// What a PNA's port extension can hold that is not a plain delay at a port.
import { extensionText } from '../../../src/network/applied.js';
import { formatFrequency } from '../../../src/network/units.js';
import type { ScpiSession } from '../../scpi/session.js';
import { asNumber, asSwitch, asWord, type Reply } from '../../scpi/values.js';
import type { CaptureJob } from '../dialect.js';
import type { ExtensionExtras } from '../fixture-simulator.js';

/** Only the receivers of ports 1 and 2 have an extension. */
const RECEIVERS = ['A', 'B'];

/** A model that lacks a query is taken to lack the setting. */
export async function readExtensionExtras(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
  delayedPorts: readonly number[],
): Promise<ExtensionExtras> {
  const waveguides = await readWaveguides(scpi, channel, job, delayedPorts);
  const receivers: string[] = [];
  for (const port of job.ports.filter((own) => own <= RECEIVERS.length)) {
    const [reply] = await scpi.probe([`:SENS${channel}:CORR:EXT:REC${port}?`], job);
    const seconds = asNumber(reply ?? '0');
    if (seconds === 0) continue;
    receivers.push(
      `its receiver ${RECEIVERS[port - 1]} had an extension of ${extensionText([seconds])}`,
    );
  }
  return { isDispersive: waveguides.length > 0, fixtures: [...waveguides, ...receivers] };
}

function isWaveguide(medium: Reply | null): boolean {
  return medium !== null && /^WAV/i.test(asWord(medium));
}

/** It is unconfirmed whether a port that follows the system's medium reports that one, so either counts. */
async function readWaveguides(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
  ports: readonly number[],
): Promise<string[]> {
  const system = `:CALC${channel}:CORR:EDEL`;
  const found: string[] = [];
  for (const port of ports) {
    const own = `:SENS${channel}:CORR:EXT:PORT${port}`;
    const [medium, coupled] = await scpi.probe([`${own}:MED?`, `${own}:SYSM?`], job);
    const [shared] = asSwitch(coupled ?? '0') ? await scpi.probe([`${system}:MED?`], job) : [null];
    if (!isWaveguide(medium) && !isWaveguide(shared)) continue;
    const [cutoff] = await scpi.probe([`${isWaveguide(shared) ? system : own}:WGC?`], job);
    const detail = cutoff === null ? '' : ` with a cutoff of ${formatFrequency(asNumber(cutoff))}`;
    found.push(`its extension of port ${port} was a waveguide${detail}`);
  }
  return found;
}
