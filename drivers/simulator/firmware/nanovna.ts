// The NanoVNA's text shell: the original firmware, from version 1 the later one with more options, and that of the -F V2.
import { linearSweepHz } from '../../../src/network/network.js';
import { GREETINGS } from '../../vna/greetings.js';
import { SimulatedTrace } from '../channel.js';
import type { Machine } from '../machine.js';
import { withEffects } from '../signal-path.js';
import type { Firmware, Turn } from './firmware.js';

const MASK = { frequency: 1, s11: 2, s21: 4, noCalibration: 8, noDelay: 16 };
const MAX_ARGUMENTS = 4;

type ShellCommand = (args: readonly string[], turn: Turn) => string[] | Promise<string[]>;

function isLater({ options }: Machine): boolean {
  return !options.profile.firmware.startsWith('0');
}

function isClosed({ options }: Machine): boolean {
  return options.profile.minPoints !== undefined;
}

/** `unsaved` after `cal done`, and `earlier` once the slot has taken its place. Otherwise it is saved, and right. */
const CALIBRATION = 'calibration';
const BANDWIDTH = 'bandwidth';
/** What an earlier calibration leaves of each term. */
const EARLIER_GAIN = 0.9;

function reloadSlot(machine: Machine): void {
  const isLost =
    !isLater(machine) && machine.channels[0].isCorrected && machine.settings.has(CALIBRATION);
  if (isLost) machine.settings.set(CALIBRATION, 'earlier');
}

function calibrationGain({ settings }: Machine): number {
  return settings.get(CALIBRATION) === 'earlier' ? EARLIER_GAIN : 1;
}

/** The original firmware takes hertz and does not report them. The later one takes a code, and reports both. */
function bandwidth([value]: readonly string[], { machine }: Turn): string[] {
  if (isClosed(machine)) return ['bandwidth?'];
  if (value !== undefined)
    machine.settings.set(BANDWIDTH, isLater(machine) ? String(4000 / (Number(value) + 1)) : value);
  if (!isLater(machine))
    return value === undefined ? ['usage: bandwidth {1000|300|100|30|10}'] : [];
  const hz = Number(machine.settings.get(BANDWIDTH) ?? 1000);
  return [`bandwidth ${Math.round(4000 / hz - 1)} (${Math.floor(hz)}Hz)`];
}

function sweep(args: readonly string[], { machine }: Turn): string[] {
  const [channel] = machine.channels;
  const isSigned = !isLater(machine) && !isClosed(machine);
  const printed = (value: number): number => (isSigned ? Math.round(value) | 0 : Math.round(value));
  if (args.length === 0)
    return [[channel.startHz, channel.stopHz, channel.points].map(printed).join(' ')];
  const [startHz, stopHz = channel.stopHz, points = channel.points] = args.map(Number);
  channel.setRange(startHz, stopHz);
  channel.setPoints(points);
  reloadSlot(machine);
  return [];
}

function cal([word]: readonly string[], { machine }: Turn): string[] {
  const [channel] = machine.channels;
  const hasTerms = machine.options.calibratedPorts.length > 0;
  const words = isClosed(machine) ? 'load open short thru' : 'load isoln Es Er Et';
  if (word === undefined)
    return [hasTerms ? `${words} ${channel.isCorrected ? "cal'ed " : ''}` : ''];
  if (word === 'done') machine.settings.set(CALIBRATION, 'unsaved');
  channel.isCorrected = hasTerms && ['on', 'done'].includes(word);
  return [];
}

/** Of its arrays, only the calibration's directivity is played. */
function data([array]: readonly string[], { machine }: Turn): string[] {
  if (array !== '2') return ['usage: data [array]'];
  const part = (0.04 * calibrationGain(machine)).toFixed(9);
  return Array<string>(machine.channels[0].points).fill(`${part} ${part}`);
}

