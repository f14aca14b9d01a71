// Sweeping a LibreVNA, and reading the data.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { Warning } from '../../../src/network/warnings.js';
import { asNumber, asNumbers, unexpectedReply } from '../../scpi/values.js';
import { UNCORRECTED, type TermCalibration } from '../correction.js';
import { namesByRow, provenArrangement, transposed, type Arrangement } from '../data-order.js';
import type { CaptureJob, Sweeper } from '../dialect.js';
import { ownTraceName } from '../own-traces.js';
import { checkedValues, checkStimulus, settingsChanged } from '../plausible.js';
import { pollUntil } from '../polling.js';
import { leftOut } from '../processing.js';
import { estimatedSweepSeconds, sweepWaitMs } from '../scpi-sweep.js';
import { averagesOf, sweepConditions, wantedSweep } from '../sweep.js';
import { healthWarnings, type Ailment } from '../health.js';
import { asTruth, type LibreSession } from './session.js';
import {
  libreSweepCommands,
  parseLibreSweep,
  SWEEP_QUERIES,
  type LibreSetup,
  type LibreSweep,
} from './setup.js';

/** The query that gives 12 decimals needs all four terms, whichever are wanted. */
const TERMS = namesByRow([1, 2]);
const TRACES = TERMS.map(ownTraceName);

/** The program counts all three as de-embedding, which is asked for and kept out of our traces. */
const NOT_DEEMBEDDED = { extension: false, fixture: false, conversion: false } as const;

export async function arm(
  libre: LibreSession,
  setup: LibreSetup,
  job: CaptureJob,
  timeoutMs: number,
): Promise<Sweeper> {
  const { request, names } = job;
  if (request.segments)
    throw new VnaCompareError('usage', 'A LibreVNA has no segment sweep. Give --start and --stop.');
  const asked = wantedSweep(setup.sweep, request);
  // It has no switch for averaging, only the count.
  const wanted = { ...asked, averageCount: averagesOf(asked) };
  job.undo.push(
    ...libreSweepCommands(wanted, setup.sweep),
    `:VNA:ACQ:SINGLE ${setup.isSingle ? 'TRUE' : 'FALSE'}`,
    setup.isRunning ? ':VNA:ACQ:RUN' : ':VNA:ACQ:STOP',
  );
  // The operator's traces may be paused, hold a maximum or have maths, and their names prove nothing.
  const definitions = TERMS.flatMap((term, k) => [
    `:VNA:TRAC:NEW ${TRACES[k]}`,
    `:VNA:TRAC:PARAM ${TRACES[k]} ${term}`,
  ]);
  const replies = await libre.send(
    [
      ...[...libreSweepCommands(setup.sweep, wanted), ...definitions],
      ...[...TRACES.map((trace) => `:VNA:TRAC:PARAM? ${trace}`), ...SWEEP_QUERIES],
    ],
    job,
  );
  const defined = replies.splice(0, TERMS.length).join();
  if (defined !== TERMS.join()) throw unexpectedReply(defined, TERMS.join());
  const sweep = parseLibreSweep(replies);
  const conditions = sweepConditions(setup.sweep, wanted, sweep);
  const limitMs = timeoutMs + sweepWaitMs(estimatedSweepSeconds(sweep), 2, averagesOf(sweep));

  return async (onProgress) => {
    onProgress?.(0, 2, 'Sweep 1 of 1');
    await libre.startSweep(job);
    const { stimulusHz, arrangements } = await awaitTable(libre, setup, job, {
      points: sweep.points,
      limitMs,
    });
    onProgress?.(1, 2, 'Reading');
    const ailments = await readHealth(libre, job);
    const values = await provenArrangement(arrangements, (k) => readTrace(libre, names[k], job));
    if (
      JSON.stringify(parseLibreSweep(await libre.send(SWEEP_QUERIES, job))) !==
      JSON.stringify(sweep)
    )
      throw settingsChanged();
    // The program may give its start and stop with only six digits.
    checkStimulus(stimulusHz, sweep, 1e-5);
    if (values === null) throw unexpectedReply('a table', 'one that agrees with the single traces');
    const terms = names.map((name, k) => ({
      values: checkedValues(name, values[k], sweep.points),
      calibration: calibrationOf(name, sweep),
    }));
    onProgress?.(2, 2, 'Captured');
    return {
      ...{ ...conditions, stimulusHz, terms, systemOhms: null },
      processing: { ...NOT_DEEMBEDDED, interpolation: sweep.isCorrected && null },
      warnings: [
        ...conditions.warnings,
        ...ailments,
        ...(setup.hasDeembedding ? [leftOut('de-embedding')] : []),
      ],
    };
  };
}

