import { AMPLIFIER } from './amplifier.js';
import { ANTENNA } from './antenna.js';
import { ANY } from './any.js';
import { CIRCULATOR } from './circulator.js';
import { COUPLER } from './coupler.js';
import { DIVIDER } from './divider.js';
import { FILTER } from './filter.js';
import type { Family, Kind } from './kind.js';
import type { KindVariant } from './variant.js';

/** A new kind of part is a new file, and a line here. */
export const FAMILIES: readonly Family[] = [
  COUPLER,
  DIVIDER,
  FILTER,
  ANTENNA,
  AMPLIFIER,
  CIRCULATOR,
  ANY,
];

export function familyOf(part: string): Family {
  return FAMILIES.find(({ name }) => name === part) ?? COUPLER;
}

const known = new Map<string, Kind>();

export function kindOf({
  part,
  ports,
  shape,
  differential,
}: KindVariant & {
  readonly part: string;
  readonly ports: readonly number[];
}): Kind {
  const key = `${part} ${ports.length} ${shape} ${differential?.join()}`;
  const kind = known.get(key) ?? familyOf(part).kindWith(ports.length, { shape, differential });
  known.set(key, kind);
  return kind;
}

/** Every kind at its usual size and in each of its shapes, for what must know all their keys. */
export const USUAL_KINDS = FAMILIES.flatMap(({ portCounts, kindWith, shapes = [null] }) =>
  shapes.map((shape) => kindWith(portCounts?.[0] ?? 2, { shape })),
);
