// The state of the simulated analyzer, and its trigger system. Every family's firmware works on it.
import type { Device, Network } from '../../src/network/network.js';
import { seededRandom } from '../../src/network/random.js';
import { AILMENTS } from '../vna/health.js';
import { Channel, SimulatedTrace } from './channel.js';
import { noisyValues } from './impairments.js';
import type { AnalyzerProfile } from './profiles.js';
import { onPorts, processed, uncorrected, withEffects } from './signal-path.js';
import type { Variant } from './variants.js';

interface MachineOptions {
  readonly profile: AnalyzerProfile;
  readonly variants: readonly Variant[];
  readonly device: Device;
  readonly ports: number;
  /** The ports that a full calibration covers. */
  readonly calibratedPorts: readonly number[];
  readonly systemOhms: number;
  readonly noiseFloorDb: number | null;
  readonly seed: number;
  /** For each source port. */
  readonly sweepSeconds: number;
}

export const CHANNELS = 9;
/** What an overloaded receiver leaves of a signal. The figure is arbitrary. */
const COMPRESSED_GAIN = 0.7;

interface RunningSweep {
  readonly endMs: number;
  readonly channels: readonly Channel[];
  readonly repeats: (channel: Channel) => number;
  /** Only a pending sweep holds back `*OPC?`. */
  readonly isPending: boolean;
}

export class Machine {
  channels: Channel[] = [];
  activeChannel = 1;
  /** On an ENA those on the screen, and on other analyzers those that exist. */
  displayedChannels = 1;
  isOutputOn = true;
  /** `INT` stands for every maker's word for running free. */
  triggerSource = 'INT';
  triggersAverage = false;
  triggersPoint = false;
  /** `ASC`, `REAL` for 64 bits, or `REAL32`. */
  dataFormat = 'ASC';
  byteOrder = 'NORM';
  /** Settings that only one family's firmware reads. One that is at its default is not listed. */
  readonly settings = new Map<string, string>();
  errors: number[] = [];
  eventStatus = 0;
  /** The bits of the hardware register that a sweep has set since it was last read. */
  hardwareEvents = 0;
  eventEnable = 0;
  requestEnable = 0;
  /** `*OPC` waits to set its bit. */
  isCompletionOwed = false;
  sweep: RunningSweep | null = null;
  private device: Device;
  private readonly random: () => number;
  private readonly responses = new Map<string, Network>();

  /** `onPreset` gives the state that the family starts in. */
  constructor(
    readonly options: MachineOptions,
    private readonly onPreset: (machine: Machine) => void,
  ) {
    this.device = options.device;
    this.random = seededRandom(options.seed);
    this.preset(true);
  }

  plays(variant: Variant): boolean {
    return this.options.variants.includes(variant);
  }

  /** It discards the calibration, and on an ENA keeps the data format. */
  preset(isContinuous: boolean): void {
    this.channels = Array.from({ length: CHANNELS }, () => new Channel(this.options.profile));
    this.channels[0].isContinuous = isContinuous;
    this.activeChannel = this.displayedChannels = 1;
    this.isOutputOn = true;
    this.triggerSource = 'INT';
    this.triggersAverage = this.triggersPoint = false;
    this.settings.clear();
    this.onPreset(this);
    this.abort();
  }

  /** Every setting that an operator could notice. */
  panel(): object {
    const { activeChannel, displayedChannels, isOutputOn, triggerSource, dataFormat, byteOrder } =
      this;
    const channels = this.channels.slice(0, displayedChannels).map((channel) => ({
      ...channel,
      ...{ profile: null, calibratedHz: null, isInitiated: null, averaged: null, nextPoint: null },
      traces: channel.shownTraces().map((trace) => ({ ...trace, data: null })),
    }));
    return structuredClone({
      ...{ activeChannel, isOutputOn, triggerSource, dataFormat, byteOrder, channels },
      ...{ triggersAverage: this.triggersAverage, triggersPoint: this.triggersPoint },
      settings: Object.fromEntries(this.settings),
    });
  }

  setDevice(device: Device): void {
    this.settle();
    this.device = device;
    this.responses.clear();
  }

  /** For families whose traces have names. It gets the lowest number that is free, and creates its channel. */
  addTrace(channel: Channel, name: string, parameter: string): SimulatedTrace {
    const taken = this.channels.flatMap(({ traces }) => traces.map(({ number }) => number));
    let number = 1;
    while (taken.includes(number)) number++;
    channel.traces.push(new SimulatedTrace(number, parameter, name));
    if (channel.traces.length === 1) channel.activeTrace = number;
    this.displayedChannels = Math.max(this.displayedChannels, this.channels.indexOf(channel) + 1);
    return channel.traces[channel.traces.length - 1];
  }

  queueError(code: number): void {
    this.eventStatus |= code > 0 ? 8 : ([0, 32, 16, 8, 4][Math.floor(-code / 100)] ?? 8);
    if (this.errors.length < 100) this.errors.push(code);
    else this.errors[99] = -350;
  }

  statusByte(): number {
    this.settle();
    const byte = (this.eventStatus & this.eventEnable ? 32 : 0) | (this.errors.length > 0 ? 4 : 0);
    return byte | (byte & this.requestEnable ? 64 : 0);
  }

  abort(): void {
    this.sweep = null;
    for (const channel of this.channels) channel.isInitiated = channel.isContinuous;
  }

