// The coupons that a plan's fixture names, measured like the part and saved under those names.
import fs from 'node:fs';
import path from 'node:path';
import { upTo } from '../../../drivers/vna/ports.js';
import { calibratedPairs } from '../../correction/correct.js';
import { portsFromExtension } from '../../formats/reading.js';
import { assemblePairs } from '../../formats/sets/pairs.js';
import type { PairFile } from '../../formats/sets/readings.js';
import { within } from '../../io/files.js';
import { saveNetwork } from '../../io/networks.js';
import { plannedCoupons, type PlannedCoupon } from '../../io/plan-corrections.js';
import { VnaCompareError } from '../../network/errors.js';
import type { Network } from '../../network/network.js';
import { covers, formatRange, spanOf } from '../../network/sweep.js';
import type { Plan, Sweep } from '../../plan/plan.js';
import { printNote, progressBar } from '../output.js';
import { takeOn, type PartGuide } from './capture.js';

/** With their paths from here. */
export function couponsOf(plan: Plan | undefined, planFile = ''): PlannedCoupon[] {
  const coupons = plan ? plannedCoupons(plan.text) : [];
  if (coupons.length > 0)
    return coupons.map((own) => ({ ...own, path: within(path.dirname(planFile), own.path) }));
  throw new VnaCompareError(
    'usage',
    '--coupons measures the coupons that a plan names. Give --plan, with a line such as "fixture: { thru: thru.s2p }".',
  );
}

/** One that is saved already is kept, unless it is forced: the parts of a lot share their coupons. */
export async function takeCoupons(
  guide: PartGuide,
  coupons: readonly PlannedCoupon[],
): Promise<void> {
  const { analyzer, force, resume } = guide;
  for (const [i, coupon] of coupons.entries()) {
    const { kind, path: file, extraLengthMm } = coupon;
    if (fs.existsSync(file) && (resume || !force)) {
      printNote(`Keeping ${file}.`);
      continue;
    }
    analyzer.connect?.(kind === 'line' ? `line=${extraLengthMm}mm` : kind);
    const title = `Coupon ${i + 1} of ${coupons.length}: the ${kind}, for ${path.basename(file)}`;
    saveNetwork(file, await takeCoupon(guide, coupon, title), { replace: force });
    printNote(`Saved ${file}.`);
  }
  analyzer.connect?.(null);
}

async function takeCoupon(
  guide: PartGuide,
  coupon: PlannedCoupon,
  title: string,
): Promise<Network> {
  const { analyzer, operator, calibration } = guide;
  const available = guide.wiring ?? upTo(analyzer.ports);
  const ports = portsFromExtension(coupon.path) ?? 2;
  const feeds = ports === 1 ? [coupon.feed ?? 1] : upTo(ports);
  const take = async (own: readonly number[]): Promise<Network> => {
    const wiring = available.slice(0, own.length);
    await operator.prepare(
      title,
      own.map((feed, k) => `Connect analyzer port ${wiring[k]} to port ${feed} of the coupon.`),
    );
    analyzer.rewire?.(upTo(Math.max(...own)).map((feed) => wiring[own.indexOf(feed)] ?? null));
    return coupon.kind === 'thru' ? takeWide(guide, wiring) : takeOn(guide, wiring);
  };
  if (feeds.length <= available.length) return take(feeds);
  // The open feeds of a bare board, one by one. Beyond two ports, data must be corrected before it is joined.
  const parts: PairFile[] = [];
  for (const feed of feeds)
    parts.push({ name: `port ${feed}`, ports: [feed], network: await take([feed]) });
  const whole = calibration
    ? calibratedPairs(parts, feeds.length, { ...calibration, idleLoads: [] })
    : assemblePairs(parts, feeds.length);
  return whole.network;
}

/** A sweep that starts above this share of its stop is widened for the thru, down to the second share. */
const START_SHARE = { narrow: 1 / 4, wide: 1 / 50 };
const MIN_WIDE_POINTS = 401;

/** Null if the part's sweep is wide already, or is left to the analyzer. */
export function wideSweep(sweep: Sweep): (Sweep & { startHz: number; stopHz: number }) | null {
  const { segments, points = 0 } = sweep;
  const startHz = segments ? Math.min(...segments.map((own) => own.startHz)) : sweep.startHz;
  const stopHz = segments ? Math.max(...segments.map((own) => own.stopHz)) : sweep.stopHz;
  if (startHz === undefined || stopHz === undefined || startHz <= START_SHARE.narrow * stopHz)
    return null;
  return {
    ...sweep,
    segments: undefined,
    type: 'linear',
    startHz: START_SHARE.wide * stopHz,
    stopHz,
    points: Math.max(points, MIN_WIDE_POINTS),
  };
}

/** A narrow sweep cannot split a thru, so it is swept from near 0 Hz wherever the calibration reaches that far. */
async function takeWide(guide: PartGuide, wiring: readonly number[]): Promise<Network> {
  const { analyzer, operator, calibration, signal } = guide;
  const sweep = wideSweep(guide.sweep);
  if (!sweep) return takeOn(guide, wiring);
  const range = [sweep.startHz, sweep.stopHz] as const;
  const calibratedHz = calibration?.terms?.directions[0].source.frequenciesHz;
  if (!calibratedHz || covers(calibratedHz, range)) {
    const { network, warnings } = await analyzer.capture(sweep, {
      signal,
      wiring,
      onProgress: progressBar(),
    });
    if (!warnings.some(({ code }) => code === 'calibration-span')) {
      operator.warn(warnings);
      printNote(
        `The thru was swept from ${formatRange(spanOf(network.frequenciesHz))}, as a wide sweep splits it better.`,
      );
      return network;
    }
  }
  printNote(
    `A thru splits better when it is swept from ${formatRange(range)}, but the calibration may not cover that, so it gets the part's sweep. For narrower intervals, calibrate over that range and measure the thru again.`,
  );
  return takeOn(guide, wiring);
}
