// The LibreVNA program, from version 1.6.0.
import { isOlderThan } from '../../vna/identity.js';
import { clamp, type SimulatedTrace } from '../channel.js';
import { DEEMBEDDED_SECONDS, withEffects } from '../signal-path.js';
import {
  defineTrace,
  deleteTrace,
  numberCommand,
  refusedIf,
  StoredSetting,
  termOf,
  traceNamed,
  type CommandTable,
  type CommandScope,
  type ScpiCommand,
} from './command.js';
import { identityFields, STATUS_COMMANDS } from './common-commands.js';
import type { Firmware } from './firmware.js';
import { interpreter } from './interpreter.js';
import { setStart, setStop } from './sweep-commands.js';
import { choiceOf, ScpiError, single } from './syntax.js';

const MODE = new StoredSetting('mode', 'VNA');
const SINGLE = new StoredSetting('single', 'FALSE');
const DEEMBEDDINGS = new StoredSetting('de-embeddings', '0');

const truthText = (isTrue: boolean): string => (isTrue ? 'TRUE' : 'FALSE');
/** Its parameters are parted by spaces. */
const wordsOf = (args: readonly string[]): string[] => args.join(' ').split(/\s+/);
const namedTrace = ({ channel }: CommandScope, args: readonly string[]): SimulatedTrace =>
  traceNamed(channel, wordsOf(args)[0]);

/** In single mode a sweep starts afresh, and stops when its average is whole. */
function start(scope: CommandScope): void {
  const { machine, channel } = scope;
  channel.isContinuous = SINGLE.get(scope) === 'FALSE';
  channel.isInitiated = true;
  channel.averaged = 0;
  machine.sweep = null;
  const repeats = (): number => (channel.isAveraging ? channel.averageCount : 1);
  if (!channel.isContinuous) machine.startSweep({ channels: [channel], repeats, isPending: true });
}

function isBefore({ machine }: CommandScope, version: readonly number[]): boolean {
  return isOlderThan(machine.options.profile.firmware, version);
}

/** A single sweep stops only when the first point of the next comes in, which in a variant it never does. */
function isRunning({ machine, channel }: CommandScope): boolean {
  return machine.sweep !== null || (machine.plays('lingering-single') && channel.averaged > 0);
}

function since161(command: ScpiCommand): ScpiCommand {
  return refusedIf((scope) => isBefore(scope, [1, 6, 1]), -113, command);
}

function dataOf(scope: CommandScope, trace: SimulatedTrace): Float64Array {
  const values = scope.machine.traceData(scope.channel, trace);
  const shifted = { ...trace, delaySeconds: trace.isDeembedded ? DEEMBEDDED_SECONDS : 0 };
  return withEffects(values, scope.channel.stimulusHz(), shifted);
}

function touchstone(scope: CommandScope, args: readonly string[]): string {
  const traces = wordsOf(args).map((name) => dataOf(scope, traceNamed(scope.channel, name)));
  if (traces.length !== 4) throw new ScpiError(-224);
  const order = scope.machine.plays('snp-by-rows') ? [0, 1, 2, 3] : [0, 2, 1, 3];
  const rows = Array.from(scope.channel.stimulusHz(), (hz, point) =>
    [hz / 1e9, ...order.flatMap((k) => [traces[k][2 * point], traces[k][2 * point + 1]])]
      .map((value) => value.toFixed(12))
      .join(' '),
  );
  return ['# GHZ S RI R 50', ...rows, ''].join('\n');
}