  /** The channels that a trigger would sweep. One that is not on the screen is passed over. */
  armedChannels(): Channel[] {
    return this.channels.slice(0, this.displayedChannels).filter((c) => c.isInitiated);
  }

  startSweep(sweep: Omit<RunningSweep, 'endMs'>): void {
    const count = sweep.channels.reduce(
      (sum, c) => sum + this.sourcePorts(c) * sweep.repeats(c),
      0,
    );
    this.sweep = { ...sweep, endMs: performance.now() + 1000 * this.options.sweepSeconds * count };
  }

  /** Brings the state up to the present. There is no timer: time passes only when it is asked for. */
  settle(): void {
    if (this.sweep !== null && performance.now() >= this.sweep.endMs) {
      for (const channel of this.sweep.channels) {
        for (let i = 0; i < this.sweep.repeats(channel); i++) this.acquire(channel);
        channel.isInitiated = channel.isContinuous;
      }
      this.sweep = null;
    }
    if (this.isCompletionOwed && !this.sweep?.isPending) {
      this.eventStatus |= 1;
      this.isCompletionOwed = false;
    }
  }

  /** A trace as it stands, with `blank` where it has no data. A channel that runs free is taken to have just swept. */
  traceData(channel: Channel, trace: SimulatedTrace, blank = 0): Float64Array {
    if (
      this.triggerSource === 'INT' &&
      channel.isContinuous &&
      this.armedChannels().includes(channel)
    ) {
      this.acquire(channel);
    }
    const stimulusHz = channel.stimulusHz();
    const values = new Float64Array(stimulusHz.length * 2).fill(blank);
    values.set(trace.data?.subarray(0, values.length) ?? []);
    return this.plays('gate-after-data') ? values : withEffects(values, stimulusHz, trace);
  }

  isCorrected(channel: Channel, name: string): boolean {
    const { calibratedPorts } = this.options;
    if (this.plays('reflection-calibration') && name[1] !== name[2]) return false;
    return channel.isCorrected && [1, 2].every((i) => calibratedPorts.includes(Number(name[i])));
  }

  /** One sweep of one term, with its noise. Without a channel, nothing is done to it after correction. */
  measure(
    stimulusHz: Float64Array,
    name: string,
    isCorrected: boolean,
    channel?: Channel,
  ): Float64Array {
    const isRising = stimulusHz.every((hz, i) => i === 0 || hz > stimulusHz[i - 1]);
    const risingHz = isRising ? stimulusHz : stimulusHz.slice().sort();
    const response = this.response(risingHz, isCorrected);
    const { s, ports } = channel ? processed(response, channel) : response;
    const term = (Number(name[1]) - 1) * ports + Number(name[2]) - 1;
    const values = new Float64Array(stimulusHz.length * 2);
    const isDriven = this.isOutputOn && (channel?.isSourceOn[Number(name[2]) - 1] ?? true);
    const gain = this.plays('receiver-overloaded') ? COMPRESSED_GAIN : 1;
    for (let i = 0; i < stimulusHz.length && isDriven; i++) {
      const at = ((isRising ? i : risingHz.indexOf(stimulusHz[i])) * ports * ports + term) * 2;
      values[2 * i] = gain * s[at];
      values[2 * i + 1] = gain * s[at + 1];
    }
    const { noiseFloorDb } = this.options;
    return noiseFloorDb === null ? values : noisyValues(values, noiseFloorDb, this.random);
  }

  private sourcePorts(channel: Channel): number {
    const sourcesOf = ({ parameter }: SimulatedTrace): readonly number[] =>
      this.isCorrected(channel, parameter) ? this.options.calibratedPorts : [Number(parameter[2])];
    return new Set(channel.shownTraces().flatMap(sourcesOf)).size;
  }

  private acquire(channel: Channel): void {
    for (const { code, weight } of AILMENTS) if (this.plays(code)) this.hardwareEvents |= weight;
    const stimulusHz = channel.stimulusHz();
    channel.averaged = channel.isAveraging
      ? Math.min(channel.averaged + 1, channel.averageCount)
      : 1;
    const onlyPoint =
      this.triggersPoint && this.triggerSource !== 'INT'
        ? channel.nextPoint++ % stimulusHz.length
        : null;
    for (const trace of channel.shownTraces()) {
      const { parameter, data: old } = trace;
      const values = this.measure(
        stimulusHz,
        parameter,
        this.isCorrected(channel, parameter),
        channel,
      );
      if (onlyPoint !== null) {
        trace.data = values.map((value, i) => (i >> 1 === onlyPoint ? value : (old?.[i] ?? 0)));
      } else if (channel.averaged > 1 && old?.length === values.length) {
        trace.data = values.map((value, i) => old[i] + (value - old[i]) / channel.averaged);
      } else trace.data = values;
    }
  }

  private response(risingHz: Float64Array, isCorrected: boolean): Network {
    const key = [
      isCorrected,
      risingHz.length,
      risingHz[0],
      risingHz.reduce((sum, hz) => sum + hz),
    ].join();
    const isBare = isCorrected || this.plays('ideal-hardware');
    const device = isBare ? this.device : uncorrected(this.device, this.options.profile);
    const network = this.responses.get(key) ?? onPorts(device(risingHz), this.options.ports);
    if (this.responses.size > 8) this.responses.clear();
    this.responses.set(key, network);
    return network;
  }
}
