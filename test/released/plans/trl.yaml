part: filter
bands: [{ frequency: 1 GHz, limits: { maxShiftPercent: 5, minBandwidthPercent: 10 } }]
fixture:
  thru: ../raw-thru.s2p
  lines: [{ path: ../raw-line.s2p, extraLength: 30 mm }]
  open: ../raw-open.s2p
  lineImpedance: 50
  switchTerms: [../matched.s1p, ../matched.s1p]