const COMMANDS: CommandTable = {
  ...STATUS_COMMANDS,
  '*IDN': { query: ({ machine }) => identityFields(machine, 'LibreVNA-GUI').join() },
  ':DEVice:MODE': MODE.command(['VNA', 'GEN', 'SA']),
  ':DEVice:STAtus:UNLOcked': {
    query: ({ machine }) => truthText(machine.plays('source-unlocked')),
  },
  ':DEVice:STAtus:UNLEVel': {
    query: ({ machine }) => truthText(machine.plays('source-unlevelled')),
  },
  ':DEVice:STAtus:ADCOVERload': {
    query: ({ machine }) => truthText(machine.plays('receiver-overloaded')),
  },
  ':VNA:SWEEP': { query: () => 'FREQUENCY' },
  ':VNA:SWEEPTYPE': since161({
    set: ({ channel }, args) => void (channel.type = choiceOf(single(args), ['LIN', 'LOG'])),
    query: ({ channel }) => channel.type.replace('SEGM', 'LIN'),
  }),
  ':VNA:FREQuency:START': numberCommand(({ channel }) => channel.startHz, setStart, String),
  ':VNA:FREQuency:STOP': numberCommand(({ channel }) => channel.stopHz, setStop, String),
  ':VNA:ACQuisition:POINTS': numberCommand(
    ({ channel }) => channel.points,
    ({ channel }, n) => channel.setPoints(n),
    String,
  ),
  ':VNA:ACQuisition:IFBW': numberCommand(
    ({ channel }) => channel.ifBandwidthHz,
    ({ channel }, hz) => channel.setBandwidth(hz),
    String,
  ),
  ':VNA:STIMulus:LVL': numberCommand(
    ({ channel }) => channel.powerDbm,
    ({ channel }, dbm) => channel.setPower(dbm),
    String,
  ),
  ':VNA:ACQuisition:AVG': numberCommand(
    ({ channel }) => channel.averageCount,
    ({ channel }, count) => (channel.averageCount = clamp(Math.round(count), [1, 99])),
    String,
  ),
  ':VNA:ACQuisition:SINGLE': {
    set: (scope, args) => {
      const isRunningSingle = SINGLE.get(scope) === 'TRUE' && isRunning(scope);
      SINGLE.put(scope, choiceOf(single(args), ['TRUE', 'FALSE']));
      const isIgnored =
        isRunningSingle && SINGLE.get(scope) === 'TRUE' && !isBefore(scope, [1, 6, 2]);
      if (!isIgnored) start(scope);
    },
    query: (scope) => SINGLE.get(scope),
  },
  ':VNA:ACQuisition:RUN': { run: start, query: ({ channel }) => truthText(channel.isInitiated) },
  ':VNA:ACQuisition:STOP': {
    run: ({ machine, channel }) => {
      channel.isContinuous = false;
      channel.averaged = 0;
      machine.abort();
    },
  },
  ':VNA:ACQuisition:FINished': {
    query: ({ machine }) => truthText(machine.sweep === null || machine.plays('early-finish')),
  },
  ':VNA:CALibration:ACTIVE': {
    query: ({ machine, channel }) =>
      channel.isCorrected
        ? `${machine.plays('reflection-calibration') ? 'OSL' : 'SOLT'}_${machine.options.calibratedPorts.join('')}`
        : 'None',
  },
  ':VNA:DEEMBedding:NEW': { set: (scope) => DEEMBEDDINGS.put(scope, '1') },
  ':VNA:DEEMBedding:NUMber': { query: (scope) => DEEMBEDDINGS.get(scope) },
  ':VNA:TRACe:LIST': { query: ({ channel }) => channel.traces.map(({ name }) => name).join() },
  ':VNA:TRACe:NEW': {
    set: (scope, args) => {
      const isDeembedded =
        scope.machine.plays('deembed-new-traces') && DEEMBEDDINGS.get(scope) !== '0';
      defineTrace(scope, single(args), 'S11').isDeembedded = isDeembedded;
    },
  },
  ':VNA:TRACe:DELete': since161({ set: ({ channel }, args) => deleteTrace(channel, single(args)) }),
  ':VNA:TRACe:PARAMeter': {
    set: (scope, args) =>
      void (namedTrace(scope, args).parameter = termOf(scope.machine, wordsOf(args)[1])),
    query: (scope, args) => namedTrace(scope, args).parameter,
  },
  ':VNA:TRACe:DEEMBedding:ACTive': {
    set: (scope, args) => void (namedTrace(scope, args).isDeembedded = wordsOf(args)[1] === 'TRUE'),
    query: (scope, args) => truthText(namedTrace(scope, args).isDeembedded),
  },
  ':VNA:TRACe:DATA': {
    query: (scope, args) => {
      const values = dataOf(scope, namedTrace(scope, args));
      const short = (value: number): number => Number(value.toPrecision(6));
      const points = Array.from(scope.channel.stimulusHz(), (hz, k) => [
        hz,
        values[2 * k],
        values[2 * k + 1],
      ]);
      return points.map((point) => `[${point.map(short).join()}]`).join();
    },
  },
  ':VNA:TRACe:TOUCHSTONE': { query: touchstone },
};

export function libreVna(): Firmware {
  return {
    preset: (machine) => {
      const [channel] = machine.channels;
      for (const term of ['S11', 'S12', 'S21', 'S22']) machine.addTrace(channel, term, term);
      [channel.isAveraging, channel.averageCount] = [true, 1];
    },
    moments: { query: /\?/, trace: /TOUCHSTONE\?|DATA\?/, trigger: /SINGLE TRUE/ },
    respond: interpreter(COMMANDS, { isUnsigned: true, isLineByLine: true }),
  };
}
