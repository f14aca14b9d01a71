import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import os from 'node:os';
import { parseResource } from '../../drivers/transport/resource.js';
import type { AnalyzerOptions } from '../io/analyzer.js';
import { exitStatusOf, messageOf, VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import { Changes } from './changes.js';
import { Dropped } from './dropped.js';
import { BenchFolder } from './folder.js';
import { cookieName, isLoopback, refusalOf, SAFE_HEADERS } from './guard.js';
import { Live } from './live.js';
import type { Routes } from './routes/common.js';
import { fileRoutes } from './routes/files.js';
import { pageRoutes } from './routes/page.js';
import { resultRoutes } from './routes/results.js';
import { trayRoutes } from './routes/tray.js';

export interface BenchOptions {
  /** An analyzer and a folder each need one. */
  readonly plan?: Plan;
  /** Where the plan's paths start. */
  readonly planFolder?: string;
  readonly resource?: string;
  readonly folder?: string;
  readonly host?: string;
  readonly port?: number;
  /** Beyond loopback, one is made if none is given. */
  readonly token?: string;
  readonly analyzer?: AnalyzerOptions;
}

export interface RunningBench {
  readonly url: string;
  readonly notices: readonly string[];
  close(): Promise<readonly Warning[]>;
}

const MAX_UPLOAD_BYTES = 32 * 2 ** 20;
/** A page asks again every few seconds, so a connection this quiet is stuck. */
const STUCK_MS = 15 * 60_000;

export async function startBench(options: BenchOptions): Promise<RunningBench> {
  const { plan, resource, host = '127.0.0.1', port = 0 } = options;
  const token = options.token ?? (isLoopback(host) ? undefined : randomBytes(16).toString('hex'));
  // A mistyped resource is an error now, and not a link that never comes up.
  if (resource !== undefined) parseResource(resource);
  const folder =
    plan && options.folder !== undefined ? new BenchFolder(options.folder, plan) : null;
  const server = http.createServer().setTimeout(STUCK_MS);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    folder?.close();
    throw new VnaCompareError(
      'usage',
      `The bench cannot listen on ${host}, port ${port} (${messageOf(cause)}). Choose another with --port.`,
      { cause },
    );
  }
  const changes = new Changes();
  const live =
    plan && resource !== undefined
      ? new Live(resource, plan, options.analyzer ?? {}, changes)
      : null;
  const bench = { changes, live, folder, dropped: new Dropped(plan, (live ?? folder) !== null) };
  const routes = {
    ...pageRoutes(bench),
    ...trayRoutes(bench, options.planFolder ?? '.'),
    ...fileRoutes(bench),
    ...resultRoutes(bench),
  };
  server.on('request', (request, response) => void respond(request, response, routes, token));

  const name = ['0.0.0.0', '::'].includes(host) ? os.hostname() : isIPv6(host) ? `[${host}]` : host;
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}/${token ? `?token=${token}` : ''}`,
    notices: folder?.notices ?? [],
    async close() {
      const warnings = (await live?.stop()) ?? [];
      await new Promise((resolve) => server.close(resolve).closeAllConnections());
      folder?.close();
      return warnings;
    },
  };
}

async function respond(
  request: http.IncomingMessage,
  response: http.ServerResponse,
  routes: Routes,
  token: string | undefined,
): Promise<void> {
  const fail = (status: number, message: string): void => {
    response
      .writeHead(status, { ...SAFE_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' })
      .end(message);
  };
  try {
    const url = new URL(request.url ?? '', 'http://localhost');
    const refusal = refusalOf(request, url, token);
    if (refusal !== null) return fail(403, refusal);
    const key = `${request.method} ${url.pathname}`;
    if (!Object.hasOwn(routes, key)) return fail(404, 'There is no such page.');
    const { type, body, download } = await routes[key](url.searchParams, await bodyOf(request));
    if (download)
      response.setHeader(
        'Content-Disposition',
        `attachment; filename="${download.replace(/[^\w.-]/g, '_')}"`,
      );
    if (token && key === 'GET /')
      response.setHeader(
        'Set-Cookie',
        `${cookieName(request)}=${token}; HttpOnly; SameSite=Strict`,
      );
    response.writeHead(200, { ...SAFE_HEADERS, 'Content-Type': type }).end(body);
  } catch (error) {
    if (!(error instanceof VnaCompareError)) return fail(500, messageOf(error));
    fail(error.code === 'limit' ? 413 : exitStatusOf(error.code) === 3 ? 503 : 400, error.message);
  }
}

/** An upload over the limit is read and dropped, so that the browser gets to see the answer. */
async function bodyOf(request: http.IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) <= MAX_UPLOAD_BYTES) chunks.push(chunk);
  }
  if (size <= MAX_UPLOAD_BYTES) return Buffer.concat(chunks);
  throw new VnaCompareError(
    'limit',
    'An upload may be 32 MB at most. "vna-compare compare" reads larger files.',
  );
}
