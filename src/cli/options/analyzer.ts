// The flags that every command with an analyzer takes, and Ctrl-C.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { AnalyzerOptions, Capture } from '../../io/analyzer.js';
import { loadNetwork } from '../../io/networks.js';
import { traceToFile } from '../../io/trace.js';
import { VnaCompareError } from '../../network/errors.js';
import { FREQUENCY, POWER, SECONDS } from '../../network/units.js';
import type { Plan, Sweep } from '../../plan/plan.js';
import { printNote } from '../output.js';
import { STOP_SIGNALS } from '../signals.js';
import { addOptionGroup, integerOption, portsOption, quantityOption } from './arguments.js';
import { mountingOptions, type BoardFlags } from './board.js';
import { ohmsOption, wordOption } from './inputs.js';

export const RESOURCE_HELP = 'the analyzer: a VISA string, a host name, a serial device, or sim';

export interface LinkFlags {
  readonly channel?: number;
  readonly timeout?: number;
  readonly baudRate?: number;
  readonly gpibAddress?: number;
  readonly trace?: string;
  readonly simModel?: string;
}

export interface AnalyzerFlags extends LinkFlags, BoardFlags {
  readonly start?: number;
  readonly stop?: number;
  readonly points?: number;
  readonly sweepType?: 'linear' | 'log';
  readonly segment?: Sweep['segments'];
  readonly ifBandwidth?: number;
  readonly power?: number;
  readonly averages?: number;
  readonly keepSweep?: boolean;
  readonly wiring?: readonly number[];
  readonly systemZ0?: number;
  readonly seed?: number;
}

const SIM_GROUP = 'For the resource sim:';
const frequency = quantityOption(FREQUENCY);

function timeoutOption(text: string): number {
  const seconds = quantityOption(SECONDS)(text);
  if (seconds >= 0.01 && seconds <= 3600) return seconds;
  throw new InvalidArgumentError('Give a time from 0.01 to 3600 s.');
}

function segmentOption(text: string, earlier: Sweep['segments'] = []): Sweep['segments'] {
  const parts = text.split(':');
  if (parts.length !== 3) throw new InvalidArgumentError('Give it as in 800MHz:1GHz:201.');
  const [startHz, stopHz] = [frequency(parts[0]), frequency(parts[1])];
  return [...earlier, { startHz, stopHz, points: integerOption(2, 100_001)(parts[2]) }];
}

export function addLinkOptions(command: Command): Command {
  addOptionGroup(command, 'The analyzer:', [
    new Option('--channel <n>', 'the channel to use (default: 1)').argParser(integerOption(1, 160)),
    new Option(
      '--timeout <seconds>',
      'how long the analyzer may stay silent, on top of the sweep time (default: 10)',
    ).argParser(timeoutOption),
    new Option(
      '--gpib-address <n>',
      "the analyzer's GPIB address, behind an adapter or a LAN gateway",
    ).argParser(integerOption(0, 30)),
    new Option('--baud-rate <n>', 'the speed of a serial line (default: 115200)').argParser(
      integerOption(300, 4_000_000),
    ),
    new Option('--trace <file>', 'add every message and reply to this file'),
  ]);
  return addOptionGroup(command, SIM_GROUP, [
    new Option(
      '--sim-model <name>',
      'the analyzer to play, as "simulate --help" lists them (default: E5071A)',
    ),
  ]);
}

