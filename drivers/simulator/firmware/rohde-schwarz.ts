// Rohde & Schwarz ZNA, ZNB, ZNL and ZVA.
import { namesByRow } from '../../vna/data-order.js';
import { upTo } from '../../vna/ports.js';
import { isFrequencySweep } from '../../vna/sweep.js';
import type { Channel, SimulatedTrace } from '../channel.js';
import {
  activeTraceOf,
  catalogOf,
  defineTrace,
  deleteTrace,
  numberCommand,
  portCommand,
  refusedIf,
  StoredSetting,
  traceNamed,
  type CommandTable,
  type ScpiCommand,
  type CommandScope,
} from './command.js';
import {
  COMMON_COMMANDS,
  identityFields,
  IMMEDIATE_SOURCE,
  SIZED_FORMAT,
} from './common-commands.js';
import type { Firmware } from './firmware.js';
import { interpreter } from './interpreter.js';
import { traceEffectCommands } from './processing-commands.js';
import { ROHDE_SOURCE_COMMANDS } from './source-commands.js';
import { SWEEP_COMMANDS, SWEEP_COUNT, SWEEP_TIME } from './sweep-commands.js';
import {
  booleanOf,
  choiceOf,
  dataReply,
  integerText,
  numberOf,
  realText,
  ScpiError,
  single,
  stringOf,
  stringText,
} from './syntax.js';

const NOT_A_NUMBER = 9.91e37;
const LANGUAGE = new StoredSetting('language', 'SCPI');
const GROUP = new StoredSetting('group', 'NONE');
const LOGICAL_PORT = new StoredSetting('logical port', '');

function list({ machine }: CommandScope, values: Float64Array): string | Buffer {
  return dataReply(values, machine.dataFormat, machine.byteOrder);
}

function groupOf({ traces }: Channel): SimulatedTrace[] {
  return traces.filter(({ name }) => name.includes('_SG_'));
}

/** The channel's first trace becomes the active one, if that has gone. */
function removeTraces(channel: Channel, names: readonly string[]): void {
  for (const name of names) deleteTrace(channel, name);
  if (!channel.traces.some(({ number }) => number === channel.activeTrace))
    channel.activeTrace = channel.traces.at(0)?.number ?? 0;
}

function replaceGroup(scope: CommandScope, ports: readonly number[]): void {
  removeTraces(
    scope.channel,
    groupOf(scope.channel).map(({ name }) => name),
  );
  for (const term of namesByRow(ports))
    defineTrace(scope, `Ch${scope.channelNumber}_SG_${term}`, term);
  GROUP.put(scope, ports.join() || 'NONE');
}

function groupData(scope: CommandScope, args: readonly string[]): string | Buffer {
  const { machine, channel } = scope;
  choiceOf(single(args), ['SDATa']);
  const traces = groupOf(channel).map((trace) => machine.traceData(channel, trace, NOT_A_NUMBER));
  if (traces.length === 0) throw new ScpiError(-221);
  const [count, points] = [traces.length, traces[0].length / 2];
  const isByPoint = machine.plays('group-by-points');
  const valueAt = (pair: number, part: number): number =>
    isByPoint
      ? traces[pair % count][2 * Math.floor(pair / count) + part]
      : traces[Math.floor(pair / points)][2 * (pair % points) + part];
  return list(
    scope,
    new Float64Array(2 * count * points).map((_, i) => valueAt(i >> 1, i & 1)),
  );
}

function calibrationLabel(scope: CommandScope): string {
  const { machine, channel } = scope;
  if (!machine.isCorrected(channel, activeTraceOf(scope).parameter))
    return channel.isCorrected ? '' : 'Cal Off';
  if (channel.calibrationFit() === 'same') return 'Cal';
  return machine.options.profile.model.startsWith('ZVA') ? 'Cai' : 'Cal int';
}

/** It is kept, but not played. */
function lossCommand(setting: StoredSetting): ScpiCommand {
  return numberCommand(
    (scope) => Number(setting.get(scope)),
    (scope, db) => setting.put(scope, String(db)),
  );
}

/** A sweep at one frequency has no start or stop. */
function ofFrequencySweep(command: ScpiCommand): ScpiCommand {
  return refusedIf(({ channel }) => !isFrequencySweep(channel.type), -221, command);
}

