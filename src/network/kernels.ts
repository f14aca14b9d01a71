// Loads the loops of kernels/, and lends them memory. Data goes through it in pieces that fit the cache.
import { BINARY } from './kernels-binary.js';
import type { Network } from './network.js';

type MatrixKernel = (s: number, points: number, ports: number, results: number) => void;

interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly firstFreeByte: () => number;
  readonly boundGains: MatrixKernel;
  readonly squareAsymmetries: MatrixKernel;
  readonly toRectangular: (at: number, end: number, isDb: boolean) => number;
  readonly powersToDb: (at: number, end: number, floorDb: number) => void;
  readonly areSmaller: (at: number, end: number, limit: number) => number;
  readonly hashOn: (hash: bigint, at: number, end: number) => bigint;
  readonly expectLayout: (decimals: number, letter: number, exponentDigits: number) => void;
  readonly readLines: (
    text: number,
    end: number,
    powers: number,
    numbers: number,
    lineEnds: number,
    result: number,
  ) => void;
}

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(BINARY)))
  .exports as unknown as Kernels;

// It never grows again, as that would detach the arrays.
kernels.memory.grow(160);
let free = kernels.firstFreeByte();

/** An array in the kernels' memory, for good. Its `byteOffset` is its pointer. */
export function reserve<T extends { readonly byteLength: number }>(
  Type: new (buffer: ArrayBuffer, byteOffset: number, length: number) => T,
  length: number,
): T {
  const array = new Type(kernels.memory.buffer, free, length);
  free += 16 * Math.ceil(array.byteLength / 16);
  return array;
}

export function isReserved({ buffer }: ArrayBufferView): boolean {
  return buffer === kernels.memory.buffer;
}

/** It holds one matrix of the most ports that a file may have. */
const PIECE = reserve(Float64Array, 2 * 64 * 64);
const RESULTS = reserve(Float64Array, PIECE.length / 2);

/** Shows the values to a kernel, in pieces of whole groups. `piece` lies in the kernels' memory, and may be a copy. */
export function inPieces(
  values: Float64Array,
  groupSize: number,
  visit: (at: number, end: number, piece: Float64Array, first: number) => void,
): void {
  const size = PIECE.length - (PIECE.length % groupSize);
  for (let first = 0; first < values.length; first += size) {
    const own = values.subarray(first, first + size);
    const piece = isReserved(own) ? own : PIECE.subarray(0, own.length);
    if (piece !== own) piece.set(own);
    visit(piece.byteOffset, piece.byteOffset + piece.byteLength, piece, first);
  }
}

/** What a kernel gives for each point. It is infinite for a matrix that is too large for it. */
export function perPoint(kernel: MatrixKernel, { ports, s, frequenciesHz }: Network): Float64Array {
  const [results, width] = [new Float64Array(frequenciesHz.length), 2 * ports * ports];
  if (width > PIECE.length) return results.fill(Infinity);
  inPieces(s, width, (at, _, { length }, first) => {
    kernel(at, length / width, ports, RESULTS.byteOffset);
    results.set(RESULTS.subarray(0, length / width), first / width);
  });
  return results;
}
