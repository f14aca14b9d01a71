// From a resource, as a user types it, to an open analyzer.
import { DEFAULT_TIMEOUT_MS } from '../../drivers/scpi/session.js';
import { openTransport } from '../../drivers/transport/open.js';
import { openVna, type Analyzer, type VnaOptions } from '../../drivers/vna/analyzer.js';
import type { Progress } from '../../drivers/vna/dialect.js';
import type { Connect } from '../../drivers/vna/handshake.js';
import { upTo } from '../../drivers/vna/ports.js';
import type { Capture } from '../../drivers/vna/record.js';
import type { Kit } from '../correction/kit.js';
import { VnaCompareError } from '../network/errors.js';
import type { Device, Network } from '../network/network.js';
import type { Plan, Sweep } from '../plan/plan.js';
import { asksForLaunches, parseCoupon, type Mounting } from './mounting.js';
import { loadPlan } from './plans.js';

export type { Capture };

export interface AnalyzerOptions extends Omit<VnaOptions, 'designOhms'>, Mounting {
  /** For `sim`: a device to play in place of the plan's model. */
  readonly dut?: Network;
  /** For `sim`: the analyzer to play. Default E5071A. */
  readonly simModel?: string;
  /** `sim` plays a part that suits it, and `capture` takes its sweep. */
  readonly plan?: Plan;
  /** In place of the plan's sweep. */
  readonly sweep?: Sweep;
  /** For the noise of `sim`. */
  readonly seed?: number;
  readonly baudRate?: number;
  readonly gpibAddress?: number;
}

/** A way to an instrument. For `sim` it holds the simulator, which `close` stops. */
export interface Route {
  readonly openLink: Connect;
  /** What `sim` knows, and an E5071A could not report. */
  readonly systemOhms?: number;
  /** `sim` only: moves the cables, as an operator would. See `wired`. */
  readonly rewire?: (wiring: readonly (number | null)[]) => void;
  /** `sim` only: swaps in a coupon, named as `--coupon` takes it, or with null the part. */
  readonly connect?: (coupon: string | null) => void;
  /** `sim` only: puts an ideal standard on the ends of the first two cables. */
  readonly attachStandard?: (kind: keyof Kit) => void;
  readonly close: () => Promise<void>;
}

export type OpenAnalyzer = Analyzer & Pick<Route, 'rewire' | 'connect' | 'attachStandard'>;

export function isSim(resource: string): boolean {
  return resource.trim().toLowerCase() === 'sim';
}

export async function openRoute(resource: string, options: AnalyzerOptions): Promise<Route> {
  const { plan, wiring, timeoutMs, baudRate, gpibAddress } = options;
  if (wiring?.some((port, k) => port !== k + 1) && plan?.ports.some((port, k) => port !== k + 1)) {
    throw new VnaCompareError(
      'usage',
      "Both --wiring and the plan's ports reorder the ports, and a comparison would apply one on top of the other. Give the order in one place only.",
    );
  }
  const to = (address: string): Connect => {
    return (signal, isAgain) => {
      const lockWaitMs = isAgain ? (timeoutMs ?? DEFAULT_TIMEOUT_MS) : undefined;
      return openTransport(address, { timeoutMs, signal, baudRate, gpibAddress, lockWaitMs });
    };
  };
  if (!isSim(resource)) {
    if (options.dut || options.simModel || asksForLaunches(options)) {
      throw new VnaCompareError(
        'usage',
        '--sim-model, --dut, --launches, --bad-launch and --coupon are for the resource sim.',
      );
    }
    return { openLink: to(resource), close: () => Promise.resolve() };
  }
  const { startSimulator } = await import('../../drivers/simulator/simulator.js');
  const { DEFAULT_PLAN, idealStandard, typicalSimulation, wired } = await import('./simulation.js');
  const played = plan ?? loadPlan(DEFAULT_PLAN);
  const simulation = typicalSimulation(played, options);
  const simulator = await startSimulator({
    ...simulation,
    device: wired(simulation.device, wiring ?? []),
    seed: options.seed,
  });
  let { device } = simulation;
  const swapIn = (next: Device): void => simulator.setDevice(wired((device = next), wiring ?? []));
  return {
    openLink: to(simulator.resource),
    systemOhms: simulation.systemOhms,
    rewire: (order) => simulator.setDevice(wired(device, order)),
    connect: (text) => {
      const coupon = text === null ? undefined : parseCoupon(text);
      const swapped = { ...options, launches: asksForLaunches(options), coupon };
      swapIn(typicalSimulation(played, swapped).device);
    },
    attachStandard: (kind) => swapIn(idealStandard(kind, simulation.systemOhms)),
    close: () => simulator.close(),
  };
}

/** `resource` is a VISA string, a host name, a serial device, or `sim`. Close it after use. */
export async function openAnalyzer(
  resource: string,
  options: AnalyzerOptions = {},
): Promise<OpenAnalyzer> {
  const route = await openRoute(resource, options);
  try {
    const systemOhms = route.systemOhms ?? options.systemOhms;
    const designOhms = options.plan?.model.z0Ohms;
    const wiring = options.wiring ?? (options.plan && upTo(Math.max(...options.plan.ports)));
    const terms = options.plan?.calibration?.terms;
    const wantsRaw = options.wantsRaw ?? Boolean(terms && !terms.isSecondTier);
    const vna = await openVna(route.openLink, {
      ...options,
      systemOhms,
      designOhms,
      wiring,
      wantsRaw,
    });
    return {
      identity: vna.identity,
      link: vna.link,
      ports: vna.ports,
      isOnePath: vna.isOnePath,
      rewire: route.rewire,
      connect: route.connect,
      attachStandard: route.attachStandard,
      capture: (sweep, settings) => vna.capture(sweep, settings),
      live: (sweep, settings) => vna.live(sweep, settings),
      close: () => vna.close().finally(route.close),
    };
  } catch (error) {
    await route.close();
    throw error;
  }
}

/** One capture of every term, in the analyzer's port order, with the plan's sweep. */
export async function capture(
  resource: string,
  options: AnalyzerOptions & { readonly onProgress?: Progress } = {},
): Promise<Capture> {
  const { plan, sweep = plan?.sweep, signal, onProgress } = options;
  const analyzer = await openAnalyzer(resource, options);
  try {
    return await analyzer.capture(sweep, { signal, onProgress });
  } finally {
    await analyzer.close();
  }
}
