// What a user types, parsed once into a typed record.
import { VnaCompareError } from '../../src/network/errors.js';

export type Resource =
  | {
      readonly kind: 'socket' | 'telnet' | 'prologix-lan' | 'serial-lan';
      readonly host: string;
      readonly port: number;
    }
  /** With no port, the portmapper gives it. With no device, the usual names are tried. */
  | {
      readonly kind: 'vxi11';
      readonly host: string;
      readonly port?: number;
      readonly device?: string;
    }
  | {
      readonly kind: 'hislip';
      readonly host: string;
      readonly port: number;
      readonly device: string;
    }
  | { readonly kind: 'serial' | 'prologix-serial'; readonly path: string }
  | { readonly kind: 'host'; readonly host: string };

export const PORTS = {
  socket: 5025,
  telnet: 23,
  otherTelnet: 5024,
  prologix: 1234,
  hislip: 4880,
  libreVna: 19_542,
};

const HOST = String.raw`(\[[0-9a-f:.]+(?:%[\w.-]+)?\]|\w[\w.-]*)`;
const INSTEAD =
  'Use the LAN port, as in TCPIP::ena::5025::SOCKET, or a Prologix or AR488 adapter, as in PRLGX-ASRL::COM3::INTFC.';

export function parseResource(text: string): Resource {
  const given = text.trim();
  const match = (pattern: string): RegExpExecArray | null =>
    new RegExp(`^${pattern}$`, 'i').exec(given);
  const refuse = (problem: string): never => {
    throw new VnaCompareError('usage', `"${given}": ${problem}`);
  };
  const host = (name: string): string => name.replace(/^\[|\]$/g, '');
  const port = (digits: string): number =>
    Number(digits) >= 1 && Number(digits) <= 65_535
      ? Number(digits)
      : refuse('a port is from 1 to 65535.');
  const stream = (name: string, digits: string): Resource => {
    const isTelnet = [PORTS.telnet, PORTS.otherTelnet].includes(port(digits));
    return { kind: isTelnet ? 'telnet' : 'socket', host: host(name), port: port(digits) };
  };

  let parts: RegExpExecArray | null;
  if (match(String.raw`USB\d*::.*`))
    return refuse(`this is USBTMC, which vna-compare does not serve. ${INSTEAD}`);
  if (match(String.raw`GPIB\d*::.*`))
    return refuse(`this needs a GPIB card's driver, which vna-compare does not serve. ${INSTEAD}`);
  if ((parts = match(String.raw`TCPIP\d*::${HOST}::(hislip\w*)(?:,(\d+))?(?:::INSTR)?`))) {
    const number = parts[3] ? port(parts[3]) : PORTS.hislip;
    return { kind: 'hislip', host: host(parts[1]), port: number, device: parts[2].toLowerCase() };
  }
  if ((parts = match(String.raw`serial://${HOST}:(\d+)/?`)))
    return { kind: 'serial-lan', host: host(parts[1]), port: port(parts[2]) };
  if (
    (parts =
      match(String.raw`TCPIP\d*::${HOST}::(\d+)(?:::SOCKET)?`) ??
      match(String.raw`(?:tcp://)?${HOST}:(\d+)`))
  ) {
    return stream(parts[1], parts[2]);
  }
  if ((parts = match(String.raw`telnet://${HOST}(?::(\d+))?/?`))) {
    return { kind: 'telnet', host: host(parts[1]), port: parts[2] ? port(parts[2]) : PORTS.telnet };
  }
  if (match(String.raw`TCPIP\d*::${HOST}::SOCKET`))
    return refuse('a socket needs its port, as in TCPIP::ena::5025::SOCKET.');
  if (
    (parts =
      match(String.raw`TCPIP\d*::${HOST}(?:,(\d+))?(?:::(?!INSTR$)([a-z][\w,]*))?(?:::INSTR)?`) ??
      match(String.raw`${HOST},(\d+)`))
  ) {
    return {
      kind: 'vxi11',
      host: host(parts[1]),
      port: parts[2] ? port(parts[2]) : undefined,
      device: parts.at(3)?.toLowerCase(),
    };
  }
  if ((parts = match(String.raw`PRLGX-TCPIP\d*::${HOST}(?:::(\d+))?(?:::INTFC)?`))) {
    return {
      kind: 'prologix-lan',
      host: host(parts[1]),
      port: parts[2] ? port(parts[2]) : PORTS.prologix,
    };
  }
  if ((parts = match(String.raw`PRLGX-ASRL\d*::(.+?)(?:::INTFC)?`)))
    return { kind: 'prologix-serial', path: serialPath(parts[1]) };
  if (
    (parts =
      match(String.raw`ASRL(?:::)?(\d+|COM\d+|[/\\].+?)(?:::INSTR)?`) ??
      match(String.raw`(COM\d+|\.{0,2}/.+|\\\\\.\\.+)`))
  ) {
    return { kind: 'serial', path: serialPath(parts[1]) };
  }
  if ((parts = match(HOST) ?? match('([0-9a-f]*:[0-9a-f]*:[0-9a-f:]*[0-9a-f])')))
    return { kind: 'host', host: host(parts[1]) };
  return refuse(
    'this is no resource that vna-compare knows. Give a host name, a VISA string such as TCPIP::ena::INSTR, a serial device such as COM3, or sim.',
  );
}

/** In VISA, ASRL3 is COM3. */
function serialPath(name: string): string {
  return name.replace(/^(?:COM)?(\d+)$/i, 'COM$1');
}
