import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { usbPortsAmong } from '../../drivers/transport/serial.js';
import { compare } from '../../src/analysis/compare.js';
import { capture, openAnalyzer } from '../../src/io/analyzer.js';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { wired } from '../../src/io/simulation.js';
import { linearSweepHz, termsInState } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { parsePlan } from '../../src/plan/parse.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { codesOf, expectLopsided, frontPanel, lopsided, simulate, worstError } from './bench.js';
import { start } from './running.js';

const MODEL = 'model: { type: dual-band, f1: 9 GHz, f2: 18 GHz, coupling: 15, z0: 75 }';

describe('sim', () => {
  test.each(['prototype-0p9-1p8', 'prototype-2p4-5p8'])('meets the limits of %s', async (name) => {
    const plan = loadPlan(name);
    const { network, warnings } = await capture('sim', { plan });
    expect(warnings).toEqual([]);
    compare(network, plan).bands.forEach(({ shiftPercent, passband }, i) => {
      const { minBandwidthPercent, cover } = plan.bands[i].limits;
      expect(Math.abs(shiftPercent - 2)).toBeLessThan(0.25);
      expect(passband.bandwidthPercent).toBeGreaterThan(minBandwidthPercent);
      expect(passband.lowHz).toBeLessThan(cover?.[0] ?? Infinity);
      expect(passband.highHz).toBeGreaterThan(cover?.[1] ?? 0);
    });
  });

  test("follows a plan's ports, impedance and range, and no order is applied twice", async () => {
    const plan = parsePlan(`${MODEL}\nports: { input: 2, through: 3, coupled: 4, isolated: 1 }`);
    const { network } = await capture('sim', { plan });
    expect(network.referenceOhms).toEqual([75, 75, 75, 75]);
    expect(compare(network, plan).bands[1].peakCouplingDb).toBeCloseTo(15.35, 1);
    await expect(capture('sim', { plan, wiring: [2, 3, 4, 1] })).rejects.toThrow(/one place only/);
  });

  test('swaps a coupon in for the part, and the part back, behind the same launches', async () => {
    const options = { plan: loadPlan('prototype-2p4-5p8'), launches: true };
    const analyzer = await openAnalyzer('sim', options);
    onTestFinished(() => analyzer.close());
    for (const [text, coupon] of [['line=9mm', { kind: 'line', extraLengthMm: 9 }], [null]]) {
      analyzer.connect(text);
      const { s } = (await analyzer.capture()).network;
      const due = (await capture('sim', { ...options, coupon })).network.s;
      expect(s.every((value, i) => Math.abs(value - due[i]) < 1e-3)).toBe(true);
    }
    expect(() => analyzer.connect('load')).toThrow(/Give thru, short, open/);
  });
});

test('a capture in format 1 opens', () => {
  const { network } = loadNetwork(path.join(ROOT, 'test/fixtures/capture-format-1.s4p'));
  expect([...network.frequenciesHz]).toEqual([0.9e9, 1.35e9, 1.8e9]);
  expect(network.comments).toEqual(expect.arrayContaining(['Capture format: 1', 'Averages: 2']));
  expect(readOrigin(network.comments)).toMatchObject({ simulated: true, correction: 'on' });
});

