import { describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../../drivers/simulator/links/listen.js';
import { answerRpc, servePortmapper } from '../../../drivers/simulator/links/rpc-server.js';
import { serveVxi11 } from '../../../drivers/simulator/links/vxi11.js';
import { openTransport } from '../../../drivers/transport/open.js';
import { RecordReader } from '../../../drivers/transport/records.js';
import { lookUpPort } from '../../../drivers/transport/rpc.js';
import { CORE } from '../../../drivers/transport/vxi11-protocol.js';
import { capture } from '../../../src/io/analyzer.js';
import { expectDevice, simulatorOn, SWEEP } from './contract.js';

const WAIT = { timeoutMs: 5000 };
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const textOf = ({ bytes }) => Buffer.from(bytes).toString();

async function server(onSocket) {
  const listener = await listen({}, onSocket);
  onTestFinished(() => listener.close());
  return { port: listener.port, resource: `TCPIP::127.0.0.1,${listener.port}::INSTR` };
}

async function open(resource) {
  const transport = await openTransport(resource, WAIT);
  onTestFinished(() => transport.close());
  return transport;
}

/** An instrument whose calls all succeed, but for those given. */
async function scripted(procedures, abortPort = 0) {
  const plain = {
    10: () => [0, 1, abortPort, 0xffffffff],
    15: () => [0],
    17: () => [0],
    18: () => [0],
    23: () => [0],
  };
  return open(
    (await server((socket) => answerRpc(socket, CORE, { ...plain, ...procedures }))).resource,
  );
}

describe('on the wire', () => {
  const firstCall = async (dial) => {
    let sent;
    const peer = await server((socket) =>
      socket.on('data', (bytes) => socket.destroy(void (sent = bytes))),
    );
    await expect(dial(peer)).rejects.toMatchObject({ code: 'link' });
    return sent;
  };

  // Worked out by hand from the layouts in RFC 5531, RFC 1833 and VXI-11.
  test('GETPORT', async () => {
    expect(await firstCall(({ port }) => lookUpPort('127.0.0.1', CORE, WAIT, '', port))).toEqual(
      hex(
        '80000038 00000001 00000000 00000002 000186a0 00000002 00000003 00000000 00000000 00000000 00000000 000607af 00000001 00000006 00000000',
      ),
    );
  });

  test('create_link', async () => {
    expect(await firstCall(({ resource }) => openTransport(resource))).toEqual(
      hex(
        '80000040 00000001 00000000 00000002 000607af 00000001 0000000a 00000000 00000000 00000000 00000000 00000001 00000000 00000000 00000005 696e7374 30000000',
      ),
    );
  });

  test('records come whole from fragments that are split at any byte', () => {
    const bytes = hex('00000002 0102 00000000 80000001 03 80000001 04');
    for (let cut = 0; cut <= bytes.length; cut++) {
      const reader = new RecordReader();
      const records = [bytes.subarray(0, cut), bytes.subarray(cut)].flatMap((piece) => {
        reader.push(piece);
        return [reader.next(), reader.next()].filter(Boolean);
      });
      expect(records).toEqual([hex('010203'), hex('04')]);
    }
  });

  test('a record that claims gigabytes is refused unread', async () => {
    const { resource } = await server((socket) => socket.write(hex('ffffffff')));
    await expect(openTransport(resource)).rejects.toMatchObject({
      code: 'protocol',
      message: expect.stringContaining('claims'),
    });
  });

  test('the portmapper knows its own program, and no other', async () => {
    const mapper = await servePortmapper({}, CORE, 4321, '');
    onTestFinished(() => mapper.close());
    expect(await lookUpPort('127.0.0.1', CORE, WAIT, '', mapper.port)).toBe(4321);
    expect(await lookUpPort('127.0.0.1', { number: 7, version: 1 }, WAIT, '', mapper.port)).toBe(0);
  });
});

describe('instruments that are awkward', () => {
  test('a reply that exactly fills the request keeps its END', async () => {
    const transport = await scripted({ 12: () => [0, 1 | 4, 'abc'] });
    expect((await transport.read(5000)).end).toBe(true);
  });

  test('one offers 4 GB, and refuses a large read', async () => {
    const transport = await scripted({
      12: (args) => (args.uints(2)[1] > 4096 ? [5, 0, ''] : [0, 4, 'abc']),
    });
    expect(textOf(await transport.read(5000))).toBe('abc');
  });

  test('an empty read is followed by more', async () => {
    const replies = [
      [0, 0, ''],
      [0, 0, ''],
      [0, 4, 'abc'],
    ];
    const transport = await scripted({ 12: () => replies.shift() });
    expect(textOf(await transport.read(5000))).toBe('abc');
  });

  test('a write that is only partly taken goes on from there', async () => {
    let taken = '';
    const transport = await scripted({
      11: (args) => {
        args.uints(4);
        const part = args.opaque().subarray(0, 2);
        taken += part;
        return [0, part.length];
      },
    });
    await transport.write(Buffer.from('*IDN?'), 5000);
    expect(taken).toBe('*IDN?\n');
  });

  test('a late reply is not taken for the next, and the abort channel opens only then', async () => {
    let [aborts, release] = [0, null];
    const abort = await server((socket) =>
      answerRpc(
        socket,
        { number: 0x0607b0, version: 1 },
        { 1: () => (aborts++, release([0, 4, 'late']), [0]) },
      ),
    );
    const controller = new AbortController();
    const reads = [
      () => [0, 4, 'first'],
      () => new Promise((resolve) => controller.abort(void (release = resolve))),
      () => [0, 4, 'next'],
    ];
    const transport = await scripted({ 12: () => reads.shift()() }, abort.port);
    expect([textOf(await transport.read(5000)), aborts]).toEqual(['first', 0]);
    await expect(transport.read(5000, controller.signal)).rejects.toMatchObject({
      code: 'interrupted',
    });
    expect([textOf(await transport.read(5000)), aborts]).toEqual(['next', 1]);
  });
});

describe('with the simulator', () => {
  test('small writes and reads make the same capture', async () => {
    const { resource } = await simulatorOn((endpoint) =>
      serveVxi11(endpoint, { maxWriteBytes: 16, maxReadBytes: 1000 }),
    );
    expectDevice(await capture(resource, { sweep: SWEEP }));
  });

  test.each(['gpib0,17', 'hpib9,17'])('one that answers only to %s is found', async (name) => {
    const { resource } = await simulatorOn((endpoint) => serveVxi11(endpoint, { devices: [name] }));
    expect((await open(resource.replace(`::${name}`, ''))).description).toContain(name);
    await expect(openTransport(resource.replace(name, 'gpib17'))).rejects.toThrow(
      /no device called gpib17.*gpib0,17/,
    );
  });

  test('a locked one says so, and is free once the other program leaves', async () => {
    const { resource } = await simulatorOn(serveVxi11);
    const other = await open(resource);
    await expect(capture(resource, { sweep: SWEEP })).rejects.toMatchObject({ code: 'locked' });
    await other.close();
    expectDevice(await capture(resource, { sweep: SWEEP }));
  });

  test('an unread reply draws -410, a read with none -420, and a clear neither', async () => {
    const transport = await open((await simulatorOn(serveVxi11)).resource);
    const write = (text) => transport.write(Buffer.from(text), 5000);
    const nextError = async () =>
      parseInt(textOf(await write(':SYST:ERR?').then(() => transport.read(5000))));
    await write('*IDN?');
    expect(await nextError()).toBe(-410);
    await expect(transport.read(50)).rejects.toMatchObject({ code: 'timeout' });
    expect(await nextError()).toBe(-420);
    await write('*IDN?');
    await transport.clear();
    expect(await nextError()).toBe(0);
  });

  test('a portmapper port that is taken comes with advice', async () => {
    const { port } = await server(() => {});
    await expect(
      simulatorOn((endpoint) => serveVxi11(endpoint, { portmapperPort: port })),
    ).rejects.toThrow(/another program has that port.*--vxi11-port/);
  });
});
