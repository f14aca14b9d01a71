// The file that `doctor` ends with, and its replay.
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../drivers/simulator/links/listen.js';
import { examine } from '../../drivers/vna/doctor.js';
import { doctorReportText, loadDoctorReport } from '../../src/io/doctor-report.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { LINKS, simulateModel } from './families.js';

async function doctor(resource, flags = []) {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await cli(['doctor', resource, '--json', ...flags], { cwd });
  const files = fs.readdirSync(cwd);
  expect(files).toEqual([expect.stringMatching(/^doctor-[\d-]+\.json$/)]);
  expect(stderr).toContain(`Wrote ${files[0]}`);
  const file = path.join(cwd, files[0]);
  return { status, result: JSON.parse(stdout), file, text: fs.readFileSync(file, 'utf8') };
}

function replay(file) {
  const { openLink, channel } = loadDoctorReport(file);
  return examine(openLink, { channel });
}

test.each([
  ['E5071A', 'prologix', ['parser-mute']],
  ['N5242B', 'vxi11', ['early-opc']],
  ['ZNB8', 'socket', []],
  ['C1409', 'hislip', []],
  ['LibreVNA', 'socket', []],
  ['NanoVNA-H', 'socket', []],
  ['NanoVNA-V2', 'socket', []],
])('the report of a %s over %s replays to the same findings', async (model, link, variants) => {
  const simulator = await simulateModel(model, {
    serve: LINKS[link],
    variants,
    sweepSeconds: 0.005,
  });
  const { status, file, text } = await doctor(simulator.resource, ['--timeout', '3']);
  await simulator.close();
  expect([status, text]).toEqual([0, expect.not.stringContaining('127.0.0.1')]);
  expect(await replay(file)).toEqual(JSON.parse(text).checkup);
});

test.each([
  ['E5071C', 'overload', /receiver overload/],
  ['ZNB8', 'cut', /link was lost/],
])('a failure of a %s by %s is in the report, and replays', async (model, kind, message) => {
  const simulator = await simulateModel(model, {
    faults: [{ kind, at: model === 'ZNB8' ? 70 : 1 }],
  });
  const { status, file } = await doctor(simulator.resource);
  const replayed = await cli(['doctor', '--replay', file]);
  expect([status, replayed.status, replayed.stderr]).toEqual([
    3,
    3,
    expect.stringMatching(message),
  ]);
});

test.each(['E5071C', 'C1409', 'LibreVNA'])(
  "a %s's serial number and host name are masked, and it still replays",
  async (model) => {
    const simulator = await simulateModel(model);
    const port = Number(/(\d+)::SOCKET/.exec(simulator.resource)[1]);
    // Gives the simulator a serial number, as a real analyzer has.
    const proxy = await listen({}, (client) => {
      const server = net.connect(port, '127.0.0.1').on('error', () => {});
      client.on('close', () => server.destroy()).pipe(server);
      let rest = '';
      server.on('data', (bytes) => {
        const text = (rest + bytes.toString('latin1')).replaceAll('SIMULATED', 'MY4640123');
        rest = /[ -~]{0,9}$/.exec(text)[0];
        client.write(text.slice(0, text.length - rest.length), 'latin1');
      });
    });
    onTestFinished(() => proxy.close());
    const { result, file, text } = await doctor(`localhost:${proxy.port}`);
    expect([result.identity.serial, result.error]).toEqual(['MY4640123', null]);
    expect(text).not.toMatch(/4640123|localhost/);
    expect(await replay(file)).toMatchObject({
      identity: { model: result.identity.model, serial: 'XXXXXXXXX' },
      error: null,
    });
  },
);

test('an instrument that is refused, or a link that never opens, still leaves a report', async () => {
  const siglent = await listen({}, (socket) =>
    socket.on('data', () => socket.write('Siglent Technologies,SNA5014A,SNA5XCED7R0123,V1.0\n')),
  );
  onTestFinished(() => siglent.close());
  const refused = await doctor(`127.0.0.1:${siglent.port}`);
  expect([refused.status, refused.text]).toEqual([3, expect.not.stringMatching(/CED7R|127\.0/)]);
  await expect(replay(refused.file)).rejects.toThrow(
    /"Siglent Technologies,SNA5014A,X+,V1.0" is from Siglent/,
  );
  const missing = await doctor('./usb-Prologix_PX9Z8Y7-if00');
  expect([missing.status, missing.text]).toEqual([3, expect.not.stringContaining('PX9Z8Y7')]);
  await expect(replay(missing.file)).rejects.toThrow(/^ADDRESS: .*no such port/);
});

