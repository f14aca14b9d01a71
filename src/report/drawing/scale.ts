// An axis: where a value lies along it, and which values get a tick.

export type Range = readonly [min: number, max: number];

export interface Scale {
  readonly label: string;
  readonly range: Range;
  /** Ticks are written in this unit, such as 1e9 for GHz. */
  readonly unit?: number;
  readonly steps?: 'log' | 'degrees' | 'whole';
}

/** 0 at the start of the axis, and 1 at its end. */
export function shareOf({ range, steps }: Scale, value: number): number {
  const min = range[0];
  const max = range[1];
  return steps === 'log'
    ? Math.log(value / min) / Math.log(max / min)
    : (value - min) / (max - min);
}

export function valueAtShare({ range: [min, max], steps }: Scale, share: number): number {
  return steps === 'log' ? min * (max / min) ** share : min + share * (max - min);
}

/** The smallest of 1, 2 and 5 times a power of ten that is no less than this. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least * (1 - 1e-9)) ?? 10);
}

export interface Tick {
  readonly value: number;
  readonly text: string;
}

function linearTicks({ range, unit = 1, steps }: Scale, most: number): Tick[] {
  const [min, max] = range.map((value) => value / unit);
  const least = Math.max((max - min) / most, steps === 'whole' ? 1 : 0);
  const step =
    steps === 'degrees' && least > 20
      ? ([30, 45, 90, 180].find((degrees) => degrees >= least) ??
        360 * roundStep(Math.max(1, least / 360)))
      : roundStep(least);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, k) => ({
    value: (first + k) * step * unit,
    text: ((first + k) * step).toFixed(decimals).replace('-', '−'),
  }));
}

function logTicks(scale: Scale, most: number): Tick[] {
  const [first, last] = scale.range.map((value) => Math.log10(value));
  if (last - first < 1) return linearTicks(scale, most);
  const every = Math.ceil((last - first) / most);
  const factors = 3 * (last - first) <= most ? [1, 2, 5] : [1];
  return Array.from(
    { length: Math.ceil(last) - Math.floor(first) + 1 },
    (_, k) => Math.floor(first) + k,
  )
    .filter((power) => power % every === 0)
    .flatMap((power) => factors.map((factor) => factor * 10 ** power))
    .filter((value) => Math.abs(shareOf(scale, value) - 0.5) <= 0.5 + 1e-9)
    .map((value) => ({ value, text: String(Number((value / (scale.unit ?? 1)).toPrecision(3))) }));
}

/** One tick gives no scale, so an axis too short for two round ones has its ends written. */
function endTicks({ range, unit = 1 }: Scale): Tick[] {
  const decimals = Math.min(
    20,
    Math.max(0, 2 - Math.floor(Math.log10((range[1] - range[0]) / unit))),
  );
  return range.map((value) => ({
    value,
    text: String(Number((value / unit).toFixed(decimals))).replace('-', '−'),
  }));
}

const MAX_STEPS = 10;

/** As many as have room along the axis. `roomFor` is what one label needs, with its space. */
export function ticksOf(scale: Scale, length: number, roomFor: (text: string) => number): Tick[] {
  for (let most = MAX_STEPS; ; most--) {
    const ticks = (scale.steps === 'log' ? logTicks : linearTicks)(scale, most);
    const areApart = ticks.slice(1).every(({ value, text }, k) => {
      const distance = length * (shareOf(scale, value) - shareOf(scale, ticks[k].value));
      return distance >= (roomFor(text) + roomFor(ticks[k].text)) / 2;
    });
    if (ticks.length < 2) return endTicks(scale);
    if (areApart || most === 1) return ticks;
  }
}
