// A GPIB adapter, with the simulated instrument on its bus at address 17.
import type { Duplex } from 'node:stream';
import { MAX_READ_MS } from '../../transport/prologix.js';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { MessageExchange } from './exchange.js';
import { listen, type Address } from './listen.js';
import { writeInPieces } from './socket.js';

export interface AdapterOptions {
  /** An AR488 in place of a Prologix: a 128-byte buffer, and deaf for `bootMs` after the first byte. */
  readonly ar488?: boolean;
  readonly bootMs?: number;
  /** Takes each `++` command. */
  readonly onCommand?: (command: string) => void;
}

const INSTRUMENT_ADDRESS = 17;
const AR488 = { bufferBytes: 128, maxReadMs: 32_000, bootMs: 1500 };
const [LF, CR, ESC, PLUS] = [10, 13, 27, 43];

/** Cuts the input into lines for the adapter and lines for the instrument, and undoes the escaping. */
function lineSplitter(
  onLine: (text: string, isCommand: boolean, rawBytes: number) => void,
): (bytes: Buffer) => void {
  let [text, rawBytes, pluses, isEscaped] = ['', 0, 0, false];
  return (bytes) => {
    for (const byte of bytes) {
      if (!isEscaped && (byte === LF || byte === CR)) {
        if (rawBytes > 0) onLine(text, pluses === 2, rawBytes);
        [text, rawBytes, pluses] = ['', 0, 0];
        continue;
      }
      if (!isEscaped && byte === PLUS && rawBytes < 2) pluses++;
      if (isEscaped || (byte !== ESC && byte !== PLUS)) text += String.fromCharCode(byte);
      isEscaped = !isEscaped && byte === ESC;
      rawBytes++;
    }
  };
}

export function actAsAdapter(
  stream: Duplex,
  endpoint: Endpoint,
  options: AdapterOptions = {},
): void {
  const { ar488 = false, bootMs = ar488 ? AR488.bootMs : 0 } = options;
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
      say(ar488 ? 'AR488 GPIB controller, simulated' : 'Prologix GPIB Controller, simulated'),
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
  const split = lineSplitter((text, isCommand, rawBytes) => {
    reading.abort(); // Any new line ends a read.
    if (isCommand) return obey(text);
    // With neither EOI nor a line end, the instrument never sees the message end.
    const ends = settings.eoi === 1 || settings.eos === 0 || settings.eos === 2;
    if (!reachesInstrument() || !ends || (ar488 && rawBytes > AR488.bufferBytes)) return;
    exchange.write(text);
    if (settings.auto === 1) void read();
  });
  let awakeAtMs: number | undefined;
  stream.on('data', (bytes: Buffer) => {
    awakeAtMs ??= Date.now() + bootMs;
    if (Date.now() >= awakeAtMs) split(bytes);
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
