// The state of the simulated analyzer, and its trigger system.
import { linearSweepHz, type Device, type Network } from '../../src/network/network.js';
import { seededRandom } from '../../src/network/random.js';
import { segmentsIn } from '../vna/ena/segments.js';
import { impair, noisyValues } from './impairments.js';
import type { Profile } from './profiles.js';
import { ScpiError } from './syntax.js';

export interface MachineOptions {
  readonly profile: Profile;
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
/** What an uncorrected term shows as well as the device: a metre of cable at each port. */
const CABLES = { lossDb: 1, feedDelaySeconds: 4.8e-9 };

export class Channel {
  type = 'LIN';
  startHz: number;
  stopHz: number;
  points = 201;
  ifBandwidthHz = 100e3;
  powerDbm = 0;
  isAveraging = false;
  averageCount = 16;
  isCorrected = false;
  isContinuous = false;
  isInitiated = false;
  traceCount = 1;
  activeTrace = 1;
  /** What each trace measures. */
  readonly traces = Array.from({ length: 16 }, () => 'S11');
  /** As `SEGM:DATA` takes it. */
  segmentTable: number[];
  /** What each trace holds. It stays until a sweep has ended, whatever else changes. */
  readonly data: (Float64Array | undefined)[] = [];
  averaged = 0;

  constructor({ rangeHz }: Profile) {
    [this.startHz, this.stopHz] = rangeHz;
    this.segmentTable = [5, 0, 0, 0, 0, 0, 1, ...rangeHz, 2];
  }

  stimulusHz(): Float64Array {
    const { startHz, stopHz, points } = this;
    if (this.type === 'POW') return new Float64Array(points).fill(startHz);
    if (this.type === 'LIN') return linearSweepHz(startHz, stopHz, points);
    if (this.type === 'LOG') {
      return linearSweepHz(0, 1, points).map((part) => startHz * (stopHz / startHz) ** part);
    }
    return Float64Array.from(
      segmentsIn(this.segmentTable).flatMap((s) => [
        ...linearSweepHz(s.startHz, s.stopHz, s.points),
      ]),
    );
  }
}

export class Machine {
  channels: Channel[] = [];
  activeChannel = 1;
  displayedChannels = 1;
  displayLayout = 'D1';
  isDisplayOn = true;
  isOutputOn = true;
  triggerSource = 'INT';
  triggersAverage = false;
  dataFormat = 'ASC';
  byteOrder = 'NORM';
  errors: number[] = [];
  eventStatus = 0;
  eventEnable = 0;
  requestEnable = 0;
  /** `*OPC` waits to set its bit. */
  isCompletionOwed = false;
  /** Only a sweep from `:TRIG:SING` is pending, and so holds back `*OPC?`. */
  sweep: { endMs: number; channels: Channel[]; isPending: boolean } | null = null;
  private device: Device;
  private readonly random: () => number;
  private readonly responses = new Map<string, Network>();

  constructor(readonly options: MachineOptions) {
    this.device = options.device;
    this.random = seededRandom(options.seed);
    this.preset(true);
  }

  /** It discards the calibration, and keeps the data format. */
  preset(isContinuous: boolean): void {
    this.channels = Array.from({ length: CHANNELS }, () => new Channel(this.options.profile));
    this.channels[0].isContinuous = isContinuous;
    this.activeChannel = this.displayedChannels = 1;
    this.displayLayout = 'D1';
    this.isOutputOn = this.isDisplayOn = true;
    this.triggerSource = 'INT';
    this.triggersAverage = false;
    this.abort();
  }

