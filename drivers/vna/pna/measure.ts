// Arming a PNA, sweeping, and reading the data.
import type { Warning } from '../../../src/network/warnings.js';
import type { ScpiSession } from '../../scpi/session.js';
import {
  asNumber,
  asNumbers,
  asString,
  asWord,
  unexpectedReply,
  type Reply,
} from '../../scpi/values.js';
import { UNCORRECTED, type TermCalibration } from '../correction.js';
import { termByTerm } from '../data-order.js';
import type { CaptureJob, Sweeper } from '../dialect.js';
import { readExtensionExtras } from './extension.js';
import { readFixtureSimulator } from '../fixture-simulator.js';
import { ownTraceName } from '../own-traces.js';
import { checkedValues, checkStimulus } from '../plausible.js';
import { pollUntil } from '../polling.js';
import { INTERPOLATED } from '../processing.js';
import {
  asSweepSeconds,
  calibrationSettingsWarning,
  parseSweep,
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
  requireOwnSegments,
  wantedSweep,
  type SweepSettings,
} from '../sweep.js';
import { askEach, effectsInUse, TIME_DOMAIN_EFFECTS, type TraceHandle } from '../trace-queries.js';
import { watchHealth } from '../health.js';
import { hasSegmentBandwidths, withSegmentBandwidths } from '../segment-bandwidth.js';
import {
  hasSegmentPowers,
  PNA_SOURCE,
  readCoupledPorts,
  requireSourcesOn,
  withSourcePower,
} from '../source.js';
import { asNumberList, giveBackCommands, type PnaSetup } from './setup.js';

interface PnaJob extends CaptureJob {
  readonly scpi: ScpiSession;
  readonly setup: PnaSetup;
  readonly portCount: number;
  readonly timeoutMs: number;
}

interface Measurement extends TraceHandle {
  readonly number: number;
}

function measurementOf({ channel, hasMeasureNode }: PnaSetup, number: number): Measurement {
  const prefix = `:CALC${channel}${hasMeasureNode ? `:MEAS${number}` : ''}`;
  return { number, prefix, select: `:CALC${channel}:PAR:MNUM ${number}` };
}

export async function arm(job: PnaJob): Promise<Sweeper> {
  const { scpi, setup, request, names } = job;
  const { channel } = setup;
  requireOutputOn(setup.isOutputOn);
  await requireSourcesOn(job, 'MODE', setup.sweep.isCorrected);
  await requireNoFrequencyOffset(scpi, `:SENS${channel}:FOM?`, job);
  requireOwnSegments(request, setup.sweep.type);
  const wanted = wantedSweep(setup.sweep, request);
  job.undo.push(...giveBackCommands(setup, wanted));
  await scpi.send(
    [
      ...setup.modes.map(([c]) => `:SENS${c}:SWE:MODE HOLD`),
      ':TRIG:SOUR IMM',
      ...sweepCommands(setup, setup.sweep, wanted),
      `:FORM ${scpi.transport.binary ? 'REAL,64' : 'ASC,0'}`,
      ':FORM:BORD NORM',
    ],
    job,
  );
  const own = await addMeasurements(job);
  const [seconds, source, ...rest] = await scpi.send(
    [`:SENS${channel}:SWE:TIME?`, ':TRIG:SOUR?', ...sweepQueries(setup)],
    job,
  );
  const sweep = parseSweep(rest);
  requireTaken([asWord(source), sweep.type], ['IMM', wanted.type]);
  const ofChannel = await readFixtureSimulator(scpi, channel, job, (ports) =>
    readExtensionExtras(scpi, channel, job, ports),
  );
  const gating = await leaveOutTimeDomain(job, own);
  const power = {
    ports: await readCoupledPorts(job, PNA_SOURCE, sweep.powerDbm),
    isPerSegment: await hasSegmentPowers(job, sweep),
  };
  const conditions = withSegmentBandwidths(
    withSourcePower(sweepConditions(setup.sweep, wanted, sweep), power, job),
    await hasSegmentBandwidths(job, 'pna', sweep),
    request,
  );
  const waitMs = sweepWaitMs(asSweepSeconds(seconds), job.portCount, averagesOf(sweep));

  return async (onProgress) => {
    onProgress?.(0, 2, 'Sweep 1 of 1');
    const ailments = await watchHealth(scpi, job, () => sweepOnce(job, sweep, waitMs));
    onProgress?.(1, 2, 'Reading');
    const { calibrations, interpolation, warnings } = await readCalibrations(job, own, sweep);
    const stimulusHz = await readStimulus(job, own[0], sweep);
    requireOwnSegments(request, sweep.type, stimulusHz);
    const values = await termByTerm(names.length, (k) => readMeasurement(job, own[k]));
    const terms = names.map((name, k) => ({
      values: checkedValues(name, values[k], stimulusHz.length),
      calibration: calibrations[k],
    }));
    await requireUnchanged(scpi, setup, sweep, [':TRIG:SOUR?', 'IMM'], job);
    onProgress?.(2, 2, 'Captured');
    return {
      ...{ ...conditions, stimulusHz, terms, systemOhms: setup.systemOhms },
      processing: { ...ofChannel, gating, interpolation },
      warnings: [...conditions.warnings, ...warnings, ...ailments],
    };
  };
}

/** Hidden ones, which have none of the operator's offsets or equations. Some models select by number only. */
async function addMeasurements(job: PnaJob): Promise<Measurement[]> {
  const { channel, measurements } = job.setup;
  const known = [...measurements];
  for (const name of job.names) {
    const [list] = await job.scpi.send(
      [`:CALC${channel}:PAR:EXT '${ownTraceName(name)}','${name}'`, `:SYST:MEAS:CAT? ${channel}`],
      job,
    );
    const added = asNumberList(list).filter((number) => !known.includes(number));
    if (added.length !== 1)
      throw unexpectedReply(list, `a list with the new measurement of ${name}`);
    known.push(added[0]);
  }
  return known.slice(measurements.length).map((number) => measurementOf(job.setup, number));
}

