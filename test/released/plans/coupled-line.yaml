model: { type: coupled-line, f0: 500 MHz, coupling: 20, overcouple: 0.1, z0: 50 }
limits: { range: [450 MHz, 700 MHz], minIsolation: 30 }
