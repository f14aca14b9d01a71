part: antenna
bands: [{ frequency: 2.44 GHz, limits: { maxShiftPercent: 3, cover: [2.44 GHz, 2.48 GHz] } }]
