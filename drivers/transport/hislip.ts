// The HiSLIP client: one connection for messages, and one for locks and the device clear.
import { VnaCompareError } from '../../src/network/errors.js';
import { hasCode, locked } from './failures.js';
import {
  ANY_MESSAGE_ID,
  encodeFrame,
  FIRST_MESSAGE_ID,
  FrameReader,
  LOCK,
  MAX_FRAME_BYTES,
  MESSAGE,
  roomIn,
  sizePayload,
  VERSION_AND_VENDOR,
  type HislipFrame,
} from './hislip-protocol.js';
import type { ByteStream } from './stream.js';
import { connectTcp, hostAndPort, type Wait } from './tcp.js';
import { MAX_REPLY_BYTES, type Chunk, type Transport } from './transport.js';

const ADVICE = "Check the address, and switch HiSLIP on in the analyzer's remote settings.";
const GO_TO_LOCAL = 6;
const CLOSING_MS = 1000;

/** An Error message, after which the link goes on working. */
class Declined extends VnaCompareError {}

/** One of the two connections. */
class FrameStream {
  private readonly frames = new FrameReader();

  constructor(readonly stream: ByteStream) {}

  send(frame: Parameters<typeof encodeFrame>[0]): void {
    this.stream.write(encodeFrame(frame));
  }

  /** `timeoutMs` is the longest silence. */
  async next({ timeoutMs, signal }: Wait): Promise<HislipFrame> {
    let frame: HislipFrame | null;
    while ((frame = this.frames.next()) === null) {
      this.frames.push(await this.stream.read(timeoutMs, signal));
    }
    if (frame.type !== MESSAGE.error && frame.type !== MESSAGE.fatalError) return frame;
    const text = Buffer.from(frame.payload.subarray(0, 120)).toString('latin1');
    const message = `${this.stream.description}: the instrument reported HiSLIP error ${frame.control} ("${text}").`;
    throw frame.type === MESSAGE.error
      ? new Declined('protocol', message)
      : new VnaCompareError('link', message);
  }

  /** Old data, service requests and notices of interruption may come first, and are dropped. */
  async ask(
    frame: Parameters<typeof encodeFrame>[0],
    answer: number,
    wait: Wait,
  ): Promise<HislipFrame> {
    this.send(frame);
    for (const deadline = Date.now() + wait.timeoutMs; Date.now() <= deadline;) {
      const reply = await this.next(wait);
      if (reply.type === answer) return reply;
    }
    throw this.stream.silence();
  }
}

export async function openHislip(
  { host, port, device }: { readonly host: string; readonly port: number; readonly device: string },
  wait: Wait,
  lockWaitMs: number,
): Promise<Transport> {
  const description = `HiSLIP (${device}) at ${hostAndPort(host, port)}`;
  const opened: FrameStream[] = [];
  const connect = async (): Promise<FrameStream> => {
    opened.push(new FrameStream(await connectTcp(description, host, port, wait, ADVICE)));
    return opened[opened.length - 1];
  };
  try {
    const sync = await connect();
    const greeting = await sync.ask(
      { type: MESSAGE.initialize, parameter: VERSION_AND_VENDOR, payload: Buffer.from(device) },
      MESSAGE.initializeResponse,
      wait,
    );
    const control = await connect();
    await control.ask(
      { type: MESSAGE.asyncInitialize, parameter: greeting.parameter & 0xffff },
      MESSAGE.asyncInitializeResponse,
      wait,
    );
    const size = await control.ask(
      { type: MESSAGE.maximumSize, payload: sizePayload(MAX_FRAME_BYTES) },
      MESSAGE.maximumSizeResponse,
      wait,
    );
    const link = new HislipLink(description, sync, control, roomIn(size), wait.timeoutMs);
    await link.lock(lockWaitMs, wait.signal);
    // Only a clear can take the server out of overlapped mode.
    if (greeting.control & 1) await link.clear();
    return link;
  } catch (error) {
    await Promise.all(opened.map(({ stream }) => stream.close()));
    throw error;
  }
}

