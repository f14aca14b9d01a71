// Runs inside a private network namespace, where the well-known ports are ours. Prints JSON.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { connectRpc, lookUpPort } from 'vna-compare/rpc';

const [scenario, dut] = process.argv.slice(2);
const BIN = 'dist/cli/main.js';
const HOST = '127.0.0.1';
const CORE = { number: 0x0607af, version: 1 };
const WAIT = { timeoutMs: 10_000 };
const children = [];

const run = (program, ...args) =>
  promisify(execFile)(program, args, { maxBuffer: 2 ** 26 }).catch((error) => error);
const cli = (...args) => run(process.execPath, BIN, ...args);
const scratch = (name) => path.join(path.dirname(dut), name);

async function start(ready, program, ...args) {
  const child = spawn(program, args);
  children.push(child);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (bytes) => (log += bytes));
  await until(() => ready.test(log) || child.exitCode !== null);
  if (child.exitCode !== null) throw new Error(`${program} ended: ${log}`);
  return child;
}

async function until(isDone) {
  for (let tries = 0; !(await isDone()); tries++) {
    if (tries === 600) throw new Error(`gave up waiting for ${isDone}`);
    await sleep(100);
  }
}

async function stop(child) {
  if (child.exitCode === null && child.signalCode === null && child.kill())
    await once(child, 'exit');
}

const simulate = (...flags) =>
  start(
    /TCPIP::/,
    process.execPath,
    BIN,
    'simulate',
    '--dut',
    dut,
    '--noise-floor',
    'off',
    ...flags,
  );

async function captureFrom(resource, name) {
  const {
    code = 0,
    stdout,
    stderr,
  } = await cli(
    'capture',
    resource,
    '--out',
    scratch(name),
    '--start',
    '1G',
    '--stop',
    '2G',
    '--points',
    '1601',
  );
  return { code, output: stdout + stderr };
}

/** Starts tshark. `finish` stops it once the last packet is in its file. */
async function record() {
  const file = scratch('traffic.pcapng');
  const flags = ['-n', '-i', 'lo', '-B', '64', '-f', `tcp and host ${HOST}`, '-w', file];
  const recorder = await start(/Capture started/, 'tshark', ...flags);
  const fields = async (filter, field) => {
    const { stdout, stderr } = await run(
      'tshark',
      '-n',
      '-r',
      file,
      '-Y',
      filter,
      '-T',
      'fields',
      '-e',
      field,
    );
    if (/isn't a valid|neither a field|aren't valid/.test(stderr)) throw new Error(stderr);
    return stdout.split(/[\s,]+/).filter(Boolean);
  };
  return { fields, finish: (isWhole) => until(isWhole).then(() => stop(recorder)) };
}

const SCENARIOS = {
  async clients() {
    await simulate('--vxi11');
    const visa = await run(
      '/usr/bin/python3',
      'test/interop/peers/visa_client.py',
      `TCPIP::${HOST}::INSTR`,
    );
    if (visa.code) throw visa;
    return {
      visa: JSON.parse(visa.stdout),
      lxi: (await run('lxi', 'scpi', '--address', HOST, '*IDN?')).stdout,
    };
  },

  async tshark() {
    await simulate('--vxi11');
    const { fields, finish } = await record();
    const capture = await captureFrom(HOST, 'vxi11.s4p');
    const procedures = () => fields('vxi11_core', 'vxi11_core.procedure_v1');
    await finish(async () => (await procedures()).includes('23'));
    return {
      capture,
      procedures: [...new Set(await procedures())],
      portmap: await fields('portmap', 'portmap.procedure_v2'),
      malformed: await fields('_ws.malformed', 'frame.number'),
    };
  },

  async hislip() {
    // A server that starts in overlapped mode makes the client send a device clear too.
    await simulate('--sim-model', 'N5242B', '--hislip-port', '4880', '--variant', 'overlapped');
    const { fields, finish } = await record();
    const capture = await captureFrom(HOST, 'hislip.s4p');
    const types = async () => (await fields('hislip', 'hislip.messagetype')).map(Number);
    await finish(async () => (await types()).filter((type) => type === 5).length === 2);
    return {
      capture,
      types: [...new Set(await types())].sort((a, b) => a - b),
      malformed: await fields(
        '_ws.malformed || hislip.wrongprologue || hislip.msgnotnull',
        'frame.number',
      ),
    };
  },

  async rpcbind() {
    await start(/^/, 'rpcbind', '-f');
    await until(() =>
      lookUpPort(HOST, CORE, WAIT).then(
        () => true,
        () => false,
      ),
    );
    const unregistered = await captureFrom(`TCPIP::${HOST}::INSTR`, 'none.s4p');
    const taken = (await cli('simulate', '--vxi11')).stderr;
    await simulate('--vxi11-port', '4321');
    const portmapper = await connectRpc(HOST, 111, { number: 100_000, version: 2 }, WAIT);
    await portmapper.call(1, [CORE.number, CORE.version, 6, 4321], WAIT); // PMAPPROC_SET
    await portmapper.close();
    const table = (await run('rpcinfo', '-p', HOST)).stdout;
    return {
      unregistered,
      taken,
      table,
      capture: await captureFrom(`TCPIP::${HOST}::INSTR`, 'vxi11.s4p'),
    };
  },

  async bareHost() {
    const nothing = await captureFrom(HOST, 'none.s4p');
    const first = await simulate();
    const socket = await captureFrom(HOST, 'socket.s4p');
    await stop(first);
    const second = await simulate('--socket-port', '0', '--telnet-port', '23');
    const telnet = await captureFrom(HOST, 'telnet.s4p');
    await stop(second);
    await simulate('--model', 'LibreVNA', '--socket-port', '19542');
    return { nothing, socket, telnet, libre: await captureFrom(HOST, 'libre.s2p') };
  },
};

try {
  console.log(JSON.stringify(await SCENARIOS[scenario]()));
} finally {
  await Promise.all(children.map(stop));
}
