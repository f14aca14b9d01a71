// From the plan as written to the plan as used: defaults, the design, and the files that it names.
import { buildFixture } from '../correction/build-fixture.js';
import { buildCalibration, type Calibration } from '../correction/calibration.js';
import { applySteps } from '../correction/steps.js';
import { designCoupledLine, designDualBand, lowerBandAngleRad } from '../model/design.js';
import { magnitude } from '../network/complex.js';
import { VnaCompareError } from '../network/errors.js';
import { termState, valueAt, type Network } from '../network/network.js';
import { formatFrequency, toDb } from '../network/units.js';
import {
  planDevice,
  type Band,
  type Corrections,
  type Golden,
  type Plan,
  type ReferenceFile,
  type Sweep,
} from './plan.js';
import { RANGE_LIMITS, type PlanFile } from './schema.js';

export type KeyPath = readonly (string | number)[];
/** Throws an error that gives the line of the key; the message follows the key's name. */
export type Fail = (path: KeyPath, message: string) => never;
/** Several paths are the pairs of one device, which get the calibration before they are put together. */
export type ReadReference = (
  path: string | readonly string[],
  calibration?: Calibration | null,
) => { network: Network; sha256: string };

interface Context {
  readonly name: string;
  readonly text: string;
  readonly fail: Fail;
  readonly readReference: ReadReference;
}

type FileContext = Context & { readonly corrections: Corrections };

const HYBRID_COUPLING_DB = 3;