class HislipLink implements Transport {
  readonly binary = true;
  readonly isHislip = true;
  private lastId = FIRST_MESSAGE_ID - 2;
  /** The next message must say that a whole reply has been read, or the instrument takes it for lost. */
  private hasDelivered = false;
  /** The server insists on numbering its replies itself. */
  private isOverlapped = false;
  private isLocked = false;

  constructor(
    readonly description: string,
    private readonly sync: FrameStream,
    private readonly control: FrameStream,
    private readonly maxDataBytes: number,
    private readonly timeoutMs: number,
  ) {}

  /** Keeps other programs from changing the set-up half-way. A server with no locks is used without. */
  async lock(waitMs: number, signal?: AbortSignal): Promise<void> {
    const request = { type: MESSAGE.lock, control: LOCK.request, parameter: waitMs };
    const wait = { timeoutMs: this.timeoutMs + waitMs, signal };
    const outcome = await this.control.ask(request, MESSAGE.lockResponse, wait).then(
      ({ control }) => control,
      (error: unknown) => {
        if (error instanceof Declined || hasCode(error, 'timeout')) return LOCK.error;
        throw error;
      },
    );
    if (outcome === LOCK.refused) throw locked(this.description);
    this.isLocked = outcome === LOCK.done;
  }

  write(message: Uint8Array): Promise<void> {
    return Promise.resolve().then(() => {
      for (let rest = Buffer.concat([message, Buffer.of(10)]); rest.length > 0;) {
        const payload = rest.subarray(0, this.maxDataBytes);
        rest = rest.subarray(payload.length);
        this.lastId = (this.lastId + 2) >>> 0;
        const type = rest.length > 0 ? MESSAGE.data : MESSAGE.dataEnd;
        this.sync.send({
          type,
          control: Number(this.hasDelivered),
          parameter: this.lastId,
          payload,
        });
        this.hasDelivered = false;
      }
    });
  }

  /** Only its last part shows which query a reply belongs to, so a reply is given whole. */
  async read(timeoutMs: number, signal?: AbortSignal): Promise<Chunk> {
    let parts: Uint8Array[] = [];
    for (let seenBytes = 0; seenBytes <= MAX_REPLY_BYTES;) {
      const { type, parameter, payload } = await this.sync.next({ timeoutMs, signal });
      seenBytes += 1 + payload.length;
      const isData = type === MESSAGE.data || type === MESSAGE.dataEnd;
      const isOurs = this.isOverlapped || [this.lastId, ANY_MESSAGE_ID].includes(parameter);
      if (!isData || !isOurs) parts = [];
      else if (type === MESSAGE.data) parts.push(payload);
      else {
        this.hasDelivered = true;
        return { bytes: Buffer.concat([...parts, payload]), end: true };
      }
    }
    throw new VnaCompareError('protocol', `${this.description}: a reply never ended.`);
  }

  async clear(): Promise<void> {
    const wait = { timeoutMs: this.timeoutMs };
    await this.control.ask({ type: MESSAGE.asyncClear }, MESSAGE.asyncClearAcknowledge, wait);
    const done = await this.sync.ask(
      { type: MESSAGE.clearComplete },
      MESSAGE.clearAcknowledge,
      wait,
    );
    this.isOverlapped = (done.control & 1) === 1;
    this.lastId = FIRST_MESSAGE_ID - 2;
    this.hasDelivered = false;
  }

  async close(): Promise<void> {
    const [parameter, wait] = [this.lastId, { timeoutMs: CLOSING_MS }];
    try {
      const toLocal = { type: MESSAGE.remoteLocal, control: GO_TO_LOCAL, parameter };
      await this.control.ask(toLocal, MESSAGE.remoteLocalResponse, wait);
      const release = { type: MESSAGE.lock, control: LOCK.release, parameter };
      if (this.isLocked) await this.control.ask(release, MESSAGE.lockResponse, wait);
    } catch {
      // Closing the connections frees the lock too.
    }
    await Promise.all([this.sync.stream.close(), this.control.stream.close()]);
  }
}
