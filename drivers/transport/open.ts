import { VnaCompareError } from '../../src/network/errors.js';
import { plainTransport } from './plain.js';
import { prologixTransport } from './prologix.js';
import { parseResource, PORTS, type Resource } from './resource.js';
import { connectSerial } from './serial.js';
import type { ByteStream } from './stream.js';
import { connectTcp, hostAndPort, isUnknownHost, type Wait } from './tcp.js';
import { telnetTransport } from './telnet.js';
import type { Transport } from './transport.js';
import { openVxi11 } from './vxi11.js';

export interface TransportOptions {
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly baudRate?: number;
  /** Behind an adapter or on SICL-LAN. On a bare serial device, it says that there is an adapter. */
  readonly gpibAddress?: number;
}

const ENA_GPIB_ADDRESS = 17;
const TELNET_ADVICE =
  'Check the address, and switch on the telnet server (System > Misc Setup > Network Setup).';

export async function openTransport(
  text: string,
  options: TransportOptions = {},
): Promise<Transport> {
  return open(parseResource(text), options, {
    timeoutMs: options.timeoutMs ?? 10_000,
    signal: options.signal,
  });
}

async function open(resource: Resource, options: TransportOptions, wait: Wait): Promise<Transport> {
  const { baudRate, gpibAddress } = options;
  const address = gpibAddress ?? ENA_GPIB_ADDRESS;
  const adapter = (stream: ByteStream): Promise<Transport> =>
    closingOnFailure(stream, prologixTransport(stream, address, wait));
  if (resource.kind === 'host') return firstToAnswer(resource.host, options, wait);
  if (resource.kind === 'vxi11') return openVxi11({ ...resource, gpibAddress }, wait);
  if ('path' in resource) {
    const { kind, path } = resource;
    return kind === 'serial' && gpibAddress === undefined
      ? plainTransport(
          await connectSerial(
            `serial line ${path} (no adapter; one needs --gpib-address)`,
            path,
            baudRate,
          ),
        )
      : adapter(
          await connectSerial(`GPIB address ${address}, by the adapter on ${path}`, path, baudRate),
        );
  }
  const { kind, host, port } = resource;
  const place = hostAndPort(host, port);
  if (kind === 'prologix-lan')
    return adapter(
      await connectTcp(
        `GPIB address ${address}, by the adapter at ${place}`,
        host,
        port,
        wait,
        "Check the adapter's address.",
      ),
    );
  const stream = await connectTcp(`${kind} at ${place}`, host, port, wait, TELNET_ADVICE);
  return kind === 'telnet'
    ? closingOnFailure(stream, telnetTransport(stream, wait))
    : plainTransport(stream);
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

/** The best link first: VXI-11 has locks and a device clear, and telnet not even binary data. */
async function firstToAnswer(
  host: string,
  options: TransportOptions,
  wait: Wait,
): Promise<Transport> {
  const links: Resource[] = [
    { kind: 'vxi11', host },
    { kind: 'socket', host, port: PORTS.socket },
    { kind: 'telnet', host, port: PORTS.telnet },
  ];
  const failures: string[] = [];
  for (const link of links) {
    try {
      return await open(link, options, wait);
    } catch (error) {
      // Going round a lock by another link would spoil somebody's measurement.
      if (!(error instanceof VnaCompareError) || ['locked', 'interrupted'].includes(error.code))
        throw error;
      if (isUnknownHost(error))
        throw new VnaCompareError('link', `${host}: no host has that name. Check its spelling.`);
      failures.push(error.message.split(/\.(?: |$)/)[0]);
    }
  }
  throw new VnaCompareError(
    'link',
    `${host}: no LAN link answered (${failures.join('; ')}). Switch on its telnet or SICL-LAN server (System > Misc Setup > Network Setup).`,
  );
}
