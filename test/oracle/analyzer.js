// An imperfect analyzer: the errors that are planted, the most that they can do, and its files.
import fs from 'node:fs';
import { withReflection } from './circuits.js';
import { ONE, echoAt, evenlySpaced, fromDb, indices, magnitude, matrixOf } from './maths.js';
import { plus, times, toDb } from './maths.js';

/** Five standard deviations of the real part, which is as far as noise ever goes here. */
const NOISE_PEAK_OVER_RMS = 3.5;
/** The bound follows one reflection. Those that follow it add less than this. */
const LATER_REFLECTIONS = 1.1;

/** With a `loadDb`, the part is measured in pairs, and its idle ports have loads that good. */
export function drawAnalyzer(random, ports, settings) {
  const { noiseDb, residualDb = -Infinity, trackingDb = 0, loadDb } = settings;
  const residual = fromDb(residualDb);
  const tracking = fromDb(trackingDb) - 1;
  const load = loadDb ? fromDb(-loadDb) : 0;
  const echoes = (size, longestNs) => indices(ports).map(() => random.echo(size, longestNs));
  return {
    noise: fromDb(noiseDb),
    residual,
    tracking,
    load,
    directivities: echoes(residual, 4),
    matches: echoes(residual, 4),
    trackings: indices(ports).map(() => echoes(tracking, 1)),
    loads: echoes(load, 0.5),
  };
}

/** The plan's `uncertainty` that covers the residuals. It says nothing of noise or idle loads. */
export function uncertaintyOf({ residual, tracking }) {
  const share = tracking + 2 * residual;
  return {
    magnitude: toDb(1 + share),
    phase: (share * 180) / Math.PI,
    ...(residual > 0 && { directivity: -toDb(2 * residual) }),
  };
}

/** The most by which a reading of Sij can differ from the truth `s`, as a vector. */
export function plantedError({ noise, residual, tracking, load }, s, i, j) {
  let reflected = 0;
  for (let k = 0; k < s.length; k++) {
    const termination = k === i || k === j ? residual : Math.max(residual, load);
    reflected += termination * magnitude(s[i][k]) * magnitude(s[k][j]);
  }
  const leaked = i === j ? residual : 0;
  const tracked = tracking * magnitude(s[i][j]);
  return NOISE_PEAK_OVER_RMS * noise + leaked + tracked + LATER_REFLECTIONS * reflected;
}

/** One point, with the analyzer's ports on `connected` and loads on the rest. */
function readPoint(analyzer, random, truth, hz, connected) {
  const { directivities, matches, trackings, loads, noise } = analyzer;
  let s = truth;
  for (const port of indices(s.length)) {
    const socket = connected.indexOf(port);
    const termination = socket < 0 ? loads[port] : matches[socket];
    if (termination.size > 0) s = withReflection(s, port, echoAt(termination, hz));
  }
  return matrixOf(connected.length, (i, j) => {
    const tracked = times(s[connected[i]][connected[j]], plus(ONE, echoAt(trackings[i][j], hz)));
    const reading = plus(tracked, random.noise(noise));
    return i === j ? plus(reading, echoAt(directivities[i], hz)) : reading;
  });
}

/** One sweep for each connection: `{ ports, points }`, with the ports in the order of their roles. */
export function measure(analyzer, random, truthAt, sweepHz) {
  const truths = sweepHz.map(truthAt);
  const all = indices(truths[0].length);
  const pairs = all.flatMap((i) => all.slice(i + 1).map((j) => [i, j]));
  return (analyzer.load > 0 ? pairs : [all]).map((ports) => ({
    ports,
    points: sweepHz.map((hz, k) => ({ hz, s: readPoint(analyzer, random, truths[k], hz, ports) })),
  }));
}

/** Whole numbers are much the quickest to print. */
const termText = ({ re, im }) => `${Math.round(re * 1e8)}e-8 ${Math.round(im * 1e8)}e-8`;

function touchstoneText(points, order) {
  const rowText = (s, i) => order.map((j) => termText(order.length === 2 ? s[j][i] : s[i][j]));
  const pointText = (s) =>
    order.map((i) => rowText(s, i).join(' ')).join(order.length === 2 ? ' ' : '\n ');
  return `# Hz S RI R 50\n${points.map(({ hz, s }) => `${hz} ${pointText(s)}\n`).join('')}! end\n`;
}

/** `wiring` has each role's port number in the files. Gives the files' paths. */
export function writeSweeps(stem, sweeps, wiring) {
  return sweeps.map(({ ports, points }) => {
    const isPair = sweeps.length > 1;
    const order = indices(ports.length).sort((a, b) => (isPair ? 0 : wiring[a] - wiring[b]));
    const pairName = isPair ? `_P${wiring[ports[0]]}P${wiring[ports[1]]}` : '';
    const file = `${stem}${pairName}.s${ports.length}p`;
    fs.writeFileSync(file, touchstoneText(points, order));
    return file;
  });
}

/** A sweep of `spanHz`. A gap or an early end falls near `aimHz`, where it matters. */
export function drawSweep(random, type, spanHz, points, aimHz) {
  const count = type === 'coarse' ? Math.round(points / random.between(3, 15)) : points;
  const sweepHz = evenlySpaced(spanHz, count).map(Math.round);
  if (type === 'gapped') {
    const halfGapHz = Math.max(4 * (sweepHz[1] - sweepHz[0]), random.between(0.015, 0.04) * aimHz);
    return sweepHz.filter((hz) => Math.abs(hz - aimHz) > halfGapHz);
  }
  if (type !== 'partial') return sweepHz;
  const [below, above] = [sweepHz.filter((hz) => hz < aimHz), sweepHz.filter((hz) => hz > aimHz)];
  return random.pick([below, above].filter((side) => side.length > 20));
}