describe('capture', () => {
  test('returns the file that simulate plays, with a trace of the exchange', async () => {
    const [dut, out, trace] = ['dut.s4p', 'a/b.s4p', 't.log'].map(inFolder(scratchFolder()));
    saveNetwork(dut, lopsided(linearSweepHz(1e9, 2e9, 11)), { replace: false });
    const flags = ['--socket-port', '0', '--noise-floor', 'off', '--model', 'e5071b'];
    const server = start(['simulate', '--dut', dut, ...flags]);
    await server.until('stderr', /listening/);
    const resource = server.said.stdout.trim();
    expect(resource).toMatch(/^TCPIP::127\.0\.0\.1::\d+::SOCKET$/);
    const { stdout } = await cli(['capture', resource, '--out', out, '--trace', trace, '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ points: 11, origin: { simulated: true } });
    expectLopsided(loadNetwork(out).network, 1e-8);
    expect(fs.readFileSync(trace, 'utf8')).toMatch(/> \*CLS;\*IDN\?\n.*< Agilent.*E5071B/);
    server.child.send('SIGBREAK');
    expect(await server.ended).toBe(0);
  });

  test.each([
    [['--out', 'old.s4p'], /already exists/],
    [['--out', 'new.s4p', '--trace', 'old.s4p'], /is not a trace/],
    [['--out', 'new.txt'], /end the name in \.s4p/],
    [['--out', 'new.s4p', '--wiring', '1,1,2,3'], /each port once/],
    [['--out', 'new.s4p', '--start', '2GHz', '--stop', '1GHz'], /stop above its start/],
  ])('%j is refused, and nothing is written', async (flags, message) => {
    const cwd = scratchFolder();
    fs.writeFileSync(path.join(cwd, 'old.s4p'), 'kept');
    const { status, stderr } = await cli(['capture', 'sim', ...flags], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(fs.readdirSync(cwd)).toEqual(['old.s4p']);
    expect(fs.readFileSync(path.join(cwd, 'old.s4p'), 'utf8')).toBe('kept');
  });

  test('Ctrl-C puts the analyzer back, and leaves no file', async () => {
    const [simulator, folder] = [await simulate({ sweepSeconds: 0.2 }), scratchFolder()];
    const before = await frontPanel(simulator);
    const flags = ['--out', path.join(folder, 'a.s4p'), '--averages', '99'];
    const run = start(['capture', simulator.resource, ...flags]);
    await run.until('stderr', /Sweep 1/);
    run.child.send('SIGINT');
    expect(await run.ended).toBe(3);
    expect(run.said.stderr).toMatch(/error: Interrupted\.\n$/);
    expect(await frontPanel(simulator)).toBe(before);
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});

function inFolder(folder) {
  return (name) => path.join(folder, name);
}

describe('a guided capture', () => {
  test.each([
    [2, 6],
    [3, 3],
  ])('on %i ports gives the device to an operator who does as told', async (ports, steps) => {
    const [simulator, folder] = [await simulate({ ports }), scratchFolder()];
    const out = path.join(folder, 'unit.s4p');
    const run = start(['capture', simulator.resource, '--out', out, '--json']);
    for (let step = 1; step <= steps; step++) {
      await run.until('stderr', new RegExp(`Connection ${step} of ${steps}[^]*Press Enter`));
      const told = run.said.stderr.split('Connection').at(-1);
      const wiring = [null, null, null, null];
      for (const [, on, port] of told.matchAll(/analyzer port (\d) to device port (\d)/g)) {
        wiring[Number(port) - 1] = Number(on);
      }
      simulator.setDevice(wired(lopsided, wiring));
      run.child.stdin.write('\n');
    }
    expect(await run.ended).toBe(0);
    expect(JSON.parse(run.said.stdout).warnings).toEqual([]);
    expectLopsided(loadNetwork(out).network, 1e-8);
    expect(fs.readdirSync(folder)).toHaveLength(steps + 1);
  });

  test('keeps its pairs, resumes, notices unmoved cables and marks what is lacking', async () => {
    const [simulator, cwd] = [await simulate({ ports: 2 }), scratchFolder()];
    const args = ['capture', simulator.resource, '--out', 'u.s4p', '--json'];
    expect((await cli(args, { cwd, input: '\n' })).stderr).toMatch(/saved; add --resume/);
    expect(worstError(loadNetwork(path.join(cwd, 'u_P1P2.s2p')).network)).toBeLessThan(1e-8);
    expect((await cli(args, { cwd })).stderr).toMatch(/u_P1P2.s2p: it already exists/);
    const { stdout } = await cli([...args, '--resume'], { cwd, input: 's\n\nq\n' });
    expect(codesOf(JSON.parse(stdout))).toEqual(['connection-unchanged', 'filler-written']);
    const { network } = loadNetwork(path.join(cwd, 'u.s4p'));
    expect(termsInState(network, 'complex').join()).toBe('S11,S12,S14,S21,S22,S41,S44');
    await cli([...args, '--force'], { cwd, input: '\n' });
    expect(fs.readdirSync(cwd)).toEqual(['superseded', 'u.s4p', 'u_P1P2.s2p']);
  });

  test('of sim, with a plan that renumbers the ports, compares as a whole capture does', async () => {
    const [planFile, out] = ['p.yaml', 'u.s4p'].map(inFolder(scratchFolder()));
    fs.writeFileSync(
      planFile,
      `${MODEL}\nports: { input: 2, through: 3, coupled: 4, isolated: 1 }`,
    );
    const args = ['capture', 'sim', '--guided', '--plan', planFile, '--out', out];
    const { stderr } = await cli(args, { input: '\n\n\nq\n' });
    expect(stderr).toMatch(/analyzer port 1 to device port 2 \(input\)/);
    const { bands } = compare(loadNetwork(out).network, loadPlan(planFile));
    expect(bands[1].peakCouplingDb).toBeCloseTo(15.35, 1);
  });
});

test('simulate serves one analyzer on each LAN link, and can inject a fault', async () => {
  const flags = ['socket', 'vxi11', 'hislip', 'telnet', 'prologix'].map(
    (link) => `--${link}-port=0`,
  );
  const server = start(['simulate', ...flags, '--fault', 'overload@400', '--json']);
  await server.until('stderr', /listening/);
  const { resources } = JSON.parse(server.said.stdout);
  expect(resources).toHaveLength(5);
  for (const resource of resources) {
    const { network } = await capture(resource);
    expect(compare(network, loadPlan('prototype-0p9-1p8')).bands[1].shiftPercent).toBeCloseTo(2, 0);
  }
  const sweep = { points: 2, averages: 99 };
  await expect(capture(resources[0], { sweep })).rejects.toThrow(/receiver overload/);
});

describe('doctor', () => {
  test('with no resource lists the serial ports, also where there is no udevadm', async () => {
    const { status, stdout } = await cli(['doctor', '--json'], { env: { PATH: scratchFolder() } });
    expect([status, JSON.parse(stdout).serialPorts]).toEqual([0, expect.any(Array)]);
    const found = usbPortsAmong(['null', 'tty1', 'ttyACM0', 'ttyUSB12']);
    expect(found.map((port) => port.path)).toEqual(['/dev/ttyACM0', '/dev/ttyUSB12']);
  });

  test('reports the analyzer, and leaves it as it was', async () => {
    const simulator = await simulate({ ports: 3, calibratedPorts: [1, 2] });
    const before = await frontPanel(simulator);
    const { status, stdout } = await cli(['doctor', simulator.resource, '--json'], {
      cwd: scratchFolder(),
    });
    const report = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(report).toMatchObject({ ports: 3, traceLimit: 9, correction: 'off', error: null });
    const lacking = report.commands.filter((check) => check.status !== 'ok');
    expect(lacking.map(({ command }) => command)).toEqual([':SENS:CORR:IMP?', ':TRIG:AVER?']);
    expect(await frontPanel(simulator)).toBe(before);
  });

  test('names a command that a capture needs and the analyzer lacks', async () => {
    const simulator = await simulate({ limits: { lacks: [':SENS:AVER:COUN', ':SENS:AVER:CLE'] } });
    const { status, stdout } = await cli(['doctor', simulator.resource, '--timeout', '2'], {
      cwd: scratchFolder(),
    });
    expect(status).toBe(3);
    expect(stdout).toMatch(
      /:SENS1:AVER:COUN\? +missing[^]*POIN \+11 +ok[^]*CLE +missing[^]*trial capture failed/,
    );
  });
});
