// What a Rohde & Schwarz analyzer does to its data: logical ports, offsets, virtual networks and impedances.
import { extensionText } from '../../../src/network/applied.js';
import { VnaCompareError } from '../../../src/network/errors.js';
import type { ScpiSession } from '../../scpi/session.js';
import { asNumber, asNumbers, asString, asSwitch, type Reply } from '../../scpi/values.js';
import { UNCORRECTED, type TermCalibration } from '../correction.js';
import type { CaptureJob } from '../dialect.js';
import { requireRealOhms } from '../plausible.js';
import { conversionTo, type Processing } from '../processing.js';

export function portQueries(channel: number, port: number): string[] {
  const sense = `:SENS${channel}`;
  return [
    `:SOUR${channel}:LPOR${port}?`,
    `${sense}:PORT${port}:ZREF?`,
    `${sense}:CORR:EDEL${port}?`,
    `${sense}:CORR:LOSS${port}?`,
    `${sense}:CORR:LOSS${port}:OFFS?`,
  ];
}

/** Whether a port's offsets are switched on, and whether a fixture was compensated point by point. */
export function compensationQueries(channel: number, port: number): string[] {
  return ['COMP', 'DFC'].map((node) => `:SENS${channel}:CORR:OFFS${port}:${node}?`);
}

export function networkQueries(channel: number, ports: readonly number[]): string[] {
  const nodes = ['DEEM', 'EMB'].flatMap((way) => [
    ...ports.map((port) => `SEND:${way}${port}`),
    `PPA:${way}1`,
    `GLO:${way}`,
  ]);
  return nodes.map((node) => `:CALC${channel}:TRAN:VNET:${node}?`);
}

/** There is no system impedance: each port has its own, which is 50 ohm unless it was changed. */
export async function readProcessing(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
): Promise<Omit<Processing, 'interpolation' | 'gating'>> {
  const replies = await scpi.send(
    job.ports.flatMap((port) => portQueries(channel, port)),
    job,
  );
  const switches = await scpi.probe(
    job.ports.flatMap((port) => compensationQueries(channel, port)),
    job,
  );
  const ports = job.ports.map((port) => {
    const [physical, impedance, delay, ...losses] = replies.splice(
      0,
      portQueries(channel, port).length,
    );
    requirePlainPort(port, physical);
    const [ohms, reactance = 0] = asNumbers(impedance);
    requireRealOhms(port, ohms, reactance);
    const [isOn, isDirect] = switches
      .splice(0, compensationQueries(channel, port).length)
      .map((reply) => (reply === null ? null : asSwitch(reply)));
    const seconds = asNumber(delay);
    const hasLoss = isDirect === true || losses.some((db) => asNumber(db) !== 0);
    if (isOn === false && (seconds !== 0 || hasLoss)) throw idleOffset(port);
    return { ohms, seconds, hasLoss };
  });
  const [ohms, seconds] = [ports.map((port) => port.ohms), ports.map((port) => port.seconds)];
  const hasLoss = ports.some((port) => port.hasLoss);
  return {
    extension: seconds.some(Boolean) && extensionText(seconds),
    fixture: hasLoss
      ? 'an offset with loss was set'
      : await readVirtualNetworks(scpi, channel, job),
    ...(ohms.every((value) => value === 50) ? { conversion: false } : conversionTo(ohms)),
  };
}

/** The numbers in a term's name are logical ports, and changing those would delete the operator's traces. */
function requirePlainPort(port: number, reply: Reply): void {
  const physical = [...asNumbers(asString(reply))].filter(Boolean);
  if (physical.join() === String(port)) return;
  throw new VnaCompareError(
    'instrument',
    `The analyzer's logical port ${port} stands for physical port ${physical.join(' and ')}, so its terms would be saved under wrong names. Set the ports to single-ended, each with its own number, or use another channel with --channel.`,
  );
}

/** The command list has the switch, but does not say what it leaves in the data. */
function idleOffset(port: number): VnaCompareError {
  return new VnaCompareError(
    'instrument',
    `The analyzer's port ${port} has an offset whose compensation is switched off, so the file could not say whether the data holds it. Switch the compensation on, or reset the offsets.`,
  );
}

async function readVirtualNetworks(
  scpi: ScpiSession,
  channel: number,
  job: CaptureJob,
): Promise<string | false | null> {
  const [master] = await scpi.probe([`:CALC${channel}:TRAN:VNET:FSIM?`], job);
  if (master !== null && !asSwitch(master)) return false;
  // Four ports make two pairs, and an analyzer with fewer refuses the query of the second.
  const ofSecondPair = ['DEEM', 'EMB'].map((way) => `:CALC${channel}:TRAN:VNET:PPA:${way}2?`);
  const states = [
    ...(await scpi.probe(networkQueries(channel, job.ports), job)),
    ...(await scpi.probe(ofSecondPair, job)),
  ].filter((reply) => reply !== null);
  return states.length === 0 ? null : states.some(asSwitch) && 'a virtual network was on';
}

/**
 * From the label beside a trace, whose spelling varies: `Cal`, `Cai` or `Cal int` if interpolated, `Ca?`
 * after a change of settings, `Cav` for mixed methods. With none, only the factory's calibration applies.
 */
export function calibrationOf(label: string | null): TermCalibration {
  if (label === null) return { state: 'unknown', kind: null };
  if (/^$|off/i.test(label)) return UNCORRECTED;
  return { state: /^Ca(l|i|l int|\?)$/i.test(label) ? 'full' : 'unknown', kind: label };
}
