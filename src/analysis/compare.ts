import type { Warning } from '../network/errors.js';
import { interpolate } from '../network/interpolate.js';
import { markBlankTerms, type Network } from '../network/network.js';
import { readOrigin } from '../network/origin.js';
import { reorderPorts } from '../network/transform.js';
import { formatFrequency, toDb } from '../network/units.js';
import { ROLE_ORDER, type Plan } from '../plan/plan.js';
import { align, alignCompanion, type AlignedPart } from './align.js';
import { compareBand, type OverlayTraces } from './band.js';
import type { Comparison, OverlaySummary } from './comparison.js';
import { dataWarnings } from './data-warnings.js';
import { wiringWarnings } from './port-order.js';
import { referenceFor, wholeModel } from './reference.js';
import { tracesOf } from './traces.js';

export interface Overlay {
  readonly name: string;
  readonly network: Network;
}

export interface CompareOptions {
  /** What errors call the measurement. */
  readonly name?: string;
  /** Further data to show beside it, such as an EM run. */
  readonly overlays?: readonly Overlay[];
}

/** Lays a four-port measurement over the plan's model, and finds each band's figures. */
export function compare(
  measurement: Network,
  plan: Plan,
  options: CompareOptions = {},
): Comparison {
  return compareAligned(align(measurement, plan, options.name), plan, options.overlays);
}

export function compareAligned(
  aligned: AlignedPart,
  plan: Plan,
  overlayFiles: readonly Overlay[] = [],
): Comparison {
  const { network, alignment } = aligned;
  const { frequenciesHz } = network;
  const reference = referenceFor(plan, frequenciesHz);
  const measured = tracesOf(network);
  const overlays = overlayFiles.map((overlay) => alignOverlay(overlay, plan, frequenciesHz));
  const bands = reference.bands.map((band) =>
    compareBand(measured, reference.traces, overlays, band, plan.uncertainty),
  );
  const origin = readOrigin(network.comments);
  const inFileOrder = reorderPorts(
    network,
    ROLE_ORDER.map((port) => plan.ports.indexOf(port) + 1),
  );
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
      ...wiringWarnings(inFileOrder, plan.ports, reference.bands),
      ...dataWarnings(network, origin),
      ...aligned.warnings,
      ...[...bands, ...overlays].flatMap(({ warnings }) => warnings),
    ],
    traces: { measured, model: reference.traces, overlays: overlays.map(({ onGrid }) => onGrid) },
  };
}

function alignOverlay(
  { name, network: raw }: Overlay,
  plan: Plan,
  frequenciesHz: Float64Array,
): OverlayTraces & { summary: OverlaySummary; warnings: Warning[] } {
  const { network, alignment } = alignCompanion(raw, plan, name);
  const { ports } = alignment;
  const onGrid = tracesOf(interpolate(network, frequenciesHz));
  const warnings = wiringWarnings(markBlankTerms(raw), ports, wholeModel(plan)).map(({ code }) => ({
    code: `overlay-${code}`,
    message: `${name}: this overlay's ${code === 'phase-sign' ? 'phase has the opposite sign' : 'ports look swapped'}. "vna-compare convert --ports" reorders a file.`,
  }));
  if (onGrid.frequenciesHz.length < 2) {
    warnings.push({
      code: 'overlay-outside-sweep',
      message: `${name}: this overlay shares no span with the measurement, so it is not drawn.`,
    });
  }
  const summary = { name, simulated: readOrigin(raw.comments).simulated, ports };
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