/** Trace coupling can give ours the operator's gate, and then takes it from theirs too when ours goes off. */
async function leaveOutTimeDomain(job: PnaJob, own: readonly Measurement[]): Promise<false | null> {
  const { scpi, setup } = job;
  const { gating, inUse } = await effectsInUse(scpi, own, TIME_DOMAIN_EFFECTS, job);
  if (inUse.length === 0) return gating;
  const theirs = setup.measurements.map((number) => measurementOf(setup, number));
  const found = await effectsInUse(scpi, theirs, TIME_DOMAIN_EFFECTS, job);
  job.undo.unshift(
    ...found.inUse.flatMap(({ index, header }) => [theirs[index].select, `${header} ON`]),
  );
  await scpi.send(
    inUse.flatMap(({ index, header }) => [own[index].select, `${header} OFF`]),
    job,
  );
  return gating;
}

/** A group, even of one: the manual does not promise that `*OPC?` waits for a single sweep. */
async function sweepOnce(job: PnaJob, sweep: SweepSettings, waitMs: number): Promise<void> {
  const { scpi, setup, signal } = job;
  const sense = `:SENS${setup.channel}`;
  await scpi.send(
    [
      ...(sweep.isAveraging ? [`${sense}:AVER:CLE`] : []),
      `${sense}:SWE:GRO:COUN ${setup.averagesEachPoint ? 1 : averagesOf(sweep)}`,
      `${sense}:SWE:MODE GRO`,
      '*OPC?',
    ],
    { waitMs, signal },
  );
  const isHeld = async (): Promise<boolean> =>
    asWord((await scpi.send([`${sense}:SWE:MODE?`], job))[0]) === 'HOLD';
  await pollUntil(isHeld, waitMs + job.timeoutMs, 'The sweep did not end');
}

/** `indicator` is NONE, MAST, INT, DELT or INV; `type` is a name such as `Full 4 Port(1,2,3,4)`. */
function calibrationOf(indicator: string | null, type: Reply | null): TermCalibration {
  if (indicator === 'NONE' || indicator === 'INV') return UNCORRECTED;
  const kind = type === null ? null : asString(type).replace(/\s*\(.*$/, '');
  if (kind !== null && /Response|Enh/i.test(kind)) return { state: 'response', kind };
  return { state: kind !== null && /^Full/i.test(kind) ? 'full' : 'unknown', kind };
}

async function readCalibrations(
  job: PnaJob,
  own: readonly Measurement[],
  { isCorrected }: SweepSettings,
): Promise<{
  calibrations: TermCalibration[];
  interpolation: string | false | null;
  warnings: Warning[];
}> {
  if (!isCorrected) {
    const message =
      'This sweep made the analyzer switch its correction off, as the calibration does not cover it. Calibrate with this sweep, or capture with --keep-sweep.';
    const warnings: Warning[] = job.setup.sweep.isCorrected
      ? [{ code: 'calibration-span', message }]
      : [];
    return { calibrations: own.map(() => UNCORRECTED), interpolation: false, warnings };
  }
  const queriesOf = ({ prefix }: TraceHandle): string[] => [
    `${prefix}:CORR:IND?`,
    `${prefix}:CORR:TYPE?`,
  ];
  const rows = await askEach(job.scpi, own, queriesOf, job);
  const indicators = rows.map(([reply]) =>
    reply === null ? null : asWord(asString(reply)).slice(0, 4),
  );
  const isInterpolated = indicators.some((word) => word?.startsWith('INT'));
  // The mark for changed settings takes the place of the one for interpolation.
  const isTold = indicators.every((word) => word !== null && word !== 'DELT');
  return {
    calibrations: rows.map(([, type], k) => calibrationOf(indicators[k], type)),
    interpolation: isInterpolated ? INTERPOLATED : isTold ? false : null,
    warnings: indicators.includes('DELT') ? [calibrationSettingsWarning()] : [],
  };
}

/**
 * Every model gives its frequencies at the start of its SnP data. The terms in that reply are not used: they
 * may come from the operator's traces, with their offsets, and may lack a response calibration or the fixture.
 */
async function readStimulus(
  job: PnaJob,
  { select, prefix }: Measurement,
  sweep: SweepSettings,
): Promise<Float64Array> {
  const [reply] = await job.scpi.query(
    [select, `${prefix}:DATA:SNP:PORTS? "${job.ports[0]}"`],
    job,
  );
  const numbers = asNumbers(reply);
  if (numbers.length % 3 !== 0) throw unexpectedReply(reply, 'the data of one port');
  const stimulusHz = numbers.slice(0, numbers.length / 3);
  checkStimulus(stimulusHz, sweep);
  return stimulusHz;
}

/** The measurement's number comes in the same reply as its data, so no term can pass for another. */
async function readMeasurement(
  job: PnaJob,
  { select, prefix, number }: Measurement,
): Promise<Float64Array> {
  const { channel, hasMeasureNode } = job.setup;
  const data = hasMeasureNode ? `${prefix}:DATA:SDAT?` : `${prefix}:DATA? SDATA`;
  const [selected, values] = await job.scpi.query([select, `:CALC${channel}:PAR:MNUM?`, data], job);
  if (asNumber(selected) !== number) throw unexpectedReply(selected, `measurement ${number}`);
  return asNumbers(values);
}
