// The source of each port, and what the analyzer says of its hardware.
import {
  channelOf,
  numberCommand,
  portCommand,
  StoredSetting,
  switchCommand,
  type CommandScope,
  type CommandTable,
} from './command.js';
import { booleanOf, choiceOf, numberOf, realText, single } from './syntax.js';

const portPower = portCommand((channel) => channel.portPowersDbm);
const slope = portCommand((channel) => channel.slopesDbPerGhz);
const OFFSET_MODE = new StoredSetting('power offset mode', 'CPAD');

const isOn = ({ channel, suffix }: CommandScope): boolean => channel.isSourceOn[suffix - 1];

function switchSource({ channel, suffix }: CommandScope, isWanted: boolean): void {
  channel.isSourceOn[suffix - 1] = isWanted;
}

const SHARED_SLOPE: CommandTable = {
  ':SOURce#:POWer[:LEVel]:SLOPe': slope,
  ':SOURce#:POWer[:LEVel]:SLOPe:STATe': switchCommand(channelOf, 'isSloped'),
};

const SEGMENTS_AND_HEALTH: CommandTable = {
  ':SENSe#:SEGMent:POWer[:LEVel]:CONTrol': switchCommand(channelOf, 'hasSegmentPowers'),
  ':SENSe#:SEGMent:BWIDth[:RESolution]:CONTrol': switchCommand(channelOf, 'hasSegmentBandwidths'),
  // The harsher reading: the fault is over once the sweep has ended.
  ':STATus:QUEStionable:INTegrity:HARDware:CONDition': { query: () => '+0' },
  ':STATus:QUEStionable:INTegrity:HARDware[:EVENt]': {
    query: ({ machine }) => {
      const events = machine.hardwareEvents;
      machine.hardwareEvents = 0;
      return `+${events}`;
    },
  },
};

export const ENA_SOURCE_COMMANDS: CommandTable = {
  ...SHARED_SLOPE,
  ':SOURce#:POWer:PORT:COUPle': switchCommand(channelOf, 'isPowerCoupled'),
  ':SOURce#:POWer:PORT#': portPower,
};

/** The channel's power is port 1's. */
const followsChannel = ({ channel, suffix }: CommandScope): boolean =>
  channel.isPowerCoupled || suffix === 1;

export const PNA_SOURCE_COMMANDS: CommandTable = {
  ...{ ...SHARED_SLOPE, ...SEGMENTS_AND_HEALTH },
  ':SENSe#:SEGMent:BWIDth:PORT[:RESolution]:CONTrol': switchCommand(
    channelOf,
    'hasSegmentPortBandwidths',
  ),
  ':SOURce#:POWer:COUPle': switchCommand(channelOf, 'isPowerCoupled'),
  ':SOURce#:POWer#': numberCommand(
    (scope) =>
      followsChannel(scope)
        ? scope.channel.powerDbm
        : scope.channel.portPowersDbm[scope.suffix - 1],
    (scope, dbm) =>
      followsChannel(scope)
        ? scope.channel.setPower(dbm)
        : (scope.channel.portPowersDbm[scope.suffix - 1] = dbm),
  ),
  ':SOURce#:POWer#:MODE': {
    set: (scope, args) => switchSource(scope, choiceOf(single(args), ['AUTO', 'OFF']) !== 'OFF'),
    query: (scope) => (isOn(scope) ? 'AUTO' : 'OFF'),
  },
};

export const ROHDE_SOURCE_COMMANDS: CommandTable = {
  ...SEGMENTS_AND_HEALTH,
  ':SOURce#:POWer#:STATe': {
    set: (scope, args) => switchSource(scope, booleanOf(single(args))),
    query: (scope) => String(Number(isOn(scope))),
  },
  ':SOURce#:POWer#[:LEVel][:IMMediate]:SLOPe': slope,
  ':SOURce#:POWer#[:LEVel][:IMMediate]:OFFSet': {
    set: (scope, [db = '', mode = '']) => {
      OFFSET_MODE.put(scope, choiceOf(mode, ['ONLY', 'CPADd']));
      scope.channel.portPowersDbm[scope.suffix - 1] = numberOf(db);
    },
    query: (scope) =>
      `${realText(scope.channel.portPowersDbm[scope.suffix - 1])},${OFFSET_MODE.get(scope)}`,
  },
};
