// A tray's log of its check standard, format version 1: the raw data of each check, and beside it its verdict.
import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import {
  stationStateAt,
  type StationCheck,
  type StationState,
} from '../acceptance/check-standard.js';
import { judge, type Unit } from '../acceptance/judge.js';
import type { Reading } from '../formats/reading.js';
import { isNetworkName, namesIn, onFile, writeAtomically } from '../io/files.js';
import { loadNetwork } from '../io/networks.js';
import type { Withdrawal } from '../io/outputs.js';
import { identify } from './attempts.js';
import { withdrawVerdictsOf } from './report-files.js';
import { jsonText, readRecord } from '../io/json.js';
import { fingerprintOf } from '../io/plans.js';
import { VERSION } from '../io/version.js';
import type { Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import { reorderPorts } from '../network/transform.js';
import type { CheckStandard, Plan } from '../plan/plan.js';
import { causesOf } from '../report/verdicts.js';
import { attemptFiles, saveAttempt } from './attempt-files.js';
import { besideData } from './notes.js';
import { serialKey } from './serials.js';

export const CHECK_FOLDER = 'check-standard';

const checkSchema = v.object({
  schemaVersion: v.literal(1),
  measuredAt: v.pipe(v.string(), v.isoTimestamp()),
  verdict: v.picklist(['pass', 'fail', 'inconclusive', 'error']),
  simulated: v.boolean(),
  operator: v.string(),
  causes: v.array(v.string()),
  results: v.array(
    v.object({
      id: v.string(),
      name: v.string(),
      unit: v.picklist(['dB', '°', '%', 'Hz', 'ns', '']),
      bound: v.picklist(['min', 'max', 'within']),
      limit: v.nullable(v.number()),
      value: v.nullable(v.number()),
    }),
  ),
});

type CheckRecord = Omit<v.InferOutput<typeof checkSchema>, 'schemaVersion'>;
export type LoggedCheck = StationCheck & CheckRecord;

/** The plan's check standard, if this is its serial number. */
export function standardNamed(serial: string, { checkStandard }: Plan): CheckStandard | null {
  return checkStandard && serialKey(serial) === serialKey(checkStandard.serial)
    ? checkStandard
    : null;
}

/** A sweep with no readable verdict may have been a failure, so it counts as one. */
function recordOf(file: string): CheckRecord {
  try {
    const record = readRecord(besideData(file, 'json'), checkSchema);
    if (record) return record;
  } catch {
    // It is damaged, which comes to the same.
  }
  const measuredAt = onFile(file, 'read', () => fs.statSync(file)).mtime.toISOString();
  const causes = ['it was not judged, or its record is damaged'];
  return { measuredAt, verdict: 'error', simulated: false, operator: '', causes, results: [] };
}

/** In the order of measurement. */
export function readCheckLog(tray: string, { serial }: CheckStandard): LoggedCheck[] {
  return attemptFiles(path.join(tray, CHECK_FOLDER), serial)
    .map(({ file, attempt }) => ({ ...recordOf(file), serial, attempt }))
    .sort((a, b) => Date.parse(a.measuredAt) - Date.parse(b.measuredAt) || a.attempt - b.attempt);
}

/** A standard with fewer ports than the units is on the analyzer's first ones. */
function portsOfStandard(network: Network, { ports, namesPorts, takesOtherPorts }: Plan): Network {
  return network.ports > ports.length && !namesPorts && !takesOtherPorts
    ? reorderPorts(network, ports)
    : network;
}

/** The tray's units of which the one log says something else than the other. */
function unitsAffected(
  tray: string,
  standard: CheckStandard,
  logs: readonly (readonly StationCheck[])[],
): { name: string; file: string }[] {
  return namesIn(tray)
    .filter(isNetworkName)
    .flatMap((name) => {
      const file = path.join(tray, name);
      try {
        const { network } = loadNetwork(file);
        const { origin } = provenanceOf(network);
        const codes = logs.map((log) => stationStateAt(origin, log, standard).warnings.at(0)?.code);
        return new Set(codes).size > 1
          ? [{ name: identify(file, network).identity.name, file }]
          : [];
      } catch {
        return []; // No check changes the verdict of a file that cannot be read.
      }
    });
}

/** Saves the sweep, judges it and logs its verdict. Unless it passes, the reports of the units that it puts in doubt are withdrawn. */
export function logCheck(
  tray: string,
  standard: CheckStandard,
  reading: Reading,
  operator: string,
): { file: string; attempt: number; unit: Unit; withdrawal: Withdrawal } {
  const before = readCheckLog(tray, standard);
  const { file, attempt } = saveAttempt(
    path.join(tray, CHECK_FOLDER),
    standard.serial,
    reading.network,
  );
  const withdrawDoubted = (): Withdrawal =>
    withdrawVerdictsOf(tray, unitsAffected(tray, standard, [before, readCheckLog(tray, standard)]));
  try {
    const unit = recordCheck(file, standard, reading, operator);
    const withdrawal = unit.verdict === 'pass' ? { moved: [], warnings: [] } : withdrawDoubted();
    return { file, attempt, unit, withdrawal };
  } catch (error) {
    // A sweep with no verdict counts as a failure.
    withdrawDoubted();
    throw error;
  }
}

function recordCheck(
  file: string,
  { serial, plan }: CheckStandard,
  { network, warnings }: Reading,
  operator: string,
): Unit {
  const { unit } = judge(portsOfStandard(network, plan), plan, { name: serial, warnings });
  const { measuredAt, simulated } = provenanceOf(network).origin;
  const record: CheckRecord = {
    measuredAt: new Date(Date.parse(measuredAt ?? '') || Date.now()).toISOString(),
    verdict: unit.verdict,
    simulated,
    operator,
    causes: causesOf(unit),
    results: unit.checks.map(({ id, name, unit: symbol, bound, limit, value }) => ({
      id,
      name,
      unit: symbol,
      bound,
      limit,
      value,
    })),
  };
  const whole = {
    ...record,
    planFingerprint: fingerprintOf(plan),
    software: VERSION,
    warnings: unit.warnings,
  };
  writeAtomically(besideData(file, 'json'), jsonText(whole), { replace: true });
  return unit;
}

export type StationStates = (file: string, network: Network) => StationState | null;

/** The state of the station when a file was measured, or null if the plan has no check standard. Each folder's log is read once. */
export function stationStatesOf({ checkStandard }: Plan): StationStates {
  const logs = new Map<string, StationCheck[]>();
  return (file, network) => {
    if (!checkStandard) return null;
    const tray = path.dirname(file);
    const log =
      logs.get(tray) ??
      readCheckLog(tray, checkStandard).map(
        ({ serial, attempt, measuredAt, verdict, simulated }) => ({
          serial,
          attempt,
          measuredAt,
          verdict,
          simulated,
        }),
      );
    logs.set(tray, log);
    return stationStateAt(provenanceOf(network).origin, log, checkStandard);
  };
}
