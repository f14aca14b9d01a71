// Microstrip cross-sections, from published closed forms. Lengths are in mm. As in the papers,
// u is the width and g the gap, each over the substrate's height, and fn is in GHz·mm.
//
// [HJ] Hammerstad and Jensen, "Accurate Models for Microstrip Computer-Aided Design", 1980.
// [KJ] Kirschning and Jansen, "Accurate Wide-Range Design Equations for the Frequency-Dependent
//      Characteristic of Parallel Coupled Microstrip Lines", 1984.
import { LIGHT_MM_PER_SECOND } from '../network/units.js';

const { atan, exp, log, PI, sqrt } = Math;

const FREE_SPACE_OHMS = 376.730_313;
const COPPER_OHM_METRES = 1.72e-8;

export interface Substrate {
  readonly epsR: number;
  readonly height: number;
  /** Of the copper. */
  readonly thickness?: number;
  readonly lossTangent?: number;
}

export interface ModePair<T> {
  readonly even: T;
  readonly odd: T;
}

export interface StaticMode {
  readonly ohms: number;
  readonly epsEff: number;
}

export interface Mode extends StaticMode {
  readonly nepersPerMm: number;
}

/** [HJ] One strip of no thickness. */
export function singleStrip(u: number, epsR: number): StaticMode {
  const shape = 6 + (2 * PI - 6) * exp(-((30.666 / u) ** 0.7528));
  const airOhms = (FREE_SPACE_OHMS / (2 * PI)) * log(shape / u + sqrt(1 + 4 / u ** 2));
  const a =
    1 + log((u ** 4 + (u / 52) ** 2) / (u ** 4 + 0.432)) / 49 + log(1 + (u / 18.1) ** 3) / 18.7;
  const b = 0.564 * ((epsR - 0.9) / (epsR + 3)) ** 0.053;
  const epsEff = (epsR + 1) / 2 + ((epsR - 1) / 2) * (1 + 10 / u) ** (-a * b);
  return { ohms: airOhms / sqrt(epsEff), epsEff };
}

/** [KJ] Two strips of no thickness, at 0 Hz. */
function thinPair(u: number, g: number, epsR: number): ModePair<StaticMode> {
  const single = singleStrip(u, epsR);
  const evenEps = singleStrip((u * (20 + g * g)) / (10 + g * g) + g * exp(-g), epsR).epsEff;
  const mean = (epsR + 1) / 2;
  const a = 0.7287 * (single.epsEff - mean) * (1 - exp(-0.179 * u));
  const b = (0.747 * epsR) / (0.15 + epsR);
  const c = b - (b - 0.207) * exp(-0.414 * u);
  const d = 0.593 + 0.694 * exp(-0.562 * u);
  const oddEps = single.epsEff + (mean + a - single.epsEff) * exp(-c * g ** d);

  const knee = (at: number): number => log(g ** 10 / (1 + (g / at) ** 10));
  const q1 = 0.8695 * u ** 0.194;
  const q2 = 1 + 0.7519 * g + 0.189 * g ** 2.31;
  const q3 = 0.1975 + (16.6 + (8.4 / g) ** 6) ** -0.387 + knee(3.4) / 241;
  const q4 = (2 * q1) / q2 / (exp(-g) * u ** q3 + (2 - exp(-g)) * u ** -q3);
  const q5 = 1.794 + 1.14 * log(1 + 0.638 / (g + 0.517 * g ** 2.43));
  const q6 = 0.2305 + knee(5.8) / 281.3 + log(1 + 0.598 * g ** 1.154) / 5.1;
  const q7 = (10 + 190 * g * g) / (1 + 82.3 * g ** 3);
  const q8 = exp(-6.5 - 0.95 * log(g) - (g / 0.15) ** 5);
  const q9 = log(q7) * (q8 + 1 / 16.5);
  const q10 = q4 - (q5 / q2) * u ** (q6 * u ** -q9);

  const airOhms = single.ohms * sqrt(single.epsEff);
  const mode = (epsEff: number, q: number): StaticMode => ({
    ohms: airOhms / sqrt(epsEff) / (1 - (airOhms * q) / FREE_SPACE_OHMS),
    epsEff,
  });
  return { even: mode(evenEps, q4), odd: mode(oddEps, q10) };
}

