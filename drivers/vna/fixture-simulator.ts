// Port extension and the fixture simulator, in the commands that the ENA, the PNA and Copper Mountain share.
import { extensionText } from '../../src/network/applied.js';
import { VnaCompareError } from '../../src/network/errors.js';
import type { ScpiSession } from '../scpi/session.js';
import { asNumber, asSwitch, type Reply } from '../scpi/values.js';
import type { CaptureJob } from './dialect.js';
import { requireRealOhms } from './plausible.js';
import { conversionTo, type Finding, type Processing } from './processing.js';

type ChannelProcessing = Omit<Processing, 'interpolation' | 'gating'>;

/** What a family's extension holds beyond a delay and a loss. No plan's extension matches it, so it is a fixture. */
export interface ExtensionExtras {
  readonly isDispersive: boolean;
  readonly fixtures: readonly string[];
}
type ExtrasReader = (delayedPorts: readonly number[]) => Promise<ExtensionExtras>;

export function fixtureQueries(channel: number): string[] {
  return [`:SENS${channel}:CORR:EXT?`, `:CALC${channel}:FSIM:STAT?`];
}

export async function readFixtureSimulator(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
  readExtras?: ExtrasReader,
): Promise<ChannelProcessing> {
  const [extension, fixture] = await scpi.probe(fixtureQueries(channel), job);
  const isSimulating = fixture === null ? null : asSwitch(fixture);
  const isExtended = extension === null ? null : asSwitch(extension);
  const { delay, fixtures } = isExtended
    ? await readExtension(scpi, channel, job, readExtras)
    : { delay: isExtended, fixtures: [] };
  // Newer firmware has circuits that no query of ours can list, so the switch alone decides.
  const findings = [isSimulating && 'its fixture simulator was on', ...fixtures];
  return {
    extension: delay,
    fixture: findings.filter(Boolean).join(', and ') || (findings.includes(null) ? null : false),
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

/** A plan's port extension is a delay alone, so the loss of the analyzer's counts as a fixture. */
async function readExtension(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
  readExtras?: ExtrasReader,
): Promise<{ delay: Finding; fixtures: Finding[] }> {
  const ask = (node: string): Promise<number[] | null> =>
    forEachPort(scpi, job, (port) => `:SENS${channel}:CORR:EXT:PORT${port}${node}?`);
  const seconds = (await ask(':TIME')) ?? (await ask(''));
  const loss = await readLoss(ask);
  const extras = await readExtras?.(job.ports.filter((_, k) => seconds?.[k] !== 0));
  const fixtures = [loss, ...(extras?.fixtures ?? [])];
  if (seconds === null) return { delay: 'a delay that it does not report', fixtures };
  const text = `${extensionText(seconds)}${extras?.isDispersive ? ', dispersive' : ''}`;
  const isApplied = seconds.some(Boolean) || fixtures.some(Boolean);
  return { delay: isApplied ? text : loss, fixtures };
}

/** Each port has a loss at 0 Hz, and one at each of two frequencies, which have switches of their own. */
async function readLoss(ask: (node: string) => Promise<number[] | null>): Promise<Finding> {
  const lossesDb = [await ask(':LDC')];
  for (const pair of [1, 2]) {
    const statedDb = await ask(`:LOSS${pair}`);
    const switches = statedDb?.some(Boolean) ? await ask(`:INCL${pair}`) : null;
    lossesDb.push(statedDb && statedDb.filter((_, k) => switches?.[k] !== 0));
  }
  const mostDb = Math.max(0, ...lossesDb.flatMap((ports) => ports ?? []).map(Math.abs));
  if (mostDb === 0) return lossesDb.includes(null) ? null : false;
  return `its port extension took out a loss of up to ${Number(mostDb.toPrecision(4))} dB a port`;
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
