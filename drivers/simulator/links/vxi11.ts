import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { PORTMAPPER } from '../../transport/rpc.js';
import {
  ABORT,
  CORE,
  deviceNames,
  ERROR,
  FLAG,
  PROCEDURE,
  REASON,
} from '../../transport/vxi11-protocol.js';
import type { XdrReader, XdrValue } from '../../transport/xdr.js';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { MessageExchange } from './exchange.js';
import { listen, type Address } from './listen.js';
import { answerRpc, servePortmapper, type Procedures } from './rpc-server.js';
import { MAX_MESSAGE_BYTES } from './socket.js';

interface Vxi11Options extends Address {
  /** Left out, there is no portmapper, and clients give the core port themselves. */
  readonly portmapperPort?: number;
  /** Default: inst0, and the names of SICL-LAN. */
  readonly devices?: readonly string[];
  /** The most that one write may hold. Default 1024, the least that is usual. */
  readonly maxWriteBytes?: number;
  /** The most that one read returns. */
  readonly maxReadBytes?: number;
}

interface ClientLink {
  readonly socket: Socket;
  /** It is to a gateway itself, and not to the instrument behind it. */
  readonly isToGateway: boolean;
  input: string;
  /** Ends the call in progress. */
  call: AbortController;
}

interface Vxi11Device {
  readonly exchange: MessageExchange;
  readonly links: Map<number, ClientLink>;
  readonly options: Vxi11Options;
  readonly abortPort: number;
  lastId: number;
  lockedBy: number | null;
}

const LOCK_POLL_MS = 10;
/** How long a server takes to notice that a client has gone, in the variant where it does so late. */
const LINGER_MS = 2500;
const GATEWAY_IDENTITY = 'Gateway,LAN to GPIB,SIMULATED,1.0\n';
const PORTMAPPER_ADVICE =
  'The portmapper needs port 111: stop rpcbind, or run as root. Or do without it: give --vxi11-port N in place of --vxi11, and connect to TCPIP::HOST,N::INSTR.';