test('an identity that was cut short, a shell that prints its number, and numeric addresses are masked', () => {
  const exchange = (sent, received) => ({ sent, received, end: false, ms: 0 });
  const exchanges = [
    exchange('*CLS;*IDN?', 'Maker,E5071C,MY4640'),
    exchange('info\r', 'info\r\nSN: 77AB31\r\nch> '),
  ];
  const failure = {
    code: 'link',
    message: 'vna.lab:5025: lost (from 192.0.2.7 and 2001:db8::7) after ":SENS1:BAND 10".',
  };
  const text = doctorReportText({
    resource: 'vna.lab',
    channel: 1,
    attempts: [{ exchanges }],
    checkup: null,
    failure,
  });
  expect(text).not.toMatch(/MY4640|77AB31/);
  expect(JSON.parse(text).failure.message).toBe(
    'ADDRESS:5025: lost (from ADDRESS and ADDRESS) after ":SENS1:BAND 10".',
  );
});

// A report from an owner becomes a test by being put in this folder.
const REPORTS = path.join(ROOT, 'test/fixtures/doctor-reports');

test.each(fs.readdirSync(REPORTS))(
  'the driver still captures from the analyzer in %s',
  async (name) => {
    const { identity, ports, sweep, correction } = JSON.parse(
      fs.readFileSync(path.join(REPORTS, name), 'utf8'),
    ).checkup;
    expect(await replay(path.join(REPORTS, name))).toMatchObject({
      identity,
      ports,
      sweep,
      correction,
      error: null,
    });
  },
);

test.each([
  [(text) => text.slice(0, 900), /cut short/],
  [() => '{ "schemaVersion": 1 }', /no report/],
  [(text) => text.replace('"version": 1', '"version": 2'), /newer vna-compare/],
  [(text) => text.replace('"sent"', '"said"'), /links\.0\S* is damaged/],
  [(text) => text.replace(/"sent": "info/, '"sent": "other'), /no answer to "info\\r"/],
])('a report that cannot be replayed says why: %#', async (edit, message) => {
  const file = path.join(scratchFolder(), 'a.json');
  fs.writeFileSync(
    file,
    edit(fs.readFileSync(path.join(REPORTS, 'simulated-nanovna-h4.json'), 'utf8')),
  );
  const { status, stderr } = await cli(['doctor', '--replay', file]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('an existing file is kept, and a second report gets a name of its own', async () => {
  const cwd = scratchFolder();
  for (let round = 0; round < 2; round++)
    await cli(['doctor', 'sim', '--sim-model', 'LiteVNA'], { cwd });
  const files = fs.readdirSync(cwd);
  expect(files).toHaveLength(2);
  expect((await cli(['doctor', 'sim', '--out', files[0]], { cwd })).stderr).toMatch(
    /already exists/,
  );
});

test('a report from before a question was added is still replayed', async () => {
  const file = path.join(scratchFolder(), 'a.json');
  await cli(['doctor', 'sim', '--out', file]);
  const text = fs.readFileSync(file, 'utf8');
  expect(text).toContain(':SENS1:OFFS:STAT?');
  fs.writeFileSync(file, text.replaceAll(':SENS1:OFFS:STAT?', ':OTHER?'));
  expect(await replay(file)).toMatchObject({ error: null, correction: 'on' });
});

// Release c63e6db wrote these. Its simulator played a part whose terms grow by 0.01 along the rows, from 0.05.
test.each([
  ['n5242b', ':CALC1:PAR:MNUM 3;:CALC1:PAR:MNUM?;:CALC1:MEAS3:DATA:SDAT?', 'S21', 0.09],
  ['e8362c', ':CALC1:PAR:MNUM 3;:CALC1:PAR:MNUM?;:CALC1:DATA? SDATA', 'S21', 0.07],
])('an older report of a %s gives its findings, and each term', async (model, query, _, size) => {
  const file = path.join(REPORTS, `simulated-${model}-terms-from-snp.json`);
  const text = fs.readFileSync(file, 'utf8');
  expect(text).not.toContain(query);
  expect(await replay(file)).toEqual({ ...JSON.parse(text).checkup, commands: expect.any(Array) });
  const link = await loadDoctorReport(file).openLink();
  await link.write(Buffer.from(query));
  const [re, im] = String((await link.read()).bytes)
    .split(';')[1]
    .split(',')
    .map(Number);
  expect(Math.hypot(re, im)).toBeCloseTo(size, 2);
});
