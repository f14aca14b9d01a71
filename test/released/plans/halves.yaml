part: filter
bands: [{ frequency: 1 GHz, limits: { maxShiftPercent: 5, minBandwidthPercent: 10 } }]
ports: { input: 1, output: 2 }
fixture: { files: [../half.s2p, ../half.s2p] }
golden:
  {
    path: ../filter.s2p,
    likePart: false,
    range: [0.9 GHz, 1.1 GHz],
    terms: [S21],
    maxDeviationDb: 0.5,
  }