const NETWORK_SWITCHES = [
  'SENDed:EMBedding#',
  'PPAir:DEEMbedding#',
  'PPAir:EMBedding#',
  'GLOop:DEEMbedding',
  'GLOop:EMBedding',
];

const COMMANDS: CommandTable = {
  ...{ ...COMMON_COMMANDS, ...SWEEP_COMMANDS, ...ROHDE_SOURCE_COMMANDS },
  ...traceEffectCommands(':CALCulate#', activeTraceOf),
  ...Object.fromEntries(
    NETWORK_SWITCHES.map((node) => [
      `:CALCulate#:TRANsform:VNETworks:${node}[:STATe]`,
      new StoredSetting(node, '0').command(),
    ]),
  ),
  '*IDN': {
    query: ({ machine }) =>
      identityFields(
        machine,
        `${machine.options.profile.model}-${machine.options.ports}Port`,
      ).join(),
  },
  ':SYSTem:LANGuage': {
    set: (scope, args) => LANGUAGE.put(scope, stringOf(single(args))),
    query: (scope) => `'${LANGUAGE.get(scope)}'`,
  },
  ':INSTrument:PORT:COUNt': { query: ({ machine }) => integerText(machine.options.ports) },
  ':INSTrument:NSELect': numberCommand(
    ({ machine }) => machine.activeChannel,
    ({ machine }, channel) => (machine.activeChannel = channel),
    integerText,
  ),
  ':CONFigure:CHANnel:CATalog': {
    query: ({ machine }) =>
      `'${upTo(machine.displayedChannels)
        .map((c) => `${c},Ch${c}`)
        .join()}'`,
  },
  ':FORMat[:DATA]': SIZED_FORMAT,
  ':TRIGger#[:SEQuence]:SOURce': IMMEDIATE_SOURCE,
  ':INITiate#:CONTinuous': {
    set: ({ machine, channel }, args) => {
      for (const own of machine.plays('shared-continuous') ? machine.channels : [channel])
        own.isContinuous = own.isInitiated = booleanOf(single(args));
    },
    query: ({ channel }) => String(Number(channel.isContinuous)),
  },
  ':INITiate#[:IMMediate]': {
    run: ({ machine, channel }) => {
      if (channel.isContinuous || machine.sweep) throw new ScpiError(-213);
      if (machine.triggerSource === 'INT')
        machine.startSweep({
          channels: [channel],
          repeats: () => channel.sweepCount,
          isPending: true,
        });
    },
  },
  ':INITiate#[:IMMediate]:SCOPe': new StoredSetting('scope', 'ALL').command(['ALL', 'SINGle']),
  ':SENSe#:FREQuency:STARt': ofFrequencySweep(SWEEP_COMMANDS[':SENSe#:FREQuency:STARt']),
  ':SENSe#:FREQuency:STOP': ofFrequencySweep(SWEEP_COMMANDS[':SENSe#:FREQuency:STOP']),
  ':SENSe#:FREQuency:CONVersion': new StoredSetting('conversion', 'FUND').command([
    'FUNDamental',
    'ARBitrary',
    'MIXer',
  ]),
  ':SENSe#:SWEep:TYPE': {
    set: ({ channel }, args) =>
      void (channel.type = choiceOf(single(args), [
        'LINear',
        'LOGarithmic',
        'SEGMent',
        'POWer',
        'CW',
        'POINt',
      ])),
    query: ({ channel }) => channel.type,
  },
  // It knows nothing of the segments' own settings.
  ':SENSe#:SWEep:TIME[:DATA]': {
    query: (scope) =>
      scope.channel.type === 'SEGM' ? realText(1e-3) : (SWEEP_TIME.query?.(scope, []) ?? null),
  },
  ':SENSe#:SEGMent:SWEep:TIME:SUM': SWEEP_TIME,
  ':SENSe#:SWEep:COUNt': SWEEP_COUNT,
  ':SENSe#:AVERage:MODE': new StoredSetting('average mode', 'AUTO').command([
    'AUTO',
    'REDuce',
    'FLATten',
  ]),
  ':SENSe#:CORRection:SSTate': { query: (scope) => `'${calibrationLabel(scope)}'` },
  ':SENSe#:CORRection:EDELay#[:TIME]': portCommand((channel) => channel.extensionSeconds),
  ':SENSe#:CORRection:LOSS#': lossCommand(new StoredSetting('loss', '0')),
  ':SENSe#:CORRection:LOSS#:OFFSet': lossCommand(new StoredSetting('constant loss', '0')),
  ':SENSe#:CORRection:OFFSet#:COMPensation[:STATe]': new StoredSetting('offsets', '1').command(),
  ':SENSe#:CORRection:OFFSet#:DFComp[:STATe]': new StoredSetting('direct', '0').command(),
  ':SENSe#:PORT#:ZREFerence': {
    set: ({ channel, suffix }, [ohms = '', reactance = '0']) => {
      channel.portOhms[suffix - 1] = numberOf(ohms);
      channel.portReactances[suffix - 1] = numberOf(reactance);
    },
    query: ({ machine, channel, suffix }) =>
      [channel.portOhms[suffix - 1], channel.portReactances[suffix - 1]]
        .slice(0, machine.plays('real-impedance') ? 1 : 2)
        .map(realText)
        .join(),
  },
  ':SOURce#:LPORt#': {
    set: (scope, args) => LOGICAL_PORT.put(scope, args.map(numberOf).join()),
    query: (scope) => LOGICAL_PORT.get(scope) || String(scope.suffix),
  },
  ':CALCulate#:TRANsform:VNETworks:FSIMulator[:STATe]': { query: () => '1' },
  ':CALCulate#:TRANsform:VNETworks:SENDed:DEEMbedding#[:STATe]': {
    set: ({ channel, suffix }, args) => {
      if (suffix !== 1) throw new ScpiError(-221);
      channel.isDeembedding = booleanOf(single(args));
    },
    query: ({ channel, suffix }) => String(Number(channel.isDeembedding && suffix === 1)),
  },
  ':CALCulate#:PARameter:CATalog': { query: ({ channel }) => stringText(catalogOf(channel), "'") },
  ':CALCulate#:PARameter:SDEFine': {
    set: (scope, [name = '', term = '']) => {
      scope.channel.activeTrace = defineTrace(scope, stringOf(name), stringOf(term)).number;
    },
  },
  ':CALCulate#:PARameter:SELect': {
    set: ({ machine, channel, channelNumber }, args) => {
      channel.activeTrace = traceNamed(channel, stringOf(single(args))).number;
      machine.activeChannel = channelNumber;
    },
    query: (scope) => stringText(activeTraceOf(scope).name, "'"),
  },
  ':CALCulate#:PARameter:DELete': {
    set: ({ channel }, args) => removeTraces(channel, [stringOf(single(args))]),
  },
  ':CALCulate#:PARameter:DEFine:SGRoup': {
    set: (scope, args) => replaceGroup(scope, args.map(numberOf)),
    query: (scope) => GROUP.get(scope),
  },
  ':CALCulate#:PARameter:DELete:SGRoup': {
    run: (scope) => {
      if (GROUP.get(scope) === 'NONE') throw new ScpiError(-221);
      replaceGroup(scope, []);
    },
  },
  ':CALCulate#:DATA:STIMulus': { query: (scope) => list(scope, scope.channel.stimulusHz()) },
  ':CALCulate#:DATA:SGRoup': { query: groupData },
  ':CALCulate#:DATA': {
    query: (scope, args) => {
      choiceOf(single(args), ['SDATa']);
      return list(
        scope,
        scope.machine.traceData(scope.channel, activeTraceOf(scope), NOT_A_NUMBER),
      );
    },
  },
};

export function rohdeSchwarz(): Firmware {
  const [data, trigger] = [/SDATA?$|STIM\?$/i, /INIT\d*(;|$)/i];
  return {
    preset: (machine) => {
      machine.byteOrder = 'SWAP';
      machine.addTrace(machine.channels[0], 'Trc1', 'S21');
      // Offsets and reference impedances have no switch of their own here.
      for (const channel of machine.channels) {
        channel.isExtended = channel.isFixtureOn = channel.isConverting = true;
        channel.portOhms.fill(machine.options.systemOhms);
      }
    },
    moments: {
      query: /\?/,
      data,
      block: data,
      trace: /SDATA?$/i,
      trigger,
      checkedTrigger: trigger,
    },
    respond: interpreter(COMMANDS, { isUnsigned: true, needsChannel: true }),
  };
}
