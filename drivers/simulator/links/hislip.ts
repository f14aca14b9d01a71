// A HiSLIP server. It splits long replies, and sends an old reply in the middle of a device clear.
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  ANY_MESSAGE_ID,
  encodeFrame,
  FrameReader,
  LOCK,
  MAX_FRAME_BYTES,
  MESSAGE,
  roomIn,
  sizePayload,
  VERSION_AND_VENDOR,
  type HislipFrame,
} from '../../transport/hislip-protocol.js';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { listen, type Address } from './listen.js';
import { MAX_MESSAGE_BYTES } from './socket.js';

interface HislipOptions extends Address {
  /** The most that one message to the server may hold, header included. */
  readonly maxFrameBytes?: number;
}

const FATAL = { badHeader: 1, badInitialization: 3 };
const ERROR = { unknownType: 1, tooLarge: 4 };
const REPLY_PART_BYTES = 4096;
const LOCK_POLL_MS = 10;

interface Session {
  readonly sync: Socket;
  control?: Socket;
  input: string;
  /** How much data the client takes in a message. */
  room: number;
  /** Of the last message that came; a reply to any other is thrown away. */
  lastId: number;
  /** A whole reply was sent, and the client has not yet said that it read it. */
  hasUndelivered: boolean;
  isClearing: boolean;
  isOverlapped: boolean;
  queue: Promise<unknown>;
}

function send(socket: Socket | undefined, frame: Parameters<typeof encodeFrame>[0]): void {
  if (socket?.writable) socket.write(encodeFrame(frame));
}

function fail(socket: Socket, control: number, text: string): void {
  send(socket, { type: MESSAGE.fatalError, control, payload: Buffer.from(text) });
  socket.end();
}

