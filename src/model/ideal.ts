import { buildNetwork, type Device } from '../network/network.js';
import { lowerBandAngleRad, type DualBandImpedances, type ModeImpedances } from './design.js';
import { columnFromSusceptances, matrixFromColumn, type Column } from './symmetric.js';

export interface DualBandModel extends DualBandImpedances {
  readonly type: 'dual-band';
  readonly f1Hz: number;
  readonly f2Hz: number;
  readonly z0Ohms: number;
}

export interface CoupledLineModel {
  readonly type: 'coupled-line';
  readonly f0Hz: number;
  readonly main: ModeImpedances;
  readonly z0Ohms: number;
}

export interface BranchLineModel {
  readonly type: 'branch-line';
  readonly f0Hz: number;
  readonly z0Ohms: number;
}

export type IdealModel = DualBandModel | CoupledLineModel | BranchLineModel;

/** The lossless circuit, with its ports in the order input, through, coupled, isolated. */
export function idealDevice(model: IdealModel): Device {
  const referenceOhms = new Array<number>(4).fill(model.z0Ohms);
  return (frequenciesHz) => ({
    ...buildNetwork(frequenciesHz, referenceOhms, (hz) => matrixFromColumn(columnAt(model, hz))),
    comments: [`SIMULATED: the ideal ${model.type} circuit, not a measurement`],
  });
}

function columnAt(model: IdealModel, hz: number): Column {
  if (model.type === 'dual-band') {
    const angleRad = (lowerBandAngleRad(model.f1Hz, model.f2Hz) * hz) / model.f1Hz;
    return coupledPair(angleRad, model.z0Ohms, model.main, model.stub);
  }
  const angleRad = ((Math.PI / 2) * hz) / model.f0Hz;
  return model.type === 'branch-line'
    ? branchLine(angleRad)
    : coupledPair(angleRad, model.z0Ohms, model.main);
}

/** A quarter circuit is half of the main line, in parallel with the open stub if there is one. */
function coupledPair(
  angleRad: number,
  z0Ohms: number,
  main: ModeImpedances,
  stub?: ModeImpedances,
): Column {
  const half = Math.tan(angleRad / 2);
  const evenStub = stub ? Math.tan(angleRad) / stub.evenOhms : 0;
  const oddStub = stub ? Math.tan(angleRad) / stub.oddOhms : 0;
  return columnFromSusceptances({
    evenOpen: z0Ohms * (evenStub + half / main.evenOhms),
    evenShort: z0Ohms * (evenStub - 1 / (half * main.evenOhms)),
    oddOpen: z0Ohms * (oddStub + half / main.oddOhms),
    oddShort: z0Ohms * (oddStub - 1 / (half * main.oddOhms)),
  });
}

/** A quarter circuit is half of a Z0 branch in parallel with half of a Z0/√2 arm. */
function branchLine(angleRad: number): Column {
  const open = Math.tan(angleRad / 2);
  const short = -1 / open;
  const [input, through, near, far] = columnFromSusceptances({
    evenOpen: open + Math.SQRT2 * open,
    evenShort: open + Math.SQRT2 * short,
    oddOpen: short + Math.SQRT2 * open,
    oddShort: short + Math.SQRT2 * short,
  });
  // A branch-line couples forwards: the port beside the input is the isolated one.
  return [input, through, far, near];
}
