// A seeded lot of simulated parts with planted defects, for trying a plan and for benchmarks.
import path from 'node:path';
import { addNoise, impair } from '../../drivers/simulator/impairments.js';
import { placementOf } from '../correction/placement.js';
import { writeTouchstone } from '../formats/touchstone/write.js';
import { embed } from '../network/cascade.js';
import { complex, scale, type Complex } from '../network/complex.js';
import { linearSweepHz, offsetOf, type Network } from '../network/network.js';
import { originComments } from '../network/origin.js';
import { gaussian, seededRandom } from '../network/random.js';
import { crop, reorderPorts } from '../network/transform.js';
import { fromDb } from '../network/units.js';
import { suggestedSweep } from '../plan/model.js';
import { type Plan } from '../plan/plan.js';
import { refuseExisting, writeAtomically } from '../io/files.js';
import { jsonText } from '../io/json.js';
import { onFilePorts, perfectPart, typicalPart } from '../io/simulation.js';

const DEFECTS = [
  'shift',
  'weak-coupling',
  'isolation-spike',
  'swapped-ports',
  'half-sweep',
  'zeroed-terms',
  'cut-file',
] as const;
type Defect = (typeof DEFECTS)[number];
/** The others are faults of a four-port coupler. */
const ANY_PART: readonly Defect[] = ['shift', 'half-sweep', 'cut-file'];

export interface SimulatedLotOptions {
  readonly count: number;
  readonly seed: number;
  readonly defectPercent: number;
  readonly points?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface PlantedUnit {
  readonly file: string;
  readonly defect: Defect | null;
  readonly stretchPercent: number;
}

const LOT_NOISE_FLOOR_DB = -75;
/** A made-up clock, a minute a unit, which gives the lot its order and keeps the files repeatable. */
const FIRST_UNIT_MS = Date.UTC(2000, 0, 1);

/** Writes the units, and labels.json with what was planted in each. Nothing is overwritten. */
export function writeSimulatedLot(
  folder: string,
  plan: Plan,
  options: SimulatedLotOptions,
): PlantedUnit[] {
  const { count, seed, defectPercent } = options;
  const sweep = { ...suggestedSweep(plan), ...plan.sweep };
  const frequenciesHz = linearSweepHz(sweep.startHz, sweep.stopHz, options.points ?? sweep.points);
  const device = perfectPart(plan);
  const defects = DEFECTS.filter(
    (defect) => (plan.part === 'coupler' && plan.ports.length === 4) || ANY_PART.includes(defect),
  );
  const labelsFile = path.join(folder, 'labels.json');
  refuseExisting(labelsFile);
  const random = seededRandom(seed);
  let planted = 0;
  const labels = Array.from({ length: count }, (_, index): PlantedUnit => {
    const defect = 100 * random() < defectPercent ? defects[planted++ % defects.length] : null;
    const driftPercent = 0.6 * (index / count);
    const stretchPercent =
      defect === 'shift' ? (random() < 0.5 ? -8 : 8) : driftPercent + 0.35 * gaussian(random);
    const lossDb = 0.08 + 0.006 * gaussian(random);
    const clean = impair(device, {
      stretchPercent,
      lossDb,
      feedDelaySeconds: typicalPart({}, plan).feedDelaySeconds,
    })(frequenciesHz);
    const measuredAt = new Date(FIRST_UNIT_MS + index * 60_000).toISOString();
    const comments = [
      ...originComments({
        simulated: true,
        instrument: null,
        correction: 'unknown',
        calibration: null,
        measuredAt,
      }),
      `Seed ${seed}, planted defect: ${defect ?? 'none'}`,
    ];
    const part = withDefect(addNoise(clean, LOT_NOISE_FLOOR_DB, random), defect, plan);
    const wired = onFilePorts(() => part, plan)(part.frequenciesHz);
    const measured = plan.fixture ? embed(wired, placementOf(plan.fixture, wired).halves) : wired;
    const text = writeTouchstone({ ...measured, comments });
    const file = `unit-${String(index + 1).padStart(String(count).length, '0')}.s${wired.ports}p`;
    writeAtomically(
      path.join(folder, file),
      defect === 'cut-file' ? text.slice(0, 0.6 * text.length) : text,
      { replace: false },
    );
    options.onProgress?.(index + 1, count);
    return { file, defect, stretchPercent };
  });
  writeAtomically(labelsFile, jsonText({ simulated: true, seed, units: labels, warnings: [] }), {
    replace: false,
  });
  return labels;
}

function withDefect(network: Network, defect: Defect | null, { bands }: Plan): Network {
  const { frequenciesHz } = network;
  const designHz = bands.at(0)?.designHz ?? frequenciesHz[frequenciesHz.length >> 1];
  switch (defect) {
    case 'weak-coupling':
      return changePaths(network, 2, (value) => scale(value, fromDb(-2.5)));
    case 'isolation-spike': {
      const at = frequenciesHz.findIndex((hz) => hz >= designHz);
      const leaking = changePaths(network, 3, (value, point) =>
        point === at ? complex(fromDb(-12)) : value,
      );
      // What leaks is missing from the through path, or the part would have gain.
      return changePaths(leaking, 1, (value, point) => (point === at ? scale(value, 0.7) : value));
    }
    case 'swapped-ports':
      return reorderPorts(network, [1, 3, 2, 4]);
    case 'half-sweep':
      return crop(network, 0, (designHz + (bands.at(-1)?.designHz ?? designHz)) / 2);
    case 'zeroed-terms':
      return changePaths(network, 3, () => complex(0));
    default:
      return network;
  }
}

/** Changes the four terms that are alike by symmetry: 1 is the through path, 2 the coupled and 3 the isolated. */
function changePaths(
  network: Network,
  kind: number,
  change: (value: Complex, point: number) => Complex,
): Network {
  const s = network.s.slice();
  for (let point = 0; point < network.frequenciesHz.length; point++) {
    for (let row = 0; row < 4; row++) {
      const at = offsetOf(4, point, row, row ^ kind);
      ({ re: s[at], im: s[at + 1] } = change(complex(s[at], s[at + 1]), point));
    }
  }
  return { ...network, s };
}
