version: 1
name: Limits that the part plainly meets
model: { type: dual-band, f1: 0.9 GHz, f2: 1800 MHz, coupling: -15 dB, overcouple: 0.5, z0: 50 ohm }
ports: { input: 1, through: 2, coupled: 3, isolated: 4 }
portExtension: { input: 1 ps, through: 1 ps, coupled: 0.002 ns, isolated: 0 }
center: coupling
criteria: { couplingTolerance: 1, returnLoss: -14, isolation: 15, phase: 90, phaseTolerance: 6 deg }
limits: { maxShiftPercent: 9 % }
bands:
  - center: match
    criteria: { coupling: 14.5 }
    limits:
      minBandwidthPercent: 15
      cover: [880 MHz, 940 MHz]
      range: [870 MHz, 950 MHz]
      minCoupling: 13
      maxCoupling: 16
      maxFlatness: 1.5
      maxInsertionLoss: 1
      minReturnLoss: 16
      minIsolation: 25
      minDirectivity: 10
      maxPhaseError: 6
  - limits: { minBandwidthPercent: 8 }
limitLines:
  - { term: S22, range: [880 MHz, 960 MHz], max: [-15, -16] }
  - { term: S21, range: [880 MHz, 960 MHz], min: -1 }
golden:
  path: ../turned.s4p
  terms: [S31]
  range: [1.8 GHz, 1.9 GHz]
  maxDeviationDb: 0.5
  maxDeviationDegrees: 8
  ports: { through: 3, coupled: 2 }
  portExtension: 0
uncertainty: { magnitude: 0.05 dB, phase: 0.5, directivity: 46 dB }
