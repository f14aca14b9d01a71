// An analyzer's source: whether each port has one, and the power that it is really set to give.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import type { ScpiSession } from '../scpi/session.js';
import { asNumber, asSwitch, asText, type Reply } from '../scpi/values.js';
import type { CaptureJob } from './dialect.js';
import type { Conditions, SweepSettings } from './sweep.js';

interface SourceJob extends CaptureJob {
  readonly scpi: ScpiSession;
  readonly setup: { readonly channel: number };
}

interface SourcePower {
  /** One for each of the job's ports, and null where the analyzer does not say. */
  readonly ports: readonly { readonly dbm: number | null; readonly slopeDbPerGhz: number }[];
  readonly isPerSegment: boolean;
}

/** What follows `:SOUR<channel>:` in a family's queries. */
interface SourceNodes {
  readonly coupling: string;
  readonly level: (port: number) => string;
}

export const ENA_SOURCE: SourceNodes = {
  coupling: 'POW:PORT:COUP',
  level: (port) => `POW:PORT${port}`,
};
export const PNA_SOURCE: SourceNodes = { coupling: 'POW:COUP', level: (port) => `POW${port}` };

/** Half the finest step of any source. */
const SLACK_DB = 0.03;

/** A correction takes sweeps from every port, whichever terms are wanted. */
export async function requireSourcesOn(
  job: SourceJob,
  node: 'MODE' | 'STAT',
  isCorrected: boolean,
): Promise<void> {
  const needed = job.ports.filter(
    (port) => isCorrected || job.names.some((name) => name[2] === String(port)),
  );
  const states = await job.scpi.probe(
    needed.map((port) => `:SOUR${job.setup.channel}:POW${port}:${node}?`),
    job,
  );
  const off = needed.filter((_, k) =>
    /^(\+?0|OFF)$/i.test(asText(states[k] ?? 'ON', /^\+?\w+$/, "a source's state")),
  );
  if (off.length === 0) return;
  throw new VnaCompareError(
    'instrument',
    `The analyzer's source is switched off at port ${off.join(' and port ')}, so it would measure only noise from there. Switch it on in the analyzer's port power settings.`,
  );
}

export function powerSwitchQueries(channel: number, { coupling }: SourceNodes): string[] {
  return [`:SOUR${channel}:${coupling}?`, `:SOUR${channel}:POW:SLOP:STAT?`];
}

/** For the families whose ports share one power until they are uncoupled, and always share a slope. */
export async function readCoupledPorts(
  job: SourceJob,
  nodes: SourceNodes,
  channelDbm: number,
): Promise<SourcePower['ports']> {
  const { scpi, ports, setup } = job;
  const source = `:SOUR${setup.channel}`;
  const [coupled, sloped] = await scpi.probe(powerSwitchQueries(setup.channel, nodes), job);
  const levels = asSwitch(coupled ?? '1')
    ? ports.map(() => channelDbm)
    : (
        await scpi.probe(
          ports.map((port) => `${source}:${nodes.level(port)}?`),
          job,
        )
      ).map((reply) => (reply === null ? null : asNumber(reply)));
  // A slope that has no switch is always in force.
  const [slope] = asSwitch(sloped ?? '1') ? await scpi.probe([`${source}:POW:SLOP?`], job) : [null];
  return levels.map((dbm) => ({ dbm, slopeDbPerGhz: asNumber(slope ?? '0') }));
}

export function portPowerQueries(channel: number, port: number): string[] {
  return ['OFFS', 'SLOP'].map((node) => `:SOUR${channel}:POW${port}:${node}?`);
}

/** For Rohde & Schwarz, where each port has an offset and a slope. */
export async function readOffsetPorts(
  job: SourceJob,
  channelDbm: number,
): Promise<SourcePower['ports']> {
  const replies = await job.scpi.probe(
    job.ports.flatMap((port) => portPowerQueries(job.setup.channel, port)),
    job,
  );
  return job.ports.map((_, k) => ({
    dbm: offsetLevelDbm(replies[2 * k] ?? '0', channelDbm),
    slopeDbPerGhz: asNumber(replies[2 * k + 1] ?? '0'),
  }));
}

/** From `-3,CPAD`, which adds to the channel's power, or `-3,ONLY`, which replaces it. */
function offsetLevelDbm(reply: Reply, channelDbm: number): number {
  const [db, mode = ''] = asText(reply, /^[^,]+(,\s*[A-Z]+)?$/i, 'a power offset').split(',');
  return Number((asNumber(db) + (/ONLY/i.test(mode) ? 0 : channelDbm)).toFixed(6));
}

export async function hasSegmentPowers(job: SourceJob, { type }: SweepSettings): Promise<boolean> {
  if (type !== 'SEGM') return false;
  const [reply] = await job.scpi.probe([`:SENS${job.setup.channel}:SEGM:POW:CONT?`], job);
  return asSwitch(reply ?? '0');
}

function describePower({ ports, isPerSegment }: SourcePower, numbers: readonly number[]): string {
  const texts = ports.map(({ dbm, slopeDbPerGhz }) => {
    const level = isPerSegment ? 'per segment' : dbm === null ? 'not reported' : `${dbm} dBm`;
    return slopeDbPerGhz === 0 ? level : `${level} with a slope of ${slopeDbPerGhz} dB/GHz`;
  });
  if (new Set(texts).size === 1) return texts[0];
  return texts.map((text, k) => `${text} at port ${numbers[k]}`).join(', ');
}

/** The operator's own levels stay, as they may protect the part. A power that they override is warned of. */
export function withSourcePower<C extends Omit<Conditions, 'systemOhms'>>(
  conditions: C,
  power: SourcePower,
  { ports, request }: CaptureJob,
): C {
  const powerText = describePower(power, ports);
  const isOverridden =
    power.isPerSegment ||
    power.ports.some(
      ({ dbm }) => dbm === null || Math.abs(dbm - (conditions.powerDbm ?? dbm)) > SLACK_DB,
    );
  const message = `The power was ${powerText}, not ${request.powerDbm} dBm as asked, because the analyzer's ${power.isPerSegment ? 'segments' : 'ports'} have powers of their own. Switch those off on the analyzer.`;
  const warnings: Warning[] =
    isOverridden && request.powerDbm !== undefined ? [{ code: 'setting-changed', message }] : [];
  return { ...conditions, powerText, warnings: [...conditions.warnings, ...warnings] };
}
