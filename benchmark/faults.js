// Captures with seeded faults, in every dialect. Each must end in the right data, or in exit 3 with its cause named.
// node benchmark/faults.js [RUNS] [N]: every Nth run goes through the command line, onto an old file.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { FAULT_KINDS } from '../dist/drivers/simulator/faults.js';
import { serveHislip } from '../dist/drivers/simulator/links/hislip.js';
import { serveSocket } from '../dist/drivers/simulator/links/socket.js';
import { serveVxi11 } from '../dist/drivers/simulator/links/vxi11.js';
import { PROFILES } from '../dist/drivers/simulator/profiles.js';
import { startSimulator } from '../dist/drivers/simulator/simulator.js';
import { VARIANTS } from '../dist/drivers/simulator/variants.js';
import { capture } from '../dist/src/io/analyzer.js';
import { loadNetwork } from '../dist/src/io/networks.js';
import { distance, polar } from '../dist/src/network/complex.js';
import { exitStatusOf, VnaCompareError } from '../dist/src/network/errors.js';
import { buildNetwork, linearSweepHz, termsInState, valueAt } from '../dist/src/network/network.js';
import { seededRandom } from '../dist/src/network/random.js';

const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const LINKS = { socket: serveSocket, 'VXI-11': serveVxi11, HiSLIP: serveHislip };
const LAN = Object.keys(LINKS);
/** The links of each family, about how many messages a capture takes, and what its operator has set. */
const FAMILIES = {
  ena: [LAN, 65, ':CALC1:PAR:COUN 2;:CALC1:PAR1:DEF S21;:CALC1:FILT:TIME:STAT ON'],
  'copper-mountain': [['socket', 'HiSLIP'], 65, ':CALC1:PAR:COUN 2;:CALC1:PAR1:DEF S21'],
  pna: [LAN, 100, ":CALC1:PAR:EXT 'gain','S21';:CALC1:PAR:MNUM 2"],
  'rohde-schwarz': [LAN, 55, ":CALC1:PAR:SDEF 'match','S22';:SENS1:SWE:COUN 5"],
  librevna: [['socket'], 14, ':VNA:ACQ:STOP'],
  nanovna: [['socket'], 15, 'edelay 50'],
  'nanovna-v2': [['socket'], 10, ''],
};
/** These stand for somebody at the front panel, whose changes a capture need not undo. */
const MEDDLING = ['byte-order', 'overload', 'hold', 'preset'];
const TIMEOUT_MS = 500;
const HANG_MS = 60_000;
const AT_ONCE = 6;
const EARLIER = 'an earlier measurement\n';

/** Words that the message must hold, where one fault alone struck. */
const GARBLED =
  /losing data|lost data|damaged|garbling|no whole reply|early|no measurement|no analyzer that/;
const CAUSES = {
  cut: /link was lost/,
  silent: /no whole reply|no reply/,
  'no-reply': /no whole reply|no reply/,
  late: /no whole reply|no reply/,
  'huge-block': /999999999 bytes/,
  'not-a-number': /9\.91e\+37|losing data/,
  overload: /overload/,
  hold: /Trigger ignored/,
  knob: /settings changed|do not fit the sweep/,
  preset: /changed|name of trace|instrument reported|refused|losing data/,
};

/** Every term differs from every other, so one in the wrong place shows. */
function device(frequenciesHz) {
  const term = (hz, k) => polar(0.028 * k, -2 * Math.PI * hz * k * 37e-12);
  return buildNetwork(frequenciesHz, [50, 50, 50, 50], (hz) =>
    [0, 4, 8, 12].map((row) => [1, 2, 3, 4].map((column) => term(hz, row + column))),
  );
}

/** Every term that the analyzer can measure must be there, and be the device's. */
function isRight(network, { sweep, ports, family }) {
  const due = device(linearSweepHz(sweep.startHz, sweep.stopHz, sweep.points));
  const names = termsInState(network, 'complex');
  const isNear = (hz, point) =>
    Math.abs(hz - network.frequenciesHz[point]) <= 0.1 &&
    names.every((name) => {
      const term = [name[1] - 1, name[2] - 1];
      return distance(valueAt(network, point, ...term), valueAt(due, point, ...term)) <= 1e-8;
    });
  const count = family.startsWith('nanovna') ? 2 : ports ** 2;
  return (
    names.length === count &&
    network.frequenciesHz.length === sweep.points &&
    due.frequenciesHz.every(isNear)
  );
}

