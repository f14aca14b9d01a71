import { VnaCompareError } from '../../src/network/errors.js';
import { locked } from './failures.js';
import {
  connectRpc,
  lookUpPort,
  ProcedureUnavailable,
  type Program,
  type RpcClient,
} from './rpc.js';
import { hostAndPort, type Wait } from './tcp.js';
import type { Chunk, Transport } from './transport.js';
import { ABORT, CORE, deviceNames, ERROR, FLAG, PROCEDURE, REASON } from './vxi11-protocol.js';
import { encodeXdr, XdrReader, type XdrValue } from './xdr.js';

interface Vxi11Address {
  readonly host: string;
  readonly port?: number;
  readonly device?: string;
  readonly gpibAddress?: number;
}

/** Some instruments offer 4 GB and then refuse a read of that size, so we set our own. */
const READ_BYTES = 2 ** 18;
const MIN_READ_BYTES = 1024;
/** The socket waits this much longer than the instrument is told to. */
const GRACE_MS = 1000;
const ADVICE =
  'Switch on its VXI-11 or SICL-LAN server (on an ENA: System > Misc Setup > Network Setup), or try the socket on port 5025.';
const CAUSES: Readonly<Record<number, string>> = {
  [ERROR.noDevice]: 'the device is not accessible',
  [ERROR.badLink]: 'the instrument has dropped the link',
  [ERROR.noResources]: 'the instrument has no free link; close other programs, or restart it',
  [ERROR.io]: 'the instrument had an I/O error',
  [ERROR.aborted]: 'another program aborted the call',
};

function failure(description: string, error: number): VnaCompareError {
  if (error === ERROR.timeout)
    return new VnaCompareError('timeout', `${description}: no reply came in time.`);
  return error === ERROR.locked
    ? locked(description)
    : new VnaCompareError(
        'link',
        `${description}: ${CAUSES[error] ?? 'the call failed'} (VXI-11 error ${error}).`,
      );
}

export async function openVxi11(
  address: Vxi11Address,
  wait: Wait,
  lockWaitMs: number,
): Promise<Transport> {
  const { host } = address;
  const place = address.port === undefined ? host : hostAndPort(host, address.port);
  const port = address.port ?? (await lookUpPort(host, CORE, wait, ADVICE));
  if (port === 0)
    throw new VnaCompareError('link', `${host} has a portmapper, but no VXI-11 server. ${ADVICE}`);
  const client = await connectRpc(host, port, CORE, wait, `VXI-11 at ${place}`, ADVICE);
  // VISA tools write inst0 by habit, so the ENA's other names follow it. Any other name is meant.
  const names =
    (address.device ?? 'inst0') === 'inst0'
      ? deviceNames(address.gpibAddress)
      : [address.device ?? ''];
  try {
    for (const name of names) {
      const [error, id, abortPort, maxWriteBytes] = (
        await client.call(PROCEDURE.createLink, [1, 0, 0, name], wait)
      ).uints(4);
      if (error === ERROR.noDevice || error === ERROR.badAddress) continue;
      const description = `VXI-11 (${name}) at ${place}`;
      if (error !== ERROR.none) throw failure(description, error);
      const link = new Vxi11Link(description, client, {
        host,
        port,
        id,
        abortPort,
        maxWriteBytes,
        timeoutMs: wait.timeoutMs,
      });
      await link.lock(lockWaitMs, wait.signal);
      return link;
    }
    throw new VnaCompareError(
      'link',
      `VXI-11 at ${place}: it has no device called ${names.join(' or ')}. Give its SICL-LAN address, as in TCPIP::${host}::gpib0,17::INSTR.`,
    );
  } catch (error) {
    await client.close();
    throw error;
  }
}

class Vxi11Link implements Transport {
  readonly binary = true;
  private readBytes = READ_BYTES;
  /** A call that we gave up on may still hold the channel. */
  private isBusy = false;
  private isClosed = false;

  constructor(
    readonly description: string,
    private readonly client: RpcClient,
    private readonly link: {
      host: string;
      port: number;
      id: number;
      abortPort: number;
      maxWriteBytes: number;
      timeoutMs: number;
    },
  ) {}

