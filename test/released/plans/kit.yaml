open: { delay: 2 ps, loss: 2.2, z0: 50, c0: 49.433, c1: -310.13, c2: 23.168, c3: -0.15966 }
short: { delay: 3 ps, loss: 2.36, z0: 50, l0: 2.0765, l1: -108.54, l2: 2.1705, l3: -0.01 }
load: { delay: 1 ps, loss: 2, z0: 50, resistance: 50.5 }
thru: { delay: 2 ps, loss: 2, z0: 50 }
