// What the operator has an analyzer do to its data after correction.
import type { SimulatedTrace } from '../channel.js';
import {
  channelOf,
  numberCommand,
  portCommand,
  switchCommand,
  type CommandTable,
  type CommandScope,
} from './command.js';

const extension = portCommand((channel) => channel.extensionSeconds);

/** As the ENA, the PNA and Copper Mountain spell them. */
export const FIXTURE_COMMANDS: CommandTable = {
  ':SENSe#:CORRection:EXTension[:STATe]': switchCommand(channelOf, 'isExtended'),
  ':SENSe#:CORRection:EXTension:PORT#': extension,
  ':SENSe#:CORRection:EXTension:PORT#:TIME': extension,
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
    [`${prefix}:CORRection:OFFSet:PHASe`]: numberCommand(
      (scope) => traceOf(scope).phaseDegrees,
      (scope, degrees) => (traceOf(scope).phaseDegrees = degrees),
    ),
  };
}
