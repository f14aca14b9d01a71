model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
sweep: { start: 0.3 GHz, stop: 2.7 GHz, points: 401 }
criteria: { couplingTolerance: 1.5 }
limits: { maxShiftPercent: 8, minBandwidthPercent: 8 }