export function resolveCorrections(
  file: Pick<PlanFile, 'calibration' | 'fixture'>,
  context: Context,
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

export function resolvePlan(file: PlanFile, given: Context): Plan {
  const corrections = resolveCorrections(file, given);
  const context = { ...given, corrections };
  const model = atKey('model', context, () => resolveModel(file, context));
  const bands = resolveBands(file, model, context.fail);
  const { uncertainty } = file;
  return {
    name: file.name ?? context.name.replace(/^.*[\\/]/, ''),
    text: context.text,
    model,
    ...corrections,
    ports: file.ports,
    portExtensionSeconds: file.portExtension,
    sweep: resolveSweep(file.sweep),
    bands,
    limitLines: file.limitLines.flatMap(({ term, range, ...levels }) =>
      (['min', 'max'] as const).flatMap((bound) => {
        const levelsDb = levels[bound];
        return levelsDb ? [{ term, range, bound, levelsDb }] : [];
      }),
    ),
    golden: atKey('golden', context, () => resolveGolden(file, model, bands, context)),
    uncertainty: uncertainty
      ? {
          magnitudeDb: uncertainty.magnitude ?? 0,
          phaseDegrees: uncertainty.phase ?? 0,
          directivityDb: uncertainty.directivity ?? null,
        }
      : null,
    board: file.board ?? null,
  };
}

/** Gives an error from the design or from a named file its place in the plan. */
function atKey<T>(key: string, { fail }: Context, resolve: () => T): T {
  try {
    return resolve();
  } catch (error) {
    if (!(error instanceof VnaCompareError) || error.code === 'plan') throw error;
    return fail([key], `cannot be used: ${error.message}`);
  }
}

function resolveModel(file: PlanFile, context: FileContext): Plan['model'] {
  const { model } = file;
  if (model.type === 'file') {
    const { path, sha256, network } = readAligned(
      model.path,
      { likePart: false, ...model },
      model.z0,
      file,
      context,
    );
    return { type: 'file', path, sha256, network, z0Ohms: network.referenceOhms[0] };
  }
  const z0Ohms = model.z0 ?? 50;
  if (model.type === 'branch-line') return { type: model.type, f0Hz: model.f0, z0Ohms };
  if (model.type === 'coupled-line') {
    const main = designCoupledLine(model.coupling - (model.overcouple ?? 0), z0Ohms);
    return { type: model.type, f0Hz: model.f0, main, z0Ohms };
  }
  const { f1, f2, coupling, overcouple, z0e1, z0o1, z0e2, z0o2 } = model;
  const common = { type: model.type, f1Hz: f1, f2Hz: f2, z0Ohms };
  if ((z0e1 ?? z0o1 ?? z0e2 ?? z0o2) === undefined) {
    if (coupling === undefined) return context.fail(['model', 'coupling'], 'is missing.');
    return { ...common, ...designDualBand(f1, f2, coupling - (overcouple ?? 0), z0Ohms) };
  }
  if (!z0e1 || !z0o1 || !z0e2 || !z0o2 || overcouple !== undefined) {
    return context.fail(
      ['model'],
      'takes all of z0e1, z0o1, z0e2 and z0o2, and then no overcouple.',
    );
  }
  if (z0e1 < z0o1 || z0e2 <= z0o2) {
    return context.fail(
      ['model'],
      'has an even-mode impedance that is not above its odd-mode one.',
    );
  }
  lowerBandAngleRad(f1, f2); // refuses bands in the wrong order
  return {
    ...common,
    stub: { evenOhms: z0e1, oddOhms: z0o1 },
    main: { evenOhms: z0e2, oddOhms: z0o2 },
  };
}

/** The plan's wiring holds for the file unless it has its own; the plan's corrections, if it is `likePart`. */
function readAligned(
  paths: readonly string[],
  own: { ports?: number[]; portExtension?: number[]; likePart?: boolean },
  z0Ohms: number | undefined,
  file: PlanFile,
  context: FileContext,
): Pick<Golden, keyof ReferenceFile | 'warnings' | 'unaligned'> {
  const path = paths.join(', ');
  const corrections = own.likePart ? context.corrections : { calibration: null, fixture: null };
  const { network, sha256 } = context.readReference(paths, corrections.calibration);
  if (network.ports !== 4) {
    throw new VnaCompareError('data', `${path} has ${network.ports} ports, and a coupler has 4.`);
  }
  const settings = { ...corrections, ports: own.ports ?? file.ports, referenceOhms: z0Ohms };
  const stated = own.portExtension ?? file.portExtension;
  const aligned = applySteps(
    network,
    { ...settings, portExtension: stated === 'auto' ? [0, 0, 0, 0] : stated },
    path,
  );
  const unaligned = stated === 'auto' ? { network, settings } : null;
  return { path, sha256, network: aligned.network, warnings: aligned.warnings, unaligned };
}

function designFrequenciesHz(file: PlanFile, fail: Fail): number[] {
  const { model, bands } = file;
  if (model.type === 'file') {
    if (bands.length === 0)
      fail(['bands'], 'is missing: with a file model, list each band and its frequency.');
    return bands.map(({ frequency }, i) => {
      if (frequency === undefined) return fail(['bands', i, 'frequency'], 'is missing.');
      if (frequency > (bands[i - 1]?.frequency ?? 0)) return frequency;
      return fail(['bands', i, 'frequency'], 'must lie above that of the band before it.');
    });
  }
  const frequenciesHz = model.type === 'dual-band' ? [model.f1, model.f2] : [model.f0];
  bands.forEach(({ frequency }, i) => {
    if (i >= frequenciesHz.length) {
      fail(['bands', i], `is one too many: a ${model.type} model has ${frequenciesHz.length}.`);
    }
    if (frequency !== undefined && frequency !== frequenciesHz[i]) {
      fail(['bands', i, 'frequency'], `is not the model's ${formatFrequency(frequenciesHz[i])}.`);
    }
  });
  return frequenciesHz;
}

function resolveBands(file: PlanFile, model: Plan['model'], fail: Fail): Band[] {
  const isHybrid = model.type === 'branch-line';
  const statedDb = 'coupling' in file.model ? file.model.coupling : undefined;
  return designFrequenciesHz(file, fail).map((designHz, i) => {
    const own = file.bands.at(i);
    const atDesign = planDevice({ model })(Float64Array.of(designHz));
    if (atDesign.frequenciesHz.length === 0) {
      fail(['bands', i, 'frequency'], "lies outside the span of the model's file.");
    }
    if (termState(atDesign, 2, 0) === 'unmeasured') fail(['model'], 'has no S31, the coupling.');
    const modelDb = isHybrid ? HYBRID_COUPLING_DB : -toDb(magnitude(valueAt(atDesign, 0, 2, 0)));
    const criteria = { ...file.criteria, ...own?.criteria };
    const limits = { ...file.limits, ...own?.limits };
    const range = limits.range ?? limits.cover;
    const rangeLimit = Object.keys(limits).find((key) => key in RANGE_LIMITS);
    if (rangeLimit && !range) {
      fail(
        ['bands', i, 'limits'],
        `needs a range, such as "range: [880 MHz, 960 MHz]", over which to judge ${rangeLimit}.`,
      );
    }
    if ((limits.minCoupling ?? 0) > (limits.maxCoupling ?? Infinity)) {
      fail(
        ['bands', i, 'limits'],
        'has minCoupling above maxCoupling. Both are positive dB, so the minimum is the tighter coupling.',
      );
    }
    return {
      designHz,
      center: own?.center ?? file.center ?? (isHybrid ? 'isolation' : 'coupling'),
      criteria: {
        couplingDb: criteria.coupling ?? statedDb ?? modelDb,
        couplingToleranceDb: criteria.couplingTolerance ?? 0.5,
        returnLossDb: criteria.returnLoss ?? 15,
        isolationDb: criteria.isolation ?? 15,
        phaseDegrees: criteria.phase ?? (isHybrid ? -90 : 90),
        phaseToleranceDegrees: criteria.phaseTolerance ?? 5,
      },
      limits: range ? { ...limits, range } : limits,
    };
  });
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
  file: PlanFile,
  model: Plan['model'],
  bands: readonly Band[],
  context: FileContext,
): Golden | null {
  const { golden } = file;
  if (!golden) return null;
  const unit =
    golden.path !== undefined
      ? readAligned(golden.path, { likePart: true, ...golden }, model.z0Ohms, file, context)
      : model.type === 'file'
        ? {
            path: model.path,
            sha256: model.sha256,
            network: model.network,
            warnings: [],
            unaligned: null,
          }
        : context.fail(['golden', 'path'], 'is missing.');
  const ranges = golden.range
    ? [golden.range]
    : bands.flatMap(({ limits }) => (limits.range ? [limits.range] : []));
  if (ranges.length === 0)
    context.fail(['golden', 'range'], 'is missing, and no band has a range.');
  const { terms, maxDeviationDb, maxDeviationDegrees } = golden;
  return { ...unit, terms, ranges, maxDeviationDb, maxDeviationDegrees };
}
