// A GPIB adapter, with the simulated instrument on its bus at address 17.
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_READ_MS } from '../../transport/prologix.js';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { MessageExchange } from './exchange.js';
import { listen, type Address } from './listen.js';
import { writeInPieces } from './socket.js';
import { Uart } from './uart.js';

export interface AdapterOptions {
  /** An AR488 in place of a Prologix: an Arduino, which is deaf for `bootMs` from the start. */
  readonly ar488?: boolean;
  readonly bootMs?: number;
  /** Takes each `++` command. */
  readonly onCommand?: (command: string) => void;
}

const INSTRUMENT_ADDRESS = 17;
/** It takes no input while it changes its mode, or while the instrument takes a message from it. */
const AR488 = { maxReadMs: 32_000, bootMs: 1500, modeMs: 80, messageMs: 10 };
const [LF, CR, ESC, PLUS] = [10, 13, 27, 43];

/** Cuts the input into lines for the adapter and lines for the instrument, and undoes the escaping. */
function lineSplitter(onLine: (text: string, isCommand: boolean) => void): (byte: number) => void {
  let [text, rawBytes, pluses, isEscaped] = ['', 0, 0, false];
  return (byte) => {
    if (!isEscaped && (byte === LF || byte === CR)) {
      if (rawBytes > 0) onLine(text, pluses === 2);
      [text, rawBytes, pluses] = ['', 0, 0];
      return;
    }
    if (!isEscaped && byte === PLUS && rawBytes < 2) pluses++;
    if (isEscaped || (byte !== ESC && byte !== PLUS)) text += String.fromCharCode(byte);
    isEscaped = !isEscaped && byte === ESC;
    rawBytes++;
  };
}

export function actAsAdapter(
  stream: Duplex,
  endpoint: Endpoint,
  options: AdapterOptions = {},
): void {
  const { ar488 = false, bootMs = AR488.bootMs } = options;
  const exchange = new MessageExchange(endpoint);
  // As another program might have left it.
  const settings: Record<string, number> = {
    mode: 1,
    auto: 1,
    addr: 5,
    read_tmo_ms: 500,
    eos: 3,
    eoi: 0,
    eot_enable: 0,
    savecfg: 1,
  };
  const reachesInstrument = (): boolean =>
    settings.mode === 1 && settings.addr === INSTRUMENT_ADDRESS;
  const say = (line: string | number): void => writeInPieces(stream, Buffer.from(`${line}\r\n`));
  let reading = new AbortController();
  const read = async (): Promise<void> => {
    const { signal } = (reading = new AbortController());
    if (!reachesInstrument() || !(await exchange.waitForReply(settings.read_tmo_ms, signal)))
      return;
    writeInPieces(stream, exchange.take(Infinity).bytes);
  };
  const actions: Record<string, () => unknown> = {
    ver: () =>
      say(
        endpoint.plays('renamed-adapter')
          ? 'GPIB-USB'
          : `${ar488 ? 'AR488' : 'Prologix'} GPIB controller, simulated`,
      ),
    read,
    clr: () => reachesInstrument() && exchange.clear(),
    spoll: () => reachesInstrument() && say(exchange.statusByte()),
    trg: () => reachesInstrument() && exchange.write('*TRG'),
    loc: () => null,
    ifc: () => null,
  };
  const obey = (command: string): void => {
    options.onCommand?.(command);
    const [name, value] = command.trim().split(/\s+/) as [string, string?];
    const isTooLong =
      name === 'read_tmo_ms' && Number(value) > (ar488 ? AR488.maxReadMs : MAX_READ_MS);
    if (Object.hasOwn(actions, name)) actions[name]();
    else if (!Object.hasOwn(settings, name) || isTooLong) say('Unrecognized command');
    else if (value === undefined) say(settings[name]);
    else settings[name] = Number(value);
  };
  const act = (text: string, isCommand: boolean): void => {
    reading.abort(); // Any new line ends a read.
    if (isCommand) return obey(text);
    // With neither EOI nor a line end, the instrument never sees the message end.
    const ends = settings.eoi === 1 || settings.eos === 0 || settings.eos === 2;
    if (!reachesInstrument() || !ends) return;
    exchange.write(text);
    if (settings.auto === 1) void read();
  };
  const uart = ar488 ? new Uart(bootMs, endpoint.plays('mega-adapter')) : null;
  let lines = Promise.resolve();
  const split = lineSplitter((text, isCommand) => {
    if (uart === null) return act(text, isCommand);
    const doneMs = uart.block(
      !isCommand ? AR488.messageMs : /^mode \d/.test(text) ? AR488.modeMs : 0,
    );
    lines = lines
      .then(() => sleep(Math.max(0, doneMs - performance.now())))
      .then(() => act(text, isCommand));
  });
  stream.on('data', (bytes: Buffer) => {
    const sentMs = performance.now();
    for (const byte of bytes) if (uart?.receive(sentMs) ?? true) split(byte);
  });
  stream.on('close', () => reading.abort());
}

/** The Ethernet model. */
export async function servePrologix(
  endpoint: Endpoint,
  options: Address & AdapterOptions = {},
): Promise<LinkServer> {
  const listener = await listen(options, (socket) => actAsAdapter(socket, endpoint, options));
  return { ...listener, resource: `PRLGX-TCPIP::${listener.host}::${listener.port}::INTFC` };
}