/**
 * Thick copper widens a strip, by more in air than on the substrate [HJ]. Of that, the even mode
 * sees little at the inner edge; the odd mode also sees the plate capacitance of the facing walls.
 */
export function staticPair(width: number, gap: number, substrate: Substrate): ModePair<StaticMode> {
  const { epsR, height, thickness = 0 } = substrate;
  const [u, g, t] = [width / height, gap / height, thickness / height];
  if (t === 0) return thinPair(u, g, epsR);
  const inAir = (t / PI) * log(1 + (4 * Math.E * Math.tanh(sqrt(6.517 * u)) ** 2) / t);
  const onSubstrate = (inAir * (1 + 1 / Math.cosh(sqrt(epsR - 1)))) / 2;
  // Jansen (1978) gives the share.
  const share = 1 - 0.5 * exp((-0.69 * inAir * g) / (2 * t));
  const mode = (name: 'even' | 'odd', walls: number): StaticMode => {
    // Capacitances per length, over that of free space.
    const capacitance = (widening: number, eps: number): number => {
      const thin = thinPair(u + share * widening, g, eps)[name];
      return (FREE_SPACE_OHMS * sqrt(thin.epsEff)) / thin.ohms + walls;
    };
    const [air, filled] = [capacitance(inAir, 1), capacitance(onSubstrate, epsR)];
    return { ohms: FREE_SPACE_OHMS / sqrt(air * filled), epsEff: filled / air };
  };
  return { even: mode('even', 0), odd: mode('odd', (2 * t) / g) };
}

/** [KJ] How far each mode's permittivity has risen towards the substrate's: ε = εr − (εr − ε0)/(1 + F). */
function dispersion(u: number, g: number, epsR: number): (fn: number) => ModePair<number> {
  const p2 = 0.33622 * (1 - exp(-0.03442 * epsR));
  const p4 = 1 + 2.751 * (1 - exp(-((epsR / 15.916) ** 8)));
  const p5 = 0.334 * exp(-3.3 * (epsR / 15) ** 3) + 0.746;
  const p8 = 0.7168 * (1 + 1.076 / (1 + 0.0576 * (epsR - 1)));
  const p10 = 0.242 * (epsR - 1) ** 0.55;
  const p13 = (1.695 * p10) / (0.414 + 1.605 * p10);
  // The factors that do not depend on frequency, named after the term that they belong to.
  const of1 = 0.27488 - 0.065683 * exp(-8.7513 * u);
  const of3 = 0.0363 * exp(-4.6 * u);
  const of7 = 4.069 * g ** 0.479 * exp(-1.347 * g ** 0.595 - 0.17 * g ** 2.5);
  const of9 = 0.7913 * atan(2.481 * (epsR / 8) ** 0.946);
  const of11 = 0.6366 * atan(1.263 * (u / 3) ** 1.629);
  const of12 = 1 + 1.183 * u ** 1.376;
  const of15 = 0.8928 * exp(-p13 * g ** 1.092);
  return (fn) => {
    const p1 = of1 + (0.6315 + 0.525 / (1 + 0.0157 * fn) ** 20) * u;
    const p3 = of3 * (1 - exp(-((fn / 38.7) ** 4.97)));
    const p7 = 1 + of7 * p5 * exp(-((fn / 18) ** 0.368));
    const p9 = p8 - of9 * (1 - exp(-((fn / 20) ** 1.424)));
    const p11 = of11 * (exp(-0.3401 * fn) - 1);
    const p12 = p9 + (1 - p9) / of12;
    const p14 = 0.8928 + 0.1072 * (1 - exp(-0.42 * (fn / 20) ** 3.215));
    const p15 = Math.abs(1 - (of15 * (1 + p11) * p12) / p14);
    return {
      even: p1 * p2 * ((p3 * p4 + 0.1844 * p7) * fn) ** 1.5763,
      odd: p1 * p2 * ((p3 * p4 + 0.1844) * fn * p15) ** 1.5763,
    };
  };
}

