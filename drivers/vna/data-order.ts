// Manuals and drivers disagree on the order of the terms in one long reply, so the order is proved each time.

/** One way to read a reply: the real and imaginary parts of each term that is wanted. */
export type Arrangement = readonly Float64Array[];

/** The terms of these ports, by rows: S11, S12, ..., S21, ... */
export function namesByRow(ports: readonly number[]): string[] {
  return ports.flatMap((row) => ports.map((column) => `S${row}${column}`));
}

export function transposed(name: string): string {
  return `S${name[2]}${name[1]}`;
}

/** Relative, so that it tells small terms apart too. NaN counts as infinite. */
function difference(a: Float64Array, b: Float64Array): number {
  let worst = a.length === b.length ? 0 : Infinity;
  for (let i = 0; i < a.length; i += 2) {
    const apart = Math.abs(a[i] - b[i]) + Math.abs(a[i + 1] - b[i + 1]);
    worst = Math.max(worst, apart / (Math.abs(b[i]) + Math.abs(b[i + 1]) + 1e-6));
  }
  return Number.isNaN(worst) ? Infinity : worst;
}

/** A single trace may come with six digits, or through 32-bit numbers. */
const SAME_DATA = 2e-5;

/**
 * The arrangement that agrees with the terms as the analyzer gives them one at a time, by name; null if
 * none does. It reads the term on which two arrangements differ most, until one is left.
 */
export async function provenArrangement(
  candidates: readonly Arrangement[],
  readTerm: (index: number) => Promise<Float64Array>,
): Promise<Arrangement | null> {
  const [first, ...others] = candidates;
  const doubts = first.map((values, k) =>
    Math.max(0, ...others.map((other) => difference(other[k], values))),
  );
  const index = doubts.indexOf(Math.max(...doubts));
  const witness = await readTerm(index);
  const left = candidates.filter((terms) => difference(terms[index], witness) <= SAME_DATA);
  if (left.length <= 1 || left.length === candidates.length) return left.at(0) ?? null;
  return provenArrangement(left, readTerm);
}

/** Each term by its name, where the long reply cannot be used. */
export async function termByTerm(
  count: number,
  readTerm: (index: number) => Promise<Float64Array>,
): Promise<Arrangement> {
  const terms = [];
  for (let index = 0; index < count; index++) terms.push(await readTerm(index));
  return terms;
}
