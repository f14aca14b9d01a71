model:
  { type: file, path: ../turned.s4p, z0: 50, ports: { through: 3, coupled: 2 }, portExtension: 0 }
criteria: { coupling: 14.5, couplingTolerance: 1 }
bands: [{ frequency: 0.9 GHz }, { frequency: 1.9 GHz }]
