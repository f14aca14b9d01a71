import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BenchFolder } from '../../src/bench/folder.js';
import { decodeMessage } from '../../src/bench/protocol.js';
import { startBench } from '../../src/bench/server.js';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { capture, loadNetwork, loadPlan } from '../../src/index.js';
import { linearSweepHz } from '../../src/network/network.js';
import { seededRandom } from '../../src/network/random.js';
import { renormalize, reorderPorts } from '../../src/network/transform.js';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { parsePlan } from '../../src/plan/parse.js';
import { simulatorOn } from '../drivers/links/contract.js';
import { benchProcess } from '../support/bench.js';
import { cli, scratchFolder } from '../support/cli.js';
import { killRuns } from '../support/kill-run.js';
import { coupons, launch, readerOf } from '../support/networks.js';
import { part, planWith } from '../support/parts.js';

const plan = loadPlan('prototype-0p9-1p8');
const good = { network: part({ couplingDb: 14.6, stretch: 0.02, points: 201 }), warnings: [] };
const PART = 'model: { type: dual-band, f1: 900 MHz, f2: 1.8 GHz, coupling: 15 }\n';
const NOTES = { operator: '', notes: '' };

function inFolder(folder, ofPlan, work) {
  const bench = new BenchFolder(folder, ofPlan);
  try {
    work?.(bench);
    return bench.tray();
  } finally {
    bench.close();
  }
}

async function serve(options = {}) {
  const bench = await startBench({ plan, ...options });
  onTestFinished(() => bench.close());
  const { port } = new URL(bench.url);
  const ask = (route, headers = {}, body = undefined) =>
    new Promise((resolve, reject) => {
      const request = http.request(
        {
          host: '127.0.0.1',
          port,
          path: route,
          headers,
          method: body ? 'POST' : 'GET',
          agent: false,
        },
        async (response) =>
          resolve({
            status: response.statusCode,
            headers: response.headers,
            text: Buffer.concat(await response.toArray()).toString(),
          }),
      );
      request.on('error', reject).end(body);
    });
  const liveView = async () => {
    await expect
      .poll(async () => decodeMessage((await ask('/live')).text).view, { timeout: 60_000 })
      .not.toBeNull();
    return decodeMessage((await ask('/live')).text).view;
  };
  return { ask, liveView };
}

