import { AMPLIFIER } from './amplifier.js';
import { ANTENNA } from './antenna.js';
import { ANY } from './any.js';
import { COUPLER } from './coupler.js';
import { DIVIDER } from './divider.js';
import { FILTER } from './filter.js';
import type { Family, Kind } from './kind.js';

/** A new kind of part is a new file, and a line here. */
export const FAMILIES: readonly Family[] = [COUPLER, DIVIDER, FILTER, ANTENNA, AMPLIFIER, ANY];

export function familyOf(part: string): Family {
  return FAMILIES.find(({ name }) => name === part) ?? COUPLER;
}

const known = new Map<string, Kind>();

export function kindOf({
  part,
  ports,
}: {
  readonly part: string;
  readonly ports: readonly number[];
}): Kind {
  const key = `${part} ${ports.length}`;
  const kind = known.get(key) ?? familyOf(part).kindWith(ports.length);
  known.set(key, kind);
  return kind;
}

/** Every kind at its usual size, for what must know all their keys. */
export const USUAL_KINDS = FAMILIES.map(({ portCounts, kindWith }) =>
  kindWith(portCounts?.[0] ?? 2),
);
