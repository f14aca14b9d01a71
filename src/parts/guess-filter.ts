// A filter's shape and its bands, from |S21|.
import type { Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { formatRange, type RangeHz } from '../network/sweep.js';
import { formatFrequency } from '../network/units.js';
import {
  EDGE_DB,
  edgesOfRun,
  levelsDb,
  LIKELIHOOD,
  lowestIn,
  MATCHED_DB,
  MAX_BANDS,
  midHz,
  pointsIn,
  risesToEnd,
  runAbout,
  type Guess,
} from './guess-tools.js';
import { highestOf, humpsOf, type IndexSpan } from './humps.js';
import type { FilterShape, KindVariant } from './variant.js';

/** A filter rejects by at least this much, and that parts one passband from the next. */
const STOP_DB = 10;
/** It gets there within this ratio of its edge, as a single pole just does. A lossy cable takes longer. */
const MAX_SKIRT_RATIO = 3.5;
/** The lowest passband is the real one if it comes this near to the strongest. Those above are its harmonics. */
const RIVAL_DB = 6;
/** No harmonic lies below this ratio of the passband, so another one there is meant. */
const FIRST_HARMONIC_RATIO = 1.8;
/** A sweep that shows less than this ratio of a passband may have cut a band-pass short. */
const MIN_OPEN_RATIO = 1.4;
/** A stop band of over this ratio is that of a low-pass, whose lines pass again further up. */
const MAX_STOP_RATIO = 3;
/** The rejections that a stop band is measured at: the first that has enough points under it. */
const REJECTIONS_DB = [20, 10, 3];
const MIN_STOP_POINTS = 5;

/** A range that passes, between two stops. */
interface PassRange {
  readonly peakDb: number;
  /** Its points within 3 dB of the peak, and its 3 dB edges. */
  readonly run: IndexSpan;
  readonly range: RangeHz;
  /** Out to where it counts as stopped. */
  readonly reach: RangeHz;
  readonly isStillRising: boolean;
  /** Whether the sweep shows a filter's skirt below it, and above it. */
  readonly stopsBelow: boolean;
  readonly stopsAbove: boolean;
}

function passRangesOf(network: Network, db: readonly number[]): PassRange[] {
  const { frequenciesHz } = network;
  const topDb = highestOf(db);
  return humpsOf(db, STOP_DB, topDb - STOP_DB)
    .filter(({ peak, span }) => span[1] > span[0] + 1 || db[peak] === topDb)
    .map(({ peak, span: [first, last] }) => {
      const edgeDb = db[peak] - EDGE_DB;
      const run = runAbout(db, peak, edgeDb);
      const range = edgesOfRun(network, db, run, edgeDb);
      const skirts = [
        first > 0 && range[0] < MAX_SKIRT_RATIO * frequenciesHz[first],
        last < db.length - 1 && frequenciesHz[last] < MAX_SKIRT_RATIO * range[1],
      ];
      // Far from its cut-off, a high-pass sags. Beside a deep stop, that is no second one.
      const areDeep = [db.slice(0, first), db.slice(last)].map((side) =>
        side.some((own) => own < db[peak] - 2 * STOP_DB),
      );
      const maySag = range[1] > MAX_SKIRT_RATIO * range[0];
      const stops = skirts.map(
        (skirt, side) => skirt && !(maySag && !areDeep[side] && areDeep[1 - side]),
      );
      // The sweep of a narrow band may end on one of its skirts.
      const isNarrowBand =
        stops.includes(true) && run[0] > 0 && run[1] < db.length - 1 && range[1] < 2 * range[0];
      const [stopsBelow, stopsAbove] = stops.map((own) => own || isNarrowBand);
      const reach: RangeHz = [frequenciesHz[first], frequenciesHz[last]];
      const isStillRising = risesToEnd(db, peak);
      return { peakDb: db[peak], run, range, reach, isStillRising, stopsBelow, stopsAbove };
    });
}

const widthOf = ([lowHz, highHz]: RangeHz): number => highHz - lowHz;
const isEnclosed = (own: PassRange): boolean => own.stopsBelow && own.stopsAbove;

/** The ranges that pass, from the real passband up. */
function fromMain(ranges: readonly PassRange[]): PassRange[] {
  const topDb = highestOf(ranges.map(({ peakDb }) => peakDb));
  return ranges.filter(({ peakDb }) => peakDb >= topDb - RIVAL_DB);
}

/** Null where the sweep shows no edge, or too little to tell. */
function shapeOfRanges(
  [main, ...others]: readonly PassRange[],
  points: number,
): FilterShape | null {
  if (isEnclosed(main)) return 'bandpass';
  const next = others.at(0);
  if (main.stopsAbove && next) {
    // A lossy band-stop recovers so slowly that its 3 dB edges lie far from what it stops.
    const [below, above] = [main, next].map((own) => (next.isStillRising ? own.reach : own.range));
    const leastHz = (next.run[1] === points - 1 ? 0.5 : 1) * (above[0] - below[1]);
    if (above[0] < MAX_STOP_RATIO * below[1] && widthOf(above) > leastHz) return 'bandstop';
  }
  if (main.range[1] < MIN_OPEN_RATIO * main.range[0]) return null;
  return main.stopsAbove ? 'lowpass' : main.stopsBelow ? 'highpass' : null;
}

/** A plan's bands say which part of the response is meant. Unless the data shows another shape there, it is a band-pass. */
export function filterShapeOf(network: Network, bandsHz: readonly number[]): FilterShape {
  const db = levelsDb(network, 1, 0);
  const all = passRangesOf(network, db);
  const ranges = fromMain(all);
  const shape = ranges.length > 0 && bandsHz.length === 1 ? shapeOfRanges(ranges, db.length) : null;
  const isMeant = ([lowHz, highHz]: RangeHz): boolean =>
    lowHz < 1.2 * bandsHz[0] && highHz > 0.8 * bandsHz[0];
  if (shape === 'bandstop')
    return isMeant([ranges[0].range[1], ranges[1].range[0]]) ? shape : 'bandpass';
  return shape && !all.some((own) => isEnclosed(own) && isMeant(own.range)) ? shape : 'bandpass';
}

type FilterBands = Pick<Guess, 'bandsHz' | 'rangesHz' | 'criteria'> & { readonly does: string };

function stopBandOf(
  network: Network,
  db: readonly number[],
  ranges: readonly PassRange[],
): FilterBands {
  const deepest = lowestIn(db, [ranges[0].run[1], ranges.at(1)?.run[0] ?? db.length - 1]);
  const lossesDb = db.map((own) => -own);
  const isSeen = (levelDb: number): boolean =>
    lossesDb[deepest] > levelDb + EDGE_DB &&
    pointsIn([runAbout(lossesDb, deepest, levelDb)]) >= MIN_STOP_POINTS;
  const rejection = REJECTIONS_DB.find(isSeen) ?? STOP_DB;
  const range = edgesOfRun(network, lossesDb, runAbout(lossesDb, deepest, rejection), rejection);
  return {
    bandsHz: [midHz(range)],
    rangesHz: [range],
    criteria: rejection === REJECTIONS_DB[0] ? undefined : { rejection },
    does: `stops ${formatRange(range, 4)} by ${rejection} dB`,
  };
}

function passbandsOf(ranges: readonly PassRange[]): FilterBands {
  const enclosed = ranges.filter(isEnclosed);
  const main = enclosed.at(0) ?? ranges[0];
  const isBand = ({ range, peakDb }: PassRange): boolean =>
    midHz(range) < FIRST_HARMONIC_RATIO * midHz(main.range) &&
    peakDb > main.peakDb - EDGE_DB &&
    widthOf(range) > widthOf(main.range) / 3;
  const rangesHz = [main, ...enclosed.slice(1).filter(isBand)]
    .slice(0, MAX_BANDS)
    .map(({ range }) => range);
  const does = `passes ${rangesHz.map((range) => formatRange(range, 4)).join(' and ')}`;
  return { bandsHz: rangesHz.map(midHz), rangesHz, does };
}

function bandsOfShape(
  shape: FilterShape | null,
  network: Network,
  db: readonly number[],
  ranges: readonly PassRange[],
): FilterBands {
  const [{ range }] = ranges;
  if (shape === 'bandstop') return stopBandOf(network, db, ranges);
  if (shape === 'bandpass') return passbandsOf(ranges);
  if (!shape)
    return {
      bandsHz: [],
      rangesHz: [range],
      does: 'passes a range that the sweep does not enclose',
    };
  const [side, cutoffHz] = shape === 'lowpass' ? ['below', range[1]] : ['above', range[0]];
  return {
    bandsHz: [cutoffHz],
    rangesHz: [range],
    does: `passes what lies ${side} ${formatFrequency(cutoffHz, 4)}`,
  };
}

/** A filter that loses more than this may as well be the path between two antennas, or a leak. */
const USUAL_LOSS_DB = 7;
const MAX_LOSS_DB = 40;
/** A passband that loses half the power may be one output of a divider. */
const POOR_LOSS_DB = 3;

export function guessFilter(network: Network, stated: KindVariant): Guess | null {
  if (network.ports !== 2) return null;
  const db = levelsDb(network, 1, 0);
  const ranges = fromMain(passRangesOf(network, db));
  const main = ranges.at(0);
  if (!main || main.peakDb < -MAX_LOSS_DB || !(main.stopsBelow || main.stopsAbove)) return null;
  const shape = stated.shape ?? shapeOfRanges(ranges, db.length);
  const { does, ...bands } = bandsOfShape(shape, network, db, ranges);
  const spurious = ranges.filter(
    ({ range }) => (shape === 'bandpass' || shape === 'lowpass') && !bands.rangesHz.includes(range),
  );
  const isLossy = main.peakDb < -USUAL_LOSS_DB;
  const isFaint = !shape || main.peakDb < -MAX_LOSS_DB / 2;
  const likelihood = !isLossy ? 'clear' : isFaint ? 'faint' : 'possible';
  const absorbs = isLossy && !(highestOf(levelsDb(network, 0, 0)) > -USUAL_LOSS_DB);
  const inBand = (levels: readonly number[]): number =>
    median(levels.slice(main.run[0], main.run[1] + 1));
  // A narrow band-pass may well be lossy, but it is then still matched.
  const passesPoorly =
    inBand(db) < -POOR_LOSS_DB &&
    (shape !== 'bandpass' || inBand(levelsDb(network, 0, 0)) > MATCHED_DB);
  return {
    part: 'filter',
    shape,
    ports: [1, 2],
    ...bands,
    reason: `it has two ports, and ${does}`,
    likelihood: LIKELIHOOD[likelihood],
    doubts: [
      ...(absorbs
        ? [
            `It loses ${(-main.peakDb).toFixed(1)} dB at best and reflects little, so it may be no filter, but a path between two antennas or in a larger part.`,
          ]
        : passesPoorly
          ? [
              `The kind is uncertain: it loses about ${(-inBand(db)).toFixed(1)} dB even where it passes, so it may be no filter, but one path of a divider or of another part. If so, its kind is "any".`,
            ]
          : []),
      ...spurious
        .slice(0, 1)
        .map(
          ({ range }) =>
            `It also passes ${formatRange(range, 4)}, which was taken for a spurious response, and not for a band.`,
        ),
    ],
  };
}
