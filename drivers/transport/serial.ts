// `serialport` has a native part and is slow to load, so it is loaded on first use.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { messageOf, VnaCompareError } from '../../src/network/errors.js';
import { ByteStream } from './stream.js';

/** An AR488 needs it, and a Prologix takes any. */
const DEFAULT_BAUD_RATE = 115_200;
const DRAIN_MS = 500;

const CAUSES = [
  [/no such file|not found/i, 'there is no such port. "vna-compare doctor" lists the ports'],
  [/permission denied/i, 'permission is denied. On Linux, join the dialout group'],
  [/lock|busy|access denied/i, 'another program has it open'],
] as const;

export async function openSerialPort(
  path: string,
  baudRate = DEFAULT_BAUD_RATE,
): Promise<SerialPort> {
  try {
    const { SerialPort } = await import('serialport');
    const port = new SerialPort({ path, baudRate, autoOpen: false });
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(error) : resolve())),
    );
    return port;
  } catch (cause) {
    const reason =
      CAUSES.find(([pattern]) => pattern.test(messageOf(cause)))?.[1] ?? messageOf(cause);
    throw new VnaCompareError('link', `${path}: it cannot be opened as a serial port: ${reason}.`, {
      cause,
    });
  }
}

export async function closeSerialPort(port: SerialPort): Promise<void> {
  if (!port.isOpen) return;
  await Promise.race([
    new Promise((resolve) => port.drain(resolve)),
    sleep(DRAIN_MS, undefined, { ref: false }),
  ]);
  await new Promise((resolve) => port.close(resolve));
}

export async function connectSerial(
  description: string,
  path: string,
  baudRate?: number,
): Promise<ByteStream> {
  const port = await openSerialPort(path, baudRate);
  return new ByteStream(description, port, () => closeSerialPort(port));
}

interface SerialPortInfo {
  readonly path: string;
  readonly manufacturer: string | null;
  /** Vendor and product, such as `0403:6001` for a Prologix. */
  readonly usbId: string | null;
}

/** Opens none of them. */
export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  try {
    const { SerialPort } = await import('serialport');
    return (await SerialPort.list()).map(({ path, manufacturer, vendorId, productId }) => ({
      path,
      manufacturer: manufacturer ?? null,
      usbId: vendorId && productId ? `${vendorId}:${productId}` : null,
    }));
  } catch (cause) {
    // On Linux the library needs udevadm, which containers and small systems lack.
    if (process.platform === 'linux') return usbPortsAmong(fs.readdirSync('/dev'));
    throw new VnaCompareError('link', `The serial ports cannot be listed: ${messageOf(cause)}.`, {
      cause,
    });
  }
}

export function usbPortsAmong(deviceNames: readonly string[]): SerialPortInfo[] {
  return deviceNames
    .filter((name) => /^tty(USB|ACM)\d+$/.test(name))
    .map((name) => ({ path: `/dev/${name}`, manufacturer: null, usbId: null }));
}
