// The loops that touch every number of every file, in AssemblyScript. In JavaScript they took half of
// a lot's time. src/network/kernels.ts loads them, and holds the memory that their pointers point into.
export { expectLayout } from './even-numbers';
export { readLines } from './lines';
export { areSmaller, hashOn, powersToDb } from './lists';
export { boundGains, squareAsymmetries } from './matrices';
export { toRectangular } from './polar';

/** Memory from here on belongs to the caller. */
export function firstFreeByte(): usize {
  return (__heap_base + 15) & ~15;
}
