name: Limits that the part plainly misses
model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
limits: { maxShiftPercent: 2, minBandwidthPercent: 40 }
bands:
  - criteria: { coupling: 14.5 }
    limits:
      { cover: [600 MHz, 1100 MHz], range: [880 MHz, 960 MHz], minIsolation: 40, maxCoupling: 13 }
limitLines:
  - { term: S21, range: [1.2 GHz, 1.5 GHz], min: -1 }