describe('the folder', () => {
  test('one of format version 1 opens whole', () => {
    const folder = scratchFolder();
    fs.cpSync('test/fixtures/bench-version-1', folder, { recursive: true });
    const [copy] = fs.readdirSync(folder).filter((name) => name.endsWith('.yaml'));
    const tray = inFolder(folder, loadPlan(path.join(folder, copy)), (bench) =>
      expect(bench.load('A1.1.s4p').options.photo).toMatch(/A1.1.png$/),
    );
    expect(tray).toMatchObject({
      notices: [],
      rows: [
        {
          serial: 'A1',
          attempt: 1,
          operator: 'Line 2',
          notes: 'first article',
          verdict: 'inconclusive',
        },
      ],
    });
  });

  test('a changed plan is noticed, both are kept, and the units are judged again', () => {
    const folder = scratchFolder();
    inFolder(folder, plan, (bench) => expect(bench.add('A', good, NOTES).verdict).toBe('pass'));
    const tray = inFolder(folder, planWith({ limits: { maxShiftPercent: 1 } }));
    expect(tray).toMatchObject({
      notices: [expect.stringContaining('plan has changed')],
      rows: [{ verdict: 'fail' }],
    });
    expect(fs.readdirSync(folder).filter((name) => name.startsWith('plan-'))).toHaveLength(2);
    expect(JSON.parse(fs.readFileSync(path.join(folder, 'A.1.json'))).unit.verdict).toBe('pass');
  });

  test('raw data is kept when it cannot be judged, and a damaged record hides no unit', () => {
    const folder = scratchFolder();
    inFolder(folder, plan, (bench) =>
      bench.add('A', { ...good, network: reorderPorts(good.network, [1, 2]) }, NOTES),
    );
    fs.writeFileSync(path.join(folder, 'A.1.json'), '{');
    expect(inFolder(folder, plan)).toMatchObject({
      notices: [expect.stringContaining('damaged')],
      rows: [{ serial: 'A', verdict: 'error' }],
    });
  });

  test('a plan with no limits gives no verdict', () => {
    expect(
      inFolder(scratchFolder(), planWith(), (bench) => bench.add('A', good, NOTES)).rows[0].verdict,
    ).toBeNull();
  });

  const sweptAt = (minute, stretch) => ({
    warnings: [],
    network: {
      ...part({ couplingDb: 14.6, stretch, points: 201 }),
      comments: [`Date: 2026-01-05T10:0${minute}:00.000Z`],
    },
  });
  const WHY = { reason: 'a slip', operator: 'Line 2' };
  const counted = ({ rows }) =>
    rows.filter(({ isLatest }) => isLatest).map(({ id, verdict }) => `${id} ${verdict}`);

  test('when a retest is voided, the attempt before it counts again, also after a restart', () => {
    const folder = scratchFolder();
    inFolder(folder, plan, (bench) => {
      bench.add('A', sweptAt(1, 0.08), NOTES);
      bench.add('A', sweptAt(2, 0.01), NOTES);
      bench.void('A.2.s4p', WHY);
      expect(() => bench.void('A.2.s4p', WHY)).toThrow(/already voided/);
    });
    expect(counted(inFolder(folder, plan))).toEqual(['A.1.s4p fail']);
  });

  test('an old pass cannot be renamed over a later failure', () => {
    const tray = inFolder(scratchFolder(), plan, (bench) => {
      bench.add('A', sweptAt(1, 0.01), NOTES);
      bench.add('B', sweptAt(2, 0.08), NOTES);
      bench.add('Bx', sweptAt(3, 0.07), NOTES);
      expect(() => bench.rename('A.1.s4p', 'b', WHY)).toThrow(/B has been measured since/);
      expect(() => bench.rename('A.1.s4p', 'a ', WHY)).toThrow(/that serial number already/);
      bench.rename('Bx.1.s4p', 'B', WHY);
    });
    expect(counted(tray)).toEqual(['B.2.s4p fail', 'A.1.s4p pass']);
  });

  test('a void record of format version 1 is obeyed, and a damaged one passes nothing', async () => {
    const folder = scratchFolder();
    inFolder(folder, plan, (bench) => {
      bench.add('A', sweptAt(1, 0.01), NOTES);
      bench.add('B', sweptAt(2, 0.02), NOTES);
    });
    fs.copyFileSync('test/fixtures/units/void-format-1.json', path.join(folder, 'A.1.void.json'));
    fs.writeFileSync(path.join(folder, 'B.1.void.json'), '{"schemaVersion": 1');
    const lot = JSON.parse(
      (await cli(['test', folder, '--plan', 'prototype-0p9-1p8', '--json'])).stdout,
    );
    expect(lot.voided).toMatchObject([{ name: 'A', reason: 'cable was loose' }]);
    expect(lot.units.map(({ verdict }) => verdict)).toEqual(['error']);
    expect(counted(inFolder(folder, plan))).toEqual(['B.1.s4p error']);
  });

  test('a second process is refused', async () => {
    const folder = scratchFolder();
    await benchProcess(['--out', folder]);
    const second = await cli([
      'bench',
      '--plan',
      'prototype-0p9-1p8',
      '--out',
      folder,
      '--port',
      '0',
    ]);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('another bench') });
  });

  test('every unit that was acknowledged survives SIGKILL', async () => {
    const { acknowledged, lost, damaged } = await killRuns(scratchFolder(), 5, seededRandom(2));
    expect({ lost, damaged }).toEqual({ lost: [], damaged: [] });
    expect(acknowledged).toBeGreaterThan(0);
  });
});

