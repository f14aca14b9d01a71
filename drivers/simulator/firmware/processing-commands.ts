// What the operator has an analyzer do to its data after correction.
import type { SimulatedTrace } from '../channel.js';
import {
  channelOf,
  numberCommand,
  portCommand,
  StoredSetting,
  switchCommand,
  type CommandTable,
  type CommandScope,
  type ScpiCommand,
} from './command.js';
import { booleanOf, single } from './syntax.js';

const extension = portCommand((channel) => channel.extensionSeconds);

const PORT = ':SENSe#:CORRection:EXTension:PORT#';

function includeCommand(pair: number): ScpiCommand {
  return {
    set: ({ channel, suffix }, args) =>
      void (channel.includesLoss[pair][suffix - 1] = booleanOf(single(args))),
    query: ({ channel, suffix }) => String(Number(channel.includesLoss[pair][suffix - 1])),
  };
}

/** As the ENA, the PNA and Copper Mountain spell them. */
export const FIXTURE_COMMANDS: CommandTable = {
  ':SENSe#:CORRection:EXTension[:STATe]': switchCommand(channelOf, 'isExtended'),
  [PORT]: extension,
  [`${PORT}:TIME`]: extension,
  [`${PORT}:LDC`]: portCommand((channel) => channel.extensionLossesDb[0]),
  [`${PORT}:LOSS[1]`]: portCommand((channel) => channel.extensionLossesDb[1]),
  [`${PORT}:LOSS2`]: portCommand((channel) => channel.extensionLossesDb[2]),
  [`${PORT}:INCLude[1][:STATe]`]: includeCommand(0),
  [`${PORT}:INCLude2[:STATe]`]: includeCommand(1),
  ':CALCulate#:FSIMulator:STATe': switchCommand(channelOf, 'isFixtureOn'),
  ':CALCulate#:FSIMulator:SENDed:DEEMbed:STATe': switchCommand(channelOf, 'isDeembedding'),
  ':CALCulate#:FSIMulator:SENDed:ZCONversion:STATe': switchCommand(channelOf, 'isConverting'),
  ':CALCulate#:FSIMulator:SENDed:ZCONversion:PORT#:Z0[:R]': portCommand(
    (channel) => channel.portOhms,
  ),
  ':CALCulate#:FSIMulator:SENDed:ZCONversion:PORT#:IMAGinary': portCommand(
    (channel) => channel.portReactances,
  ),
};

const MEDIA = ['COAX', 'WAVEguide'];

/** A waveguide is only reported: its delay is played without dispersion. */
export const PNA_EXTENSION_COMMANDS: CommandTable = {
  ':SENSe#:CORRection:EXTension:RECeiver#[:TIME]': portCommand(
    (channel) => channel.receiverExtensionSeconds,
  ),
  [`${PORT}:MEDium`]: new StoredSetting('extension medium', 'COAX').command(MEDIA),
  [`${PORT}:SYSMedia`]: new StoredSetting('extension follows system medium', '1').command(),
  [`${PORT}:WGCutoff`]: portCommand((channel) => channel.extensionCutoffsHz),
  ':CALCulate#:CORRection:EDELay:MEDium': new StoredSetting('system medium', 'COAX').command(MEDIA),
};

/** The settings of one trace, under the header that reaches it. */
export function traceEffectCommands(
  prefix: string,
  traceOf: (scope: CommandScope) => SimulatedTrace,
): CommandTable {
  return {
    [`${prefix}:FILTer[:GATE]:TIME:STATe`]: switchCommand(traceOf, 'isGated'),
    [`${prefix}:TRANsform:TIME:STATe`]: switchCommand(traceOf, 'isTransformed'),
    [`${prefix}:CORRection:EDELay:TIME`]: numberCommand(
      (scope) => traceOf(scope).delaySeconds,
      (scope, seconds) => (traceOf(scope).delaySeconds = seconds),
    ),
  };
}
