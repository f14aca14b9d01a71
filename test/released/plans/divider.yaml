model: { type: wilkinson, f0: 1 GHz, z0: 50 }
ports: { input: 1, output1: 2, output2: 3 }
criteria: { amplitudeBalance: 0.5, phase: off }
limits:
  {
    maxShiftPercent: 5,
    range: [0.95 GHz, 1.05 GHz],
    maxAmplitudeBalance: 0.5,
    maxVswr: 1.5,
    minIsolation: 15,
  }
record:
  { company: Old, partNumber: D-0, lot: L1, station: A, operator: Lee, notes: None, revision: B }
