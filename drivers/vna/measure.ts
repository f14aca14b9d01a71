// Arming the analyzer, sweeping, and reading traces. Whatever can be checked on the way is.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import type { CallOptions, ScpiSession } from '../scpi/session.js';
import { asNumber, asNumbers, asText, asWord, unexpectedReply } from '../scpi/values.js';
import { asCount, type Capabilities } from './capabilities.js';
import {
  activateChannel,
  giveBackCommands,
  readSegmentTable,
  segmentCommands,
  takeOverCommands,
  upTo,
  type Setup,
} from './setup.js';
import {
  averagesOf,
  clampWarnings,
  extentOf,
  parseSweep,
  segmentsIn,
  segmentTable,
  sweepCommands,
  sweepQueries,
  wantedSweep,
  type Segment,
  type SweepRequest,
  type SweepSettings,
} from './sweep.js';

export type Progress = (done: number, total: number, label: string) => void;

/** One use of the analyzer, from taking it over to giving it back. */
export interface Run extends CallOptions {
  readonly scpi: ScpiSession;
  readonly can: Capabilities;
  readonly setup: Setup;
  /** The commands that put everything back. Each is added before the change that it undoes. */
  readonly undo: string[];
  /** What the traces measure now. */
  readonly defined: string[];
}

/** An analyzer that waits for our trigger, as it reported itself. */
export interface Armed {
  readonly sweep: SweepSettings;
  /** In the order swept, which for segments need not be rising. */
  readonly stimulusHz: Float64Array;
  /** The operator's sweep, where it was a different one. */
  readonly foundSweep: Segment | null;
  readonly sweepSeconds: number;
  readonly traceCount: number;
  readonly warnings: readonly Warning[];
}

export interface TraceData {
  /** Real and imaginary parts in turn. */
  readonly values: Float64Array;
  /** Such as `SOLT4,1,2,3,4`; null where the analyzer cannot say. */
  readonly correctionType: string | null;
}

/** +60 dB. Bytes out of order and SCPI's 9.91e37 for "not a number" lie far above it. */
const MAX_MAGNITUDE = 1e3;
/** Band changes, retrace and the display add to the time that the analyzer states. */
const SWEEP_MARGIN = 1.5;

export async function arm(run: Run, request: SweepRequest, termCount: number): Promise<Armed> {
  const { scpi, setup, can, undo } = run;
  const { channel } = setup;
  if (!setup.isOutputOn) {
    throw new VnaCompareError(
      'instrument',
      "The analyzer's RF output is off, as after an overload, so it would measure only noise. Find the cause, and switch it on under Sweep Setup > Power.",
    );
  }
  const wanted = wantedSweep(setup.sweep, request);
  const table = request.segments && segmentTable(request.segments);
  undo.push(...sweepCommands(channel, wanted, setup.sweep), ...giveBackCommands(setup));
  const hasSegments = setup.sweep.type === 'SEGM';
  const ownTable = table || hasSegments ? await readSegmentTable(scpi, channel, run) : [];
  if (table) undo.unshift(...segmentCommands(channel, ownTable));
  await activateChannel(scpi, setup, run);
  const format = scpi.transport.binary ? 'REAL' : 'ASC';
  // Never fewer traces than the operator has: a trace that is removed may lose its settings.
  const count = Math.max(setup.traces.length, batchSize(termCount, can.traces ?? 16));
  const [traceCount, seconds, source, ...rest] = await scpi.send(
    [
      ...takeOverCommands(setup),
      ...(table ? segmentCommands(channel, table) : []),
      ...sweepCommands(channel, setup.sweep, wanted),
      `:CALC${channel}:PAR:COUN ${count}`,
      `:FORM:DATA ${format}`,
      ':FORM:BORD NORM',
      `:CALC${channel}:PAR:COUN?`,
      `:SENS${channel}:${wanted.type === 'SEGM' ? 'SEGM:' : ''}SWE:TIME?`,
      ':TRIG:SOUR?',
      ...sweepQueries(channel),
    ],
    run,
  );
  const sweep = parseSweep(rest);
  if (asWord(source) !== 'BUS' || sweep.type !== wanted.type) {
    throw new VnaCompareError(
      'instrument',
      `The analyzer did not take its settings: its trigger is ${asWord(source)} and its sweep ${sweep.type}, not BUS and ${wanted.type}.`,
    );
  }
  const stimulusHz = asNumbers((await scpi.query([`:SENS${channel}:FREQ:DATA?`], run))[0]);
  checkStimulus(stimulusHz, sweep);
  const sweepSeconds = asNumber(seconds);
  if (!(sweepSeconds >= 0 && sweepSeconds < 1e5)) throw unexpectedReply(seconds, 'a sweep time');
  const warnings = [...clampWarnings(wanted, sweep), ...segmentWarnings(request, stimulusHz)];
  const isSame =
    (['type', 'startHz', 'stopHz', 'points'] as const).every((k) => setup.sweep[k] === sweep[k]) &&
    (table === undefined || table.join() === segmentTable(segmentsIn(ownTable)).join());
  const foundSweep = isSame ? null : hasSegments ? extentOf(segmentsIn(ownTable)) : setup.sweep;
  return {
    sweep,
    stimulusHz,
    foundSweep,
    sweepSeconds,
    traceCount: asCount(traceCount, 99),
    warnings,
  };
}