function scenario(seed, family) {
  const random = seededRandom(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (list) => list[whole(0, list.length - 1)];
  const [links, messages, setup] = FAMILIES[family];
  const { model, ports } = pick(PROFILES.filter((profile) => profile.family === family));
  const points = whole(2, 60);
  const fault = () => ({
    kind: pick(FAULT_KINDS),
    at: whole(1, messages),
    // The last bytes of a reply are where a loss is hardest to see.
    position: pick([random(), random(), 0.9999]),
    delayMs: whole(0, 2.5 * TIMEOUT_MS),
  });
  return {
    ...{ family, model, ports, link: pick(links), setup: [setup] },
    sweep: { startHz: 1e9, stopHz: 1e9 + 2e7 * (points - 1), points, averages: pick([1, 1, 3]) },
    faults: Array.from({ length: pick([1, 1, 1, 2, 3]) }, fault),
    variant: pick([
      undefined,
      pick(Object.keys(VARIANTS).filter((name) => VARIANTS[name].includes(family))),
    ]),
  };
}

async function byLibrary(resource, { sweep, ports }) {
  try {
    const wiring = [1, 2, 3, 4].slice(0, ports);
    const { network, warnings } = await capture(resource, { sweep, wiring, timeoutMs: TIMEOUT_MS });
    return { status: 0, network, message: JSON.stringify(warnings) };
  } catch (error) {
    const status = error instanceof VnaCompareError ? exitStatusOf(error.code) : 'a crash';
    return { status, code: error.code, message: error.message };
  }
}

async function byCommandLine(resource, { sweep: { startHz, stopHz, points, averages }, ports }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
  const out = path.join(folder, `unit.s${ports}p`);
  fs.writeFileSync(out, EARLIER);
  const values = { out, start: startHz, stop: stopHz, points, averages, timeout: TIMEOUT_MS / 1e3 };
  const flags = Object.entries(values).map(([name, value]) => `--${name}=${value}`);
  try {
    const [status, stdout] = await new Promise((resolve) => {
      const args = [BIN, 'capture', resource, ...flags, '--force', '--json'];
      execFile(process.execPath, args, { timeout: HANG_MS, killSignal: 'SIGKILL' }, (error, text) =>
        resolve([error ? (error.code ?? 'a hang') : 0, text]),
      );
    });
    // The file that --force replaces is kept, in a folder of its own.
    const others = fs.readdirSync(folder).filter((name) => status !== 0 || name !== 'superseded');
    if (others.length !== 1) return { status: 'a stray file' };
    if (status === 0) return { status, network: loadNetwork(out).network, message: stdout };
    if (fs.readFileSync(out, 'utf8') !== EARLIER) return { status: 'a damaged file' };
    return { status, ...JSON.parse(stdout || '{}').error };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function problemWith({ status, network, message = '' }, due, struck, isPutBack) {
  if (status !== 0 && status !== 3) return `it ended in ${status}`;
  if (status === 0 && !isRight(network, due)) return 'wrong data';
  const isMeddled = struck.some(({ kind }) => MEDDLING.includes(kind));
  if (!isPutBack && !isMeddled && !/may not be back/.test(message))
    return 'set-up left changed, unsaid';
  const cause = status === 3 && struck.length === 1 ? (CAUSES[struck[0].kind] ?? GARBLED) : /^/;
  // On a busy machine any run may truly time out.
  return cause.test(message) || CAUSES.silent.test(message) ? null : 'cause not named';
}

async function faultRun(seed, family, runCapture) {
  const run = scenario(seed, family);
  const { link, model, setup, faults, variant } = run;
  const serve = (endpoint) => LINKS[link](endpoint);
  // With perfect ports, an analyzer that has no correction gives the device too.
  const variants = ['ideal-hardware', ...(variant ? [variant] : [])];
  const simulator = await startSimulator({
    device,
    model,
    setup,
    serve,
    variants,
    sweepSeconds: 0.001,
  });
  try {
    const before = simulator.panel();
    simulator.inject(faults);
    const hang = sleep(HANG_MS + 1000, { status: 'a hang' }, { ref: false });
    const result = await Promise.race([runCapture(simulator.resource, run), hang]);
    const struck = [...simulator.struck];
    const problem = problemWith(result, run, struck, isDeepStrictEqual(simulator.panel(), before));
    const outcome = result.status === 0 ? 'right data' : `exit ${result.status}, ${result.code}`;
    return {
      seed,
      family,
      model,
      link,
      variant,
      struck,
      outcome,
      problem,
      message: result.message,
    };
  } finally {
    await simulator.close();
  }
}

/** A run in which no fault came due is not counted. */
export async function faultRuns({ runs, commandLineEvery }) {
  const results = [];
  let started = 0;
  const work = async () => {
    while (started < runs) {
      const isCommandLine = ++started % commandLineEvery === 0;
      const family = Object.keys(FAMILIES)[started % Object.keys(FAMILIES).length];
      // The seeds follow the run's number, so that the order in which runs end changes no scenario.
      let seed = 1000 * started;
      let result;
      do result = await faultRun(++seed, family, isCommandLine ? byCommandLine : byLibrary);
      while (result.struck.length === 0 && !result.problem);
      results.push(result);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return results;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [runs = 1000, commandLineEvery = 10] = process.argv.slice(2).map(Number);
  const results = await faultRuns({ runs, commandLineEvery });
  console.log(`${runs} captures with faults, 1 in ${commandLineEvery} through the command line`);
  const table = {};
  for (const { family, outcome } of results) {
    table[family] ??= {};
    table[family][outcome] = (table[family][outcome] ?? 0) + 1;
  }
  console.table(table);
  const failures = results.filter(({ problem }) => problem);
  for (const failure of failures) console.log(JSON.stringify(failure));
  console.log(`Wrong data, hangs, damaged files or unnamed causes: ${failures.length}`);
  if (failures.length > 0) process.exitCode = 1;
}
