// Where a bench folder keeps the coupons of its fixture, which are no units.
import fs from 'node:fs';
import path from 'node:path';

export const COUPON_FOLDER = 'coupons';
export const BENCH_RECORD = 'bench.json';

export function isCouponFolder(folder: string): boolean {
  return (
    path.basename(folder) === COUPON_FOLDER && fs.existsSync(path.join(folder, '..', BENCH_RECORD))
  );
}
