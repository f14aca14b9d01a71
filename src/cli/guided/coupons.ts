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
import type { Plan } from '../../plan/plan.js';
import { printNote } from '../output.js';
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
    return takeOn(guide, wiring);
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
