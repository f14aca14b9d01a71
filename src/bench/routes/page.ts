// The page itself, and the live trace with its settings.
import { createRequire } from 'node:module';
import path from 'node:path';
import * as v from 'valibot';
import { MAX_FILE_BYTES } from '../../formats/reading.js';
import { readBytes } from '../../io/files.js';
import { parseTerm, type Term } from '../../network/network.js';
import { FREQUENCY } from '../../network/units.js';
import { frequency, positive, wholeNumber } from '../../plan/fields.js';
import { encodeMessage, type Frame } from '../protocol.js';
import {
  HTML,
  json,
  liveOf,
  requestOf,
  type Bench,
  type Handler,
  type HttpReply,
  type Routes,
} from './common.js';

const PAGE_FOLDER = path.join(
  createRequire(import.meta.url).resolve('vna-compare/package.json'),
  '../dist/page',
);
const POLL_MS = 5000;
const OFFLINE = {
  state: { status: 'none', instrument: null, link: null, problem: null },
  tuning: { sweep: {}, isPlanSweep: true, removesFixture: null },
} as const;

/** Its keys are the words on the page, as its messages start with them. */
const sweepSchema = v.nullable(
  v.object({
    Start: v.optional(frequency),
    Stop: v.optional(frequency),
    Points: v.optional(wholeNumber(2, 20_001)),
    'IF bandwidth': v.optional(positive(FREQUENCY)),
    Averages: v.optional(wholeNumber(1, 999)),
  }),
);

function asset(name: string, type: string): Handler {
  return () => ({ type, body: readBytes(path.join(PAGE_FOLDER, name), MAX_FILE_BYTES) });
}

export function pageRoutes(bench: Bench): Routes {
  const { changes, live } = bench;
  const startedMs = Date.now();
  const done = json(null);
  const names = new WeakMap<Float64Array, string>();
  let count = 0;
  /** The model is the same from sweep to sweep, so a page that says which arrays it holds is not sent them again. */
  const frameReply = (frame: Frame, holds: string | null): HttpReply => {
    if (holds === null) return json(frame);
    const known = new Set(holds.split(','));
    const body = encodeMessage(
      { ...frame, view: frame.view && { ...frame.view, s11: undefined } },
      (array) => {
        const held = names.get(array) ?? `${startedMs}.${++count}`;
        names.set(array, held);
        return { held, isKnown: known.has(held) };
      },
    );
    return { ...done, body };
  };
  return {
    'GET /': asset('index.html', HTML),
    'GET /main.js': asset('main.js', 'text/javascript; charset=utf-8'),
    'GET /style.css': asset('style.css', 'text/css'),
    'GET /live': async (query) => {
      await changes.after(Number(query.get('after')), POLL_MS);
      const terms = [...new Set(query.getAll('term'))]
        .map(parseTerm)
        .filter((term): term is Term => term !== undefined);
      const { state, tuning } = live ?? OFFLINE;
      return frameReply(
        {
          sequence: changes.sequence,
          state,
          tuning,
          view: live?.view(terms) ?? null,
          trayVersion: `${startedMs} ${changes.edition}`,
        },
        query.get('holds'),
      );
    },
    'POST /sweep': (_, body) => {
      const given = requestOf(sweepSchema, body);
      liveOf(bench).setSweep(
        given && {
          startHz: given.Start,
          stopHz: given.Stop,
          points: given.Points,
          ifBandwidthHz: given['IF bandwidth'],
          averages: given.Averages,
        },
      );
      return done;
    },
    'POST /pause': (_, body) => (liveOf(bench).pause(requestOf(v.boolean(), body)), done),
    'POST /fixture': (_, body) => (
      liveOf(bench).setFixtureRemoval(requestOf(v.boolean(), body)),
      done
    ),
  };
}
