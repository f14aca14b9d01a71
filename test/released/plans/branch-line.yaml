model: { type: branch-line, f0: 2 GHz, z0: 50 }
