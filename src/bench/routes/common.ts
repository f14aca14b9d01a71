// What the page can ask for. These routes serve the page alone, and are no API for other programs.
import * as v from 'valibot';
import type { Reading } from '../../formats/reading.js';
import type { ReportOptions } from '../../io/reports.js';
import { VnaCompareError } from '../../network/errors.js';
import { isFromSolver } from '../../network/provenance.js';
import type { Plan } from '../../plan/plan.js';
import type { Changes } from '../changes.js';
import type { Dropped } from '../dropped.js';
import type { BenchFolder } from '../folder.js';
import type { Live } from '../live.js';
import { encodeMessage } from '../protocol.js';

export interface Bench {
  readonly changes: Changes;
  /** It holds the plan in use. */
  readonly dropped: Dropped;
  readonly live: Live | null;
  readonly folder: BenchFolder | null;
}

export interface HttpReply {
  readonly type: string;
  readonly body: string | Uint8Array;
  /** The name to save it under. */
  readonly download?: string;
}

export type Handler = (query: URLSearchParams, body: Buffer) => HttpReply | Promise<HttpReply>;
export type Routes = Readonly<Record<string, Handler>>;

export const HTML = 'text/html; charset=utf-8';

export function json(message: unknown): HttpReply {
  return { type: 'application/json', body: encodeMessage(message) };
}

/** `problem` is what a request that does not fit is told; left out, that is the schema's own message. */
export function requestOf<T>(
  schema: v.GenericSchema<unknown, T>,
  body: Buffer,
  problem?: string,
): T {
  try {
    return v.parse(schema, JSON.parse(body.toString()));
  } catch (cause) {
    const own = v.isValiError(cause)
      ? `${v.getDotPath(cause.issues[0]) ?? 'The request'} ${cause.message}`
      : 'The request is not JSON.';
    throw new VnaCompareError('usage', problem ?? own, { cause });
  }
}

export function folderOf({ folder }: Bench): BenchFolder {
  if (folder) return folder;
  throw new VnaCompareError(
    'usage',
    'This bench has nowhere to save. Start it again with --out and a folder.',
  );
}

export function liveOf({ live }: Bench): Live {
  if (live) return live;
  throw new VnaCompareError('link', 'No analyzer is connected. Nothing was saved.');
}

export function planOf({ dropped }: Bench): Plan {
  if (dropped.plan) return dropped.plan;
  throw new VnaCompareError(
    'usage',
    'There is no plan yet. Drop a file that can be read, or a plan.',
  );
}

export interface Specimen {
  readonly reading: Reading;
  readonly plan: Plan;
  readonly options: ReportOptions;
  /** Whether the plan's corrections apply to it as an overlay or a reference. */
  readonly likePart: boolean;
}

/** A unit by its `id`, a dropped part by its name as `part`, or with neither the live trace. */
export function specimenOf(bench: Bench, query: URLSearchParams): Specimen {
  const [id, part] = [query.get('id'), query.get('part')];
  if (id !== null) return { ...folderOf(bench).load(id), plan: planOf(bench), likePart: true };
  if (part !== null) {
    const reading = bench.dropped.load(part);
    const plan = planOf(bench);
    return {
      reading,
      plan,
      likePart: !isFromSolver(reading.network),
      options: { name: part, files: reading.sources, planText: plan.text },
    };
  }
  const { last, shownPlan: plan } = liveOf(bench);
  if (!last) throw new VnaCompareError('usage', 'There is no sweep yet. Wait for the first trace.');
  return {
    reading: last.capture,
    plan,
    likePart: true,
    options: { name: 'Live', files: [], planText: plan.text },
  };
}
