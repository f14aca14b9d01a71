// The dual-band coupler with lossy lines, a speed for each mode, and junctions of finite size.
import { ONE, type Complex } from '../network/complex.js';
import type { ModePair } from './microstrip.js';
import { columnFromModes, type FirstColumn } from './symmetric.js';

export interface TransmissionLine {
  /** Times the system impedance. */
  readonly admittance: number;
  readonly radians: number;
  readonly nepers: number;
}

/** What one port sees in one mode, at one frequency. Lumped values are normalised. */
export interface Quarter {
  /** From the junction to the mirror plane. */
  readonly halfMain: TransmissionLine;
  /** The piece of the main line that lies between the junction and the stub. */
  readonly pad: TransmissionLine;
  readonly stub: TransmissionLine;
  readonly shuntSusceptance: number;
  /** A transformer between the feed and the lines multiplies their admittance by this. */
  readonly admittanceRatio: number;
  /** In the feed. */
  readonly seriesReactance: number;
}

export function circuitColumn({ even, odd }: ModePair<Quarter>): FirstColumn {
  const evenShunt = shuntOf(even);
  const oddShunt = shuntOf(odd);
  const evenTanh = tanh(even.halfMain);
  const oddTanh = tanh(odd.halfMain);
  return columnFromModes({
    evenOpen: reflection(even, evenShunt, ONE, evenTanh),
    evenShort: reflection(even, evenShunt, evenTanh, ONE),
    oddOpen: reflection(odd, oddShunt, ONE, oddTanh),
    oddShort: reflection(odd, oddShunt, oddTanh, ONE),
  });
}

function tanh({ nepers, radians }: TransmissionLine): Complex {
  const a = Math.tanh(nepers);
  const b = Math.tan(radians);
  return ratio(a, b, 1, a * b);
}

/** (a + jb)/(c + jd). A fit comes here a million times, so the parts stay plain numbers. */
function ratio(a: number, b: number, c: number, d: number): Complex {
  const norm = c * c + d * d;
  return { re: (a * c + b * d) / norm, im: (b * c - a * d) / norm };
}

/** The admittance of the stub, seen through the pad, with the junction's shunt part. */
function shuntOf({ pad, stub, shuntSusceptance }: Quarter): Complex {
  const open = tanh(stub);
  const t = tanh(pad);
  const g = (open.re * stub.admittance) / pad.admittance;
  const b = (open.im * stub.admittance) / pad.admittance;
  const y = ratio(g + t.re, b + t.im, 1 + g * t.re - b * t.im, g * t.im + b * t.re);
  return { re: y.re * pad.admittance, im: y.im * pad.admittance + shuntSusceptance };
}

/** The main line's admittance is given as i/v, since a shorted line has no finite one at 0 Hz. */
function reflection(quarter: Quarter, shunt: Complex, v: Complex, i: Complex): Complex {
  const { halfMain, admittanceRatio, seriesReactance } = quarter;
  const iRe = (i.re * halfMain.admittance + shunt.re * v.re - shunt.im * v.im) * admittanceRatio;
  const iIm = (i.im * halfMain.admittance + shunt.re * v.im + shunt.im * v.re) * admittanceRatio;
  const vRe = v.re - seriesReactance * iIm;
  const vIm = v.im + seriesReactance * iRe;
  return ratio(vRe - iRe, vIm - iIm, vRe + iRe, vIm + iIm);
}