async function scan(args: readonly string[], { machine, pause }: Turn): Promise<string[]> {
  const [channel] = machine.channels;
  const { minPoints = 2, maxPoints } = machine.options.profile;
  const [startHz, stopHz, points = channel.points, given = 0] = args.map(Number);
  if (!(startHz > 0 && stopHz >= startHz)) return ['frequency range is invalid'];
  if (!(points >= minPoints && points <= maxPoints))
    return [`sweep points exceeds range ${isClosed(machine) ? `${minPoints} -` : ''}${maxPoints}`];
  // No recording shows what the closed firmware does with a higher mask.
  if (isClosed(machine) && given > 7) return [];
  reloadSlot(machine);
  const mask = isLater(machine) ? given : given & 7;
  channel.isContinuous = false;
  if (isLater(machine)) channel.points = points;
  // It is silent meanwhile, for two periods of a bandwidth that was set at each point.
  const pointMs = 2000 / Number(machine.settings.get(BANDWIDTH) ?? Infinity);
  await pause(1000 * machine.options.sweepSeconds + points * pointMs);
  const stimulusHz = linearSweepHz(startHz, stopHz, points).map(Math.floor);
  const isCorrected = channel.isCorrected && !(mask & MASK.noCalibration);
  const traces = (['S11', 'S21'] as const)
    .filter((_, k) => mask & [MASK.s11, MASK.s21][k])
    .map((name) => machine.measure(stimulusHz, name, isCorrected))
    .map((values) =>
      isCorrected ? values.map((value) => value * calibrationGain(machine)) : values,
    )
    .map((values) =>
      mask & MASK.noDelay ? values : withEffects(values, stimulusHz, channel.traces[0]),
    );
  return Array.from(mask & 7 ? stimulusHz : [], (hz, k) =>
    [
      ...(mask & MASK.frequency ? [hz] : []),
      ...traces.flatMap((values) => [values[2 * k].toFixed(9), values[2 * k + 1].toFixed(9)]),
      '',
    ].join(' '),
  );
}

const COMMANDS: Readonly<Record<string, ShellCommand>> = {
  scan,
  version: (_, { machine }) => [machine.options.profile.firmware],
  info: (_, { machine }) => {
    const { model, firmware, maxPoints } = machine.options.profile;
    return [
      `${isClosed(machine) ? 'Model' : 'Board'}: ${model}`,
      `Version: ${firmware}${isLater(machine) ? ` [p:${maxPoints}]` : ''}`,
      'SIMULATED',
    ];
  },
  ...{ sweep, cal, data, bandwidth },
  save: (_, { machine }) => {
    if (machine.settings.get(CALIBRATION) === 'unsaved') machine.settings.delete(CALIBRATION);
    return [];
  },
  edelay: (
    [picoseconds],
    {
      machine: {
        channels: [
          {
            traces: [trace],
          },
        ],
      },
    },
  ) => {
    if (picoseconds === undefined) return [(trace.delaySeconds * 1e12).toFixed(6)];
    trace.delaySeconds = Number(picoseconds) / 1e12;
    return [];
  },
  pause: (_, { machine }) => ((machine.channels[0].isContinuous = false), []),
  resume: (_, { machine }) => {
    reloadSlot(machine);
    machine.channels[0].isContinuous = true;
    return [];
  },
};

async function respond(message: string, turn: Turn): Promise<Buffer> {
  const typed = message.replace(/[^ -~]/g, '').slice(0, isLater(turn.machine) ? 63 : 47);
  const [name, ...args] = typed.split(' ').filter(Boolean) as [string?, ...string[]];
  let lines: string[] = [];
  if (args.length > MAX_ARGUMENTS) lines = [`too many arguments, max ${MAX_ARGUMENTS}`];
  else if (name !== undefined)
    lines = Object.hasOwn(COMMANDS, name) ? await COMMANDS[name](args, turn) : [`${name}?`];
  return Buffer.from([typed, ...lines, GREETINGS.shell].join('\r\n'));
}

export function nanoVna(): Firmware {
  return {
    preset: ({ channels }) => void channels[0].traces.push(new SimulatedTrace(1)),
    moments: { query: /^/ },
    messageLength: (input) => input.indexOf('\r') + 1,
    respond,
  };
}
