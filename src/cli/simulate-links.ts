// The flags that say where the simulator listens.
import { Option, type Command } from 'commander';
import { servePrologix } from '../../drivers/simulator/links/prologix.js';
import { serveSerial } from '../../drivers/simulator/links/serial.js';
import { serveSocket } from '../../drivers/simulator/links/socket.js';
import { serveTelnet } from '../../drivers/simulator/links/telnet.js';
import { serveVxi11 } from '../../drivers/simulator/links/vxi11.js';
import type { Serve } from '../../drivers/simulator/simulator.js';
import { addOptionGroup, integerOption } from './arguments.js';
import { wordOption } from './inputs.js';

export interface ServerFlags {
  readonly host: string;
  readonly socketPort: number;
  readonly vxi11?: boolean;
  readonly vxi11Port?: number;
  readonly telnetPort?: number;
  readonly prologixPort?: number;
  readonly serial?: true | 'scpi' | 'prologix' | 'ar488';
  readonly serialDevice?: string;
}

const PORTMAPPER_PORT = 111;
/** An Arduino's boot loader runs for about this long after its port is opened. */
const AR488_BOOT_MS = 1500;

function portOption(flags: string, help: string): Option {
  return new Option(flags, help).argParser(integerOption(0, 65_535));
}

export function addServerOptions(command: Command): Command {
  return addOptionGroup(command, 'Links (port 0 is any free port):', [
    new Option('--host <address>', 'where to listen').default('127.0.0.1'),
    portOption('--socket-port <n>', 'the raw socket').default(5025),
    new Option('--vxi11', `VXI-11, with a portmapper on port ${PORTMAPPER_PORT}`),
    portOption('--vxi11-port <n>', 'VXI-11 on this port; alone, it needs no portmapper'),
    portOption('--telnet-port <n>', 'telnet, with greeting, prompt and echo'),
    portOption('--prologix-port <n>', 'a Prologix Ethernet adapter, with GPIB address 17'),
    wordOption('--serial [kind]', 'a serial line, on a pseudo-terminal (default: scpi)', [
      'scpi',
      'prologix',
      'ar488',
    ]),
    new Option('--serial-device <path>', 'serve the serial line on this device instead'),
  ]);
}

/** The socket, and then each other link that is asked for. */
export function linksFrom(flags: ServerFlags): Serve[] {
  const { host, vxi11, vxi11Port, telnetPort, prologixPort, serial, serialDevice: device } = flags;
  const links: Serve[] = [(to) => serveSocket(to, { host, port: flags.socketPort })];
  if (vxi11 || vxi11Port !== undefined) {
    const portmapperPort = vxi11 ? PORTMAPPER_PORT : undefined;
    links.push((to) => serveVxi11(to, { host, port: vxi11Port, portmapperPort }));
  }
  if (telnetPort !== undefined) links.push((to) => serveTelnet(to, { host, port: telnetPort }));
  if (prologixPort !== undefined)
    links.push((to) => servePrologix(to, { host, port: prologixPort }));
  if (serial !== undefined || device !== undefined) {
    const ar488 = serial === 'ar488' ? { ar488: true, bootMs: AR488_BOOT_MS } : undefined;
    links.push((to) => serveSerial(to, { device, adapter: serial === 'prologix' ? {} : ar488 }));
  }
  return links;
}
