// Where a bench folder keeps the coupons of its fixture, which are no units.
import fs from 'node:fs';
import path from 'node:path';
import type { Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';

export const COUPON_FOLDER = 'coupons';
export const BENCH_RECORD = 'bench.json';

export function isCouponFolder(folder: string): boolean {
  return (
    path.basename(folder) === COUPON_FOLDER && fs.existsSync(path.join(folder, '..', BENCH_RECORD))
  );
}

/** The bench may have judged these units with a fixture that this plan does not know of. */
export function unusedCoupons(folder: string, plan: Plan): Warning[] {
  const coupons = path.join(folder, COUPON_FOLDER);
  if (plan.fixture || !fs.existsSync(coupons) || !isCouponFolder(coupons)) return [];
  const message = `${coupons}: the bench measured coupons here, but this plan has no fixture, so the launches are judged with the parts. To judge as the bench did, give --plan the last plan that ${path.join(folder, BENCH_RECORD)} lists.`;
  return [{ code: 'coupons-unused', message }];
}
