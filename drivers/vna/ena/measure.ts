// Arming an ENA, sweeping, and reading traces. Whatever can be checked on the way is.
import type { Warning } from '../../../src/network/warnings.js';
import type { ScpiSession } from '../../scpi/session.js';
import {
  asCount,
  asNumber,
  asNumbers,
  asText,
  asWord,
  unexpectedReply,
} from '../../scpi/values.js';
import { UNCORRECTED } from '../correction.js';
import type { CaptureJob, Progress, Sweeper, TermData } from '../dialect.js';
import { checkedValues, checkStimulus } from '../plausible.js';
import { upTo } from '../ports.js';
import {
  asSweepSeconds,
  estimatedSweepSeconds,
  parseSweep,
  queryFrequencies,
  requireNoFrequencyOffset,
  requireOutputOn,
  requireTaken,
  requireUnchanged,
  sweepCommands,
  sweepQueries,
  sweepWaitMs,
} from '../scpi-sweep.js';
import {
  averagesOf,
  sweepConditions,
  extentOf,
  hasSegments,
  wantedSweep,
  type SweepRequest,
  type SweepSettings,
} from '../sweep.js';
import { withSegmentBandwidths } from '../segment-bandwidth.js';
import { ENA_SOURCE, readCoupledPorts, withSourcePower } from '../source.js';
import { calibrationOf } from './calibration.js';
import type { Capabilities } from './capabilities.js';
import { prepareTraces } from './processing.js';
import {
  hasBandwidthColumn,
  hasPowerColumn,
  readSegmentTable,
  segmentCommands,
  segmentsIn,
  segmentTable,
} from './segments.js';
import { activateChannel, giveBackCommands, takeOverCommands, type EnaSetup } from './setup.js';

interface EnaJob extends CaptureJob {
  readonly scpi: ScpiSession;
  readonly can: Capabilities;
  readonly setup: EnaSetup;
  /** What the traces measure now. */
  readonly defined: string[];
}

/** An analyzer that waits for our trigger, as it reported itself. */
interface Armed {
  readonly sweep: SweepSettings;
  readonly points: number;
  readonly sweepSeconds: number;
  /** How many traces are read after each sweep. */
  readonly batch: number;
}

export async function arm(job: EnaJob): Promise<Sweeper> {
  const { scpi, setup, can, undo, request, names } = job;
  const { channel } = setup;
  requireOutputOn(setup.isOutputOn);
  await requireNoFrequencyOffset(scpi, `:SENS${channel}:OFFS:STAT?`, job);
  const wanted = wantedSweep(setup.sweep, request);
  const table = request.segments && segmentTable(request.segments);
  undo.push(...sweepCommands(setup, wanted, setup.sweep), ...giveBackCommands(setup));
  const wasSegmented = setup.sweep.type === 'SEGM';
  const ownTable = table || wasSegmented ? await readSegmentTable(scpi, setup, job) : [];
  if (table) undo.unshift(...segmentCommands(setup, ownTable));
  await activateChannel(scpi, setup, job);
  const format = scpi.transport.binary ? 'REAL' : 'ASC';
  // Never fewer traces than the operator has: a trace that is removed may lose its settings.
  const count = Math.max(setup.traces.length, batchSize(names.length, can.traces ?? 16));
  const [traceCount, source, ...rest] = await scpi.send(
    [
      ...takeOverCommands(setup),
      ...(table ? segmentCommands(setup, table) : []),
      ...sweepCommands(setup, setup.sweep, wanted),
      `:CALC${channel}:PAR:COUN ${count}`,
      ...(setup.format ? [`:FORM:DATA ${format}`, ':FORM:BORD NORM'] : []),
      `:CALC${channel}:PAR:COUN?`,
      ':TRIG:SOUR?',
      ...sweepQueries(setup),
    ],
    job,
  );
  const sweep = parseSweep(rest);
  requireTaken([asWord(source), sweep.type], ['BUS', wanted.type]);
  const stimulusHz = asNumbers(await queryFrequencies(scpi, `:SENS${channel}:FREQ:DATA?`, job));
  checkStimulus(stimulusHz, sweep);
  const points = stimulusHz.length;
  const [seconds] = await scpi.probe(
    [`:SENS${channel}:${sweep.type === 'SEGM' ? 'SEGM:' : ''}SWE:TIME?`],
    job,
  );
  const shown = asCount(traceCount, 99);
  const armed = {
    ...{ sweep, points, batch: batchSize(names.length, shown) },
    sweepSeconds:
      seconds === null ? estimatedSweepSeconds({ ...sweep, points }) : asSweepSeconds(seconds),
  };
  const { processing, warnings } = await prepareTraces(
    scpi,
    channel,
    { used: armed.batch, shown },
    job,
  );
  const power = {
    ports: await readCoupledPorts(job, ENA_SOURCE, sweep.powerDbm),
    isPerSegment: sweep.type === 'SEGM' && hasPowerColumn(table ?? ownTable),
  };
  const conditions = withSegmentBandwidths(
    withSourcePower(sweepConditions(setup.sweep, wanted, sweep), power, job),
    sweep.type === 'SEGM' && hasBandwidthColumn(table ?? ownTable),
    request,
  );
  const isNewTable = table && table.join() !== segmentTable(segmentsIn(ownTable)).join();
  const found = wasSegmented ? extentOf(segmentsIn(ownTable)) : setup.sweep;
  return async (onProgress) => ({
    ...conditions,
    foundSweep: conditions.foundSweep || isNewTable ? found : null,
    warnings: [...conditions.warnings, ...segmentWarnings(request, stimulusHz), ...warnings],
    processing,
    systemOhms: setup.systemOhms,
    stimulusHz,
    terms: await measure(job, armed, onProgress),
  });
}

