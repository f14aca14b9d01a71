// Levels and angles to real and imaginary parts. Math.exp, Math.cos and Math.sin would take a fifth of
// a lot's time, so each is a table of whole dB or degrees, and a Taylor series for the half that is left.
import { DEGREES_PER_RADIAN, fromDb, NEPERS_PER_DB } from '../network/units.js';

const DB_REACH = 256;
const SIZES = Float64Array.from(
  { length: 2 * DB_REACH + 1 },
  (_, k) => 10 ** ((k - DB_REACH) / 20),
);
const DEGREE_REACH = 361;
const [COSINES, SINES] = [Math.cos, Math.sin].map((part) =>
  Float64Array.from({ length: 2 * DEGREE_REACH + 1 }, (_, k) =>
    part((k - DEGREE_REACH) / DEGREES_PER_RADIAN),
  ),
);
const RADIANS_PER_DEGREE = Math.PI / 180;

/** In place, and good to the last bit or two. */
export function polarToRectangular(pairs: Float64Array, isDb: boolean): void {
  for (let i = 0; i < pairs.length; i += 2) {
    let size = pairs[i];
    if (isDb && size > -DB_REACH && size < DB_REACH) {
      const whole = (size + DB_REACH + 0.5) | 0;
      const x = (size - (whole - DB_REACH)) * NEPERS_PER_DB;
      const xx = x * x;
      const even = 1 + xx * (1 / 2 + xx * (1 / 24 + xx * (1 / 720 + xx * (1 / 40320))));
      size = SIZES[whole] * (even + x * (1 + xx * (1 / 6 + xx * (1 / 120 + xx * (1 / 5040)))));
    } else if (isDb) size = fromDb(size);
    const degrees = pairs[i + 1];
    if (degrees > -DEGREE_REACH && degrees < DEGREE_REACH) {
      const whole = (degrees + DEGREE_REACH + 0.5) | 0;
      const x = (degrees - (whole - DEGREE_REACH)) * RADIANS_PER_DEGREE;
      const xx = x * x;
      const cos = size * (1 - xx * (1 / 2 - xx * (1 / 24 - xx * (1 / 720))));
      const sin = size * x * (1 - xx * (1 / 6 - xx * (1 / 120)));
      pairs[i] = COSINES[whole] * cos - SINES[whole] * sin;
      pairs[i + 1] = SINES[whole] * cos + COSINES[whole] * sin;
    } else {
      pairs[i] = size * Math.cos(degrees / DEGREES_PER_RADIAN);
      pairs[i + 1] = size * Math.sin(degrees / DEGREES_PER_RADIAN);
    }
  }
}
