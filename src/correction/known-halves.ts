// Halves that are given as files, from a maker or an EM run.
import { distance } from '../network/complex.js';
import { median } from '../network/numeric.js';
import { sameGrid } from '../network/sweep.js';
import { traceOf } from '../network/trace.js';
import type { Warning } from '../network/warnings.js';
import type { Halves } from './fixture.js';
import { IF_AS_NAMED, type Standard } from './standards.js';
import { requireThru } from './thru.js';

export function knownHalves(files: readonly Standard[], asNamed?: boolean): Halves {
  const warnings = files.flatMap((file) => requireThru(file, 'a half of the fixture', asNamed));
  const turned = asNamed ? [] : files.slice(1).filter((file) => looksTurned(file, files[0]));
  return {
    method: 'files',
    description: 'known halves, taken as exact',
    halves: files.map(({ network }) => network),
    error: null,
    warnings: [...warnings, ...turned.map((file) => turnedWarning(file, files[0]))],
  };
}

/** Turned round, a half must be this much nearer to the first, and the turn must matter by this much. */
const TURNED = { nearerBy: 2, minReflection: 0.01 };

/** Many programs save the second half in the order of the cascade, with port 1 facing the part. */
function looksTurned({ network }: Standard, { network: first }: Standard): boolean {
  if (!sameGrid(network.frequenciesHz, first.frequenciesHz)) return false;
  const apart = (port: number, firstPort: number): number => {
    const other = traceOf(first, firstPort, firstPort);
    return median(traceOf(network, port, port).map((value, k) => distance(value, other[k])));
  };
  const asGiven = (apart(0, 0) + apart(1, 1)) / 2;
  const turned = (apart(0, 1) + apart(1, 0)) / 2;
  return asGiven > Math.max(TURNED.minReflection, TURNED.nearerBy * turned);
}

function turnedWarning(file: Standard, first: Standard): Warning {
  const message = `${file.name} looks turned round: its port 2 reflects as port 1 of ${first.name} does. Every half must have port 1 facing the analyzer, so exchange the ports of the one that has not. If both are right, ${IF_AS_NAMED}.`;
  return { code: 'half-turned', message };
}
