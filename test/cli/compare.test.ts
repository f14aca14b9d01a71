import fs from 'node:fs';
import path from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { reorderPorts } from '../../src/network/transform.js';
import { cli, scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';

const PLAN = ['--plan', 'prototype-0p9-1p8'];
const DESIGN = ['--f1', '900 MHz', '--f2', '1.8GHz', '--coupling', '-15', '--overcouple', '0.5'];
const TEXT = writeTouchstone(part({ stretch: 0.055, points: 401 }));

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files))
    fs.writeFileSync(path.join(cwd, name), content);
  return { cwd };
}

test('design writes a file that compare finds perfect, and keeps it from being overwritten', async () => {
  const place = folderWith({});
  const design = JSON.parse(
    (await cli(['design', ...DESIGN, '--out', 'ideal.s4p', '--plot', 'ideal.svg', '--json'], place))
      .stdout,
  );
  expect(design).toMatchObject({
    schemaVersion: 1,
    warnings: [],
    thetaDegrees: expect.closeTo(60, 9),
  });
  const { bands, origin } = JSON.parse(
    (await cli(['compare', 'ideal.s4p', ...DESIGN, '--json'], place)).stdout,
  );
  expect(origin.simulated).toBe(true);
  expect(bands[1].shiftPercent).toBeCloseTo(0, 6);
  expect(bands[1].passband.bandwidthPercent).toBeCloseTo(
    design.bands[1].passband.bandwidthPercent,
    2,
  );
  expect(fs.readdirSync(place.cwd)).toEqual(['ideal.s4p', 'ideal.svg']);
  expect((await cli(['design', ...DESIGN, '--out', 'ideal.s4p'], place)).status).toBe(2);
});

test('a report is self-contained, keeps names as text, and shows the photograph', async () => {
  const photo = createCanvas(40, 30);
  Object.assign(photo.getContext('2d'), { fillStyle: '#00ff00' }).fillRect(0, 0, 40, 30);
  const name = "a&b'.s4p";
  const place = folderWith({
    [name]: `! Instrument: <script>x</script>\n${TEXT}`,
    'board.png': photo.toBuffer('image/png'),
  });
  const args = [
    'compare',
    name,
    ...PLAN,
    '--overlay',
    `<i>=${name}`,
    '--photo',
    'board.png',
    '--out',
    'out',
    '--svg',
    '--pdf',
    'out/a.pdf',
  ];
  const { status, stdout } = await cli(args, place);
  expect([status, stdout]).toEqual([0, expect.stringContaining('a shift of +5.50 %')]);
  const read = (file, encoding) => fs.readFileSync(path.join(place.cwd, 'out', file), encoding);
  const html = read('report.html', 'utf8');
  expect(html).toContain('&lt;script&gt;x');
  expect(html).toContain('a&amp;b&#39;.s4p');
  expect(html).not.toMatch(/<script|<i>|(src|href)="(?!data:)/);
  const { files, bands } = JSON.parse(read('result.json', 'utf8'));
  expect(html).toContain(files[0].sha256);
  expect(bands[0].centerHz).toBeCloseTo(949.5e6, -6);
  expect(read('a.pdf', 'latin1')).toMatch(/^%PDF/);
  for (const file of ['figure.png', 'figure.svg']) {
    const context = createCanvas(100, 100).getContext('2d');
    context.drawImage(await loadImage(read(file)), 0, 0, 100, 100);
    if (file.endsWith('png'))
      expect([...context.getImageData(25, 70, 1, 1).data]).toEqual([0, 255, 0, 255]);
  }
  expect(read('figure.svg', 'utf8')).toContain('data:image/png;base64');
});

test.each([
  [['compare', 'none.s4p', ...PLAN], /none.s4p: .*no such file/],
  [['compare', 'empty.s4p', ...PLAN], /empty.s4p: .*(empty|no data)/],
  [['compare', 'cut.s4p', ...PLAN], /cut.s4p:\d+: .*cut short/],
  [['compare', 'two.s2p', ...PLAN], /two.s2p: it has 2 ports/],
  [['compare', 'good.s4p', ...PLAN, '--overlay', 'two.s2p'], /two: it has 2 ports/],
  [['compare', 'good.s4p', '--plan', 'bad.yaml'], /bad.yaml:2: port .*"ports"/],
  [['compare', 'good.s4p', '--plan', 'prototype'], /built-in plans are/],
  [['compare', 'good.s4p'], /either --plan/],
  [['compare', 'good.s4p', ...PLAN, '--ports', '1,1,2,3'], /each of the ports 1 to 4/],
  [
    ['compare', 'good.s4p', ...PLAN, '--out', 'out', '--photo', 'bad.yaml'],
    /bad.yaml: it is not a picture/,
  ],
  [['compare', 'good.s4p', ...PLAN, '--out', 'good.s4p'], /is an input/],
  [['compare', 'good.s4p', ...PLAN, '--pdf', 'other.s4p'], /name of a measurement/],
  [
    ['design', '--f1', '2G', '--f2', '1G', '--coupling', '10'],
    /^error: f2 \(1 GHz\) must lie above f1/,
  ],
  [['design', '--f1', '1G', '--f2', '2G', '--coupling', '0'], /more than 0 dB/],
  [['design', '--f1', '2.4', '--f2', '5.8', '--coupling', '10'], /--f1 is only 2.4 Hz/],
  [['design', '--f1', 'abc'], /not a frequency/],
])('%j gives one message and status 2', async (args, message) => {
  const place = folderWith({
    'good.s4p': TEXT,
    'empty.s4p': '',
    'cut.s4p': TEXT.slice(0, TEXT.length / 2),
    'two.s2p': writeTouchstone(reorderPorts(part({ points: 3 }), [1, 2])),
    'bad.yaml': 'model: { type: branch-line, f0: 1 GHz }\nport: {}',
  });
  const { status, stdout, stderr } = await cli(args, place);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});
