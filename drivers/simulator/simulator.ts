import type { Device } from '../../src/network/network.js';
import type { Endpoint, LinkServer } from './endpoint.js';
import { injector, type Fault } from './faults.js';
import { Instrument } from './instrument.js';
import { serveSocket } from './links/socket.js';
import { Machine } from './machine.js';
import { profileOf, type Profile } from './profiles.js';

export interface SimulatorOptions {
  /** On the analyzer's ports, in their order and in the system impedance. */
  readonly device: Device;
  /** Default E5071A. */
  readonly model?: string;
  /** In place of the model's own limits. */
  readonly limits?: Partial<Profile>;
  /** Default 4. */
  readonly ports?: number;
  /** Default all. With none, correction is off. */
  readonly calibratedPorts?: readonly number[];
  readonly systemOhms?: number;
  /** Default none. */
  readonly noiseFloorDb?: number | null;
  readonly seed?: number;
  /** For each source port. Default 0. */
  readonly sweepSeconds?: number;
  /** Messages that the operator has sent beforehand. */
  readonly setup?: readonly string[];
  readonly faults?: readonly Fault[];
  /** The first link. Default: a socket on a free loopback port. */
  readonly serve?: Serve;
}

export type Serve = (endpoint: Endpoint) => Promise<LinkServer>;

export interface Simulator extends LinkServer {
  readonly endpoint: Endpoint;
  /** The injected faults that have struck so far. */
  readonly struck: readonly Fault[];
  /** Adds a link, which `dropLinks` and `close` then cover. Resolves to its resource. */
  serve(serve: Serve): Promise<string>;
  /** From the next sweep on. */
  setDevice(device: Device): void;
  /** Replaces the faults, and counts messages from 1 again. */
  inject(faults: readonly Fault[]): void;
}

export async function startSimulator(options: SimulatorOptions): Promise<Simulator> {
  const { ports = 4, systemOhms = 50, noiseFloorDb = null, seed = 1, sweepSeconds = 0 } = options;
  const calibratedPorts = options.calibratedPorts ?? [1, 2, 3, 4].slice(0, ports);
  const machine = new Machine({
    profile: { ...profileOf(options.model), ...options.limits },
    device: options.device,
    ...{ ports, calibratedPorts, systemOhms, noiseFloorDb, seed, sweepSeconds },
  });
  for (const channel of machine.channels) channel.isCorrected = calibratedPorts.length > 0;
  const endpoint = new Instrument(machine);
  for (const message of options.setup ?? []) await endpoint.execute(message);

  const servers: LinkServer[] = [];
  const struck: Fault[] = [];
  const dropLinks = (): void => servers.forEach((server) => server.dropLinks());
  const serve = async (start: Serve): Promise<string> => {
    const server = await start(endpoint);
    servers.push(server);
    return server.resource;
  };
  const inject = (faults: readonly Fault[]): void => {
    struck.length = 0;
    endpoint.intercept = injector(faults, struck, { machine, dropLinks });
  };
  inject(options.faults ?? []);
  return {
    resource: await serve(options.serve ?? ((target) => serveSocket(target, { port: 0 }))),
    ...{ endpoint, struck, serve, inject, dropLinks },
    setDevice: (device) => machine.setDevice(device),
    async close() {
      endpoint.clear();
      await Promise.all(servers.splice(0).map((server) => server.close()));
    },
  };
}