describe('the server', () => {
  const routesOf = (names) => names.split(' ').map((name) => `/${name}`);
  const READS = routesOf('tray live desk view overlay report figure data lot');
  const ACTS = routesOf(
    'measure amend coupon use-coupons sweep pause fixture file settle remove plan guess compare diagnose',
  );

  test('every route that takes an upload refuses a huge one', async () => {
    const { ask } = await serve();
    const huge = Buffer.alloc(33 * 2 ** 20);
    for (const route of ACTS) expect((await ask(route, {}, huge)).status, route).toBe(413);
  });

  test.each([
    'model: { type: file, path: FILE }\nbands: [{ frequency: 900 MHz }]',
    `${PART}golden: { path: FILE, maxDeviationDb: 1 }`,
    `${PART}fixture: { thru: FILE }`,
    `${PART}calibration: { short: FILE, open: FILE, load: FILE, thru: FILE }`,
  ])('a dropped plan reads only dropped files: %s', async (text) => {
    const file = path.resolve('test/fixtures/capture-format-1.s4p');
    const { ask } = await serve({ plan: undefined });
    for (const named of [file, path.relative('.', file), `../${path.basename(file)}`]) {
      const { planProblem } = decodeMessage(
        (await ask('/plan', {}, text.replaceAll('FILE', named))).text,
      );
      expect(planProblem.message).toMatch(/no file of that name has been dropped/);
    }
  });

  test('other sites can neither read nor drive it', async () => {
    const folder = scratchFolder();
    const { ask, liveView } = await serve({ resource: 'sim', folder });
    await liveView();
    for (const headers of [
      { host: 'site.example' },
      { host: 'localhost.site.example' },
      { origin: 'http://site.example' },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      for (const route of READS) expect((await ask(route, headers)).status, route).toBe(403);
      for (const route of ACTS)
        expect((await ask(route, headers, '{"serial":"A"}')).status, route).toBe(403);
    }
    expect(fs.readdirSync(folder).filter((name) => name.endsWith('.s4p'))).toEqual([]);
    expect((await ask('/measure', {}, '{"serial":"A"}')).status).toBe(200);
  });

  test('with a token, nothing is served without it', async () => {
    const token = 'a'.repeat(16);
    const { ask } = await serve({ token });
    for (const route of ['/', '/tray', '/?token=b']) expect((await ask(route)).status).toBe(403);
    const [cookie] = (await ask(`/?token=${token}`, { host: 'bench.example' })).headers[
      'set-cookie'
    ];
    expect((await ask('/tray', { cookie: cookie.split(';')[0] })).status).toBe(200);
  });

  test('no path leaves the folder, and bad or huge uploads are refused', async () => {
    const outer = scratchFolder();
    fs.writeFileSync(path.join(outer, 'secret.s4p'), 'secret');
    const { ask } = await serve({ folder: path.join(outer, 'tray') });
    expect((await ask('/data?id=../secret.s4p')).status).toBe(400);
    expect((await ask('/../secret.s4p')).status).toBe(404);
    expect((await ask('/compare', {}, Buffer.alloc(33 * 2 ** 20))).status).toBe(413);
    expect((await ask('/measure', {}, '{"serial":"A","photo":"AAAA"}')).text).toMatch(/PNG, JPEG/);
    expect((await ask('/measure', {}, '{"serial":"A"}')).text).toMatch(/No analyzer/);
  });

  test('a page is sent the model once, and the new trace every time', async () => {
    const { ask, liveView } = await serve({ resource: 'sim' });
    const { comparison } = await liveView();
    const held = new Map();
    const next = async (after) => {
      const { text } = await ask(`/live?after=${after}&holds=${[...held.keys()]}`);
      return { size: text.length, ...decodeMessage(text, held) };
    };
    const first = await next(0);
    const second = await next(first.sequence);
    expect(second.size).toBeLessThan(0.7 * first.size);
    const [before, after] = [first, second].map(({ view }) => view.comparison.traces);
    expect(after.model).toEqual(comparison.traces.model);
    expect(after.measured.s41Db).not.toEqual(before.measured.s41Db);
  });

  test('with no limits to judge, tuning fetches only the terms on screen, for any wiring', async () => {
    const trace = [];
    const { liveView } = await serve({
      resource: 'sim',
      plan: planWith({ ports: [2, 4, 1, 3] }),
      analyzer: { trace: (line) => trace.push(line) },
    });
    expect((await liveView()).comparison.bands[0].passband).not.toBeNull();
    const fetched = trace
      .filter((line) => line.includes('[block'))
      .flatMap((line) => /S\d\d/.exec(line) ?? []);
    expect([...new Set(fetched)].sort()).toEqual(['S12', 'S22', 'S32', 'S42']);
  });

  test.each([
    ['good.s4p', 'pass'],
    ['port4.s4p', 'fail'],
  ])(
    'for %s the live verdict, the saved unit, the station and test agree',
    async (name, verdict) => {
      const dut = `test/cases/verdicts/${name}`;
      const [tray, station] = [scratchFolder(), scratchFolder()];
      const analyzer = { dut: loadNetwork(dut).network };
      const { liveView } = await serve({ resource: 'sim', analyzer });
      const { network, warnings } = await capture('sim', { ...analyzer, plan });
      inFolder(tray, plan, (bench) => bench.add('A', { network, warnings }, NOTES));
      const tested = async (...args) =>
        JSON.parse((await cli(['test', ...args, '--plan', 'prototype-0p9-1p8', '--json'])).stdout)
          .units[0];
      const units = [
        await liveView(),
        JSON.parse(fs.readFileSync(path.join(tray, 'A.1.json'))).unit,
        await tested('--instrument', 'sim', '--dut', dut, '--serial', 'A', '--out', station),
        await tested(tray),
      ];
      const verdicts = units.map(({ checks }) =>
        checks.map((check) => `${check.id} ${check.verdict}`),
      );
      expect(units.map((unit) => unit.verdict)).toEqual(Array(4).fill(verdict));
      expect(verdicts).toEqual(Array(4).fill(verdicts[0]));
      const { term, value } = units[0].checks.find(({ id }) => id === 'band2.ports.returnLoss');
      if (verdict === 'fail') expect([term, value]).toEqual(['S44', expect.closeTo(8.18, 1)]);
    },
  );

  test('an analyzer in another impedance is swept whole, so that it can be renormalised', async () => {
    const device = (hz) => renormalize(part({ hz, couplingDb: 14.6 }), [75, 75, 75, 75]);
    const { resource } = await simulatorOn(undefined, { device, model: 'E5071C', systemOhms: 75 });
    expect(
      (await (await serve({ resource })).liveView()).comparison.bands[0].peakCouplingDb,
    ).toBeCloseTo(14.6, 3);
  });
});

test("with a fixture in the plan, the live trace is the part's own", async () => {
  const hz = linearSweepHz(0.3e9, 2.7e9, 401);
  const { thru } = coupons(hz, [launch(hz), launch(hz)]);
  const text = `${BUILT_IN_PLANS['prototype-0p9-1p8']}fixture: { thru: thru }`;
  const { liveView } = await serve({
    resource: 'sim',
    plan: parsePlan(text, 'plan', readerOf({ thru })),
  });
  const { comparison } = await liveView();
  expect(comparison.alignment.fixture).toMatch(/2x-thru/);
  expect(comparison.bands[1].shiftPercent).toBeCloseTo(2, 0);
  expect(comparison.bands[1].passband.bandwidthPercent).toBeGreaterThan(17);
});

test("a solver's file as an overlay keeps its level, though the plan removes a fixture from the parts", async () => {
  const hz = linearSweepHz(0.3e9, 2.7e9, 401);
  const { thru } = coupons(hz, [launch(hz), launch(hz)]);
  const text = `${BUILT_IN_PLANS['prototype-0p9-1p8']}fixture: { thru: thru }`;
  const { ask } = await serve({ plan: parsePlan(text, 'plan', readerOf({ thru })) });
  const peakDb = async (name, comments) => {
    await ask(
      `/file?name=${name}`,
      {},
      writeTouchstone({ ...part({ hz, couplingDb: 14.6 }), comments }),
    );
    return decodeMessage((await ask(`/overlay?part=${name}`)).text).comparison.bands[1]
      .peakCouplingDb;
  };
  expect(await peakDb('em.s4p', ['SIMULATED data, not a measurement'])).toBeCloseTo(14.6, 2);
  expect(await peakDb('unit.s4p', [])).toBeLessThan(14.5);
});
