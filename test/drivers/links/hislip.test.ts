import { expect, onTestFinished, test } from 'vitest';
import { serveHislip } from '../../../drivers/simulator/links/hislip.js';
import { listen } from '../../../drivers/simulator/links/listen.js';
import { encodeFrame, FrameReader } from '../../../drivers/transport/hislip-protocol.js';
import { openTransport } from '../../../drivers/transport/open.js';
import { capture } from '../../../src/io/analyzer.js';
import { expectDevice, simulatorOn, SWEEP } from './contract.js';

const hex = (text) => text.replaceAll(' ', '');
const textOf = ({ bytes }) => Buffer.from(bytes).toString();
const part = (type, parameter, text) => ({ type, parameter, payload: Buffer.from(text) });

async function open(resource, timeoutMs = 5000) {
  const transport = await openTransport(resource, { timeoutMs });
  onTestFinished(() => transport.close());
  return transport;
}

/** A server that opens as usual, and answers other types as it is told. `seen` holds every message in hex. */
async function scripted(answers) {
  const usual = {
    0: () => [{ type: 1, parameter: 0x01000007 }],
    17: () => [{ type: 18 }],
    15: () => [{ type: 16, payload: Buffer.from('0000000000100000', 'hex') }],
    4: () => [{ type: 5, control: 1 }],
    10: () => [{ type: 11 }],
  };
  const seen = [];
  const listener = await listen({}, (socket) => {
    const frames = new FrameReader();
    socket.on('data', (bytes) => {
      frames.push(bytes);
      for (let frame; (frame = frames.next());) {
        seen.push(encodeFrame(frame).toString('hex'));
        for (const reply of { ...usual, ...answers }[frame.type]?.(frame) ?? [])
          socket.write(Buffer.isBuffer(reply) ? reply : encodeFrame(reply));
      }
    });
  });
  onTestFinished(() => listener.close());
  return { seen, resource: `TCPIP::127.0.0.1::hislip0,${listener.port}::INSTR` };
}

test('the opening and the first queries are as PyVISA-py sends them, and say once that a reply was read', async () => {
  const { seen, resource } = await scripted({ 7: ({ parameter }) => [part(7, parameter, 'a\n')] });
  const transport = await open(resource);
  for (let round = 0; round < 2; round++) {
    await transport.write(Buffer.from('*IDN?'));
    await transport.read(5000);
  }
  expect(seen[0]).toBe(hex('48530000 01007878 00000000 00000007 6869736c697030'));
  expect(seen[1]).toBe(hex('48531100 00000007 00000000 00000000'));
  expect(seen.slice(-2)).toEqual([
    hex('48530700 ffffff00 00000000 00000006 2a49444e3f0a'),
    hex('48530701 ffffff02 00000000 00000006 2a49444e3f0a'),
  ]);
});

test('a reply to another message is dropped with all its parts, and the IDs wrap', async () => {
  const { resource } = await scripted({
    7: ({ parameter: id }) => [
      ...[
        part(6, 0xffffffff, 'old'),
        part(7, (id - 2) >>> 0, 'old\n'),
        { type: 13, parameter: id },
      ],
      ...[part(6, 0xffffffff, 'to '), part(7, id, id.toString(16))],
    ],
  });
  const transport = await open(resource);
  const replies = [];
  while (replies.length < 130) {
    await transport.write(Buffer.from('A?'));
    replies.push(textOf(await transport.read(5000)));
  }
  expect([replies[0], ...replies.slice(127)]).toEqual([
    'to ffffff00',
    'to fffffffe',
    'to 0',
    'to 2',
  ]);
});

test.each([
  [
    'a length of terabytes',
    { 0: () => [Buffer.from(hex('48530100 00000000 00000100 00000000'), 'hex')] },
    /makes no sense/,
  ],
  [
    'another protocol',
    { 0: () => [Buffer.from('Welcome to this telnet server\n')] },
    /does not speak HiSLIP/,
  ],
  [
    'a fatal error',
    { 0: () => [{ ...part(2, 0, 'Too many clients'), control: 4 }] },
    /error 4 \("Too many/,
  ],
  ['silence', { 17: () => [] }, /no reply came in time/],
])('%s at the opening ends in an error', async (_, answers, message) => {
  const { resource } = await scripted(answers);
  await expect(openTransport(resource, { timeoutMs: 1000 })).rejects.toThrow(message);
});

test('a server that takes only short messages gives the same capture', async () => {
  const { resource } = await simulatorOn((endpoint) =>
    serveHislip(endpoint, { maxFrameBytes: 32 }),
  );
  expectDevice(await capture(resource, { sweep: SWEEP }));
});

test('a locked analyzer says so, and is free once the other program leaves', async () => {
  const { resource } = await simulatorOn(serveHislip);
  const other = await open(resource);
  await expect(capture(resource, { sweep: SWEEP })).rejects.toMatchObject({ code: 'locked' });
  await other.close();
  expectDevice(await capture(resource, { sweep: SWEEP }));
  await expect(openTransport(resource.replace('hislip0', 'hislip7'))).rejects.toThrow(/error 3/);
});

test('a clear drops old data, and leaves no error; a reply that is not read draws -410', async () => {
  const transport = await open((await simulatorOn(serveHislip)).resource);
  const ask = (text) => transport.write(Buffer.from(text)).then(() => transport.read(5000));
  await transport.write(Buffer.from('*IDN?'));
  await transport.clear();
  expect(textOf(await ask(':SYST:ERR?'))).toBe('+0,"No error"\n');
  await transport.write(Buffer.from('*IDN?'));
  expect(parseInt(textOf(await ask(':SYST:ERR?')))).toBe(-410);
});
