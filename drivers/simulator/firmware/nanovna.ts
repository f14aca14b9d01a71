// The NanoVNA's text shell: the original firmware, and from version 1 the later one with more options.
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

async function scan(args: readonly string[], { machine, pause }: Turn): Promise<string[]> {
  const [channel] = machine.channels;
  const { maxPoints } = machine.options.profile;
  const [startHz, stopHz, points = channel.points, given = 0] = args.map(Number);
  if (!(startHz > 0 && stopHz >= startHz)) return ['frequency range is invalid'];
  if (!(points > 1 && points <= maxPoints)) return [`sweep points exceeds range ${maxPoints}`];
  const mask = isLater(machine) ? given : given & 7;
  channel.isContinuous = false;
  if (isLater(machine)) channel.points = points;
  await pause(1000 * machine.options.sweepSeconds);
  const stimulusHz = linearSweepHz(startHz, stopHz, points).map(Math.floor);
  const isCorrected = channel.isCorrected && !(mask & MASK.noCalibration);
  const traces = (['S11', 'S21'] as const)
    .filter((_, k) => mask & [MASK.s11, MASK.s21][k])
    .map((name) => machine.measure(stimulusHz, name, isCorrected))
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
      `Board: ${model}`,
      `Version: ${firmware}${isLater(machine) ? ` [p:${maxPoints}]` : ''}`,
      'SIMULATED',
    ];
  },
  sweep: (
    args,
    {
      machine: {
        channels: [channel],
      },
    },
  ) => {
    if (args.length === 0)
      return [[channel.startHz, channel.stopHz, channel.points].map(Math.round).join(' ')];
    const [startHz, stopHz = channel.stopHz, points = channel.points] = args.map(Number);
    channel.setRange(startHz, stopHz);
    channel.setPoints(points);
    return [];
  },
  cal: (
    [word],
    {
      machine: {
        options,
        channels: [channel],
      },
    },
  ) => {
    const hasTerms = options.calibratedPorts.length > 0;
    if (word === undefined)
      return [hasTerms ? `load isoln Es Er Et ${channel.isCorrected ? "cal'ed " : ''}` : ''];
    channel.isCorrected = hasTerms && word === 'on';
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
  resume: (_, { machine }) => ((machine.channels[0].isContinuous = true), []),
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
