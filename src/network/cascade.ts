// A two-port in front of each port of a network. Port 1 of such a half faces the analyzer.
import { complex, divide, multiply, ONE, subtract, type Complex } from './complex.js';
import type { Network } from './network.js';

/**
 * Attaches the two-port at `half[at]` to one port of the matrix at `s[base]`, in place. The echo
 * between the two adds Sik·H22·Skj/(1 − H22·Skk) to each Sij; the waves of that port then pass
 * through the half. Fits come here a million times, so the parts stay plain numbers.
 */
export function attachAt(
  s: Float64Array,
  base: number,
  ports: number,
  port: number,
  half: Float64Array,
  at: number,
): void {
  const row = base + port * ports * 2;
  const own = row + port * 2;
  const innerRe = half[at + 6];
  const innerIm = half[at + 7];
  const loopRe = 1 - (innerRe * s[own] - innerIm * s[own + 1]);
  const loopIm = -(innerRe * s[own + 1] + innerIm * s[own]);
  const norm = loopRe * loopRe + loopIm * loopIm;
  const gainRe = loopRe / norm;
  const gainIm = -loopIm / norm;
  for (let i = 0; i < ports; i++) {
    if (i === port) continue;
    const other = base + i * ports * 2;
    const from = other + port * 2;
    multiplyAt(s, from, gainRe, gainIm);
    const echoRe = s[from] * innerRe - s[from + 1] * innerIm;
    const echoIm = s[from] * innerIm + s[from + 1] * innerRe;
    for (let j = 0; j < ports * 2; j += 2) {
      if (j === port * 2) continue;
      s[other + j] += echoRe * s[row + j] - echoIm * s[row + j + 1];
      s[other + j + 1] += echoRe * s[row + j + 1] + echoIm * s[row + j];
    }
    multiplyAt(s, from, half[at + 4], half[at + 5]);
  }
  const outRe = gainRe * half[at + 2] - gainIm * half[at + 3];
  const outIm = gainRe * half[at + 3] + gainIm * half[at + 2];
  for (let j = 0; j < ports * 2; j += 2) multiplyAt(s, row + j, outRe, outIm);
  multiplyAt(s, own, half[at + 4], half[at + 5]);
  s[own] += half[at];
  s[own + 1] += half[at + 1];
}

function multiplyAt(s: Float64Array, at: number, re: number, im: number): void {
  const product = s[at] * re - s[at + 1] * im;
  s[at + 1] = s[at] * im + s[at + 1] * re;
  s[at] = product;
}

/** The halves have the network's frequencies. Null leaves a port bare. */
export function embed(network: Network, halves: readonly (Network | null)[]): Network {
  const { ports, frequenciesHz, terms } = network;
  const s = network.s.slice();
  halves.forEach((half, port) => {
    for (let point = 0; half && point < frequenciesHz.length; point++) {
      attachAt(s, point * terms.length * 2, ports, port, half.s, point * 8);
    }
  });
  // A term with no phase is not given one.
  terms.forEach((state, term) => {
    for (let i = term * 2; state === 'magnitude' && i < s.length; i += terms.length * 2) {
      s.set([Math.hypot(s[i], s[i + 1]), 0], i);
    }
  });
  return { ...network, s };
}

/** The two-port that, put in front of this one, leaves a plain connection. */
export function inverseOf(half: Network): Network {
  const s = new Float64Array(half.s);
  for (let at = 0; at < s.length; at += 8) {
    const term = (k: number): Complex => complex(s[at + 2 * k], s[at + 2 * k + 1]);
    const { re, im } = divide(
      ONE,
      subtract(multiply(term(0), term(3)), multiply(term(1), term(2))),
    );
    s.set(half.s.subarray(at + 4, at + 6), at + 2);
    s.set(half.s.subarray(at + 2, at + 4), at + 4);
    multiplyAt(s, at, re, im);
    multiplyAt(s, at + 2, -re, -im);
    multiplyAt(s, at + 4, -re, -im);
    multiplyAt(s, at + 6, re, im);
  }
  return { ...half, s };
}

export function deembed(network: Network, halves: readonly (Network | null)[]): Network {
  return embed(
    network,
    halves.map((half) => half && inverseOf(half)),
  );
}
