// Arming a Rohde & Schwarz analyzer, sweeping, and reading the data.
import type { ScpiSession } from '../../scpi/session.js';
import { asString, asSwappedNumbers, asWord, unexpectedReply } from '../../scpi/values.js';
import { UNCORRECTED } from '../correction.js';
import {
  namesByRow,
  provenArrangement,
  termByTerm,
  transposed,
  type Arrangement,
} from '../data-order.js';
import type { CaptureJob, Sweeper } from '../dialect.js';
import { asCatalog, ownTraceName } from '../own-traces.js';
import { checkedValues, checkStimulus } from '../plausible.js';
import { INTERPOLATED, leftOut } from '../processing.js';
import {
  asSweepSeconds,
  calibrationSettingsWarning,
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
import { averagesOf, sweepConditions, requireOwnSegments, wantedSweep } from '../sweep.js';
import { askEach, effectsInUse, type TraceHandle } from '../trace-queries.js';
import { watchHealth } from '../health.js';
import { hasSegmentBandwidths, withSegmentBandwidths } from '../segment-bandwidth.js';
import { hasSegmentPowers, readOffsetPorts, requireSourcesOn, withSourcePower } from '../source.js';
import { calibrationOf, readProcessing } from './processing.js';
import { deleteGroupCommand, giveBackCommands, type RohdeSetup } from './setup.js';

interface RohdeJob extends CaptureJob {
  readonly scpi: ScpiSession;
  readonly setup: RohdeSetup;
  readonly portCount: number;
}

interface NamedTrace extends TraceHandle {
  readonly name: string;
}

export const EFFECTS = { gate: 'FILT:GATE:TIME:STAT', 'time domain transform': 'TRAN:TIME:STAT' };

export async function arm(job: RohdeJob): Promise<Sweeper> {
  const { scpi, setup, request, names, signal } = job;
  const { channel } = setup;
  requireOutputOn(setup.isOutputOn);
  await requireSourcesOn(job, 'STAT', setup.sweep.isCorrected);
  await requireNoFrequencyOffset(scpi, `:SENS${channel}:FREQ:CONV?`, job);
  requireOwnSegments(request, setup.sweep.type);
  const wanted = wantedSweep(setup.sweep, request);
  const ofChannel = await readProcessing(scpi, channel, job);
  const usesGroup = !setup.hasGroup && names.length > 1 && names.length === job.ports.length ** 2;
  job.undo.push(
    ...(usesGroup ? [deleteGroupCommand(channel)] : []),
    ...giveBackCommands(setup, wanted),
  );
  const trigger = `:TRIG${channel}:SOUR`;
  await scpi.send(
    [
      ...setup.continuous.map((c) => `:INIT${c}:CONT OFF`),
      `${trigger} IMM`,
      ...sweepCommands(setup, setup.sweep, wanted),
      ...setup.extras.map(({ header, ours }) => `${header} ${ours}`),
      `:FORM ${scpi.transport.binary ? 'REAL,64' : 'ASC,0'}`,
    ],
    job,
  );
  const traces = await addTraces(job, usesGroup);
  // A new trace may take after the one that was active.
  const { gating, inUse } = await effectsInUse(scpi, traces, EFFECTS, job);
  const [seconds, source, ...rest] = await scpi.send(
    [
      ...inUse.flatMap(({ index, header }) => [traces[index].select, `${header} OFF`]),
      ...[`:SENS${channel}:SWE:TIME?`, `${trigger}?`, ...sweepQueries(setup)],
    ],
    job,
  );
  const sweep = parseSweep(rest);
  requireTaken([asWord(source), sweep.type], ['IMM', wanted.type]);
  const stimulusHz = asSwappedNumbers(
    await queryFrequencies(scpi, `:CALC${channel}:DATA:STIM?`, job),
  );
  checkStimulus(stimulusHz, sweep);
  requireOwnSegments(request, sweep.type, stimulusHz);
  const power = {
    ports: await readOffsetPorts(job, sweep.powerDbm),
    isPerSegment: await hasSegmentPowers(job, sweep),
  };
  const conditions = withSegmentBandwidths(
    withSourcePower(sweepConditions(setup.sweep, wanted, sweep), power, job),
    await hasSegmentBandwidths(job, 'rohde', sweep),
    request,
  );
  const cautions = [
    ...conditions.warnings,
    ...[...new Set(inUse.map(({ name }) => name))].map(leftOut),
  ];
  // For segments, the channel's own sweep time is wrong.
  const [ofSegments] =
    sweep.type === 'SEGM' ? await scpi.probe([`:SENS${channel}:SEGM:SWE:TIME:SUM?`], job) : [null];
  const waitMs = sweepWaitMs(
    asSweepSeconds(ofSegments ?? seconds),
    job.portCount,
    averagesOf(sweep),
  );

  return async (onProgress) => {
    onProgress?.(0, 2, 'Sweep 1 of 1');
    const start = [`:SENS${channel}:SWE:COUN ${averagesOf(sweep)}`, `:INIT${channel}`, '*OPC?'];
    const commands = [...(sweep.isAveraging ? [`:SENS${channel}:AVER:CLE`] : []), ...start];
    const ailments = await watchHealth(scpi, job, () => scpi.send(commands, { waitMs, signal }));
    onProgress?.(1, 2, 'Reading');
    const rows = await askEach(scpi, traces, () => [`:SENS${channel}:CORR:SST?`], job);
    const labels = rows.map(([label]) => (label === null ? null : asString(label).trim()));
    const readTerm = (k: number): Promise<Float64Array> => readTrace(job, traces[k]);
    const values =
      (usesGroup && (await provenArrangement(await readGroup(job, stimulusHz.length), readTerm))) ||
      (await termByTerm(names.length, readTerm));
    const terms = names.map((name, k) => ({
      values: checkedValues(name, values[k], stimulusHz.length),
      calibration: sweep.isCorrected ? calibrationOf(labels[k]) : UNCORRECTED,
    }));
    await requireUnchanged(scpi, setup, sweep, [`${trigger}?`, 'IMM'], job);
    onProgress?.(2, 2, 'Captured');
    const isInterpolated = labels.some((label) => /^Cai$|int/i.test(label ?? ''));
    const isTold = labels.every((label) => /^(Cal)?$|off/i.test(label ?? '?'));
    return {
      ...{ ...conditions, stimulusHz, terms, systemOhms: ofChannel.convertedOhms ? null : 50 },
      processing: {
        ...ofChannel,
        gating,
        interpolation: isInterpolated ? INTERPOLATED : isTold ? false : null,
      },
      warnings: [
        ...cautions,
        ...ailments,
        ...(labels.includes('Ca?') ? [calibrationSettingsWarning()] : []),
      ],
    };
  };
}

/** Hidden ones: a group, whose data comes in one reply, or else a trace for each term. */
async function addTraces(job: RohdeJob, usesGroup: boolean): Promise<NamedTrace[]> {
  const prefix = `:CALC${job.setup.channel}`;
  const definitions = usesGroup
    ? [`${prefix}:PAR:DEF:SGR ${job.ports.toSorted((a, b) => a - b).join()}`]
    : job.names.map((name) => `${prefix}:PAR:SDEF '${ownTraceName(name)}','${name}'`);
  const [before, after] = await job.scpi.send(
    [`${prefix}:PAR:CAT?`, ...definitions, `${prefix}:PAR:CAT?`],
    job,
  );
  const theirs = asCatalog(before).map(({ name }) => name);
  const added = asCatalog(after).filter(({ name }) => !theirs.includes(name));
  return job.names.map((term) => {
    const name = added.find(({ parameter }) => parameter === term)?.name;
    if (name === undefined) throw unexpectedReply(after, `a list with the new trace of ${term}`);
    return { name, prefix, select: `${prefix}:PAR:SEL '${name}'` };
  });
}

/** One source has the group trace by trace and by rows, and another point by point. */
async function readGroup(job: RohdeJob, points: number): Promise<Arrangement[]> {
  const [reply] = await job.scpi.query([`:CALC${job.setup.channel}:DATA:SGR? SDAT`], job);
  const numbers = asSwappedNumbers(reply);
  const byRow = namesByRow(job.ports.toSorted((a, b) => a - b));
  if (numbers.length !== 2 * points * byRow.length)
    throw unexpectedReply(reply, `${byRow.length} traces of ${points} points`);
  const arranged = (names: readonly string[], termStep: number, pointStep: number): Arrangement =>
    names.map((name) => {
      const start = byRow.indexOf(name) * termStep;
      return new Float64Array(2 * points).map(
        (_, i) => numbers[2 * (start + (i >> 1) * pointStep) + (i & 1)],
      );
    });
  return [job.names, job.names.map(transposed)].flatMap((names) => [
    arranged(names, points, 1),
    arranged(names, 1, byRow.length),
  ]);
}

/** The trace's name comes in the same reply as its data, so no term can pass for another. */
async function readTrace(
  { scpi, signal }: RohdeJob,
  { name, select, prefix }: NamedTrace,
): Promise<Float64Array> {
  const [selected, values] = await scpi.query(
    [select, `${prefix}:PAR:SEL?`, `${prefix}:DATA? SDAT`],
    { signal },
  );
  if (asString(selected).toUpperCase() !== name.toUpperCase())
    throw unexpectedReply(selected, `the name ${name}`);
  return asSwappedNumbers(values);
}
