model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
sweep:
  {
    start: 3e8,
    stop: 2.7GHz,
    points: 401,
    type: log,
    ifBandwidth: 1 kHz,
    power: -10 dBm,
    averages: 2,
  }
