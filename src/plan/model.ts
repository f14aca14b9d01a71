// A plan's model, whether it is a formula or a file, or there is none.
import type { Formula } from '../model/formula.js';
import { formulaOf, idealDevice, type IdealModel } from '../model/ideal.js';
import { interpolate } from '../network/interpolate.js';
import { buildNetwork, type Device, type Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import { spanOf, type RangeHz } from '../network/sweep.js';
import { reorderPorts } from '../network/transform.js';
import { formatFrequency } from '../network/units.js';
import { judgedRanges, roleOrder, type Plan } from './plan.js';

export interface ModelInWords {
  readonly model: string;
  /** A formula, or a file and whether that file is simulated. */
  readonly modelKind: 'ideal' | 'simulated' | 'measured' | 'none';
}

export function hasModel({ model }: Pick<Plan, 'model'>): boolean {
  return model.type !== 'none';
}

/** The network of a file model, on its own sweep. */
export function modelFile({ model }: Pick<Plan, 'model'>): Network | null {
  return model.type === 'file' ? model.network : null;
}

function idealOf({ model }: Pick<Plan, 'model'>): [Formula<object, IdealModel>, IdealModel] | null {
  const formula = formulaOf(model);
  return formula ? [formula, model as IdealModel] : null;
}

/** The perfect part, in role order. A file answers only within its own span, and no model at no frequency. */
export function planDevice(plan: Pick<Plan, 'model' | 'ports'>): Device {
  const [file, ideal] = [modelFile(plan), idealOf(plan)];
  const whole = ideal
    ? idealDevice(ideal[1])
    : file && ((hz: Float64Array) => interpolate(file, hz));
  // A three-port coupler is the four-port with its last port loaded.
  if (whole) return (frequenciesHz) => reorderPorts(whole(frequenciesHz), roleOrder(plan));
  return () =>
    buildNetwork(
      new Float64Array(),
      plan.ports.map(() => plan.model.z0Ohms),
      () => [],
    );
}

/** The indicators that say nothing about this model, each with the reason. */
export function tooFlatOf(plan: Plan): Readonly<Record<string, string>> {
  return idealOf(plan)?.[0].tooFlat ?? {};
}

export function describeModel(plan: Plan): ModelInWords {
  const { model } = plan;
  if (model.type === 'file') {
    const { simulated } = provenanceOf(model.network).origin;
    return {
      model: `file ${model.path} (SHA-256 ${model.sha256})`,
      modelKind: simulated ? 'simulated' : 'measured',
    };
  }
  const found = idealOf(plan);
  if (!found) return { model: 'none', modelKind: 'none' };
  const [formula, ideal] = found;
  const parts = [
    ...formula.bandsHz(ideal).map((hz) => formatFrequency(hz)),
    ...formula.words(ideal),
  ];
  return {
    model: `ideal ${model.type}: ${parts.join(', ')}, ${model.z0Ohms} Ω`,
    modelKind: 'ideal',
  };
}

/** The span that shows the model whole; null with no model. */
export function modelSpanHz(plan: Plan): RangeHz | null {
  const [file, ideal] = [modelFile(plan), idealOf(plan)];
  return ideal ? ideal[0].sweepHz(ideal[1]) : file && spanOf(file.frequenciesHz);
}

/** For a plan that names no frequency at all. */
const ANY_SPAN_HZ = [100e6, 3e9];
/** With no model, a band is taken to lie within this share of its frequency. */
const BAND_REACH = 0.5;

/** A sweep that shows every band with both of its skirts, and all that is judged. */
export function suggestedSweep(plan: Plan): { startHz: number; stopHz: number; points: number } {
  const own =
    modelSpanHz(plan) ??
    plan.bands.flatMap(({ designHz }) =>
      [1 - BAND_REACH, 1 + BAND_REACH].map((share) => share * designHz),
    );
  const named = [...own, ...(modelFile(plan) ? [] : judgedRanges(plan).flat())];
  const ends = named.length > 0 ? named : ANY_SPAN_HZ;
  const [startHz, stopHz] = [Math.min(...ends), Math.max(...ends)];
  return startHz < stopHz
    ? { startHz, stopHz, points: 801 }
    : { startHz: 0.9 * startHz, stopHz: 1.1 * stopHz, points: 801 };
}
