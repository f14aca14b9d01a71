model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
sweep: { start: 0.1 GHz, stop: 6 GHz, points: 201 }
fixture: { thru: ../asked-thru.s2p, halves: [1, 2, 1, 2] }
