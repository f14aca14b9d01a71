// An ENA has no hidden traces, so a capture borrows the operator's, with whatever is set on them.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { Warning } from '../../../src/network/warnings.js';
import type { ScpiSession } from '../../scpi/session.js';
import { asSwitch } from '../../scpi/values.js';
import type { CaptureJob } from '../dialect.js';
import { readFixtureSimulator } from '../fixture-simulator.js';
import { upTo } from '../ports.js';
import { leftOut, type Processing } from '../processing.js';
import { effectsInUse, TRACE_EFFECTS } from '../trace-queries.js';

/**
 * An ENA's delay and phase offset come after its corrected data (User Manual, p. 738). No manual of ours
 * settles that for a gate, or for Copper Mountain, so those of the first `used` traces are switched off for
 * the capture. `shown` is the trace count meanwhile.
 */
export async function prepareTraces(
  scpi: ScpiSession,
  channel: number,
  { used, shown }: { readonly used: number; readonly shown: number },
  job: CaptureJob,
): Promise<{ processing: Processing; warnings: Warning[] }> {
  const ofChannel = await readFixtureSimulator(scpi, channel, job);
  if (ofChannel.fixture) await requireSingleEnded(scpi, channel, used, job);
  const prefix = `:CALC${channel}`;
  const traces = upTo(used).map((trace) => ({ prefix, select: `${prefix}:PAR${trace}:SEL` }));
  const { gating, inUse } = await effectsInUse(scpi, traces, TRACE_EFFECTS, job);
  const setting = (isOn: boolean): string[] =>
    inUse.flatMap(({ index, header, value }) => [
      traces[index].select,
      `${header} ${isOn ? value : 0}`,
    ]);
  if (inUse.length > 0) {
    job.undo.unshift(`${prefix}:PAR:COUN ${shown}`, ...setting(true));
    await scpi.send(setting(false), job);
  }
  return {
    processing: { ...ofChannel, gating, interpolation: null },
    warnings: inUse.map(({ name, index }) => leftOut(`${name} on trace ${index + 1}`)),
  };
}

/** A balanced trace still gives its single-ended name. */
async function requireSingleEnded(
  scpi: ScpiSession,
  channel: number,
  used: number,
  job: CaptureJob,
): Promise<void> {
  const queries = upTo(used).map((trace) => `:CALC${channel}:FSIM:BAL:PAR${trace}:STAT?`);
  const index = (await scpi.probe(queries, job)).findIndex((reply) => asSwitch(reply ?? '0'));
  if (index < 0) return;
  throw new VnaCompareError(
    'instrument',
    `Trace ${index + 1} is a balanced measurement, which would be saved as a single-ended one. Switch BalUn off in the analyzer's fixture simulator, or use another channel with --channel.`,
  );
}