/** Both modes of a coupled pair over frequency. Copper of no stated thickness has no loss. */
export function coupledMicrostrip(
  width: number,
  gap: number,
  substrate: Substrate,
): (hz: number) => ModePair<Mode> {
  const { epsR, height, thickness = 0, lossTangent = 0 } = substrate;
  const still = staticPair(width, gap, substrate);
  const rise = dispersion(width / height, gap / height, epsR);
  // [HJ] The current crowds to the edges of a narrow strip.
  const crowding = exp(-1.2 * ((still.even.ohms + still.odd.ohms) / 2 / FREE_SPACE_OHMS) ** 0.7);
  const mode = (hz: number, atZero: StaticMode, f: number): Mode => {
    const epsEff = epsR - (epsR - atZero.epsEff) / (1 + f);
    const filling = (eps: number): number => (epsR > 1 ? (eps - 1) / (epsR - 1) : 1);
    // [HJ] The impedance follows the permittivity.
    const ohms =
      (atZero.ohms * sqrt(atZero.epsEff / epsEff) * filling(epsEff)) / filling(atZero.epsEff);
    const surfaceOhms = thickness > 0 ? sqrt(PI * hz * 4e-7 * PI * COPPER_OHM_METRES) : 0;
    const inCopper = (surfaceOhms * crowding) / (ohms * width);
    const inSubstrate =
      (PI * hz * epsR * filling(epsEff) * lossTangent) / (LIGHT_MM_PER_SECOND * sqrt(epsEff));
    return { ohms, epsEff, nepersPerMm: inCopper + inSubstrate };
  };
  return (hz) => {
    const { even, odd } = rise(hz * 1e-9 * height);
    return { even: mode(hz, still.even, even), odd: mode(hz, still.odd, odd) };
  };
}

/** The length that an open end's fringing field adds to one strip (Hammerstad and Bekkadal, 1975). */
export function openEndMm(width: number, { epsR, height }: Substrate): number {
  const u = width / height;
  const { epsEff } = singleStrip(u, epsR);
  return (0.412 * height * (epsEff + 0.3) * (u + 0.264)) / ((epsEff - 0.258) * (u + 0.8));
}

/** The width of a single strip of the given impedance, by bisection. */
export function stripWidthMm(ohms: number, { epsR, height }: Substrate): number {
  let [narrow, wide] = [0.001, 1000];
  while (wide / narrow > 1 + 1e-9) {
    const u = sqrt(narrow * wide);
    if (singleStrip(u, epsR).ohms > ohms) narrow = u;
    else wide = u;
  }
  return narrow * height;
}

/** Of a single strip, with dispersion. A pair far apart is two single strips. */
export function stripEpsEff(width: number, substrate: Substrate): (hz: number) => number {
  const pairAt = coupledMicrostrip(width, 10 * substrate.height, substrate);
  return (hz) => (pairAt(hz).even.epsEff + pairAt(hz).odd.epsEff) / 2;
}

/** The εr with which a single strip has this effective permittivity. */
export function substrateEpsR(
  epsEff: number,
  hz: number,
  width: number,
  substrate: Substrate,
): number {
  let epsR = Math.max(1, epsEff);
  // Each round leaves under half of the error, as over half of the field lies in the substrate.
  for (let round = 0; round < 20; round++) {
    epsR = Math.max(1, epsR + epsEff - stripEpsEff(width, { ...substrate, epsR })(hz));
  }
  return epsR;
}
