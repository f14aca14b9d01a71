// The flags that say where the simulator listens.
import { Option, type Command } from 'commander';
import { serveHislip } from '../../../drivers/simulator/links/hislip.js';
import { servePrologix } from '../../../drivers/simulator/links/prologix.js';
import { serveSerial } from '../../../drivers/simulator/links/serial.js';
import { serveSocket } from '../../../drivers/simulator/links/socket.js';
import { serveTelnet } from '../../../drivers/simulator/links/telnet.js';
import { serveVxi11 } from '../../../drivers/simulator/links/vxi11.js';
import type { Serve } from '../../../drivers/simulator/simulator.js';
import { VnaCompareError } from '../../network/errors.js';
import { addOptionGroup, integerOption } from './arguments.js';
import { wordOption } from './inputs.js';

export interface ServerFlags {
  readonly host: string;
  readonly socketPort: number;
  readonly vxi11?: boolean;
  readonly vxi11Port?: number;
  readonly hislipPort?: number;
  readonly telnetPort?: number;
  readonly prologixPort?: number;
  readonly serialLine?: true | 'scpi' | 'prologix' | 'ar488';
  readonly serialDevice?: string;
}

const PORTMAPPER_PORT = 111;

function portOption(flags: string, help: string): Option {
  return new Option(flags, help).argParser(integerOption(0, 65_535));
}

export function addServerOptions(command: Command): Command {
  return addOptionGroup(command, 'Links (port 0 is any free port):', [
    new Option('--host <address>', 'the address to listen on').default('127.0.0.1'),
    portOption('--socket-port <n>', 'serve the raw socket on this port').default(5025),
    new Option('--vxi11', `serve VXI-11, with a portmapper on port ${PORTMAPPER_PORT}`),
    portOption(
      '--vxi11-port <n>',
      'serve VXI-11 on this port; without --vxi11 it has no portmapper',
    ),
    portOption('--hislip-port <n>', 'serve HiSLIP on this port; 4880 is usual'),
    portOption('--telnet-port <n>', 'serve telnet on this port, with greeting, prompt and echo'),
    portOption(
      '--prologix-port <n>',
      'play a Prologix Ethernet adapter, with the analyzer at GPIB address 17',
    ),
    wordOption(
      '--serial-line [kind]',
      'serve a serial line on a pseudo-terminal: straight to the analyzer (the default), or through an adapter',
      ['scpi', 'prologix', 'ar488'],
    ),
    new Option('--serial-device <path>', 'serve the serial line on this device instead'),
  ]);
}

/** The socket, and then each other link that is asked for. */
export function linksFrom(flags: ServerFlags, isSerialOnly: boolean): Serve[] {
  const {
    host,
    vxi11,
    vxi11Port,
    hislipPort,
    telnetPort,
    prologixPort,
    serialLine: serial,
    serialDevice: device,
  } = flags;
  const links: Serve[] = [(to) => serveSocket(to, { host, port: flags.socketPort })];
  if (vxi11 || vxi11Port !== undefined) {
    const portmapperPort = vxi11 ? PORTMAPPER_PORT : undefined;
    links.push((to) => serveVxi11(to, { host, port: vxi11Port, portmapperPort }));
  }
  if (hislipPort !== undefined) links.push((to) => serveHislip(to, { host, port: hislipPort }));
  if (telnetPort !== undefined) links.push((to) => serveTelnet(to, { host, port: telnetPort }));
  if (prologixPort !== undefined)
    links.push((to) => servePrologix(to, { host, port: prologixPort }));
  if (isSerialOnly && (links.length > 1 || serial === 'prologix' || serial === 'ar488')) {
    throw new VnaCompareError(
      'usage',
      'A NanoVNA has only its serial port. Give --serial-line, or no link at all.',
    );
  }
  if (serial !== undefined || device !== undefined) {
    const ar488 = serial === 'ar488' ? { ar488: true } : undefined;
    links.push((to) => serveSerial(to, { device, adapter: serial === 'prologix' ? {} : ar488 }));
  }
  return links;
}
