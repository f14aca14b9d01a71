// Port extension and the fixture simulator, in the commands that the ENA, the PNA and Copper Mountain share.
import { extensionText } from '../../src/network/applied.js';
import { VnaCompareError } from '../../src/network/errors.js';
import type { ScpiSession } from '../scpi/session.js';
import { asNumber, asSwitch, type Reply } from '../scpi/values.js';
import type { CaptureJob } from './dialect.js';
import { requireRealOhms } from './plausible.js';
import { conversionTo, type Processing } from './processing.js';

type ChannelProcessing = Omit<Processing, 'interpolation' | 'gating'>;

export function fixtureQueries(channel: number): string[] {
  return [`:SENS${channel}:CORR:EXT?`, `:CALC${channel}:FSIM:STAT?`];
}

export async function readFixtureSimulator(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
): Promise<ChannelProcessing> {
  const [extension, fixture] = await scpi.probe(fixtureQueries(channel), job);
  const isSimulating = fixture === null ? null : asSwitch(fixture);
  return {
    extension:
      extension === null ? null : asSwitch(extension) && (await readDelays(scpi, channel, job)),
    // Newer firmware has circuits that no query of ours can list, so the switch alone decides.
    fixture: isSimulating && 'its fixture simulator was on',
    ...(isSimulating ? await readConversion(scpi, channel, job) : { conversion: isSimulating }),
  };
}

/** One reply for each port in use, or null if the analyzer lacks any. */
async function forEachPort(
  scpi: ScpiSession,
  job: CaptureJob,
  query: (port: number) => string,
): Promise<number[] | null> {
  const replies = await scpi.probe(job.ports.map(query), job);
  return replies.every((reply): reply is Reply => reply !== null) ? replies.map(asNumber) : null;
}

async function readDelays(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
): Promise<string | false> {
  const header = (port: number): string => `:SENS${channel}:CORR:EXT:PORT${port}`;
  const seconds =
    (await forEachPort(scpi, job, (port) => `${header(port)}:TIME?`)) ??
    (await forEachPort(scpi, job, (port) => `${header(port)}?`));
  if (seconds === null) return 'a delay that it does not report';
  return seconds.some(Boolean) && extensionText(seconds);
}

async function readConversion(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
): Promise<Pick<Processing, 'conversion' | 'convertedOhms'>> {
  const header = `:CALC${channel}:FSIM:SEND:ZCON`;
  const [state] = await scpi.probe([`${header}:STAT?`], job);
  if (state !== null && !asSwitch(state)) return { conversion: false };
  const ohms = state && (await forEachPort(scpi, job, (port) => `${header}:PORT${port}:Z0?`));
  if (!ohms) {
    throw new VnaCompareError(
      'instrument',
      "The analyzer's fixture simulator is on, and it does not say what impedance the data is in. Switch the fixture simulator off, and capture again.",
    );
  }
  // Firmware that has only real impedances lacks this query.
  const reactances = await forEachPort(scpi, job, (port) => `${header}:PORT${port}:IMAG?`);
  job.ports.forEach((port, k) => requireRealOhms(port, ohms[k], reactances?.[k] ?? 0));
  return conversionTo(ohms);
}
