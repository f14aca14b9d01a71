import { dataWarnings } from '../correction/data-warnings.js';
import { disagreementOf } from '../correction/disagreement.js';
import type { Aligned, Alignment } from '../correction/steps.js';
import { VnaCompareError } from '../network/errors.js';
import { interpolate } from '../network/interpolate.js';
import { termLabel } from '../network/mixed-mode.js';
import { parseTerm, type Network, type Term } from '../network/network.js';
import { noiseOf } from '../network/noise.js';
import { circuitSimulatorMark, isFromSolver, provenanceOf } from '../network/provenance.js';
import { withUnmeasuredPorts } from '../network/transform.js';
import { warningsOf, withoutEchoes, type Warning } from '../network/warnings.js';
import type { Kind, Trace } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import { describeModel, hasModel, modelFile } from '../plan/model.js';
import { judgedRanges, type Plan } from '../plan/plan.js';
import { align, alignCompanion } from './alignment/align.js';
import { launchWarnings } from './alignment/launches.js';
import { patternWarnings } from './alignment/pattern.js';
import { wiringWarnings } from './alignment/port-order.js';
import { modelWarnings } from './alignment/reference-warnings.js';
import { compareBand, type BandFindings, type OverlayTraces } from './bands/band.js';
import { rangeLevels } from './bands/levels.js';
import { budgetOf, type Budget } from './budget/budget.js';
import type { Comparison, OverlaySummary } from './comparison.js';
import { explain, unconfirmedWarnings } from './explain/explain.js';
import { preparerOf, type PreparedPlan } from './prepared.js';
import { sizedByPart, type Reference } from './reference.js';
import { termDeviations } from './term-deviations.js';
import { tracesOf } from './traces/traces.js';

export interface Overlay {
  readonly name: string;
  readonly network: Network;
  /** It was measured as the part was, so it gets the plan's calibration, fixture and port extension. */
  readonly likePart?: boolean;
}

export interface CompareOptions {
  /** What errors call the measurement. */
  readonly name?: string;
  /** Further data to show beside it, such as an EM run. */
  readonly overlays?: readonly Overlay[];
  /** Also shows the part with its fixture left on, as the last overlay. */
  readonly showFixture?: boolean;
}

/** Lays a measurement over the plan's model, and finds each band's results. */
export function compare(data: Network, given: Plan, options: CompareOptions = {}): Comparison {
  const { name = 'the measurement', overlays = [], showFixture } = options;
  const { network: measurement, warnings } = onModelPorts(data, given);
  const plan = preparerOf(given)(measurement, name);
  if (showFixture && (!plan.fixture || provenanceOf(measurement).applied.fixture !== null)) {
    throw new VnaCompareError(
      'usage',
      `${name}: --show-fixture has nothing to show. Give the raw data, and name its fixture in the plan or with --thru.`,
    );
  }
  const beside = overlays.map((overlay) => alignOverlay(overlay, plan));
  if (showFixture)
    beside.push({
      name: 'With fixture',
      ...align(measurement, { ...plan, fixture: null }, name),
      warnings: [],
    });
  return explainedComparison(compareAligned(align(measurement, plan, name), plan, beside), plan, [
    ...warnings,
    ...headerWarnings(data, name),
  ]);
}

function headerWarnings(network: Network, name: string): Warning[] {
  const line = circuitSimulatorMark(network);
  if (line === undefined) return [];
  const message = `${name} is labelled simulated because its header says "${line}". No option overrules that. If it is a measurement that only passed through the simulator, use the analyzer's own file, or a copy without that line.`;
  return [{ code: 'simulated-by-header', message }];
}

/** The bands' results alone, with no fit. */
export function bareComparison(
  network: Network,
  given: Plan,
  name = 'the measurement',
): Comparison {
  const plan = preparerOf(given)(network, name);
  return compareAligned(align(network, plan, name), plan).comparison;
}