/** Even batches: 8 and 8 terms need two source ports each, where 9 and 7 need three and two. */
function batchSize(terms: number, traces: number): number {
  return Math.ceil(terms / Math.ceil(terms / traces));
}

/** The frequencies are known from the settings, so they prove the number format and the byte order. */
function checkStimulus(stimulusHz: Float64Array, sweep: SweepSettings): void {
  const { type, startHz, stopHz, points } = sweep;
  if (type !== 'SEGM' && stopHz <= startHz) {
    throw new VnaCompareError(
      'instrument',
      "The whole sweep lies outside the analyzer's frequency range. Check --start and --stop, or the plan.",
    );
  }
  const fits = (hz: number, i: number): boolean => {
    if (type === 'SEGM') return hz >= 1 && hz < 1e13;
    const part = i / (points - 1);
    const due =
      type === 'LOG' ? startHz * (stopHz / startHz) ** part : startHz + (stopHz - startHz) * part;
    return Math.abs(hz - due) <= 1 + due * 1e-6;
  };
  if (stimulusHz.every(fits) && (type === 'SEGM' || stimulusHz.length === points)) return;
  throw new VnaCompareError(
    'protocol',
    `The analyzer's ${stimulusHz.length} frequencies do not fit the sweep that it reports. Its numbers are arriving damaged or in the wrong format.`,
  );
}

function segmentWarnings({ segments }: SweepRequest, stimulusHz: Float64Array): Warning[] {
  let at = 0;
  const isAsAsked = segments?.every(({ startHz, stopHz, points }) => {
    at += points;
    return Math.abs(stimulusHz[at - points] - startHz) + Math.abs(stimulusHz[at - 1] - stopHz) <= 2;
  });
  const message = 'The analyzer changed the segments to fit its limits. The data has its values.';
  return isAsAsked === false ? [{ code: 'setting-changed', message }] : [];
}

