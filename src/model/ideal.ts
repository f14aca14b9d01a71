import { buildNetwork, type Device } from '../network/network.js';
import { BRANCH_LINE } from './branch-line.js';
import { COUPLED_LINE } from './coupled-line.js';
import { DUAL_BAND } from './dual-band.js';
import type { Formula } from './formula.js';
import { RAT_RACE } from './rat-race.js';
import { WILKINSON } from './wilkinson.js';

/** A new model is a new file, and a line here. */
const LIST = [DUAL_BAND, COUPLED_LINE, BRANCH_LINE, RAT_RACE, WILKINSON] as const;

export type IdealModel = ReturnType<(typeof LIST)[number]['resolve']>;

export const FORMULAS: readonly Formula<object, IdealModel>[] = LIST;

export function formulaOf({
  type,
}: {
  readonly type: string;
}): Formula<object, IdealModel> | undefined {
  return FORMULAS.find((formula) => formula.type === type);
}

/** The lossless circuit, with its ports in role order. */
export function idealDevice(model: IdealModel): Device {
  const formula = formulaOf(model) as Formula<object, IdealModel>;
  const referenceOhms = formula.matrixAt(model, formula.bandsHz(model)[0]).map(() => model.z0Ohms);
  return (frequenciesHz) => ({
    ...buildNetwork(frequenciesHz, referenceOhms, (hz) => formula.matrixAt(model, hz)),
    comments: [`SIMULATED: the ideal ${model.type} circuit, not a measurement`],
  });
}
