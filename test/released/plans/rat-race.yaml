model: { type: rat-race, f0: 2 GHz, drive: sum }
limits: { maxShiftPercent: 1, minBandwidthPercent: 5 }
