// 20,000 units against a judge that knows their truth. test/oracle/audit.js says what counts as wrong.
//
//   node benchmark/verdicts.js [--units N] [--show N]       --show: how many faults of each sort to list
//   node benchmark/verdicts.js --unit 17/3 [--out FOLDER]   one unit: all its checks, its plan and its files
import process from 'node:process';
import { parseArgs } from 'node:util';
import { FAULTS, auditIn, auditLots, checkInWords, closeCallTally } from '../test/oracle/audit.js';
import { faultsOf, plainTally, unitInWords } from '../test/oracle/audit.js';
import { PLAIN_RECIPES, drawUnit, lotNamed } from '../test/oracle/lots.js';
import { inScratchFolder } from '../test/oracle/product.js';

const UNITS_IN_LOT = 10;
/** The share of all units that each plain recipe gets. */
const PLAIN_SHARES = { 'full-files': 0.1, 'pairs-25dB': 0.04, other: 0.008 };
const OUTCOMES = ['right', 'undecided', 'close', 'unseen', ...FAULTS];

const countsOf = (items) =>
  Object.fromEntries(
    OUTCOMES.map((own) => [own, items.filter(({ outcome }) => outcome === own).length]),
  );

function list(title, lines, shown) {
  console.log(`${title}: ${lines.length}`);
  for (const line of lines.slice(0, shown)) console.log(`  ${line}`);
}

function printOutcomes(audits) {
  const groupOf = ({ sweepType, isInPairs }) =>
    `${sweepType}, ${isInPairs ? 'pairs' : 'full files'}`;
  const rows = [...new Set(audits.map(groupOf))]
    .sort()
    .map((group) => [group, countsOf(audits.filter((audit) => groupOf(audit) === group))]);
  console.table({
    ...Object.fromEntries(rows),
    'all units': countsOf(audits),
    'all checks': countsOf(audits.flatMap(({ checks }) => checks)),
  });
}

/** Gives whether under 1 % went without a verdict. */
function printPlain(name, audits, shown) {
  const { good, bad, undecided } = plainTally(audits);
  list(`${name}: ${good} plainly good, ${bad} plainly bad; with no verdict`, undecided, shown);
  return undecided.length <= 0.01 * (good + bad);
}

async function runAll(units, shown) {
  const plain = [];
  let isDecisive = true;
  for (const name of Object.keys(PLAIN_RECIPES)) {
    const share = PLAIN_SHARES[name] ?? PLAIN_SHARES.other;
    const lots = 2 * Math.ceil((units * share) / UNITS_IN_LOT / 2);
    const audits = await auditLots(lots, UNITS_IN_LOT, name);
    for (const isStated of [false, true]) {
      const own = audits.filter(({ statesUncertainty }) => statesUncertainty === isStated);
      const title = `${name}, ${isStated ? 'with' : 'no'} uncertainty`;
      isDecisive = printPlain(title, own, shown) && isDecisive;
    }
    plain.push(...audits);
  }
  const random = await auditLots(Math.ceil((units - plain.length) / UNITS_IN_LOT), UNITS_IN_LOT);
  console.log(`\n${random.length} units under random plans:`);
  printOutcomes(random);
  const all = [...random, ...plain];
  const { calls, astray } = closeCallTally(all);
  list(`Of ${calls} close calls under a stated uncertainty, astray`, astray, shown);
  for (const fault of FAULTS)
    list(`Of all ${all.length} units, with a fault "${fault}"`, faultsOf(all, [fault]), shown);
  return isDecisive && faultsOf(all).length === 0 && astray.length <= 0.05 * calls;
}

async function runOne(unitName, folder) {
  const [lotName, index = 0] = unitName.split('/');
  const lot = lotNamed(lotName);
  const [audit] = await auditIn(folder, lot, [Number(index)]);
  const { noiseDb, residualDb, trackingDb, loadDb, sweepHz } = lot;
  console.log('Part:', JSON.stringify(drawUnit(lot, Number(index)).part));
  console.log('Analyzer:', JSON.stringify({ noiseDb, residualDb, trackingDb, loadDb }));
  console.log(`Sweep: ${sweepHz.length} points, ${sweepHz[0]} to ${sweepHz.at(-1)} Hz`);
  console.log([unitInWords(audit), ...audit.checks.map(checkInWords)].join('\n    '));
}

const text = { type: 'string' };
const { values } = parseArgs({ options: { units: text, show: text, unit: text, out: text } });
if (!values.unit) {
  const holds = await runAll(Number(values.units ?? 20_000), Number(values.show ?? 3));
  console.log('To see one unit: node benchmark/verdicts.js --unit 17/3 --out FOLDER');
  process.exitCode = holds ? 0 : 1;
} else if (values.out) {
  await runOne(values.unit, values.out);
  console.log(`vna-compare test ${values.out}/units --plan ${values.out}/plan.yaml`);
} else {
  await inScratchFolder((folder) => runOne(values.unit, folder));
}
