import { inPieces, kernels } from '../network/kernels.js';
import { DEGREES_PER_RADIAN, fromDb } from '../network/units.js';

/** Levels and angles to real and imaginary parts, in place. */
export function polarToRectangular(pairs: Float64Array, isDb: boolean): void {
  inPieces(pairs, 2, (start, end, piece, first) => {
    // The kernel leaves the rare pair that its tables do not reach.
    for (let at = start; (at = kernels.toRectangular(at, end, isDb)) < end; at += 16) {
      const i = (at - start) / 8;
      const [size, radians] = [
        isDb ? fromDb(piece[i]) : piece[i],
        piece[i + 1] / DEGREES_PER_RADIAN,
      ];
      piece[i] = size * Math.cos(radians);
      piece[i + 1] = size * Math.sin(radians);
    }
    pairs.set(piece, first);
  });
}
