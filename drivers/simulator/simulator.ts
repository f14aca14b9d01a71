import { VnaCompareError } from '../../src/network/errors.js';
import type { Device } from '../../src/network/network.js';
import { upTo } from '../vna/ports.js';
import type { SweepRequest } from '../vna/sweep.js';
import type { Endpoint, LinkServer } from './endpoint.js';
import { injector, type Fault } from './faults.js';
import { FIRMWARES } from './firmware/families.js';
import { Instrument } from './instrument.js';
import { serveSocket } from './links/socket.js';
import { Machine } from './machine.js';
import { profileOf, type AnalyzerProfile } from './profiles.js';
import type { Variant } from './variants.js';

export interface SimulatorOptions {
  /** On the analyzer's ports, in their order and in the system impedance. */
  readonly device: Device;
  /** Default E5071A. */
  readonly model?: string;
  /** In place of the model's own limits. */
  readonly limits?: Partial<AnalyzerProfile>;
  readonly variants?: readonly Variant[];
  /** Default: all that the model can have. */
  readonly ports?: number;
  /** Default all. With none, correction is off. */
  readonly calibratedPorts?: readonly number[];
  readonly systemOhms?: number;
  /** Default none. */
  readonly noiseFloorDb?: number | null;
  readonly seed?: number;
  /** For each source port. Default 0. */
  readonly sweepSeconds?: number;
  /** What the operator has set up on channel 1, and then sent as messages. The calibration is made after both. */
  readonly sweep?: SweepRequest;
  readonly setup?: readonly string[];
  readonly faults?: readonly Fault[];
  /** The first link. Default: a socket on a free loopback port. */
  readonly serve?: Serve;
}

export type Serve = (endpoint: Endpoint) => Promise<LinkServer>;

interface Simulator extends LinkServer {
  readonly endpoint: Endpoint;
  /** The injected faults that have struck so far. */
  readonly struck: readonly Fault[];
  /** Adds a link, which `dropLinks` and `close` then cover. Resolves to its resource. */
  serve(serve: Serve): Promise<string>;
  /** Every setting that an operator could notice. */
  panel(): object;
  /** From the next sweep on. */
  setDevice(device: Device): void;
  /** Replaces the faults, and counts messages from 1 again. */
  inject(faults: readonly Fault[]): void;
}

export async function startSimulator(options: SimulatorOptions): Promise<Simulator> {
  const profile = { ...profileOf(options.model), ...options.limits };
  const {
    ports = profile.ports,
    systemOhms = 50,
    noiseFloorDb = null,
    seed = 1,
    sweepSeconds = 0,
  } = options;
  const calibratedPorts = profile.isAlwaysRaw ? [] : (options.calibratedPorts ?? upTo(ports));
  if (Math.max(ports, ...calibratedPorts) > Math.min(ports, profile.ports)) {
    const most = Math.min(ports, profile.ports);
    throw new VnaCompareError(
      'usage',
      `This simulated ${profile.model} has ports 1 to ${most}, and no others.`,
    );
  }
  const firmware = FIRMWARES[profile.family]();
  const { device, variants = [] } = options;
  const machine = new Machine(
    {
      profile,
      variants,
      device,
      ports,
      calibratedPorts,
      systemOhms,
      noiseFloorDb,
      seed,
      sweepSeconds,
    },
    firmware.preset,
  );
  for (const channel of machine.channels) channel.isCorrected = calibratedPorts.length > 0;
  machine.channels[0].setUp(options.sweep ?? {});
  const endpoint = new Instrument(machine, firmware);
  for (const message of options.setup ?? []) await endpoint.execute(message);
  for (const channel of machine.channels) channel.calibratedHz = channel.stimulusHz();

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
    endpoint.intercept = injector(faults, struck, { machine, dropLinks }, firmware.moments);
  };
  inject(options.faults ?? []);
  return {
    resource: await serve(options.serve ?? ((target) => serveSocket(target, { port: 0 }))),
    ...{ endpoint, struck, serve, inject, dropLinks },
    panel: () => machine.panel(),
    setDevice: (next) => machine.setDevice(next),
    async close() {
      endpoint.clear();
      await Promise.all(servers.splice(0).map((server) => server.close()));
    },
  };
}
