/** The two boards of Wang, Yin and Wu (2012): their criteria from section III, and Table I. */
export const BUILT_IN_PLANS: Readonly<Record<string, string>> = {
  'prototype-0p9-1p8': `version: 1
name: 15 dB coupler, 0.9/1.8 GHz
model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
sweep: { start: 0.3 GHz, stop: 2.7 GHz, points: 801, ifBandwidth: 1 kHz }
criteria: { couplingTolerance: 0.5, returnLoss: 15, isolation: 15, phase: 90, phaseTolerance: 5 }
# The criteria and the board are the paper's. The limits are vna-compare's own: the paper sets none.
bands:
  - criteria: { coupling: 14.5 }
    limits: { maxShiftPercent: 6, minBandwidthPercent: 20, cover: [880 MHz, 960 MHz] }
  - limits: { maxShiftPercent: 6, minBandwidthPercent: 12 }
board: { epsR: 2.33, height: 1.575, L1: 44.5, L2: 37.5, W1: 0.3, W2: 4, G1: 0.8, G2: 1 }
`,
  'prototype-2p4-5p8': `version: 1
name: 10 dB coupler, 2.4/5.8 GHz
model: { type: dual-band, f1: 2.4 GHz, f2: 5.8 GHz, coupling: 10, overcouple: 0.5 }
sweep: { start: 1 GHz, stop: 7.5 GHz, points: 801, ifBandwidth: 1 kHz }
criteria:
  { coupling: 9.5, couplingTolerance: 0.5, returnLoss: 15, isolation: 15, phase: 90, phaseTolerance: 5 }
# The criteria and the board are the paper's. The limits are vna-compare's own: the paper sets none.
bands:
  - limits: { maxShiftPercent: 6, minBandwidthPercent: 18, cover: [2400 MHz, 2483.5 MHz] }
  - limits: { maxShiftPercent: 6, minBandwidthPercent: 8, cover: [5725 MHz, 5875 MHz] }
board: { epsR: 2.33, height: 1.575, L1: 13.25, L2: 12, W1: 0.75, W2: 3.26, G1: 0.52, G2: 0.36 }
`,
};
