// What a feed may look like before its thru is seen: the pieces of its ladder, and how far each may be from the line.
import type { Prior } from './model-average.js';

/** One way, from the calibration plane. */
export interface Piece {
  readonly startSeconds: number;
  readonly seconds: number;
  /** From 0 in the connector, which has the analyzer's impedance, to 1 on the board. */
  readonly onBoard: number;
  readonly isAtPart: boolean;
}

/** A calibration plane may lie this far inside the connector. */
export const LEAD_SECONDS = 15e-12;
/** One way, from the calibration plane to the board's edge, in an SMA connector. */
const CONNECTOR_SECONDS = 40e-12;
/** A neck or a pad lies within this of the part. */
const END_SECONDS = 25e-12;
/** The rest of the half is line, however short the coupon. */
const MAX_LAUNCH_SHARE = 0.8;

/** A launch is some 50 ps long; the longer ones take in an adapter. */
const LAUNCH_LENGTHS = [
  { seconds: 70e-12, odds: 0.5 },
  { seconds: 160e-12, odds: 0.35 },
  { seconds: 260e-12, odds: 0.15 },
];
/** Standard deviations of a profile, where 0.01 is 1 Ω in 50. At 6 GHz these launches have about 26, 18 and 10 dB of return loss. */
const LAUNCH_SIZES = [
  { spread: 0.02, odds: 0.3 },
  { spread: 0.05, odds: 0.55 },
  { spread: 0.13, odds: 0.15 },
];
/** An even line; one that the weave or the etching ripples; one that ends in a neck or a pad; and one with vias or bends. */
const LINES = [
  { along: 0.0006, atPart: 0.0006, odds: 0.4 },
  { along: 0.004, atPart: 0.004, odds: 0.3 },
  { along: 0.002, atPart: 0.1, odds: 0.2 },
  { along: 0.025, atPart: 0.025, odds: 0.1 },
];
/** Those spreads are for pieces this long. A longer piece averages more, and so strays less. */
const SPREAD_SECONDS = 15e-12;
const MIN_LINE_SPREAD = 0.03;
/** The coupon's two launches differ by this share of their size. */
const UNLIKE_SHARE = 1 / 3;

const PIECES_PER_WAVELENGTH = 8;
/** For the three lengths of launch, the line, and its end. */
const PIECE_COUNTS = [
  { min: 5, max: 24 },
  { min: 2, max: 8 },
  { min: 2, max: 8 },
  { min: 3, max: 10 },
  { min: 2, max: 4 },
];

export function feedPieces(halfSeconds: number, topHz: number): Piece[] {
  const launchEnds = LAUNCH_LENGTHS.map(({ seconds }) =>
    Math.min(seconds, MAX_LAUNCH_SHARE * halfSeconds),
  );
  const lineEnd = Math.max(...launchEnds, halfSeconds - END_SECONDS);
  const edges = [-LEAD_SECONDS, ...launchEnds, lineEnd, halfSeconds];
  const connectorSeconds = Math.min(CONNECTOR_SECONDS, launchEnds[0] / 2);
  return PIECE_COUNTS.flatMap(({ min, max }, zone) => {
    const length = edges[zone + 1] - edges[zone];
    const count = Math.min(max, Math.max(min, Math.ceil(length * topHz * PIECES_PER_WAVELENGTH)));
    const seconds = length / count;
    return Array.from({ length: length > 0 ? count : 0 }, (_, k) => {
      const startSeconds = edges[zone] + k * seconds;
      return {
        startSeconds,
        seconds,
        onBoard: Math.min(1, Math.max(0, (startSeconds + seconds - connectorSeconds) / seconds)),
        isAtPart: zone === PIECE_COUNTS.length - 1,
      };
    });
  });
}

/** Every kind of feed. Its parameters are the line; each piece of the two halves' mean; and each of half their difference. */
export function feedPriors(pieces: readonly Piece[]): Prior[] {
  return LAUNCH_LENGTHS.flatMap((length) =>
    LAUNCH_SIZES.flatMap((size) =>
      LINES.map((line) => {
        const spreads = pieces.map(({ startSeconds, seconds, isAtPart }) => {
          const shortness = Math.sqrt(SPREAD_SECONDS / seconds);
          const isLaunch = !isAtPart && startSeconds + seconds / 2 < length.seconds;
          const shared = isAtPart ? line.atPart : isLaunch ? size.spread : line.along;
          const unlike = isLaunch
            ? UNLIKE_SHARE * size.spread
            : Math.min(line.along, UNLIKE_SHARE * size.spread);
          return { shared: shared * shortness, unlike: unlike * shortness };
        });
        return {
          odds: length.odds * size.odds * line.odds,
          spreads: [
            Math.max(MIN_LINE_SPREAD, size.spread),
            ...spreads.map(({ shared }) => shared),
            ...spreads.map(({ unlike }) => unlike),
          ],
        };
      }),
    ),
  );
}
