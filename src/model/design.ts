import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import { formatFrequency, fromDb, toDb } from '../network/units.js';

export interface ModeImpedances {
  readonly evenOhms: number;
  readonly oddOhms: number;
}

export interface DualBandImpedances {
  /** Section I: the open-ended pair in shunt at each end. */
  readonly stub: ModeImpedances;
  /** Section II: the pair between the ports. */
  readonly main: ModeImpedances;
}

/** Electrical length at f1. The bands mirror about θ = 90°, so θ1 + θ2 = π (Wang et al., eq. 10). */
export function lowerBandAngleRad(f1Hz: number, f2Hz: number): number {
  if (!(f2Hz > f1Hz)) {
    throw new VnaCompareError(
      'design',
      `f2 (${formatFrequency(f2Hz)}) must lie above f1 (${formatFrequency(f1Hz)}).`,
    );
  }
  return Math.PI / (1 + f2Hz / f1Hz);
}

/** The matched quarter-wave pair: Z0e·Z0o = Z0² and C = (Z0e − Z0o)/(Z0e + Z0o). */
export function designCoupledLine(couplingDb: number, z0Ohms: number): ModeImpedances {
  const coupling = fromDb(-couplingDb);
  if (!(coupling < 1)) {
    throw new VnaCompareError(
      'design',
      `No coupler has a coupling of ${couplingDb} dB: the coupling, less any overcoupling, must be more than 0 dB.`,
    );
  }
  const ratio = Math.sqrt((1 + coupling) / (1 - coupling));
  return { evenOhms: z0Ohms * ratio, oddOhms: z0Ohms / ratio };
}

/** Wang et al.: eq. 17 for the main pair, and eqs. 8 and 14 for the stubs. */
export function designDualBand(
  f1Hz: number,
  f2Hz: number,
  couplingDb: number,
  z0Ohms: number,
): DualBandImpedances {
  const angleRad = lowerBandAngleRad(f1Hz, f2Hz);
  const mainOhms = z0Ohms / Math.sin(angleRad);
  return {
    stub: designCoupledLine(couplingDb, mainOhms * Math.tan(angleRad) ** 2),
    main: designCoupledLine(couplingDb, mainOhms),
  };
}

/** Eq. 18. */
export function equivalentOhms({ evenOhms, oddOhms }: ModeImpedances): number {
  return Math.sqrt(evenOhms * oddOhms);
}

/** In positive dB, for a ratio Z0e/Z0o. */
export function couplingDbOf(modeRatio: number): number {
  return -toDb((modeRatio - 1) / (modeRatio + 1));
}

/** Rules of thumb for edge-coupled microstrip; the paper's 0.3 mm stubs are near the top. */
export const PCB = { minOhms: 20, maxOhms: 180, maxModeRatio: 2.5 };

export function realisabilityWarnings({ stub, main }: DualBandImpedances): Warning[] {
  const problems = Object.entries({ 'I (stubs)': stub, 'II (main line)': main }).flatMap(
    ([section, impedances]) => {
      const ohms = equivalentOhms(impedances);
      if (ohms >= PCB.minOhms && ohms <= PCB.maxOhms) return [];
      const lines = ohms > PCB.maxOhms ? 'too narrow' : 'too wide';
      return `Section ${section} needs about ${ohms.toFixed(0)} Ω, outside the ${PCB.minOhms} to ${PCB.maxOhms} Ω that a PCB gives: its lines would be ${lines}. The ratio f2/f1 sets this.`;
    },
  );
  const ratio = main.evenOhms / main.oddOhms;
  if (ratio > PCB.maxModeRatio) {
    problems.push(
      `Z0e/Z0o is ${ratio.toFixed(2)}; edge-coupled lines on a PCB hardly exceed ${PCB.maxModeRatio}. Use broadside coupling or a slot in the ground plane.`,
    );
  }
  return problems.map((message) => ({ code: 'hard-to-realise', message }));
}