export async function serveVxi11(
  endpoint: Endpoint,
  options: Vxi11Options = {},
): Promise<LinkServer> {
  const { host, portmapperPort } = options;
  const links = new Map<number, ClientLink>();
  const abortProcedures: Procedures = {
    [ABORT.procedure]: (args) => {
      const link = links.get(args.uint());
      link?.call.abort();
      return [link ? ERROR.none : ERROR.badLink];
    },
  };
  const listeners = [await listen({ host }, (socket) => answerRpc(socket, ABORT, abortProcedures))];
  const close = async (): Promise<void> =>
    void (await Promise.all(listeners.map((listener) => listener.close())));
  const device: Vxi11Device = {
    exchange: new MessageExchange(endpoint),
    links,
    options,
    abortPort: listeners[0].port,
    lastId: 0,
    lockedBy: null,
  };
  try {
    const core = await listen(options, (socket) => {
      const procedures = { ...coreProcedures(device, socket) };
      // A small gateway leaves out whole procedures.
      if (endpoint.plays('no-lock'))
        for (const own of [PROCEDURE.lock, PROCEDURE.local]) delete procedures[own];
      answerRpc(socket, CORE, procedures);
      const forget = (): void =>
        links.forEach((link, id) => link.socket === socket && destroy(device, id));
      socket.on('close', () => {
        if (endpoint.plays('lingering-lock')) setTimeout(forget, LINGER_MS).unref();
        else if (!endpoint.plays('stale-lock')) forget();
      });
    });
    listeners.push(core);
    if (portmapperPort !== undefined) {
      listeners.push(
        await servePortmapper({ host, port: portmapperPort }, CORE, core.port, PORTMAPPER_ADVICE),
      );
    }
    const place = portmapperPort === PORTMAPPER.port ? core.host : `${core.host},${core.port}`;
    return {
      resource: `TCPIP::${place}::${options.devices?.[0] ?? 'inst0'}::INSTR`,
      dropLinks: () => core.dropLinks(),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

function destroy(device: Vxi11Device, id: number): void {
  device.links.get(id)?.call.abort();
  device.links.delete(id);
  if (device.lockedBy === id) device.lockedBy = null;
}

/** The error that keeps a link from the device, once it has waited for the lock if it asked to. */
async function admit(
  device: Vxi11Device,
  id: number,
  flags: number,
  lockTimeoutMs: number,
): Promise<number> {
  const deadline = Date.now() + (flags & FLAG.waitForLock ? lockTimeoutMs : 0);
  while (device.links.has(id) && (device.lockedBy ?? id) !== id) {
    if (Date.now() >= deadline) return ERROR.locked;
    await sleep(LOCK_POLL_MS);
  }
  return device.links.has(id) ? ERROR.none : ERROR.badLink;
}

function coreProcedures(device: Vxi11Device, socket: Socket): Procedures {
  const { exchange, links } = device;
  const { devices = deviceNames(), maxWriteBytes = 1024, maxReadBytes = 2 ** 16 } = device.options;
  /** For the calls that take a link, flags and a lock time-out, in that order. */
  const generic =
    (act: (id: number) => unknown) =>
    async (args: XdrReader): Promise<XdrValue[]> => {
      const [id, flags, lockTimeoutMs] = args.uints(3);
      const error = await admit(device, id, flags, lockTimeoutMs);
      if (error === ERROR.none) act(id);
      return [error];
    };
  return {
    [PROCEDURE.createLink]: async (args) => {
      const [, wantsLock, lockTimeoutMs] = args.uints(3);
      const name = args.opaque().toString('latin1').toLowerCase();
      if (!devices.includes(name)) return [ERROR.noDevice, 0, 0, 0];
      const id = ++device.lastId;
      const isToGateway = name === 'inst0' && exchange.endpoint.plays('gateway');
      links.set(id, { socket, isToGateway, input: '', call: new AbortController() });
      const error = wantsLock
        ? await admit(device, id, FLAG.waitForLock, lockTimeoutMs)
        : ERROR.none;
      if (error !== ERROR.none) destroy(device, id);
      else if (wantsLock) device.lockedBy = id;
      return [error, id, device.abortPort, maxWriteBytes];
    },
    [PROCEDURE.write]: async (args) => {
      const [id, , lockTimeoutMs, flags] = args.uints(4);
      const data = args.opaque();
      const error = await admit(device, id, flags, lockTimeoutMs);
      const link = links.get(id);
      if (error !== ERROR.none || !link) return [error, 0];
      if (data.length > maxWriteBytes || link.input.length > MAX_MESSAGE_BYTES)
        return [ERROR.parameter, 0];
      link.input += data.toString('latin1');
      if (flags & FLAG.end || link.input.endsWith('\n')) {
        if (!link.isToGateway) exchange.write(link.input);
        link.input = '';
      }
      return [ERROR.none, data.length];
    },
    [PROCEDURE.read]: async (args) => {
      const [id, size, timeoutMs, lockTimeoutMs, flags, character] = args.uints(6);
      const error = await admit(device, id, flags, lockTimeoutMs);
      const link = links.get(id);
      if (error !== ERROR.none || !link) return [error, 0, ''];
      if (link.isToGateway) return [ERROR.none, REASON.end, GATEWAY_IDENTITY];
      const { signal } = (link.call = new AbortController());
      if (!(await exchange.waitForReply(timeoutMs, signal)))
        return [signal.aborted ? ERROR.aborted : ERROR.timeout, 0, ''];
      const termChar = flags & FLAG.termChar ? character & 0xff : undefined;
      const { bytes, end } = exchange.take(Math.min(size, maxReadBytes), termChar);
      const reasons =
        (end ? REASON.end : 0) |
        (bytes.length === size ? REASON.count : 0) |
        (bytes.at(-1) === (termChar ?? -1) ? REASON.termChar : 0);
      return [ERROR.none, reasons, bytes];
    },
    [PROCEDURE.readStatus]: async (args) => [
      ...(await generic(() => null)(args)),
      exchange.statusByte(),
    ],
    [PROCEDURE.trigger]: generic(() => exchange.write('*TRG')),
    [PROCEDURE.clear]: generic(() => {
      links.forEach((link) => (link.input = ''));
      exchange.clear();
    }),
    [PROCEDURE.remote]: generic(() => null),
    [PROCEDURE.local]: generic(() => null),
    [PROCEDURE.lock]: generic((id) => (device.lockedBy = id)),
    [PROCEDURE.unlock]: (args) => {
      if (device.lockedBy !== args.uint()) return [ERROR.noLock];
      device.lockedBy = null;
      return [ERROR.none];
    },
    [PROCEDURE.destroyLink]: (args) => {
      const id = args.uint();
      const owner = links.get(id)?.socket;
      // Some servers know a link only on the connection that made it.
      if (!owner || (owner !== socket && exchange.endpoint.plays('lingering-lock')))
        return [ERROR.badLink];
      destroy(device, id);
      return [ERROR.none];
    },
  };
}
