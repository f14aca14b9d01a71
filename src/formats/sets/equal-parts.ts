// Two files of one device that hold the same numbers. No two measurements do.
import { provenanceOf } from '../../network/provenance.js';
import type { Warning } from '../../network/warnings.js';
import { baseName } from '../reading.js';
import type { PairFile } from './readings.js';

function measuredValues({ network: { s, terms } }: PairFile): Float64Array {
  return s.filter((_, i) => terms[(i >> 1) % terms.length] !== 'unmeasured');
}

function measuredPorts({ ports, network: { terms } }: PairFile): number[] {
  const isUsed = (port: number): boolean =>
    terms.some(
      (state, term) =>
        state !== 'unmeasured' &&
        [Math.floor(term / ports.length), term % ports.length].includes(port),
    );
  return ports.filter((_, port) => isUsed(port));
}

export function equalPartWarnings(pairs: readonly PairFile[]): Warning[] {
  const values = pairs.map(measuredValues);
  return pairs.flatMap((pair, k): Warning[] => {
    const twin = pairs.find(
      (_, j) =>
        j < k &&
        values[j].length === values[k].length &&
        values[j].every((value, i) => value === values[k][i]),
    );
    if (!twin) return [];
    const [own, other] = [measuredPorts(pair), measuredPorts(twin)];
    const shared = own.filter((port) => other.includes(port)).length;
    // A copy may stand in for its mirror image on purpose, and a simulation may be exactly symmetric.
    const isMirror =
      shared === 0 || shared === own.length || provenanceOf(pair.network).origin.simulated;
    const message = `${baseName(twin.name)} and ${baseName(pair.name)} hold the same data. If both were to be measured, one is a copy, or a cable was not moved.`;
    return [{ code: isMirror ? 'files-equal' : 'connection-unchanged', message }];
  });
}
