// Measuring units and coupons, and putting a unit right.
import * as v from 'valibot';
import { hasLimits } from '../../acceptance/judge.js';
import { MAX_FILE_BYTES, type Reading } from '../../formats/reading.js';
import { readBytes } from '../../io/files.js';
import { standardNamed } from '../../lot/check-log.js';
import { testLot } from '../../lot/lot.js';
import { checkSerial } from '../../lot/serials.js';
import { VnaCompareError } from '../../network/errors.js';
import { MILLIMETRES } from '../../network/units.js';
import { quantity } from '../../plan/fields.js';
import { planWithCoupons, saveCoupon } from '../coupons.js';
import type { Photo } from '../folder.js';
import { CONNECTION_ANSWERS, type Tray, type TrayRow } from '../protocol.js';
import { SteppedUnits } from '../stepped-unit.js';
import {
  folderOf,
  HTML,
  json,
  liveOf,
  planOf,
  requestOf,
  type Bench,
  type Routes,
} from './common.js';

const words = v.pipe(v.string(), v.maxLength(2000));
const text = v.optional(words, '');
const measureSchema = v.object({
  serial: v.string(),
  operator: text,
  notes: text,
  photo: v.optional(v.string()),
  /** If the serial number is in the tray, nothing is measured, and the answer is `{ known: row }`. */
  onlyIfNew: v.optional(v.boolean()),
});
const amendSchema = v.object({
  id: v.string(),
  reason: v.pipe(words, v.trim(), v.nonEmpty()),
  operator: text,
  /** Left out, the attempt is only voided. */
  serial: v.optional(v.string()),
});
const connectionSchema = v.object({ id: v.string(), answer: v.picklist(CONNECTION_ANSWERS) });
const couponSchema = v.variant('kind', [
  v.object({ kind: v.picklist(['thru', 'short']) }),
  v.object({
    kind: v.literal('line'),
    extraLengthMm: v.pipe(quantity(MILLIMETRES), v.minValue(0.01), v.maxValue(1e4)),
  }),
]);

/** Checked before the sweep, as a picture that cannot be drawn would spoil the unit's report. */
async function checkedPhoto(bytes: Buffer): Promise<Photo> {
  const start = bytes.toString('latin1', 0, 12);
  const extension = start.startsWith('\x89PNG')
    ? 'png'
    : start.startsWith('\xff\xd8')
      ? 'jpg'
      : start.endsWith('WEBP')
        ? 'webp'
        : null;
  if (extension === null)
    throw new VnaCompareError('format', 'The photograph must be a PNG, JPEG or WebP file.');
  const { decodePhoto } = await import('../../report/drawing/raster.js');
  await decodePhoto('The photograph', bytes);
  return { bytes, extension };
}

/** `planFolder` is where the paths of the first plan start. */
export function trayRoutes(bench: Bench, planFolder: string): Routes {
  const { changes, dropped } = bench;
  const first = dropped.plan;
  const stepped = new SteppedUnits(bench.live);
  const changed = (result: unknown): ReturnType<typeof json> => (
    changes.announceEdition(),
    json(result)
  );
  return {
    'GET /tray': () => {
      const { plan } = dropped;
      const empty: Tray = {
        planName: plan?.name ?? '',
        hasLimits: plan !== null && hasLimits(plan),
        notices: [],
        firstPasses: 0,
        rows: [],
        coupons: [],
      };
      return json(bench.folder?.tray() ?? empty);
    },
    'POST /measure': async (_, body) => {
      const { serial, operator, notes, photo, onlyIfNew } = requestOf(
        measureSchema,
        body,
        'A unit needs a serial number, and its notes may be 2000 characters at most.',
      );
      checkSerial(serial);
      const picture =
        photo === undefined ? undefined : await checkedPhoto(Buffer.from(photo, 'base64'));
      const folder = folderOf(bench);
      const known = onlyIfNew && folder.rowCountingFor(serial);
      if (known) return json({ known });
      const save = async (capture: Reading): Promise<TrayRow> => {
        const row = folder.add(serial, capture, { operator, notes, photo: picture });
        const standard = standardNamed(serial, planOf(bench));
        if (standard) await folder.chartChecks(standard);
        return row;
      };
      if (stepped.begin(folder.folder, serial, save)) return json({ isInSteps: true });
      return changed(await save(await liveOf(bench).measure()));
    },
    'POST /connection': async (_, body) => {
      const { id, answer } = requestOf(connectionSchema, body);
      const row = await stepped.answer(id, answer);
      return row ? changed(row) : json(null);
    },
    'POST /amend': (_, body) => {
      const { id, serial, ...why } = requestOf(
        amendSchema,
        body,
        'Give a reason, of 2000 characters at most.',
      );
      return changed(
        serial === undefined
          ? folderOf(bench).void(id, why)
          : folderOf(bench).rename(id, serial, why),
      );
    },
    'POST /coupon': async (_, body) => {
      const coupon = requestOf(
        couponSchema,
        body,
        'Say how much longer the line is than the thru, such as 9 mm.',
      );
      const { folder } = folderOf(bench);
      const { network, warnings } = await liveOf(bench).measure(
        coupon.kind === 'line' ? `line=${coupon.extraLengthMm}` : coupon.kind,
      );
      saveCoupon(folder, coupon, network);
      return changed(warnings.map(({ message }) => message));
    },
    'POST /use-coupons': () => {
      const folder = folderOf(bench);
      const plan = planWithCoupons(first ?? planOf(bench), planFolder, folder.folder);
      folder.usePlan(plan);
      dropped.usePlan(plan);
      bench.live?.setPlan(plan);
      return changed(null);
    },
    'GET /data': (query) => {
      const id = query.get('id') ?? '';
      return {
        type: 'application/octet-stream',
        body: readBytes(folderOf(bench).fileOf(id), MAX_FILE_BYTES),
        download: id,
      };
    },
    'GET /lot': async () => {
      const { lotHtml } = await import('../../lot/report.js');
      return {
        type: HTML,
        body: await lotHtml(await testLot([folderOf(bench).folder], planOf(bench))),
        download: 'lot-report.html',
      };
    },
  };
}
