part: filter
bands: [{ frequency: 1 GHz, limits: { maxShiftPercent: 5, minBandwidthPercent: 10 } }]
calibration:
  short: ../raw-short.s2p
  open: ../raw-open.s2p
  load: ../raw-load.s2p
  thru: ../raw-thru.s2p
  asNamed: true
  kit: { load: ../matched.s1p, thru: { delay: 0 ps } }
criteria: { drop: 3 }
center: passband
specs:
  - {
      range: [0.99 GHz, 1.05 GHz],
      maxInsertionLoss: 2,
      minGroupDelay: 0.5 ns,
      maxGroupDelay: 3 ns,
      maxGroupDelayVariation: 1 ns,
    }
  - { range: [1.8 GHz, 2 GHz], minRejection: 10 }
