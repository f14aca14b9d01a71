// Reads the sweeps of a gauge study, and sorts them by part and operator.
import fs from 'node:fs';
import path from 'node:path';
import { isDataCheck } from '../acceptance/check.js';
import {
  gaugeResultsOf,
  suggestedUncertainty,
  type Crossed,
  type Study,
} from '../acceptance/gauge.js';
import { judgeAnalysis, requireLimits, type Unit } from '../acceptance/judge.js';
import { align } from '../analysis/alignment/align.js';
import { compareAligned } from '../analysis/compare.js';
import { preparerOf, type Preparer } from '../analysis/prepared.js';
import type { ReadOptions } from '../formats/reading.js';
import { namesIn, onFile, SUPERSEDED } from '../io/files.js';
import { loadNetwork } from '../io/networks.js';
import { VnaCompareError } from '../network/errors.js';
import { groupBy } from '../network/groups.js';
import type { Network } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';
import type { Kind } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import type { Plan } from '../plan/plan.js';
import { identify, sweepIdentityOf } from './attempts.js';
import { CHECK_FOLDER } from './check-log.js';
import { COUPON_FOLDER } from './coupons.js';
import { isNetworkFile } from './files.js';
import { operatorOf } from './notes.js';
import { serialKey } from './serials.js';
import { readVoiding } from './voids.js';

interface Trial {
  readonly file: string;
  readonly part: string;
  readonly operator: string;
  readonly digest: string;
  readonly unit: Unit;
  readonly aligned: Network;
  readonly kind: Kind;
  readonly ranges: readonly RangeHz[];
}

const LAYOUT =
  'Give a tray in which each operator has measured each part at least twice, or files named FOLDER/OPERATOR/PART.TRIAL.s2p.';
/** AIAG's usual study has 10 parts, 3 operators and 3 trials, and asks for at least this many parts times operators. */
const ENOUGH_CELLS = 15;

function refuse(message: string): never {
  throw new VnaCompareError('data', message);
}

function sweepsIn(folder: string): string[] {
  return namesIn(folder)
    .filter(isNetworkFile)
    .sort()
    .map((name) => path.join(folder, name))
    .filter((file) => !readVoiding(file));
}

/** The operator is null where the file's own record must name one. */
function filesOf(folder: string): { file: string; operator: string | null }[] {
  const names = onFile(folder, 'read', () => fs.readdirSync(folder));
  const inTray = sweepsIn(folder).map((file) => ({ file, operator: null }));
  const byOperator = names
    .filter(
      (name) => !name.startsWith('.') && ![SUPERSEDED, CHECK_FOLDER, COUPON_FOLDER].includes(name),
    )
    .sort()
    .flatMap((operator) =>
      sweepsIn(path.join(folder, operator)).map((file) => ({ file, operator })),
    );
  // Beside the operators' folders, a file is the plan's golden unit or the like.
  return byOperator.length > inTray.length ? byOperator : inTray;
}

function trialOf(
  file: string,
  operator: string | null,
  preparer: Preparer,
  read?: ReadOptions,
): Trial {
  const { network, warnings } = loadNetwork(file, read);
  const { name, attempt } = identify(file, network).identity;
  const plan = preparer(network, file);
  const analysis = compareAligned(align(network, plan, file), plan);
  const { unit, comparison } = judgeAnalysis(network, analysis, plan, { name: file, warnings });
  const doubt = unit.checks.find(isDataCheck);
  if (doubt)
    refuse(
      `${file}: ${doubt.reason}. Measure it again, or name the doubt under "accept" in the plan.`,
    );
  const passbands = comparison.bands.flatMap(({ passband }): RangeHz[] =>
    passband ? [[passband.lowHz, passband.highHz]] : [],
  );
  return {
    file,
    part: attempt === null ? path.parse(file).name.replace(/\.\d+$/, '') : name,
    operator: (operator ?? operatorOf(file, network)).trim(),
    digest: sweepIdentityOf(network).digests[0],
    unit,
    aligned: analysis.aligned.network,
    kind: kindOf(plan),
    ranges: [...comparison.traces.judged, ...passbands],
  };
}

function crossed(folder: string, trials: readonly Trial[]): Crossed<Trial> {
  const operators = groupBy(trials, ({ operator }) => serialKey(operator)).map(
    ([own]) => own.operator,
  );
  const unnamed = trials.find(({ operator }) => operator === '');
  if (unnamed && operators.length > 1)
    refuse(`${unnamed.file}: it names no operator, and other files do. Void it, or move it away.`);
  const parts = groupBy(trials, ({ part }) => serialKey(part));
  if (parts.length < 2)
    refuse(`${folder}: a study needs two parts or more, and this has ${parts.length}. ${LAYOUT}`);
  const cells = parts.map((ofPart) =>
    operators.map((name) =>
      ofPart.filter(({ operator }) => serialKey(operator) === serialKey(name)),
    ),
  );
  const [[usual]] = groupBy(
    cells.flat().map(({ length }) => length),
    String,
  ).sort((a, b) => b.length - a.length);
  if (usual < 2) refuse(`${folder}: the parts have no repeated sweeps. ${LAYOUT}`);
  cells.forEach((ofPart, p) =>
    ofPart.forEach(({ length }, k) => {
      if (length !== usual)
        refuse(
          `${folder}: ${operators[k] || 'the operator'} has ${length} of the ${usual} trials of ${parts[p][0].part}. Every operator must measure every part equally often.`,
        );
    }),
  );
  return cells;
}

function isSameSweep({ ports, frequenciesHz }: Network, other: Network): boolean {
  return (
    ports === other.ports &&
    frequenciesHz.length === other.frequenciesHz.length &&
    frequenciesHz.every(
      (hz, k) => Math.abs(hz / other.frequenciesHz[k] - 1) < 1e-9 || hz === other.frequenciesHz[k],
    )
  );
}

export function studyFolder(folder: string, plan: Plan, read?: ReadOptions): Study {
  requireLimits(plan);
  const preparer = preparerOf(plan);
  const trials = filesOf(folder).map(({ file, operator }) =>
    trialOf(file, operator, preparer, read),
  );
  const cells = crossed(folder, trials);
  const each = <T>(pick: (trial: Trial) => T): Crossed<T> =>
    cells.map((ofPart) => ofPart.map((cell) => cell.map(pick)));
  const { results, warnings } = gaugeResultsOf(each(({ unit }) => unit));
  const operators = cells[0].map(([{ operator }]) => operator);
  const copies = groupBy(trials, ({ digest }) => digest).find(({ length }) => length > 1);
  if (copies)
    warnings.push({
      code: 'duplicate-data',
      message: `${copies[0].file} and ${copies[1].file} hold the very same data. A copy is no trial, and makes the station look better than it is.`,
    });
  if (operators.length === 1)
    warnings.push({
      code: 'small-study',
      message: 'There is one operator, so the study shows nothing of reproducibility.',
    });
  if (cells.length * operators.length < ENOUGH_CELLS)
    warnings.push({
      code: 'small-study',
      message:
        'So small a study gives only rough figures. The usual one has 10 parts, 3 operators and 3 trials.',
    });
  const [{ aligned, kind, ranges }] = trials;
  return {
    plan: plan.name,
    simulated: trials.some(({ unit }) => unit.origin?.simulated),
    parts: cells.map(([[{ part }]]) => part),
    operators,
    trials: cells[0][0].length,
    results,
    uncertainty: trials.every((trial) => isSameSweep(trial.aligned, aligned))
      ? suggestedUncertainty(
          each((trial) => trial.aligned),
          kind,
          ranges,
        )
      : null,
    warnings,
  };
}