/** Even batches: 8 and 8 terms need two source ports each, where 9 and 7 need three and two. */
function batchSize(terms: number, traces: number): number {
  return Math.ceil(terms / Math.ceil(terms / traces));
}

function segmentWarnings({ segments }: SweepRequest, stimulusHz: Float64Array): Warning[] {
  const message = 'The analyzer changed the segments to fit its limits. The data has its values.';
  return segments && !hasSegments(stimulusHz, segments)
    ? [{ code: 'setting-changed', message }]
    : [];
}

/** Sweeps afresh, and reads the terms in as many batches as the trace limit calls for. */
async function measure(job: EnaJob, armed: Armed, onProgress?: Progress): Promise<TermData[]> {
  const { scpi, setup, signal, defined, names } = job;
  const { channel } = setup;
  const averages = averagesOf(armed.sweep);
  const triggers = setup.triggersAverage ? 1 : averages;
  const waitMs = sweepWaitMs(armed.sweepSeconds, job.can.ports ?? 4, averages / triggers);
  const sweepCount = Math.ceil(names.length / armed.batch) * triggers;
  const total = sweepCount + names.length;
  const terms: TermData[] = [];
  let swept = 0;
  for (let first = 0; first < names.length; first += armed.batch) {
    const batch = names.slice(first, first + armed.batch);
    let commands = batch.flatMap((name, i) =>
      defined[i] === name ? [] : [`:CALC${channel}:PAR${i + 1}:DEF ${name}`],
    );
    defined.splice(0, batch.length, ...batch);
    if (averages > 1) commands.push(`:SENS${channel}:AVER:CLE`);
    for (let trigger = 0; trigger < triggers; trigger++, commands = []) {
      onProgress?.(swept + terms.length, total, `Sweep ${++swept} of ${sweepCount}`);
      // `*OPC?` waits for this trigger alone: after `*TRG` it answers at once, over stale data.
      const [done] = await scpi.send([...commands, ':TRIG:SING', '*OPC?'], { waitMs, signal });
      if (asNumber(done) !== 1) throw unexpectedReply(done, 'the end of the sweep');
    }
    for (const trace of upTo(batch.length)) {
      onProgress?.(swept + terms.length, total, `Reading ${batch[trace - 1]}`);
      terms.push(await readTrace(job, armed, trace));
    }
    await requireUnchanged(scpi, setup, armed.sweep, [':TRIG:SOUR?', 'BUS'], job);
  }
  onProgress?.(total, total, 'Captured');
  return terms;
}

/** The trace's definition comes in the same reply as its data, so no term can pass for another. */
async function readTrace(job: EnaJob, armed: Armed, trace: number): Promise<TermData> {
  const { channel } = job.setup;
  const name = job.defined[trace - 1];
  const replies = await job.scpi.query(
    [
      `:CALC${channel}:PAR${trace}:SEL`,
      `:CALC${channel}:PAR${trace}:DEF?`,
      ...(job.can.hasCorrectionType ? [`:SENS${channel}:CORR:TYPE${trace}?`] : []),
      `:CALC${channel}:DATA:SDAT?`,
    ],
    job,
  );
  if (replies[0] !== name)
    throw unexpectedReply(replies[0], `the name of trace ${trace}, ${name},`);
  const values = checkedValues(name, asNumbers(replies[replies.length - 1]), armed.points);
  const pattern = /^[A-Z]\w*(\s*,\s*[+-]?\d+)*$/i;
  const type = replies.length > 2 ? asText(replies[1], pattern, 'a calibration type') : null;
  return { values, calibration: armed.sweep.isCorrected ? calibrationOf(name, type) : UNCORRECTED };
}