/** With no verdict to give, a part that has fewer ports than its file model is compared on those that it has. */
export function onModelPorts(network: Network, plan: Plan): Pick<Aligned, 'network' | 'warnings'> {
  const { ports } = network;
  const wanted = Math.max(...plan.ports);
  if (!modelFile(plan) || ports >= wanted || plan.differential) return { network, warnings: [] };
  const { roles } = kindOf(plan);
  const shared = roles.filter((_, k) => plan.ports[k] <= ports);
  const how =
    ports === 1 && plan.ports[0] === 1
      ? "S11 is compared with the model's S11"
      : `it is compared with the model's ${shared.join(' and ')} alone`;
  const message = `The measurement has ${ports} port${ports > 1 ? 's' : ''} and the model ${roles.length}, so ${how}.`;
  return {
    network: withUnmeasuredPorts(network, wanted),
    warnings: [{ code: 'ports-shared', message }],
  };
}

/** The comparison, with what explains the difference from the model. */
export function explainedComparison(
  { comparison, aligned }: Analysis,
  plan: PreparedPlan,
  earlier: readonly Warning[] = [],
): Comparison {
  const { bands } = comparison;
  const shiftsPercent = bands.flatMap(({ shiftPercent }) => shiftPercent ?? []);
  const explained = explain(aligned.network, plan, shiftsPercent);
  // A file is compared over the whole sweep, with bands or without.
  const ranges = modelFile(plan)
    ? rangeLevels(comparison.traces.measured, { ...plan, bands: [] })
    : comparison.ranges;
  const unconfirmed = modelFile(plan) ? unconfirmedWarnings(bands, plan.kind, explained) : [];
  return {
    ...comparison,
    ranges,
    explained,
    warnings: withoutEchoes([...earlier, ...comparison.warnings, ...unconfirmed]),
  };
}

export interface AlignedOverlay extends Aligned {
  readonly name: string;
}

/** A measured overlay that lacks the part's corrections would differ from the part for no other reason. */
function uncorrectedWarnings({ network, alignment }: Aligned, plan: Plan): Warning[] {
  const lacks = (['calibration', 'fixture'] as const).filter((key) => plan[key] && !alignment[key]);
  if (lacks.length === 0 || isFromSolver(network)) return [];
  const message = `the plan's ${lacks.join(' and ')} ${lacks.length > 1 ? 'were' : 'was'} applied to the part, but not to this overlay. If it was measured in the same way, give it with --overlay-like-part.`;
  return [{ code: 'correction-skipped', message }];
}

export function alignOverlay(
  { name, network, likePart }: Overlay,
  plan: PreparedPlan,
): AlignedOverlay {
  const aligned = alignCompanion(network, plan, name, likePart);
  const wiring = wiringWarnings(aligned.network, aligned.alignment.ports, plan.modelBands).map(
    ({ code }) => ({
      code,
      message: `this overlay's ${code === 'phase-sign' ? 'phase has the opposite sign' : 'ports look swapped'}. "vna-compare convert --ports" reorders a file.`,
    }),
  );
  return {
    ...aligned,
    name,
    warnings: warningsOf('overlay', name, [
      ...wiring,
      ...(likePart ? [] : uncorrectedWarnings(aligned, plan)),
      ...aligned.warnings,
    ]),
  };
}

const NO_SHARED_SPAN: Warning = {
  code: 'model-outside-sweep',
  message:
    "The model's file shares no frequency with the measurement, so nothing is compared with it.",
};

/** A 50 Ω analyzer serves for parts of every impedance, so only a file in another is a surprise. */
function impedanceWarnings({ fileReferenceOhms, referenceOhms }: Alignment): Warning[] {
  const ohms = fileReferenceOhms.find((own) => own !== referenceOhms && own !== 50);
  if (ohms === undefined) return [];
  const message = `The file is referred to ${ohms} Ω, and the plan to ${referenceOhms} Ω, so the part is judged between ${referenceOhms} Ω ports. If it is a ${ohms} Ω part, put "z0: ${ohms}" in the plan.`;
  return [{ code: 'impedance-differs', message }];
}