  setDevice(device: Device): void {
    this.settle();
    this.device = device;
    this.responses.clear();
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

  trigger(isPending: boolean): void {
    const channels = this.armedChannels();
    if (this.sweep !== null || channels.length === 0) throw new ScpiError(-211);
    const sweeps = channels.reduce((sum, c) => sum + this.sourcePorts(c) * this.repeats(c), 0);
    const endMs = performance.now() + 1000 * this.options.sweepSeconds * sweeps;
    this.sweep = { endMs, channels, isPending };
  }

  /** Brings the state up to the present. There is no timer: time passes only when it is asked for. */
  settle(): void {
    if (this.sweep !== null && performance.now() >= this.sweep.endMs) {
      for (const channel of this.sweep.channels) {
        for (let i = 0; i < this.repeats(channel); i++) this.acquire(channel);
        channel.isInitiated = channel.isContinuous;
      }
      this.sweep = null;
    }
    if (this.isCompletionOwed && !this.sweep?.isPending) {
      this.eventStatus |= 1;
      this.isCompletionOwed = false;
    }
  }

  /** The selected trace as it stands. A channel that runs free is taken to have just swept. */
  traceData(channel: Channel): Float64Array {
    if (this.triggerSource === 'INT' && this.armedChannels().includes(channel)) {
      this.acquire(channel);
    }
    const values = new Float64Array(channel.stimulusHz().length * 2);
    values.set(channel.data[channel.activeTrace - 1]?.subarray(0, values.length) ?? []);
    return values;
  }

  isCorrected(channel: Channel, name: string): boolean {
    const { calibratedPorts } = this.options;
    return channel.isCorrected && [1, 2].every((i) => calibratedPorts.includes(Number(name[i])));
  }

  private repeats(channel: Channel): number {
    return this.triggersAverage && channel.isAveraging ? channel.averageCount : 1;
  }

  private sourcePorts(channel: Channel): number {
    const names = channel.traces.slice(0, channel.traceCount);
    const sourcesOf = (name: string): readonly number[] =>
      this.isCorrected(channel, name) ? this.options.calibratedPorts : [Number(name[2])];
    return new Set(names.flatMap(sourcesOf)).size;
  }

  private acquire(channel: Channel): void {
    const stimulusHz = channel.stimulusHz();
    const risingHz = stimulusHz.slice().sort();
    const indexOf = new Map(Array.from(risingHz, (hz, i) => [hz, i]));
    const points = Array.from(stimulusHz, (hz) => indexOf.get(hz) ?? 0);
    const { type, startHz, stopHz, segmentTable } = channel;
    const key = [type, startHz, stopHz, points.length, ...segmentTable].join();
    const { noiseFloorDb } = this.options;
    channel.averaged = channel.isAveraging
      ? Math.min(channel.averaged + 1, channel.averageCount)
      : 1;
    channel.traces.slice(0, channel.traceCount).forEach((name, trace) => {
      const { s, ports } = this.response(key, risingHz, this.isCorrected(channel, name));
      const [row, column] = [Number(name[1]) - 1, Number(name[2]) - 1];
      let values: Float64Array = new Float64Array(points.length * 2);
      const isConnected = row < ports && column < ports;
      for (let i = 0; i < points.length && this.isOutputOn; i++) {
        const at = ((points[i] * ports + row) * ports + column) * 2;
        // A port with nothing on it is an open circuit.
        values[2 * i] = isConnected ? s[at] : Number(row === column);
        values[2 * i + 1] = isConnected ? s[at + 1] : 0;
      }
      if (noiseFloorDb !== null) values = noisyValues(values, noiseFloorDb, this.random);
      const old = channel.data[trace];
      if (channel.averaged > 1 && old?.length === values.length) {
        values = values.map((value, i) => old[i] + (value - old[i]) / channel.averaged);
      }
      channel.data[trace] = values;
    });
  }

  private response(sweepKey: string, risingHz: Float64Array, isCorrected: boolean): Network {
    const key = `${isCorrected},${sweepKey}`;
    const network =
      this.responses.get(key) ??
      (isCorrected ? this.device : impair(this.device, CABLES))(risingHz);
    if (this.responses.size > 8) this.responses.clear();
    this.responses.set(key, network);
    return network;
  }
}