/** Sweeps afresh, and reads the named terms in as many batches as the trace limit calls for. */
export async function measure(
  run: Run,
  armed: Armed,
  names: readonly string[],
  onProgress?: Progress,
): Promise<TraceData[]> {
  const { scpi, setup, signal, defined } = run;
  const { channel } = setup;
  const size = batchSize(names.length, armed.traceCount);
  const averages = averagesOf(armed.sweep);
  const triggers = setup.triggersAverage ? 1 : averages;
  // The stated time may be that of one source port, and a full correction sweeps from each.
  const sweeps = ((run.can.ports ?? 4) * averages) / triggers;
  const waitMs = Math.ceil(1000 * armed.sweepSeconds * sweeps * SWEEP_MARGIN);
  const sweepCount = Math.ceil(names.length / size) * triggers;
  const total = sweepCount + names.length;
  const traces: TraceData[] = [];
  let swept = 0;
  for (let first = 0; first < names.length; first += size) {
    const batch = names.slice(first, first + size);
    let commands = batch.flatMap((name, i) =>
      defined[i] === name ? [] : [`:CALC${channel}:PAR${i + 1}:DEF ${name}`],
    );
    defined.splice(0, batch.length, ...batch);
    if (averages > 1) commands.push(`:SENS${channel}:AVER:CLE`);
    for (let trigger = 0; trigger < triggers; trigger++, commands = []) {
      onProgress?.(swept + traces.length, total, `Sweep ${++swept} of ${sweepCount}`);
      // `*OPC?` waits for this trigger alone: after `*TRG` it answers at once, over stale data.
      const [done] = await scpi.send([...commands, ':TRIG:SING', '*OPC?'], { waitMs, signal });
      if (asNumber(done) !== 1) throw unexpectedReply(done, 'the end of the sweep');
    }
    for (const trace of upTo(batch.length)) {
      onProgress?.(swept + traces.length, total, `Reading ${batch[trace - 1]}`);
      traces.push(await readTrace(run, trace, armed.stimulusHz.length));
    }
    await checkUnchanged(run, armed.sweep);
  }
  onProgress?.(total, total, 'Captured');
  return traces;
}

/** The trace's definition comes in the same reply as its data, so no term can pass for another. */
async function readTrace(run: Run, trace: number, points: number): Promise<TraceData> {
  const { channel } = run.setup;
  const name = run.defined[trace - 1];
  const replies = await run.scpi.query(
    [
      `:CALC${channel}:PAR${trace}:SEL`,
      `:CALC${channel}:PAR${trace}:DEF?`,
      ...(run.can.hasCorrectionType ? [`:SENS${channel}:CORR:TYPE${trace}?`] : []),
      `:CALC${channel}:DATA:SDAT?`,
    ],
    run,
  );
  if (replies[0] !== name)
    throw unexpectedReply(replies[0], `the name of trace ${trace}, ${name},`);
  const values = asNumbers(replies[replies.length - 1]);
  if (values.length !== 2 * points) {
    throw new VnaCompareError(
      'protocol',
      `${name} came with ${values.length / 2} points, not ${points}. The link lost data, or someone changed the sweep. Capture again.`,
    );
  }
  const wild = firstWild(values);
  if (wild !== undefined || values.every((value) => value === 0)) {
    throw new VnaCompareError(
      'instrument',
      `${name} holds ${wild ?? 'only zeros'}, which is no measurement. Check the calibration and the link, and capture again.`,
    );
  }
  const type = /^[A-Z]\w*(\s*,\s*[+-]?\d+)*$/i;
  const correctionType = replies.length > 2 ? asText(replies[1], type, 'a calibration type') : null;
  return { values, correctionType };
}

/** Bytes in the wrong order also give numbers far too small for any arithmetic to leave. */
function firstWild(values: Float64Array): number | undefined {
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (!(size < MAX_MAGNITUDE && (size > 1e-60 || size === 0))) return values[i];
  }
  return undefined;
}

/** The front panel stays live during a capture, and other programs can connect. */
async function checkUnchanged(run: Run, sweep: SweepSettings): Promise<void> {
  const queries = [':TRIG:SOUR?', ...sweepQueries(run.setup.channel)];
  const [source, ...rest] = await run.scpi.send(queries, run);
  const isSame = JSON.stringify(parseSweep(rest)) === JSON.stringify(sweep);
  if (isSame && asWord(source) === 'BUS') return;
  throw new VnaCompareError(
    'instrument',
    "The analyzer's settings changed during the capture, from the front panel or another program. Capture again.",
  );
}
