// From the plan as written to the plan as used: defaults, the design, and the files that it names.
import { buildFixture } from '../correction/build-fixture.js';
import { buildCalibration, type Calibration } from '../correction/calibration.js';
import { dataWarnings } from '../correction/data-warnings.js';
import { disagreementOf } from '../correction/disagreement.js';
import { applySteps } from '../correction/steps.js';
import { formulaOf } from '../model/ideal.js';
import { VnaCompareError } from '../network/errors.js';
import { toSingleEnded } from '../network/mixed-mode.js';
import type { Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import { spanOf } from '../network/sweep.js';
import { doubtOf } from '../network/warnings.js';
import { shouldBeZero, type Kind } from '../parts/kind.js';
import { kindOf, USUAL_KINDS } from '../parts/kinds.js';
import type { Fail } from './fields.js';
import {
  allSpecs,
  type Corrections,
  type Golden,
  type LimitLine,
  type Plan,
  type ReferenceFile,
  type Sweep,
} from './plan.js';
import { portNamed, requirePorts } from './ports.js';
import {
  resolveBands,
  resolveCriteria,
  resolveJudgedCriteria,
  resolveSpecs,
} from './resolve-bands.js';
import {
  keysOfKind,
  keysOfLimits,
  ownWiring,
  resolveTerm,
  resolveWiring,
  type OwnWiring,
  type Wiring,
} from './resolve-wiring.js';
import type { PlanFile } from './schema.js';

/** Several paths are the pairs of one device, which get the calibration before they are put together. */
export type ReadReference = (
  path: string | readonly string[],
  calibration?: Calibration | null,
) => { network: Network; sha256: string };

interface PlanContext {
  readonly name: string;
  readonly text: string;
  readonly fail: Fail;
  readonly readReference: ReadReference;
}

export function resolveCorrections(
  file: Pick<PlanFile, 'calibration' | 'fixture'>,
  context: PlanContext,
): Corrections {
  const read = context.readReference;
  const calibration = atKey('calibration', context, () =>
    file.calibration ? buildCalibration(file.calibration, read) : null,
  );
  const fixture = atKey('fixture', context, () =>
    file.fixture ? buildFixture(file.fixture, read, calibration) : null,
  );
  return { calibration, fixture };
}

export function resolvePlan(file: PlanFile, context: PlanContext): Plan {
  const { fail } = context;
  const corrections = resolveCorrections(file, context);
  const { model: written, golden, uncertainty } = file;
  const open = (key: string, paths: readonly string[], likePart: boolean): OpenFile =>
    atKey(key, context, () => openFile(paths, likePart ? corrections : NO_CORRECTIONS, context));
  const modelFile =
    written?.type === 'file' ? open('model', written.path, written.likePart ?? false) : null;
  const goldenFile = golden?.path ? open('golden', golden.path, golden.likePart ?? true) : null;
  const wiring = resolveWiring(file, (modelFile ?? goldenFile)?.network ?? null, fail);
  const model = atKey('model', context, () => resolveModel(file, modelFile, wiring, fail));
  const bands = resolveBands(file, { ...wiring, model }, fail);
  const criteria = resolveCriteria(file, { ...wiring, model }, fail);
  const specs = resolveSpecs(file, { ...wiring, model, bands, criteria }, fail);
  return {
    name: file.name ?? context.name.replace(/^.*[\\/]/, ''),
    text: context.text,
    model,
    ...corrections,
    ...wiring,
    sweep: resolveSweep(file.sweep),
    isKindAssumed: isKindAssumed(file, wiring),
    criteria,
    judgedCriteria: resolveJudgedCriteria(file, { ...wiring, model, bands, criteria, specs }),
    bands,
    judgedPorts: resolveJudgedPorts(file, wiring, fail),
    specs,
    limitLines: resolveLimitLines(file, wiring, fail),
    golden: atKey('golden', context, () =>
      resolveGolden(file, goldenFile, { ...wiring, model, bands, specs }, fail),
    ),
    uncertainty: uncertainty
      ? {
          magnitudeDb: uncertainty.magnitude ?? 0,
          phaseDegrees: uncertainty.phase ?? 0,
          directivityDb: uncertainty.directivity ?? null,
        }
      : null,
    groupDelayAperture: file.groupDelayAperture ?? null,
    accept: file.accept,
    checkStandard: resolveCheckStandard(file, context),
    board: file.board ?? null,
    figure: file.figure,
    record: file.record,
  };
}

function resolveCheckStandard(file: PlanFile, context: PlanContext): Plan['checkStandard'] {
  if (!file.checkStandard) return null;
  const { serial, every, ...limits } = file.checkStandard;
  const { z0, calibration, fixture, sweep, accept, record } = file;
  const ofStation = { z0, calibration, fixture, sweep, accept, record };
  const blank = { portExtension: 0, bands: [], figure: file.figure };
  const plan = resolvePlan(
    { ...blank, ...ofStation, ...limits, name: `Check standard ${serial}` },
    { ...context, fail: (path, message) => context.fail(['checkStandard', ...path], message) },
  );
  return { serial, everyHours: every, plan };
}

/** A limit on every port's match leaves the common modes alone. */
function resolveJudgedPorts(
  { judgedPorts }: PlanFile,
  wiring: Wiring,
  fail: Fail,
): number[] | null {
  const named = judgedPorts?.map((name, i) =>
    portNamed(name, wiring, (message) => fail(['judgedPorts', i], message)),
  );
  return (
    named ?? kindOf(wiring).modes?.flatMap(({ letter }, k) => (letter === 'c' ? [] : k)) ?? null
  );
}

function resolveLimitLines({ limitLines }: PlanFile, wiring: Wiring, fail: Fail): LimitLine[] {
  const kind = kindOf(wiring);
  return limitLines.flatMap(({ term: label, range, ...levels }, i) => {
    const term = resolveTerm(label, wiring, (message) => fail(['limitLines', i, 'term'], message));
    const mayHaveGain = !kind.passive && !shouldBeZero(kind, term);
    return (['min', 'max'] as const).flatMap((bound) => {
      const levelsDb = levels[bound];
      // A line at +15 dB would pass every passive part, so a lost minus sign is refused.
      const aboveZero = mayHaveGain ? undefined : levelsDb?.find((db) => db > 0);
      if (aboveZero !== undefined) {
        const asGain = kind.passive ? ' For a gain, write "part: amplifier".' : '';
        fail(
          ['limitLines', i, bound],
          `is a level as plotted, 0 dB or less. Did you mean -${aboveZero}?${asGain}`,
        );
      }
      return levelsDb ? [{ term, range, bound, levelsDb }] : [];
    });
  });
}

/** A plan that names no kind is taken for a coupler's, and its keys may bear that out. */
function isKindAssumed(file: PlanFile, wiring: Wiring): boolean {
  if (file.part ?? file.shape ?? file.differential ?? file.model ?? file.golden?.path) return false;
  const written = [
    ...Object.keys(file.ports ?? {}),
    ...keysOfLimits(file),
    ...(file.judgedPorts ?? []),
  ];
  const keysOf = (kind: Kind): string[] => [...kind.roles, ...keysOfKind(kind)];
  const { noun } = kindOf(wiring);
  const ofOthers = USUAL_KINDS.filter((kind) => kind.noun !== noun).flatMap(keysOf);
  return !keysOf(kindOf(wiring)).some((key) => written.includes(key) && !ofOthers.includes(key));
}

/** Gives an error from the design or from a named file its place in the plan. */
function atKey<T>(key: string, { fail }: PlanContext, resolve: () => T): T {
  try {
    return resolve();
  } catch (error) {
    if (!(error instanceof VnaCompareError) || error.code === 'plan') throw error;
    return fail([key], `cannot be used: ${error.message}`);
  }
}

const NO_CORRECTIONS: Corrections = { calibration: null, fixture: null };

/** A file that the plan names, as read, with the corrections that it is to get. */
interface OpenFile extends Omit<ReferenceFile, 'warnings' | 'error'> {
  readonly corrections: Corrections;
}

function openFile(
  paths: readonly string[],
  corrections: Corrections,
  { readReference }: PlanContext,
): OpenFile {
  return { path: paths.join(', '), ...readReference(paths, corrections.calibration), corrections };
}

function resolveModel(
  { model, z0 }: PlanFile,
  opened: OpenFile | null,
  wiring: Wiring,
  fail: Fail,
): Plan['model'] {
  const z0Ohms = model?.z0 ?? z0;
  if (model?.type === 'file' && opened) {
    const { path, sha256, network, warnings, error } = alignFile(
      opened,
      model,
      z0Ohms,
      wiring,
      (key, message) => fail(['model', ...key], message),
    );
    return {
      type: 'file',
      path,
      sha256,
      network,
      warnings,
      error,
      z0Ohms: toSingleEnded(network, wiring.differential).referenceOhms[0],
    };
  }
  const formula = model && formulaOf(model);
  if (!formula) return { type: 'none', z0Ohms: z0Ohms ?? 50 };
  return formula.resolve(model, z0Ohms ?? 50, (key, message) =>
    fail(key === null ? ['model'] : ['model', key], message),
  );
}

/** The plan's wiring holds for the file unless it has its own. */
function alignFile(
  { path, sha256, network, corrections }: OpenFile,
  own: OwnWiring,
  z0Ohms: number | undefined,
  wiring: Wiring,
  fail: Fail,
): Pick<Golden, keyof ReferenceFile | 'unaligned'> {
  const { ports, namesPorts, portExtensionSeconds: stated } = ownWiring(own, wiring, fail);
  requirePorts(network, { part: wiring.part, ports, namesPorts }, path);
  const { passive, reciprocal } = kindOf(wiring);
  const settings = {
    ...corrections,
    ports,
    isReciprocal: reciprocal,
    differential: wiring.differential,
    referenceOhms: z0Ohms,
  };
  const aligned = applySteps(
    network,
    { ...settings, portExtension: stated === 'auto' ? ports.map(() => 0) : stated },
    path,
  );
  const unaligned = stated === 'auto' ? { network, settings } : null;
  const warnings = [
    ...provenanceOf(network).carriedWarnings,
    ...aligned.warnings,
    ...dataWarnings(
      aligned.network,
      aligned.error,
      disagreementOf(aligned.network, passive),
      reciprocal,
    ),
  ].filter(doubtOf);
  return { path, sha256, network: aligned.network, warnings, error: aligned.error, unaligned };
}

function resolveSweep({
  start,
  stop,
  ifBandwidth,
  power,
  segments,
  ...rest
}: PlanFile['sweep']): Sweep {
  const sweep: Sweep = {
    ...rest,
    startHz: start,
    stopHz: stop,
    ifBandwidthHz: ifBandwidth,
    powerDbm: power,
    segments: segments?.map((s) => ({ startHz: s.start, stopHz: s.stop, points: s.points })),
  };
  // Without its empty keys, so that it can be spread over other settings.
  return Object.fromEntries(Object.entries(sweep).filter(([, value]) => value !== undefined));
}

function resolveGolden(
  { golden }: PlanFile,
  opened: OpenFile | null,
  plan: Wiring & Pick<Plan, 'model' | 'bands' | 'specs'>,
  fail: Fail,
): Golden | null {
  if (!golden) return null;
  const { model } = plan;
  const unit = opened
    ? alignFile(opened, golden, model.z0Ohms, plan, (path, message) =>
        fail(['golden', ...path], message),
      )
    : model.type === 'file'
      ? {
          path: model.path,
          sha256: model.sha256,
          network: model.network,
          warnings: model.warnings,
          error: model.error,
          unaligned: null,
        }
      : fail(['golden', 'path'], 'is missing.');
  const judged = allSpecs(plan).map(({ range }) => range);
  const wholeFile = plan.bands.length === 0 ? [spanOf(unit.network.frequenciesHz)] : [];
  const ranges = golden.range ? [golden.range] : judged.length > 0 ? judged : wholeFile;
  const { outputs } = kindOf(plan);
  const { maxDeviationDb, maxDeviationDegrees } = golden;
  const terms =
    golden.terms?.map((label) =>
      resolveTerm(label, plan, (message) => fail(['golden', 'terms'], message)),
    ) ?? (outputs.length > 0 ? outputs : [[0, 0] as const]);
  return {
    ...unit,
    terms,
    ranges,
    coversBands: !golden.range,
    maxDeviationDb,
    maxDeviationDegrees,
  };
}
