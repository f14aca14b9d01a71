// Which files are the pairs or the traces of one unit.
import path from 'node:path';
import { deviceInName } from '../formats/sets/names.js';
import type { ReadOptions } from '../formats/reading.js';
import { loadNetwork } from '../io/networks.js';
import { groupBy } from '../network/groups.js';
import type { LimitRule } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import { hasModel } from '../plan/model.js';
import type { Plan } from '../plan/plan.js';
import { fewestPorts } from '../plan/ports.js';

/** A unit's data. */
export interface UnitSource {
  /** Of a set, the first. */
  readonly file: string;
  readonly set?: { readonly name: string; readonly files: readonly string[] };
}

/** Unless the plan shows that the part has more than two ports, `SN-12.s2p` is a whole unit. */
function needsThirdPort(plan: Plan): boolean {
  const isJudged = ({ key, metric }: LimitRule): boolean =>
    metric.trace.terms.flat().some((port) => port > 1) &&
    plan.specs.some(({ limits }) => key in limits);
  return (
    fewestPorts(plan) > 2 &&
    (hasModel(plan) || plan.bands.length > 0 || kindOf(plan).limits.some(isJudged))
  );
}

export function setNameOf(file: string, plan: Plan): string | null {
  return deviceInName(file, needsThirdPort(plan));
}

/** `lot_S12.csv` may as well be the unit whose serial number is S12. */
function isWholeTable(file: string, read: ReadOptions): boolean {
  if (/\.s2p$/i.test(file)) return false;
  try {
    const { ports, terms } = loadNetwork(file, read).network;
    return ports > 2 && !terms.includes('unmeasured');
  } catch {
    return false; // It is read again with its set, which then reports it.
  }
}

export function groupSets(
  files: readonly string[],
  plan: Plan,
  read: ReadOptions = {},
): UnitSource[] {
  const asSet = (name: string, own: readonly string[]): UnitSource => ({
    file: own[0],
    set: { name: name || path.basename(path.resolve(path.dirname(own[0]))), files: own },
  });
  // A --pair for each file says that they are the parts of one device.
  if (read.pairs) return [asSet(setNameOf(files[0], plan) ?? path.parse(files[0]).name, files)];
  const named = files.map((file) => {
    const marked = setNameOf(file, plan);
    return { file, name: marked === null || isWholeTable(file, read) ? null : marked };
  });
  return groupBy(named, ({ file, name }) =>
    name === null ? file : `${path.resolve(path.dirname(file))}\0${name.toLowerCase()}`,
  ).map((group) => {
    const [{ file, name }] = group;
    return name === null || group.length === 1
      ? { file }
      : asSet(
          name,
          group.map((own) => own.file),
        );
  });
}
