model: { type: dual-band, f1: 2.4 GHz, f2: 5.8 GHz, coupling: 10, overcouple: 0.5 }
board:
  {
    epsR: 2.33,
    height: 1.575,
    L1: 13.25,
    L2: 12,
    W1: 0.75,
    W2: 3.26,
    G1: 0.52,
    G2: 0.36,
    thickness: 0,
    lossTangent: 0.0012,
    feedWidth: 4.6,
    etch: 0,
  }
