/** The first point and the last. */
export type IndexSpan = readonly [number, number];

/** A peak of a level, and the points about it that lie less than some drop under it. None of them is higher. */
export interface Hump {
  readonly peak: number;
  readonly span: IndexSpan;
}

/** Those whose peaks reach `floorDb`, from the lowest frequency up. */
export function humpsOf(db: ArrayLike<number>, dropDb: number, floorDb = -Infinity): Hump[] {
  const humps: Hump[] = [];
  for (let peak = 0; peak < db.length; peak++) {
    const top = db[peak];
    if (!(top >= floorDb) || (peak > 0 && db[peak - 1] >= top)) continue;
    if (peak + 1 < db.length && db[peak + 1] > top) continue;
    // Of equal peaks the first counts, so that a flat trace is walked once.
    let below = peak - 1;
    while (below >= 0 && db[below] > top - dropDb && db[below] < top) below--;
    if (below >= 0 && db[below] >= top) continue;
    let above = peak + 1;
    while (above < db.length && db[above] > top - dropDb && db[above] <= top) above++;
    if (above < db.length && db[above] > top) continue;
    humps.push({ peak, span: [below + 1, above - 1] });
  }
  return humps;
}

/** Minus infinity where there is no value. */
export function highestOf(values: ArrayLike<number>): number {
  let highest = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > highest) highest = values[i];
  return highest;
}
