// Coupons that are measured from the page, and the plan that removes them.
import fs from 'node:fs';
import path from 'node:path';
import { isScalar, parseDocument, visit } from 'yaml';
import { namesIn, within } from '../io/files.js';
import { fileReader, saveNetwork } from '../io/networks.js';
import { COUPON_FOLDER } from '../lot/coupons.js';
import { VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';

export type CouponChoice =
  { readonly kind: 'thru' | 'short' } | { readonly kind: 'line'; readonly extraLengthMm: number };

/** Such as `thru.1.s2p` or `line-9.5mm.2.s2p`. */
const NAME = /^(thru|short|line-([\d.]+)mm)\.(\d+)\.s2p$/;

/** The newest of each, as paths from the bench's folder. An earlier one stays on the disk. */
export function couponsIn(folder: string): string[] {
  const matches = namesIn(path.join(folder, COUPON_FOLDER)).flatMap((name) => {
    const match = NAME.exec(name);
    return match ? [match] : [];
  });
  const newest = new Map(
    matches.sort((a, b) => Number(a[3]) - Number(b[3])).map(([name, stem]) => [stem, name]),
  );
  return [...newest.values()].sort().map((name) => `${COUPON_FOLDER}/${name}`);
}

export function saveCoupon(folder: string, coupon: CouponChoice, network: Network): void {
  const stem = coupon.kind === 'line' ? `line-${coupon.extraLengthMm}mm` : coupon.kind;
  const fileOf = (count: number): string =>
    path.join(folder, COUPON_FOLDER, `${stem}.${count}.s2p`);
  let count = 1;
  while (fs.existsSync(fileOf(count))) count++;
  saveNetwork(fileOf(count), network, { replace: false });
}

/** TRL once there is a line and a short, and until then the thru alone. */
function fixtureOf(coupons: readonly string[]): object {
  const ofKind = (kind: string): string[] =>
    coupons.filter((file) => path.basename(file).startsWith(kind));
  const [[thru], [short]] = [ofKind('thru'), ofKind('short')];
  const lines = ofKind('line').map((file) => ({
    path: file,
    extraLength: `${NAME.exec(path.basename(file))?.[2]} mm`,
  }));
  if (thru === undefined) throw new VnaCompareError('usage', 'Measure the thru first.');
  return short !== undefined && lines.length > 0 ? { thru, lines, short } : { thru };
}

/** The plan with these coupons for its fixture. Its paths start at the bench's folder, where its copy will lie. */
export function planWithCoupons(plan: Plan, planFolder: string, folder: string): Plan {
  const named = new Set<unknown>();
  const read = fileReader(planFolder);
  parsePlan(
    plan.text,
    plan.name,
    (files, calibration) => {
      for (const file of [files].flat()) named.add(file);
      return read(files, calibration);
    },
    ['fixture'],
  );
  const document = parseDocument(plan.text);
  visit(document, (key, node) => {
    if (key !== 'key' && isScalar(node) && named.has(node.value))
      node.value = path
        .relative(folder, within(planFolder, String(node.value)))
        .replaceAll(path.sep, '/');
  });
  document.set('name', plan.name);
  document.set('fixture', document.createNode(fixtureOf(couponsIn(folder)), { flow: true }));
  const text = document.toString({ lineWidth: 0 });
  return {
    ...parsePlan(text, 'The plan with these coupons', fileReader(folder)),
    record: plan.record,
  };
}
