part: any
model: { type: file, path: ../known.s2p, likePart: false }
limitLines:
  - { term: S21, range: [0.99 GHz, 1.05 GHz], min: -2 }
  - { term: S21, range: [1.8 GHz, 2 GHz], max: -40 }