interface Table {
  readonly stimulusHz: Float64Array;
  readonly arrangements: Arrangement[];
  /** Up to the last one that holds a measurement. */
  readonly sweptPoints: number;
}

/** Just after a start `FIN?` can still speak of the sweep before, so our new traces must be full too. */
async function awaitTable(
  libre: LibreSession,
  setup: LibreSetup,
  job: CaptureJob,
  { points, limitMs }: { readonly points: number; readonly limitMs: number },
): Promise<Table> {
  let table: Table = { stimulusHz: new Float64Array(), arrangements: [], sweptPoints: 0 };
  const isFinished = async (): Promise<boolean> => {
    if (!asTruth((await libre.send([':VNA:ACQ:FIN?'], job))[0])) return false;
    if (setup.hasDeembedding) await leaveOutDeembedding(libre, job);
    table = await readTouchstoneReply(libre, job);
    return table.sweptPoints >= points;
  };
  await pollUntil(isFinished, limitMs, 'The sweep did not end');
  return table;
}

const HEALTH_FLAGS = [
  ['source-unlocked', ':DEV:STA:UNLO?'],
  ['source-unlevelled', ':DEV:STA:UNLEV?'],
  ['receiver-overloaded', ':DEV:STA:ADCOVER?'],
] as const;

async function readHealth(libre: LibreSession, job: CaptureJob): Promise<Warning[]> {
  const found: Ailment[] = [];
  for (const [ailment, query] of HEALTH_FLAGS)
    if ((await libre.probe(query, job)) === 'TRUE') found.push(ailment);
  return healthWarnings(found);
}

/** It may change the impedance without saying so. A new trace may get it as soon as it has data. */
async function leaveOutDeembedding(libre: LibreSession, job: CaptureJob): Promise<void> {
  const states = await libre.send(
    TRACES.map((trace) => `:VNA:TRAC:DEEMB:ACT? ${trace}`),
    job,
  );
  const active = TRACES.filter((_, k) => asTruth(states[k]));
  if (active.length > 0)
    await libre.send(
      active.map((trace) => `:VNA:TRAC:DEEMB:ACT ${trace} FALSE`),
      job,
    );
}

/** The name has the method and then the ports that it covers, as in `SOLT_12`. */
function calibrationOf(
  term: string,
  { isCorrected, calibration: kind }: LibreSweep,
): TermCalibration {
  const [method, ports = ''] = kind.split('_');
  const isCovered = ports === '' || [term[1], term[2]].every((port) => ports.includes(port));
  if (!isCorrected || !isCovered) return UNCORRECTED;
  // Open, short and load at each port give no transmission terms.
  if (/^OSL$/i.test(method)) return term[1] === term[2] ? { state: 'full', kind } : UNCORRECTED;
  if (/^ThroughNormalization$/i.test(method))
    return term[1] === term[2] ? UNCORRECTED : { state: 'response', kind };
  return { state: ports !== '' && /^(SOLT|TRL)$/i.test(method) ? 'full' : 'unknown', kind };
}

async function readTouchstoneReply(libre: LibreSession, job: CaptureJob): Promise<Table> {
  const [options = '', ...lines] =
    (await libre.lines([`:VNA:TRAC:TOUCHSTONE? ${TRACES.join(' ')}`], job)) ?? [];
  if (!/^# GHZ S RI R 50(\.0*)?$/i.test(options))
    throw unexpectedReply(options, 'the start of a table');
  const rows = lines.map((line) => {
    const row = line.split(/\s+/).map(asNumber);
    if (row.length !== 1 + 2 * TERMS.length)
      throw unexpectedReply(line, 'a frequency and four terms');
    return row;
  });
  const termAt = (name: string): Float64Array => {
    const column = 1 + 2 * TERMS.indexOf(name);
    return Float64Array.from(rows.flatMap((row) => row.slice(column, column + 2)));
  };
  return {
    stimulusHz: Float64Array.from(rows, ([gigahertz]) => Math.round(gigahertz * 1e12) / 1e3),
    sweptPoints: 1 + rows.findLastIndex((row) => row.slice(1).some(Boolean)),
    // The traces are given by rows, and a two-port's Touchstone file goes by columns.
    arrangements: [job.names.map(transposed).map(termAt), job.names.map(termAt)],
  };
}

/** From `[Hz,re,im],[Hz,re,im]`, with six digits. */
async function readTrace(
  libre: LibreSession,
  term: string,
  job: CaptureJob,
): Promise<Float64Array> {
  const [reply] = await libre.send([`:VNA:TRAC:DATA? ${ownTraceName(term)}`], job);
  return asNumbers(reply.replace(/[[\]]/g, '')).filter((_, i) => i % 3 !== 0);
}