/** The checks on data name terms by their places, which in mixed-mode data are those of modes. */
function inModeNames(warning: Warning, { modes }: Kind): Warning {
  if (!modes) return warning;
  const message = warning.message.replace(/\bS\d\d\b/g, (name) =>
    termLabel(modes, parseTerm(name) as Term),
  );
  return { ...warning, message };
}

/** A comparison, and what its checks need besides. */
export interface Analysis {
  readonly comparison: Comparison;
  readonly aligned: Aligned;
  readonly reference: Reference;
  readonly bands: readonly BandFindings[];
  readonly budget: Budget;
}

export function compareAligned(
  aligned: Aligned,
  plan: PreparedPlan,
  beside: readonly AlignedOverlay[] = [],
): Analysis {
  const { network, alignment } = aligned;
  const { frequenciesHz } = network;
  const { traces, panels, limits } = plan.panelSet;
  const measured = tracesOf(network, traces);
  const disagreement = disagreementOf(network, plan.kind.passive);
  const budget = budgetOf(aligned, disagreement, plan);
  const onSweep = plan.referenceOn(frequenciesHz);
  const reference = hasModel(plan) ? onSweep : sizedByPart(onSweep, measured, budget.noise);
  const overlays = beside.map((overlay) => overlayTraces(overlay, frequenciesHz, traces));
  const bands = reference.bands.map((band, i) =>
    compareBand(measured, reference.traces, overlays, band, reference.results[i], budget),
  );
  const { origin } = provenanceOf(network);
  const comparison = {
    plan: {
      name: plan.name,
      part: plan.part,
      shape: plan.shape ?? null,
      differential: plan.differential ?? null,
      ...describeModel(plan),
      uncertainty: plan.uncertainty,
    },
    origin,
    sweep: {
      startHz: frequenciesHz[0],
      stopHz: frequenciesHz[frequenciesHz.length - 1],
      points: frequenciesHz.length,
    },
    alignment,
    overlays: overlays.map(({ summary }) => summary),
    bands: bands.map(({ band }) => band),
    ranges: rangeLevels(measured, plan),
    terms:
      modelFile(plan) || plan.bands.length === 0
        ? termDeviations(network, reference.network, plan.kind)
        : [],
    explained: null,
    warnings: withoutEchoes([
      ...wiringWarnings(network, plan.ports, reference.bands),
      ...(hasModel(plan) && plan.bands.length > 0 ? [] : patternWarnings(network, plan)),
      ...dataWarnings(network, aligned.error, disagreement, plan.kind.reciprocal).map((warning) =>
        inModeNames(warning, plan.kind),
      ),
      ...aligned.warnings,
      ...impedanceWarnings(alignment),
      ...modelWarnings(plan, frequenciesHz),
      ...(hasModel(plan) && reference.network.frequenciesHz.length === 0 ? [NO_SHARED_SPAN] : []),
      ...launchWarnings(
        aligned,
        plan,
        plan.modelPaths,
        bands.map(({ band }) => band),
      ),
      ...[...bands, ...overlays].flatMap(({ warnings }) => warnings),
    ]),
    traces: {
      measured,
      model: reference.traces,
      overlays: overlays.map(({ onGrid }) => onGrid),
      panels,
      limits,
      judged: judgedRanges(plan),
    },
  };
  return { comparison, aligned, reference, bands, budget };
}

function overlayTraces(
  { name, network, alignment, warnings: own }: AlignedOverlay,
  frequenciesHz: Float64Array,
  traces: readonly Trace[],
): OverlayTraces & { summary: OverlaySummary; warnings: Warning[] } {
  const onGrid = tracesOf(interpolate(network, frequenciesHz), traces);
  const warnings = [...own];
  if (onGrid.frequenciesHz.length < 2) {
    warnings.push({
      code: 'overlay-outside-sweep',
      message: `${name}: this overlay shares no span with the measurement, so it is not drawn.`,
    });
  }
  const summary = {
    name,
    simulated: provenanceOf(network).origin.simulated,
    ports: alignment.ports,
  };
  return { own: tracesOf(network, traces), noise: noiseOf(network), onGrid, summary, warnings };
}
