part: filter
sweep: { start: 0.5 GHz, stop: 1.4 GHz, points: 21 }
