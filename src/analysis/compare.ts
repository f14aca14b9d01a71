import type { Aligned } from '../correction/steps.js';
import { appliedText } from '../network/applied.js';
import { VnaCompareError, warningsOf, type Warning } from '../network/errors.js';
import { interpolate } from '../network/interpolate.js';
import { type Network } from '../network/network.js';
import { readOrigin } from '../network/origin.js';
import { reorderPorts } from '../network/transform.js';
import { formatFrequency, toDb } from '../network/units.js';
import { ROLE_ORDER, type Plan } from '../plan/plan.js';
import { align, alignCompanion } from './align.js';
import { compareBand, type OverlayTraces } from './band.js';
import type { Comparison, OverlaySummary } from './comparison.js';
import { dataWarnings } from './data-warnings.js';
import { launchWarnings } from './launches.js';
import { wiringWarnings } from './port-order.js';
import { referenceFor, wholeModel } from './reference.js';
import { tracesOf } from './traces.js';
import { errorsOf } from './uncertainty.js';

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

/** Lays a four-port measurement over the plan's model, and finds each band's figures. */
export function compare(
  measurement: Network,
  plan: Plan,
  options: CompareOptions = {},
): Comparison {
  const { name = 'the measurement', overlays = [], showFixture } = options;
  if (showFixture && (!plan.fixture || appliedText(measurement.comments, 'fixture') !== null)) {
    throw new VnaCompareError(
      'usage',
      `${name}: showing the fixture needs data that still has it, and a plan or flags that name it.`,
    );
  }
  const beside = overlays.map((overlay) => alignOverlay(overlay, plan));
  if (showFixture)
    beside.push({
      name: 'With fixture',
      ...align(measurement, { ...plan, fixture: null }, name),
      warnings: [],
    });
  return compareAligned(align(measurement, plan, name), plan, beside);
}

export interface AlignedOverlay extends Aligned {
  readonly name: string;
}

export function alignOverlay({ name, network, likePart }: Overlay, plan: Plan): AlignedOverlay {
  const aligned = alignCompanion(network, plan, name, likePart);
  const wiring = wiringWarnings(
    inFileOrder(aligned),
    aligned.alignment.ports,
    wholeModel(plan),
  ).map(({ code }) => ({
    code,
    message: `this overlay's ${code === 'phase-sign' ? 'phase has the opposite sign' : 'ports look swapped'}. "vna-compare convert --ports" reorders a file.`,
  }));
  return {
    ...aligned,
    name,
    warnings: warningsOf('overlay', name, [...wiring, ...aligned.warnings]),
  };
}

function inFileOrder({ network, alignment }: Aligned): Network {
  return reorderPorts(
    network,
    ROLE_ORDER.map((port) => alignment.ports.indexOf(port) + 1),
  );
}

export function compareAligned(
  aligned: Aligned,
  plan: Plan,
  beside: readonly AlignedOverlay[] = [],
): Comparison {
  const { network, alignment } = aligned;
  const { frequenciesHz } = network;
  const reference = referenceFor(plan, frequenciesHz);
  const measured = tracesOf(network);
  const overlays = beside.map((overlay) => overlayTraces(overlay, frequenciesHz));
  const errors = errorsOf(aligned, plan.uncertainty);
  const bands = reference.bands.map((band) =>
    compareBand(measured, reference.traces, overlays, band, errors),
  );
  const origin = readOrigin(network.comments);
  return {
    plan: { name: plan.name, ...describeModel(plan.model), uncertainty: plan.uncertainty },
    origin,
    sweep: {
      startHz: frequenciesHz[0],
      stopHz: frequenciesHz[frequenciesHz.length - 1],
      points: frequenciesHz.length,
    },
    alignment,
    overlays: overlays.map(({ summary }) => summary),
    bands: bands.map(({ band }) => band),
    warnings: [
      ...wiringWarnings(inFileOrder(aligned), plan.ports, reference.bands),
      ...dataWarnings(network, origin, aligned.error),
      ...aligned.warnings,
      ...launchWarnings(aligned, plan),
      ...[...bands, ...overlays].flatMap(({ warnings }) => warnings),
    ],
    traces: { measured, model: reference.traces, overlays: overlays.map(({ onGrid }) => onGrid) },
  };
}

function overlayTraces(
  { name, network, alignment, warnings: own }: AlignedOverlay,
  frequenciesHz: Float64Array,
): OverlayTraces & { summary: OverlaySummary; warnings: Warning[] } {
  const onGrid = tracesOf(interpolate(network, frequenciesHz));
  const warnings = [...own];
  if (onGrid.frequenciesHz.length < 2) {
    warnings.push({
      code: 'overlay-outside-sweep',
      message: `${name}: this overlay shares no span with the measurement, so it is not drawn.`,
    });
  }
  const summary = {
    name,
    simulated: readOrigin(network.comments).simulated,
    ports: alignment.ports,
  };
  return { own: tracesOf(network), onGrid, summary, warnings };
}

export function describeModel(
  model: Plan['model'],
): Pick<Comparison['plan'], 'model' | 'modelKind'> {
  if (model.type === 'file') {
    const { simulated } = readOrigin(model.network.comments);
    return {
      model: `file ${model.path} (SHA-256 ${model.sha256})`,
      modelKind: simulated ? 'simulated' : 'measured',
    };
  }
  const parts = (model.type === 'dual-band' ? [model.f1Hz, model.f2Hz] : [model.f0Hz]).map((hz) =>
    formatFrequency(hz),
  );
  if (model.type !== 'branch-line') {
    const { evenOhms, oddOhms } = model.main;
    parts.push(
      `peak coupling ${(-toDb((evenOhms - oddOhms) / (evenOhms + oddOhms))).toFixed(2)} dB`,
    );
  }
  return {
    model: `ideal ${model.type}: ${parts.join(', ')}, ${model.z0Ohms} Ω`,
    modelKind: 'ideal',
  };
}
