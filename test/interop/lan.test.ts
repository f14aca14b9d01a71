// Our VXI-11 and HiSLIP, both ends, against programs that we did not write.
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { linearSweepHz, valueAt } from '../../src/network/network.js';
import { device, expectDevice, SWEEP } from '../drivers/links/contract.js';
import { ROOT, run, scratchFolder } from '../support/cli.js';

const FULL = { ...SWEEP, points: 1601 };
const DUT = device(linearSweepHz(FULL.startHz, FULL.stopHz, FULL.points));
/** Loopback alone, and a /run of its own, so that no service of the machine is touched. */
const PRIVATE = [
  '--net',
  '--mount',
  'sh',
  '-c',
  'ip link set lo up && mount -t tmpfs none /run && mkdir /run/rpcbind && exec "$@"',
  '-',
];

async function scenario(name) {
  const folder = scratchFolder();
  const dut = path.join(folder, 'dut.s4p');
  saveNetwork(dut, DUT, { replace: false });
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const { status, stdout, stderr } = await run(
    'unshare',
    [...PRIVATE, process.execPath, 'test/interop/peers/lan-scenarios.js', name, dut],
    { cwd: ROOT, env },
  );
  expect(status, stderr).toBe(0);
  return {
    ...JSON.parse(stdout),
    expectFile: (file) => expectDevice(loadNetwork(path.join(folder, file)), FULL),
  };
}

test('PyVISA-py and lxi drive the simulator', async () => {
  const { visa, lxi } = await scenario('clients');
  const term = (row, column) =>
    [...DUT.frequenciesHz.keys()].flatMap((point) =>
      Object.values(valueAt(DUT, point, row, column)),
    );
  expect(visa).toMatchObject({ s21: term(1, 0), s12: term(0, 1), error: '+0,"No error"' });
  expect(visa.identity).toMatch(/^Agilent Technologies,E5071A,/);
  expect(lxi.trim()).toBe(visa.identity);
});

test('tshark decodes a capture as VXI-11, with no malformed packet', async () => {
  const { capture, procedures, portmap, malformed, expectFile } = await scenario('tshark');
  expect(capture).toEqual({ code: 0, output: expect.stringContaining('VXI-11 (inst0)') });
  expectFile('vxi11.s4p');
  expect(procedures).toEqual(expect.arrayContaining(['10', '11', '12', '18', '23']));
  expect(portmap).toEqual(['3', '3']);
  expect(malformed).toEqual([]);
});

test('tshark decodes a capture as HiSLIP, with no malformed packet', async () => {
  const { capture, types, malformed, expectFile } = await scenario('hislip');
  expect(capture).toEqual({ code: 0, output: expect.stringContaining('HiSLIP (hislip0)') });
  expectFile('hislip.s4p');
  expect(types).toEqual([0, 1, 4, 5, 6, 7, 8, 9, 10, 11, 15, 16, 17, 18, 19, 23]);
  expect(malformed).toEqual([]);
});

test('our portmapper client works against rpcbind', async () => {
  const { unregistered, taken, table, capture, expectFile } = await scenario('rpcbind');
  expect(unregistered).toEqual({ code: 3, output: expect.stringContaining('no VXI-11 server') });
  expect(taken).toContain('--vxi11-port');
  expect(table).toMatch(/395183\s+1\s+tcp\s+4321/);
  expect(capture.code).toBe(0);
  expectFile('vxi11.s4p');
});

test('a bare host tries each LAN link, and says which answered', async () => {
  const { nothing, socket, telnet, libre, expectFile } = await scenario('bareHost');
  expect(nothing).toEqual({
    code: 3,
    output: expect.stringMatching(/no LAN link answered.*111.*4880.*5025.*23.*19542/),
  });
  expect(socket).toEqual({ code: 0, output: expect.stringContaining('socket at 127.0.0.1:5025') });
  expect(telnet).toEqual({ code: 0, output: expect.stringContaining('telnet at 127.0.0.1:23') });
  expect(libre).toEqual({
    code: 0,
    output: expect.stringMatching(/LibreVNA.* at 127.0.0.1:19542/),
  });
  for (const file of ['socket.s4p', 'telnet.s4p']) expectFile(file);
});
