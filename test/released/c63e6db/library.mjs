// What this release added to the library.
import { dbAt, design, loadNetwork, loadPlan, testLot, writeLot } from 'vna-compare';

const { calibration } = loadPlan('plans/calibration.yaml');
const { network } = loadNetwork('raw.s2p', { calibration });
const lot = await testLot(['lot'], loadPlan('plans/loose.yaml'));
await writeLot(lot, { folder: 'library-lot', junit: 'library.xml', csv: 'library.csv' });
const { thetaDegrees, z0e1, z0o1, z0e2, z0o2 } = design({
  f1Hz: 1e9,
  f2Hz: 3e9,
  couplingDb: 10,
  overcoupleDb: 0.5,
  z0Ohms: 50,
  substrate: { epsR: 2.33, height: 1.575 },
});

console.log(
  JSON.stringify({ levelDb: dbAt(network, 'S21', 1e9), thetaDegrees, z0e1, z0o1, z0e2, z0o2 }),
);