/** The link's flags, and those of a capture. */
export function addAnalyzerOptions(command: Command): Command {
  addOptionGroup(addLinkOptions(command), 'The analyzer:', [
    new Option(
      '--wiring <ports>',
      'the analyzer port on each port of the device, such as 1,3,2,4',
    ).argParser(portsOption),
    new Option(
      '--system-z0 <ohms>',
      'the system impedance, if the analyzer cannot report it (default: 50)',
    ).argParser(ohmsOption),
  ]);
  addOptionGroup(command, SIM_GROUP, [
    new Option('--dut <file>', "play this file in place of the plan's model"),
    ...mountingOptions(),
    new Option('--seed <n>', 'the seed of the noise').argParser(integerOption(0, 2 ** 32 - 1)),
  ]);
  const range = ['start', 'stop', 'points', 'sweepType'];
  return addOptionGroup(command, "The sweep (default: the plan's, then the analyzer's own):", [
    new Option('--start <frequency>', 'the first frequency, such as 300MHz').argParser(frequency),
    new Option('--stop <frequency>', 'the last frequency, such as 2.7GHz').argParser(frequency),
    new Option('--points <n>', 'the number of points').argParser(integerOption(2, 100_001)),
    wordOption('--sweep-type <type>', 'the spacing of the points', ['linear', 'log']),
    new Option('--segment <start:stop:points>', 'sweep in segments; give it once for each')
      .argParser(segmentOption)
      .conflicts(range),
    new Option('--if-bandwidth <frequency>', 'the IF bandwidth, such as 1kHz').argParser(frequency),
    new Option('--power <dBm>', 'the source power').argParser(quantityOption(POWER)),
    new Option('--averages <n>', 'the number of sweeps to average').argParser(
      integerOption(1, 999),
    ),
    new Option(
      '--keep-sweep',
      "ignore the plan's sweep, and use the one that the analyzer is set to",
    ),
  ]);
}

function sweepFrom(flags: AnalyzerFlags, plan?: Plan): Sweep {
  const planned = flags.keepSweep ? {} : (plan?.sweep ?? {});
  const hasRange = (flags.start ?? flags.stop ?? flags.points ?? flags.sweepType) !== undefined;
  if (hasRange && planned.segments && (flags.start === undefined || flags.stop === undefined)) {
    throw new VnaCompareError(
      'usage',
      'The plan sweeps in segments. To replace them, give both --start and --stop, or --segment.',
    );
  }
  const sweep: Sweep = {
    startHz: flags.start ?? planned.startHz,
    stopHz: flags.stop ?? planned.stopHz,
    points: flags.points ?? planned.points,
    type: flags.sweepType ?? planned.type,
    segments: flags.segment ?? (hasRange ? undefined : planned.segments),
    ifBandwidthHz: flags.ifBandwidth ?? planned.ifBandwidthHz,
    powerDbm: flags.power ?? planned.powerDbm,
    averages: flags.averages ?? planned.averages,
  };
  return Object.fromEntries(Object.entries(sweep).filter(([, value]) => value !== undefined));
}

/** For `openAnalyzer`. It starts the trace file, if one is asked for. */
export function analyzerOptionsFrom(
  flags: AnalyzerFlags,
  plan?: Plan,
): AnalyzerOptions & { readonly sweep: Sweep } {
  const { channel, baudRate, gpibAddress, wiring, simModel, seed, launches, badLaunch, coupon } =
    flags;
  return {
    ...{
      plan,
      channel,
      baudRate,
      gpibAddress,
      wiring,
      simModel,
      seed,
      launches,
      badLaunch,
      coupon,
    },
    dut: flags.dut === undefined ? undefined : loadNetwork(flags.dut).network,
    sweep: sweepFrom(flags, plan),
    systemOhms: flags.systemZ0,
    timeoutMs: flags.timeout && Math.round(flags.timeout * 1000),
    onCaution: printNote,
    trace: flags.trace === undefined ? undefined : traceToFile(flags.trace),
  };
}

/** The first Ctrl-C asks the work to stop and tidy up; the second ends the process as usual. */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): void => STOP_SIGNALS.forEach((name) => process.off(name, stop));
  const stop = (): void => {
    release();
    printNote('\nStopping. Press Ctrl-C again to quit at once, and leave the analyzer as it is.');
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}

/** One unit of a tray, with progress, `--trace` and Ctrl-C. */
export async function captureFromFlags(
  resource: string,
  flags: AnalyzerFlags & { readonly out?: string; readonly serial?: string },
  plan: Plan,
): Promise<Capture> {
  const { takeUnit } = await import('../guided/unit.js');
  const options = { ...analyzerOptionsFrom(flags, plan), plan };
  return untilInterrupted((signal) => takeUnit(resource, { ...options, signal }, flags));
}
