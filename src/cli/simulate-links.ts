// The flags that say where the simulator listens.
import { Option, type Command } from 'commander';
import { serveSocket } from '../../drivers/simulator/links/socket.js';
import type { Serve } from '../../drivers/simulator/simulator.js';
import { addOptionGroup } from './analyzer-options.js';
import { integerOption } from './arguments.js';

export interface ServerFlags {
  readonly host: string;
  readonly socketPort: number;
}

const port = integerOption(0, 65_535);

export function addServerOptions(command: Command): Command {
  return addOptionGroup(command, 'Links (port 0 is any free port):', [
    new Option('--host <address>', 'where to listen').default('127.0.0.1'),
    new Option('--socket-port <n>', 'the raw socket').argParser(port).default(5025),
  ]);
}

export function linksFrom({ host, socketPort }: ServerFlags): Serve[] {
  return [(endpoint) => serveSocket(endpoint, { host, port: socketPort })];
}
