/** The first point and the last, both included. */
export type Span = readonly [first: number, last: number];

/** Grows a span from `seed` for as long as its neighbours pass the test. */
export function growSpan(seed: Span, points: number, test: (point: number) => boolean): Span {
  let [first, last] = seed;
  while (first > 0 && test(first - 1)) first--;
  while (last < points - 1 && test(last + 1)) last++;
  return [first, last];
}
