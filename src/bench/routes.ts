// What the page can ask for. These routes serve the page alone, and are no API for other programs.
import { createRequire } from 'node:module';
import path from 'node:path';
import * as v from 'valibot';
import { hasLimits } from '../acceptance/judge.js';
import { readNetwork } from '../formats/read.js';
import { MAX_FILE_BYTES } from '../formats/reading.js';
import { readBytes } from '../io/files.js';
import { testLot } from '../lot/lot.js';
import { checkSerial } from '../lot/serials.js';
import { VnaCompareError } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';
import type { BenchFolder, Photo } from './folder.js';
import type { Live } from './live.js';
import { encodeMessage, type Frame, type Tray } from './protocol.js';
import { assess, viewOf } from './view.js';

export interface Bench {
  readonly plan: Plan;
  readonly live: Live;
  /** Null where files are only dropped and compared. */
  readonly folder: BenchFolder | null;
}

export interface Reply {
  readonly type: string;
  readonly body: string | Uint8Array;
  /** The name to save it under. */
  readonly download?: string;
}

export type Route = (query: URLSearchParams, body: Buffer) => Reply | Promise<Reply>;

const PAGE_FOLDER = path.join(
  createRequire(import.meta.url).resolve('vna-compare/package.json'),
  '../dist/page',
);
const POLL_MS = 5000;
const HTML = 'text/html; charset=utf-8';

const text = v.optional(v.pipe(v.string(), v.maxLength(2000)), '');
const measureSchema = v.object({
  serial: v.string(),
  operator: text,
  notes: text,
  photo: v.optional(v.string()),
});

function json(message: unknown): Reply {
  return { type: 'application/json', body: encodeMessage(message) };
}

export function routesOf({ plan, live, folder }: Bench): Readonly<Record<string, Route>> {
  const startedMs = Date.now();
  const asset =
    (name: string, type: string): Route =>
    () => ({ type, body: readBytes(path.join(PAGE_FOLDER, name), MAX_FILE_BYTES) });
  const tray = (): BenchFolder => {
    if (folder) return folder;
    throw new VnaCompareError('usage', 'This bench was started with no --out folder.');
  };
  const idOf = (query: URLSearchParams): string => query.get('id') ?? '';
  return {
    'GET /': asset('index.html', HTML),
    'GET /main.js': asset('main.js', 'text/javascript; charset=utf-8'),
    'GET /style.css': asset('style.css', 'text/css'),
    'GET /live': async (query) => {
      await live.after(Number(query.get('after')), POLL_MS);
      const { sequence, state, view } = live;
      return json({
        sequence,
        state,
        view,
        trayVersion: `${startedMs} ${folder?.size}`,
      } satisfies Frame);
    },
    'GET /tray': () =>
      json(
        folder?.tray() ??
          ({
            planName: plan.name,
            hasLimits: hasLimits(plan),
            notices: [],
            rows: [],
          } satisfies Tray),
      ),
    'POST /measure': async (_, body) => {
      const { serial, operator, notes, photo } = measureRequest(body);
      checkSerial(serial);
      const picture =
        photo === undefined ? undefined : await checkedPhoto(Buffer.from(photo, 'base64'));
      const row = tray().add(serial, await live.measure(), { operator, notes, photo: picture });
      live.change();
      return json(row);
    },
    'POST /compare': (query, body) => {
      const name = query.get('name') ?? 'dropped file';
      return json(viewOf(readNetwork(body, name), plan, name));
    },
    'GET /view': (query) => {
      const { reading, options } = tray().load(idOf(query));
      return json(viewOf(reading, plan, options.name));
    },
    'GET /data': (query) => ({
      type: 'application/octet-stream',
      body: readBytes(tray().fileOf(idOf(query)), MAX_FILE_BYTES),
      download: idOf(query),
    }),
    'GET /report': async (query) => {
      const { reading, options } = tray().load(idOf(query));
      const { comparison, unit } = assess(reading, plan, options.name);
      const { comparisonHtml, unitHtml } = await import('../io/certificates.js');
      const body = await (unit
        ? unitHtml({ comparison, unit }, options)
        : comparisonHtml(comparison, options));
      return { type: HTML, body, download: `${path.parse(idOf(query)).name}.html` };
    },
    'GET /lot': async () => {
      const { lotHtml } = await import('../lot/report.js');
      return {
        type: HTML,
        body: await lotHtml(await testLot([tray().folder], plan)),
        download: 'lot-report.html',
      };
    },
  };
}

function measureRequest(body: Buffer): v.InferOutput<typeof measureSchema> {
  try {
    return v.parse(measureSchema, JSON.parse(body.toString()));
  } catch (cause) {
    throw new VnaCompareError(
      'usage',
      'A unit needs a serial number, and its notes may be 2000 characters at most.',
      { cause },
    );
  }
}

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
  const { decodePhoto } = await import('../report/drawing/raster.js');
  await decodePhoto('The photograph', bytes);
  return { bytes, extension };
}
