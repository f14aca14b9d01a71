import { plainTransport } from './plain.js';
import { parseResource } from './resource.js';
import { connectTcp, hostAndPort } from './tcp.js';
import type { Transport } from './transport.js';

export interface TransportOptions {
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly baudRate?: number;
  readonly gpibAddress?: number;
}

export async function openTransport(
  text: string,
  options: TransportOptions = {},
): Promise<Transport> {
  const resource = parseResource(text);
  if (resource.kind !== 'socket') throw new Error(`${resource.kind} links cannot be opened.`);
  const { host, port } = resource;
  const wait = { timeoutMs: options.timeoutMs ?? 10_000, signal: options.signal };
  return plainTransport(await connectTcp(`socket ${hostAndPort(host, port)}`, host, port, wait));
}
