import { VnaCompareError } from '../../src/network/errors.js';
import { hasCode } from './failures.js';
import { openHislip } from './hislip.js';
import { plainTransport, serialTransport } from './plain.js';
import { prologixTransport, waitForReboot } from './prologix.js';
import { parseResource, PORTS, type Resource } from './resource.js';
import { connectSerial } from './serial.js';
import type { ByteStream } from './stream.js';
import { connectTcp, hostAndPort, isUnknownHost, type Wait } from './tcp.js';
import { telnetTransport } from './telnet.js';
import type { Transport } from './transport.js';
import { openVxi11 } from './vxi11.js';

interface TransportOptions {
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly baudRate?: number;
  /** Behind an adapter or on SICL-LAN. On a bare serial device, it says that there is an adapter. */
  readonly gpibAddress?: number;
  /** How long to wait for a lock that somebody else holds. Default 1 s. */
  readonly lockWaitMs?: number;
}

const ENA_GPIB_ADDRESS = 17;
const LOCK_WAIT_MS = 1000;
const SOCKET_ADVICE =
  "Check the address, and switch on the analyzer's socket or telnet server (on an ENA: System > Misc Setup > Network Setup).";

export async function openTransport(
  text: string,
  options: TransportOptions = {},
): Promise<Transport> {
  return openResource(parseResource(text), options, {
    timeoutMs: options.timeoutMs ?? 10_000,
    signal: options.signal,
  });
}

async function openResource(
  resource: Resource,
  options: TransportOptions,
  wait: Wait,
): Promise<Transport> {
  const { gpibAddress, lockWaitMs = Math.min(LOCK_WAIT_MS, wait.timeoutMs) } = options;
  if (resource.kind === 'host') return firstToAnswer(resource.host, options, wait);
  if (resource.kind === 'vxi11') return openVxi11({ ...resource, gpibAddress }, wait, lockWaitMs);
  if (resource.kind === 'hislip') return openHislip(resource, wait, lockWaitMs);
  const { kind } = resource;
  const place = 'path' in resource ? resource.path : hostAndPort(resource.host, resource.port);
  const connect = (description: string, advice: string): Promise<ByteStream> =>
    'path' in resource
      ? connectSerial(description, resource.path, options.baudRate)
      : connectTcp(description, resource.host, resource.port, wait, advice);
  if (kind === 'socket' || kind === 'telnet') {
    const stream = await connect(`${kind} at ${place}`, SOCKET_ADVICE);
    if (kind === 'socket') return plainTransport(stream);
    return closingOnFailure(stream, telnetTransport(stream, wait));
  }
  if (kind.startsWith('serial') && gpibAddress === undefined) {
    const description = `serial line ${place} (no adapter; one needs --gpib-address)`;
    return serialTransport(await connect(description, "Check the serial server's address."));
  }
  const address = gpibAddress ?? ENA_GPIB_ADDRESS;
  const description = `GPIB address ${address}, by the adapter ${'path' in resource ? 'on' : 'at'} ${place}`;
  const stream = await connect(description, "Check the adapter's address.");
  const awake = kind === 'prologix-lan' ? Promise.resolve() : waitForReboot(stream, wait.signal);
  return closingOnFailure(
    stream,
    awake.then(() => prologixTransport(stream, address, wait)),
  );
}

async function closingOnFailure(
  stream: ByteStream,
  opening: Promise<Transport>,
): Promise<Transport> {
  try {
    return await opening;
  } catch (error) {
    await stream.close();
    throw error;
  }
}

/** The best link first: VXI-11 and HiSLIP have locks and a device clear, and telnet not even binary data. */
async function firstToAnswer(
  host: string,
  options: TransportOptions,
  wait: Wait,
): Promise<Transport> {
  const links: Resource[] = [
    { kind: 'vxi11', host },
    { kind: 'hislip', host, port: PORTS.hislip, device: 'hislip0' },
    { kind: 'socket', host, port: PORTS.socket },
    { kind: 'telnet', host, port: PORTS.telnet },
    { kind: 'socket', host, port: PORTS.libreVna },
  ];
  const failures: string[] = [];
  for (const link of links) {
    try {
      return await openResource(link, options, wait);
    } catch (error) {
      // Going round a lock by another link would spoil somebody's measurement.
      if (!hasCode(error, 'link', 'timeout', 'protocol')) throw error;
      if (isUnknownHost(error))
        throw new VnaCompareError('link', `${host}: no host has that name. Check its spelling.`);
      failures.push(error.message.split(/\.(?: |$)/)[0]);
    }
  }
  throw new VnaCompareError(
    'link',
    `${host}: no LAN link answered (${failures.join('; ')}). Switch on one of the analyzer's LAN servers (on an ENA: System > Misc Setup > Network Setup).`,
  );
}
