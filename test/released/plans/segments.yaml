model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
sweep:
  segments:
    [{ start: 0.8 GHz, stop: 1 GHz, points: 11 }, { start: 1.7 GHz, stop: 1.9 GHz, points: 5 }]
