// The values that a user acts on, as short lines of text. Wording and intervals are left out.

const amount = (value, unit) =>
  typeof value === 'number' ? `${Number(value.toPrecision(5))} ${unit}` : 'none';
const megahertz = (hz) => amount(hz === null ? null : hz / 1e6, 'MHz');

/** A level this far down is mostly the simulator's noise. */
const DEEPEST_DB = 45;
const level = (db) => (Math.abs(db) > DEEPEST_DB ? 'deep' : amount(db, 'dB'));

function passbandText(passband) {
  if (!passband) return 'no passband';
  const { lowHz, highHz, lowLimitedBy, highLimitedBy, bandwidthPercent } = passband;
  return `${megahertz(lowHz)} (${lowLimitedBy}) to ${megahertz(highHz)} (${highLimitedBy}), ${amount(bandwidthPercent, '%')}`;
}

function bandText({ centerHz, shiftPercent, peakCouplingDb, passband }) {
  const peak = peakCouplingDb ? `, peak ${level(peakCouplingDb)}` : '';
  return `${megahertz(centerHz)}, shift ${amount(shiftPercent, '%')}${peak}; ${passbandText(passband)}`;
}

function checkText({ verdict, value, unit }) {
  if (value === null || verdict === 'inconclusive') return verdict;
  if (unit === 'Hz') return `${verdict} ${megahertz(value)}`;
  return `${verdict} ${unit === 'dB' ? level(value) : amount(value, unit || 'x')}`;
}

const bandRows = (bands = []) => bands.map((band, k) => [`band ${k + 1}`, bandText(band)]);

/** Of a lot, the first unit stands for the others. */
function unitRows(units) {
  if (!units[0].verdict) return [['units', units.map(({ file }) => file).join(' ')]];
  return [
    ['units', units.map(({ name, verdict }) => `${name} ${verdict}`).join(', ')],
    ...bandRows(units[0].bands),
    ...units[0].checks.map((check) => [check.id, checkText(check)]),
  ];
}

const designText = ({ thetaDegrees, z0e1, z0o1, z0e2, z0o2 }) =>
  [amount(thetaDegrees, '°'), ...[z0e1, z0o1, z0e2, z0o2].map((z) => amount(z, 'Ω'))].join(', ');

const sweepText = ({ points, startHz, stopHz }) =>
  `${points} points, ${megahertz(startHz)} to ${megahertz(stopHz)}`;

const termText = (term) =>
  term ? term.map((part) => amount(Number(part.toFixed(5)), 'x')).join(' ') : 'none';

/** By the field of a document that each reads. */
const ROWS = {
  error: ({ code }) => [['error', code]],
  thetaDegrees: (_, json) => [['design', designText(json)]],
  startHz: (_, json) => [['sweep', sweepText(json)]],
  referenceOhms: (ohms) => [['reference', ohms.map((z) => amount(z, 'Ω')).join(', ')]],
  s: (s) => [['first column', s.map((row) => termText(row[0])).join(', ')]],
  levelDb: (db) => [['level', level(db)]],
  markers: (all) => all.map(({ label, term, value }) => [`${label} ${term}`, amount(value, 'dB')]),
  bandsHz: (all) => [['bands', all.map(megahertz).join(', ')]],
  fixture: ({ method, delaysSeconds }) => [
    [
      'fixture',
      [method, ...delaysSeconds.map((seconds) => amount(seconds * 1e12, 'ps'))].join(', '),
    ],
  ],
  causes: ([{ parameter, estimate }]) => [['cause', `${parameter} ${amount(estimate, 'x')}`]],
  bands: bandRows,
  units: unitRows,
};
const WORDS = ['verdict', 'outcome', 'part', 'model', 'correction'];

export function headlinesOf(json) {
  const words = WORDS.filter((key) => typeof json?.[key] === 'string');
  const read = Object.entries(ROWS).filter(([key]) => json?.[key]);
  return Object.fromEntries([
    ...words.map((key) => [key, json[key]]),
    ...read.flatMap(([key, rows]) => rows(json[key], json)),
  ]);
}

/** How far a value may move: an amount, and a share of itself. `x` marks a plain number. */
const TOLERANCES = {
  MHz: [0, 0.001],
  '%': [0.1, 0.002],
  dB: [0.05, 0.005],
  '°': [0.1, 0],
  Ω: [0.01, 0],
  ps: [1, 0],
  // A group delay depends a little on its aperture.
  ns: [0.02, 0.05],
  x: [0.002, 0.002],
};
const QUANTITY = new RegExp(`(-?\\d[\\d.e+-]*) (${Object.keys(TOLERANCES).join('|')})`, 'g');

/** `text`, with each value that is near enough written as the release wrote it, so that a diff shows only the breaks. */
export function withinTolerance(text, releasedText) {
  const released = [...releasedText.matchAll(QUANTITY)];
  return text?.replace(QUANTITY, (quantity, value, unit) => {
    const [was, wasValue, wasUnit] = released.shift() ?? [];
    const [absolute, share] = TOLERANCES[unit];
    const isNear = Math.abs(value - wasValue) <= absolute + share * Math.abs(wasValue);
    return unit === wasUnit && isNear ? was : quantity;
  });
}
