// Who may talk to the bench. Any site that the engineer has open can send it requests.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

export function cookieName({ socket }: IncomingMessage): string {
  return `vna-compare-${socket.localPort}`;
}

function isSame(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/** Why a request is refused, or null. */
export function refusalOf(
  request: IncomingMessage,
  url: URL,
  token: string | undefined,
): string | null {
  const { host = '', origin, cookie = '' } = request.headers;
  // A site can point its own name at this machine, but the Host header then still carries that name.
  if (token === undefined && !isLoopback(host.replace(/:\d+$/, '')))
    return 'This bench answers only to localhost.';
  const site = request.headers['sec-fetch-site'] ?? 'none';
  const opensPage = request.method === 'GET' && url.pathname === '/';
  if (
    (origin !== undefined && origin !== `http://${host}`) ||
    (site !== 'none' && site !== 'same-origin' && !opensPage)
  ) {
    return 'Other sites may not use this bench.';
  }
  if (token === undefined) return null;
  const fromCookie = cookie
    .split(/;\s*/)
    .find((pair) => pair.startsWith(`${cookieName(request)}=`))
    ?.split('=')[1];
  return isSame(url.searchParams.get('token') ?? fromCookie ?? '', token)
    ? null
    : 'Open the address that the bench printed, with its token.';
}

export const SAFE_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};