  private async call(
    procedure: number,
    args: readonly XdrValue[],
    timeoutMs: number,
    signal?: AbortSignal,
  ): Promise<[error: number, rest: XdrReader]> {
    if (this.isBusy) await this.abort();
    this.isBusy = true;
    const reply = await this.client
      .call(procedure, [this.link.id, ...args], { timeoutMs: timeoutMs + GRACE_MS, signal })
      .catch((error: unknown) => {
        // Small gateways leave out whole procedures, where others answer "unsupported".
        if (!(error instanceof ProcedureUnavailable)) throw error;
        return new XdrReader(encodeXdr([ERROR.unsupported]));
      });
    this.isBusy = false;
    return [reply.uint(), reply];
  }

  private check(error: number, ...harmless: number[]): void {
    if (error !== ERROR.none && !harmless.includes(error)) throw failure(this.description, error);
  }

  /** Keeps other programs from changing the set-up half-way through a capture. */
  async lock(waitMs: number, signal?: AbortSignal): Promise<void> {
    const [error] = await this.call(
      PROCEDURE.lock,
      [FLAG.waitForLock, waitMs],
      this.link.timeoutMs + waitMs,
      signal,
    );
    if (error === ERROR.none || error === ERROR.unsupported) return;
    await this.close();
    this.check(error);
  }

  async write(message: Uint8Array, timeoutMs: number): Promise<void> {
    for (let rest = Buffer.concat([message, Buffer.of(10)]); rest.length > 0;) {
      const chunk = rest.subarray(0, this.link.maxWriteBytes || MIN_READ_BYTES);
      const flags = chunk.length === rest.length ? FLAG.end : 0;
      const [error, reply] = await this.call(
        PROCEDURE.write,
        [timeoutMs, 0, flags, chunk],
        timeoutMs,
      );
      this.check(error);
      const taken = reply.uint();
      if (taken === 0 || taken > chunk.length) {
        throw new VnaCompareError(
          'protocol',
          `${this.description}: it took ${taken} of ${chunk.length} bytes.`,
        );
      }
      rest = rest.subarray(taken);
    }
  }

  async read(timeoutMs: number, signal?: AbortSignal): Promise<Chunk> {
    const deadline = Date.now() + timeoutMs;
    do {
      const leftMs = Math.max(1, Math.ceil(deadline - Date.now()));
      const [error, reply] = await this.call(
        PROCEDURE.read,
        [this.readBytes, leftMs, 0, 0, 0],
        leftMs,
        signal,
      );
      if (error === ERROR.parameter && this.readBytes > MIN_READ_BYTES) {
        this.readBytes /= 4;
        continue;
      }
      this.check(error, ERROR.timeout);
      // The reasons are bits: a reply that exactly fills the request has both count and END.
      const end = (reply.uint() & REASON.end) !== 0;
      const bytes = reply.opaque();
      if (bytes.length > 0 || end) return { bytes, end };
      this.check(error); // An empty read with no error is legal, and more is to come.
    } while (Date.now() < deadline);
    throw failure(this.description, ERROR.timeout);
  }

  async clear(): Promise<void> {
    const { timeoutMs } = this.link;
    const [error] = await this.call(PROCEDURE.clear, [0, 0, timeoutMs], timeoutMs);
    this.check(error, ERROR.unsupported);
  }

  /** Some instruments hang on a second connection, so one is made only when it is needed. */
  private async callAside(port: number, program: Program, procedure: number): Promise<void> {
    const wait = { timeoutMs: GRACE_MS };
    try {
      const client = await connectRpc(this.link.host, port, program, wait);
      await client.call(procedure, [this.link.id], wait).finally(() => client.close());
    } catch {
      // It was only an attempt. Whoever comes next waits for the old call, or for the old lock.
    }
  }

  private async abort(): Promise<void> {
    const { abortPort } = this.link;
    if (abortPort > 0 && abortPort <= 65_535)
      await this.callAside(abortPort, ABORT, ABORT.procedure);
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    try {
      await this.call(PROCEDURE.local, [0, 0, GRACE_MS], 0);
      await this.call(PROCEDURE.destroyLink, [], 0);
    } catch {
      // A server that never saw the socket close keeps the link, and its lock would shut us out.
      await this.callAside(this.link.port, CORE, PROCEDURE.destroyLink);
    }
    await this.client.close();
  }
}
