part: coupler
z0: 50
criteria: { phase: 90 }
judgedPorts: [input, through]
specs:
  - {
      range: [400 MHz, 600 MHz],
      minCoupling: 19,
      maxCoupling: 22,
      minDirectivity: 15,
      maxFlatness: 1,
    }
  - {
      range: [200 MHz, 800 MHz],
      minReturnLoss: 20,
      maxVswr: 1.3,
      maxInsertionLoss: 0.5,
      maxPhaseError: 5,
    }
