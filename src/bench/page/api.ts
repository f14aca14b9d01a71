import { messageOf } from '../../network/errors.js';
import { decodeMessage, type HeldArrays } from '../protocol.js';
import { element, showOutcome } from './dom.js';

async function request(url: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new Error('The bench program does not answer.');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function get<T>(url: string, signal?: AbortSignal, arrays?: HeldArrays): Promise<T> {
  return decodeMessage(await (await request(url, { signal })).text(), arrays);
}

export async function post<T>(url: string, body: BodyInit): Promise<T> {
  return decodeMessage(await (await request(url, { method: 'POST', body })).text());
}

export async function download(url: string): Promise<void> {
  const response = await request(url);
  const name = /filename="(.*)"/.exec(response.headers.get('Content-Disposition') ?? '')?.[1];
  save(await response.blob(), name ?? 'download');
}

export function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** For work that a click starts: its failure is shown. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => showOutcome('error', '! Error', messageOf(error)));
}
