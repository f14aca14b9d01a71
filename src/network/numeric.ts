// Small pieces of statistics on plain numbers.

export function median(values: ArrayLike<number>): number {
  const { length } = values;
  const own = new Array<number>(length);
  for (let i = 0; i < length; i++) own[i] = values[i];
  if (length === 0 || own.some(Number.isNaN)) return middleOf(Float64Array.from(own).sort());
  select(own, length >> 1, length - 1);
  if (length % 2 === 0) select(own, (length >> 1) - 1, (length >> 1) - 1);
  return middleOf(own);
}

function middleOf(sorted: ArrayLike<number>): number {
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Hoare's selection: puts one value where sorting would, among those up to `last`. */
function select(values: number[], place: number, last: number): void {
  for (let low = 0, high = last; low < high;) {
    const pivot = values[place];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const kept = values[i];
      values[i++] = values[j];
      values[j--] = kept;
    }
    if (j < place) low = i;
    if (place < i) high = j;
  }
}

/** The median of |x| is 0.6745 σ for normal x. */
export const SIGMA_PER_MEDIAN = 1.4826;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** A 95 % interval reaches this many standard deviations each way. */
export const COVERAGE_FACTOR = 1.96;

/** The value that this share of the values lie below. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}
