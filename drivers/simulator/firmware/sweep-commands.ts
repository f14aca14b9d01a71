// The stimulus, in the commands that the ENA, the PNA, Copper Mountain and Rohde & Schwarz share.
import { clamp, type Channel } from '../channel.js';
import {
  channelOf,
  numberCommand,
  switchCommand,
  type CommandTable,
  type ScpiCommand,
  type CommandScope,
} from './command.js';
import { choiceOf, integerText, realText, ScpiError, single } from './syntax.js';

function checkLogSpan({ machine, channel }: CommandScope): void {
  if (
    channel.type !== 'LOG' ||
    channel.spansTwoOctaves() ||
    machine.options.profile.family !== 'ena'
  )
    return;
  channel.type = 'LIN';
  throw new ScpiError(53);
}

/** One end drags the other along, or in a variant stops at it. */
export function setStart({ machine, channel }: CommandScope, hz: number): void {
  channel.setRange(machine.plays('ends-stay') ? Math.min(hz, channel.stopHz) : hz, channel.stopHz);
}

export function setStop({ machine, channel }: CommandScope, hz: number): void {
  channel.setRange(
    machine.plays('ends-stay') ? channel.startHz : Math.min(hz, channel.startHz),
    hz,
  );
}

/** A number out of range is clamped, in a variant with an error. */
function stimulus(
  get: (channel: Channel) => number,
  put: (scope: CommandScope, value: number) => void,
  text = realText,
): ScpiCommand {
  const set = (scope: CommandScope, value: number): void => {
    put(scope, value);
    checkLogSpan(scope);
    if (scope.machine.plays('range-error') && Math.abs(get(scope.channel) - value) >= 1)
      throw new ScpiError(-222);
  };
  return numberCommand(({ channel }) => get(channel), set, text);
}

const centre = ({ startHz, stopHz }: Channel): number => (startHz + stopHz) / 2;
const span = ({ startHz, stopHz }: Channel): number => stopHz - startHz;

const bandwidth = numberCommand(
  ({ channel }) => channel.ifBandwidthHz,
  ({ channel }, hz) => channel.setBandwidth(hz),
);

export const SWEEP_TIME: ScpiCommand = {
  query: ({ machine }) => {
    const { sweepSeconds, ports } = machine.options;
    if (machine.plays('short-sweep-time')) return realText(0);
    return realText(sweepSeconds * (machine.plays('total-sweep-time') ? ports : 1));
  },
};

export const SWEEP_COUNT = numberCommand(
  ({ channel }) => channel.sweepCount,
  ({ channel }, count) => (channel.sweepCount = clamp(Math.round(count), [1, 100_000])),
  integerText,
);

/** Those that change the frequencies. */
export const STIMULUS_COMMANDS: CommandTable = {
  ':SENSe#:FREQuency:STARt': stimulus((channel) => channel.startHz, setStart),
  ':SENSe#:FREQuency:STOP': stimulus((channel) => channel.stopHz, setStop),
  ':SENSe#:FREQuency:CENTer': stimulus(centre, ({ channel }, hz) =>
    channel.setRange(hz - span(channel) / 2, hz + span(channel) / 2),
  ),
  ':SENSe#:FREQuency:SPAN': stimulus(span, ({ channel }, hz) =>
    channel.setRange(centre(channel) - hz / 2, centre(channel) + hz / 2),
  ),
  ':SENSe#:SWEep:POINts': stimulus(
    (channel) => channel.points,
    ({ channel }, n) => channel.setPoints(n),
    integerText,
  ),
  ':SENSe#:SWEep:TYPE': {
    set: (scope, args) => {
      scope.channel.type = choiceOf(single(args), ['LINear', 'LOGarithmic', 'SEGMent', 'POWer']);
      checkLogSpan(scope);
    },
    query: ({ channel }) => channel.type,
  },
};

export const SWEEP_COMMANDS: CommandTable = {
  ...STIMULUS_COMMANDS,
  ':SENSe#:SWEep:TIME[:DATA]': SWEEP_TIME,
  ':SENSe#:SWEep:TIME:AUTO': { query: () => '1' },
  ':SENSe#:BANDwidth[:RESolution]': bandwidth,
  ':SENSe#:BWIDth[:RESolution]': bandwidth,
  ':SOURce#:POWer[:LEVel][:IMMediate][:AMPLitude]': numberCommand(
    ({ channel }) => channel.powerDbm,
    ({ channel }, dbm) => channel.setPower(dbm),
  ),
  ':SENSe#:AVERage[:STATe]': switchCommand(channelOf, 'isAveraging'),
  ':SENSe#:AVERage:COUNt': numberCommand(
    ({ channel }) => channel.averageCount,
    ({ channel }, n) => (channel.averageCount = clamp(Math.round(n), [1, 999])),
    integerText,
  ),
  ':SENSe#:AVERage:CLEar': { run: ({ channel }) => void (channel.averaged = 0) },
  ':SENSe#:CORRection[:STATe]': switchCommand(channelOf, 'isCorrected'),
};
