import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../../drivers/simulator/links/listen.js';
import { servePrologix } from '../../../drivers/simulator/links/prologix.js';
import { openTransport } from '../../../drivers/transport/open.js';
import { escapeForAdapter } from '../../../drivers/transport/prologix.js';
import { stripCommands } from '../../../drivers/transport/telnet.js';
import { capture } from '../../../src/io/analyzer.js';
import { expectDevice, simulatorOn, SWEEP } from './contract.js';

async function adapter(options, simulation = {}) {
  const commands = [];
  const serve = (endpoint) =>
    servePrologix(endpoint, { ...options, onCommand: (command) => commands.push(command) });
  return { commands, resource: (await simulatorOn(serve, simulation)).resource };
}

test('CR, LF, ESC and + are escaped for an adapter', () => {
  expect(escapeForAdapter(Buffer.from('1E+9\r\n\x1b')).toString()).toBe(
    '1E\x1b+9\x1b\r\x1b\n\x1b\x1b',
  );
});

test("a sweep past a Prologix's 3 s limit repeats the read, and not the query", async () => {
  const { resource, commands } = await adapter(
    {},
    { sweepSeconds: 0.9, model: 'E5071C', limits: { traces: 16 } },
  );
  const sent = [];
  expectDevice(
    await capture(resource, {
      sweep: SWEEP,
      trace: (line) => line.startsWith('>') && sent.push(line),
    }),
  );
  expect(sent.filter((line) => line.includes('TRIG:SING'))).toHaveLength(1);
  expect(commands.filter((command) => command === 'read eoi').length).toBeGreaterThan(
    sent.filter((line) => line.includes('?')).length,
  );
  expect(commands).toEqual(expect.arrayContaining(['savecfg 0', 'read_tmo_ms 3000', 'loc']));
});

test('an AR488 that reboots is waited for, and its EEPROM is left alone', async () => {
  const { resource, commands } = await adapter({ ar488: true, bootMs: 800 });
  expectDevice(await capture(resource, { sweep: SWEEP }));
  expect(commands.join()).not.toContain('savecfg');
});

test('a wrong GPIB address ends in a message that names it', async () => {
  const { resource } = await adapter({});
  await expect(capture(resource, { gpibAddress: 16, timeoutMs: 900 })).rejects.toThrow(
    /GPIB address 16/,
  );
});

test('a port with no adapter, a closed port and a missing serial device each say so', async () => {
  const mute = await listen({}, () => {});
  onTestFinished(() => mute.close());
  await expect(
    openTransport(`PRLGX-TCPIP::127.0.0.1::${mute.port}`, { timeoutMs: 300 }),
  ).rejects.toThrow(/no Prologix or AR488/);
  await mute.close();
  await expect(openTransport(`127.0.0.1:${mute.port}`)).rejects.toThrow(/refused.*telnet server/);
  await expect(openTransport('./no-such-port')).rejects.toThrow(/no such port/);
});

test("telnet's commands are refused and removed, wherever the bytes are split", () => {
  const raw = 'a\xff\xfb\x01b\xff\xfa\x18\x01\xff\xf0c\xff\xfd\x03\r\0\n';
  for (let cut = 0; cut <= raw.length; cut++) {
    const first = stripCommands(raw.slice(0, cut));
    const second = stripCommands(first.rest + raw.slice(cut));
    expect([first.text + second.text, first.refusals + second.refusals]).toEqual([
      'abc\n',
      '\xff\xfe\x01\xff\xfc\x03',
    ]);
  }
});