class HislipServer {
  private readonly sessions = new Map<number, Session>();
  private lockedBy: Session | null = null;
  private lastSession = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly maxFrameBytes: number,
  ) {}

  accept(socket: Socket): void {
    const frames = new FrameReader();
    let session: Session | undefined;
    socket.on('data', (bytes: Buffer) => {
      frames.push(bytes);
      try {
        for (let frame = frames.next(); frame; frame = frames.next()) {
          if (session === undefined) session = this.initialize(socket, frame);
          else if (socket === session.sync) this.onSync(session, frame);
          else void this.onControl(session, frame);
        }
      } catch {
        fail(socket, FATAL.badHeader, 'Poorly formed message header');
      }
    });
    socket.on('close', () => {
      if (this.lockedBy === session) this.lockedBy = null;
      for (const [id, own] of this.sessions) if (own === session) this.sessions.delete(id);
      session?.sync.destroy();
      session?.control?.destroy();
    });
  }

  private initialize(
    socket: Socket,
    { type, parameter, payload }: HislipFrame,
  ): Session | undefined {
    const waiting = this.sessions.get(parameter);
    if (type === MESSAGE.asyncInitialize && waiting && !waiting.control) {
      waiting.control = socket;
      send(socket, {
        type: MESSAGE.asyncInitializeResponse,
        parameter: VERSION_AND_VENDOR & 0xffff,
      });
      return waiting;
    }
    if (
      type !== MESSAGE.initialize ||
      !/^hislip0$/i.test(Buffer.from(payload).toString('latin1'))
    ) {
      fail(socket, FATAL.badInitialization, 'Invalid initialization sequence');
      return undefined;
    }
    const id = (this.lastSession = (this.lastSession % 0xffff) + 1);
    const isOverlapped = this.endpoint.plays('overlapped');
    const session = {
      ...{ sync: socket, input: '', room: REPLY_PART_BYTES, lastId: 0, queue: Promise.resolve() },
      ...{ hasUndelivered: false, isClearing: false, isOverlapped },
    };
    this.sessions.set(id, session);
    const version = VERSION_AND_VENDOR & 0xffff_0000;
    send(socket, {
      type: MESSAGE.initializeResponse,
      control: Number(isOverlapped),
      parameter: version + id,
    });
    return session;
  }

  private onSync(session: Session, { type, control, parameter, payload }: HislipFrame): void {
    if (type === MESSAGE.clearComplete) {
      Object.assign(session, {
        isClearing: false,
        hasUndelivered: false,
        isOverlapped: (control & 1) === 1,
      });
      return send(session.sync, { type: MESSAGE.clearAcknowledge, control: control & 1 });
    }
    if (![MESSAGE.data, MESSAGE.dataEnd, MESSAGE.trigger].includes(type))
      return send(session.sync, { type: MESSAGE.error, control: ERROR.unknownType });
    if (payload.length > this.maxFrameBytes || session.input.length > MAX_MESSAGE_BYTES)
      return send(session.sync, { type: MESSAGE.error, control: ERROR.tooLarge });
    if (session.isClearing) return;
    // A wrong flag shows only in the instrument's error queue.
    if (!session.isOverlapped && session.hasUndelivered !== ((control & 1) === 1))
      this.endpoint.queueError(-410);
    session.hasUndelivered = false;
    session.lastId = parameter;
    session.input += type === MESSAGE.trigger ? '*TRG' : Buffer.from(payload).toString('latin1');
    if (type === MESSAGE.data) return;
    const message = session.input.replace(/\r?\n$/, '');
    session.input = '';
    session.queue = session.queue.then(() => this.carryOut(session, message, parameter));
  }

  private async carryOut(session: Session, message: string, id: number): Promise<void> {
    // While another client holds the lock, messages wait unread.
    await this.unlocked(session, Infinity);
    if (session.sync.destroyed || session.isClearing) return;
    const reply = await this.endpoint.execute(message, true);
    if (reply === null || session.isClearing) return;
    if (id !== session.lastId && !session.isOverlapped) {
      this.endpoint.queueError(-410);
      send(session.control, { type: MESSAGE.asyncInterrupted, parameter: session.lastId });
      return send(session.sync, { type: MESSAGE.interrupted, parameter: session.lastId });
    }
    const size = Math.min(session.room, REPLY_PART_BYTES);
    const ownId = session.isOverlapped ? 0 : id;
    for (let at = 0; at < reply.length; at += size) {
      const isLast = at + size >= reply.length;
      const payload = reply.subarray(at, at + size);
      send(session.sync, {
        type: isLast ? MESSAGE.dataEnd : MESSAGE.data,
        parameter: isLast ? ownId : ANY_MESSAGE_ID,
        payload,
      });
    }
    session.hasUndelivered = true;
  }

  private async unlocked(session: Session, waitMs: number): Promise<boolean> {
    const deadline = Date.now() + waitMs;
    const isFree = (): boolean => (this.lockedBy ?? session) === session;
    while (!isFree() && Date.now() < deadline && !session.sync.destroyed) await sleep(LOCK_POLL_MS);
    return isFree() && !session.sync.destroyed;
  }

  private async lock(session: Session, { control, parameter }: HislipFrame): Promise<number> {
    if (control === LOCK.request && !(await this.unlocked(session, parameter))) return LOCK.refused;
    if (control === LOCK.release && this.lockedBy !== session) return LOCK.error;
    this.lockedBy = control === LOCK.request ? session : null;
    return LOCK.done;
  }

  private async onControl(session: Session, frame: HislipFrame): Promise<void> {
    const { endpoint } = this;
    const answer = (reply: Parameters<typeof encodeFrame>[0]): void => send(session.control, reply);
    if (frame.type === MESSAGE.maximumSize) {
      session.room = roomIn(frame);
      answer({ type: MESSAGE.maximumSizeResponse, payload: sizePayload(this.maxFrameBytes) });
    } else if (frame.type === MESSAGE.asyncClear) {
      Object.assign(session, { isClearing: true, input: '' });
      endpoint.clear();
      send(session.sync, {
        type: MESSAGE.dataEnd,
        parameter: session.lastId,
        payload: Buffer.from('old\n'),
      });
      answer({
        type: MESSAGE.asyncClearAcknowledge,
        control: Number(endpoint.plays('overlapped')),
      });
    } else if (frame.type === MESSAGE.lock && !endpoint.plays('no-lock')) {
      answer({ type: MESSAGE.lockResponse, control: await this.lock(session, frame) });
    } else if (frame.type === MESSAGE.lockInfo) {
      const count = Number(this.lockedBy !== null);
      answer({ type: MESSAGE.lockInfoResponse, control: count, parameter: count });
    } else if (frame.type === MESSAGE.statusQuery) {
      session.hasUndelivered &&= (frame.control & 1) === 0;
      answer({
        type: MESSAGE.statusResponse,
        control: endpoint.statusByte() | (session.hasUndelivered ? 16 : 0),
      });
    } else if (frame.type === MESSAGE.remoteLocal) answer({ type: MESSAGE.remoteLocalResponse });
    else answer({ type: MESSAGE.error, control: ERROR.unknownType });
  }
}

export async function serveHislip(
  endpoint: Endpoint,
  options: HislipOptions = {},
): Promise<LinkServer> {
  const server = new HislipServer(endpoint, options.maxFrameBytes ?? MAX_FRAME_BYTES);
  const listener = await listen(options, (socket) => server.accept(socket));
  return { ...listener, resource: `TCPIP::${listener.host}::hislip0,${listener.port}::INSTR` };
}
