model:
  { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, z0e1: 207.31, z0o1: 144.71, z0e2: 69.1, z0o2: 48.24 }
criteria: { couplingTolerance: 1 }
portExtension: auto
