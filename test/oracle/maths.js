// Complex numbers and seeded draws. The oracle has its own, so that it shares no fault with the product.
export const complex = (re, im = 0) => ({ re, im });
export const ONE = complex(1);
export const ZERO = complex(0);
export const polar = (size, rad) => complex(size * Math.cos(rad), size * Math.sin(rad));
export const plus = (a, b) => complex(a.re + b.re, a.im + b.im);
export const minus = (a, b) => complex(a.re - b.re, a.im - b.im);
export const scaled = (a, factor) => complex(a.re * factor, a.im * factor);
export const times = (a, b) => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const over = (a, b) => scaled(times(a, complex(b.re, -b.im)), 1 / (b.re ** 2 + b.im ** 2));
export const magnitude = (a) => Math.sqrt(a.re * a.re + a.im * a.im);
export const angleRad = (a) => Math.atan2(a.im, a.re);
export const toDb = (size) => 20 * Math.log10(Math.max(size, 1e-9));
export const fromDb = (db) => 10 ** (db / 20);

/** A wave that has come by a path of its own. */
export const echoAt = ({ size, rad = 0, ns }, hz) => polar(size, rad - 2e-9 * Math.PI * hz * ns);

export function indices(count) {
  const all = [];
  for (let k = 0; k < count; k++) all.push(k);
  return all;
}

export const evenlySpaced = ([low, high], count) =>
  indices(count).map((k) => low + ((high - low) * k) / (count - 1));

export const matrixOf = (ports, termAt) =>
  indices(ports).map((row) => indices(ports).map((column) => termAt(row, column)));

/** Mulberry32. Each list of seeds gives a stream of its own. */
export function randomFrom(...seeds) {
  let state = 0;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  for (const seed of seeds) state = (next() * 2 ** 32) ^ seed;
  const between = (low, high) => low + (high - low) * next();
  /** Complex and Gaussian, with that RMS size. */
  const noise = (rms) => polar(rms * Math.sqrt(-Math.log(1 - next())), between(0, 2 * Math.PI));
  return {
    between,
    noise,
    normal: (deviation) => noise(deviation * Math.SQRT2).re,
    chance: (share) => next() < share,
    pick: (list) => list[Math.floor(next() * list.length)],
    echo: (size, longestNs) => ({ size, rad: between(0, 2 * Math.PI), ns: between(0, longestNs) }),
    shuffled: (list) =>
      list
        .map((item) => ({ item, rank: next() }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ item }) => item),
  };
}
