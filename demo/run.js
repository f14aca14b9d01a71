// The whole job on a simulated board: a full-wave run whose stubs are 0.75 mm too short, behind SMA
// launches. Each step is an ordinary command, which is printed before it runs.
import { spawnSync } from 'node:child_process';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const OUT = 'reports/demo';
const PLAN = '--plan prototype-2p4-5p8';
const BOARD = 'measurements/faults/prototype-2p4-5p8_L1-12p5_em-simulated.s4p';
const NOMINAL = 'measurements/prototype-2p4-5p8_em-simulated.s4p';
const KIT = `--thru ${OUT}/thru.s2p --line ${OUT}/line.s2p=9mm --short ${OUT}/short.s2p`;

const STEPS = [
  `capture sim ${PLAN} --dut ${BOARD} --launches --out ${OUT}/board.s4p --force`,
  `capture sim ${PLAN} --coupon thru --out ${OUT}/thru.s2p --force`,
  `capture sim ${PLAN} --coupon line=9mm --out ${OUT}/line.s2p --force`,
  `capture sim ${PLAN} --coupon short --out ${OUT}/short.s2p --force`,
  `deembed ${OUT}/board.s4p ${KIT} --out ${OUT}/coupler.s4p --force`,
  `compare ${OUT}/board.s4p ${PLAN} ${KIT} --show-fixture --out ${OUT}`,
  `diagnose ${OUT}/board.s4p ${PLAN} ${KIT} --reference ${NOMINAL} --out ${OUT}`,
];

const cwd = fileURLToPath(new URL('..', import.meta.url));
for (const step of STEPS) {
  console.log(`\n$ vna-compare ${step}`);
  const { status } = spawnSync(process.execPath, ['dist/cli/main.js', ...step.split(' ')], {
    cwd,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 2);
}
