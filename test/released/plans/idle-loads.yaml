calibration: { idleLoads: ../idle.s1p }
specs: [{ range: [800 MHz, 1000 MHz], minCoupling: 13, maxCoupling: 17 }]
