// One channel of the simulated analyzer: its stimulus, its traces, and what it does to its data.
import { linearSweepHz } from '../../src/network/network.js';
import { segmentsIn, segmentTable } from '../vna/ena/segments.js';
import { isFrequencySweep, type SweepRequest } from '../vna/sweep.js';
import type { AnalyzerProfile } from './profiles.js';

export function clamp(value: number, [low, high]: readonly [number, number]): number {
  return Math.min(high, Math.max(low, value));
}

const IF_STEPS_HZ = [1, 2, 3, 4, 5].flatMap((power) =>
  [1, 1.5, 2, 3, 4, 5, 7].map((step) => step * 10 ** power),
);

export class SimulatedTrace {
  isGated = false;
  isTransformed = false;
  isBalanced = false;
  /** Only on a LibreVNA, where de-embedding is chosen for each trace. */
  isDeembedded = false;
  delaySeconds = 0;
  phaseDegrees = 0;
  /** It stays until a sweep has ended, whatever else changes. */
  data: Float64Array | undefined;

  constructor(
    readonly number: number,
    public parameter = 'S11',
    readonly name = '',
  ) {}
}

export class Channel {
  type = 'LIN';
  startHz: number;
  stopHz: number;
  points = 201;
  ifBandwidthHz: number;
  powerDbm = 0;
  readonly isSourceOn = [true, true, true, true];
  isPowerCoupled = true;
  /** Levels that count while the ports are uncoupled. On a Rohde & Schwarz they are offsets. */
  readonly portPowersDbm = [0, 0, 0, 0];
  isSloped = false;
  /** Where the ports share a slope, it is the first. */
  readonly slopesDbPerGhz = [0, 0, 0, 0];
  hasSegmentPowers = false;
  hasSegmentBandwidths = false;
  hasSegmentPortBandwidths = false;
  isAveraging = false;
  averageCount = 16;
  /** As `SEGM:DATA` takes it. */
  segmentTable: number[];
  isCorrected = false;
  /** The frequencies that were calibrated; null while the operator is still setting up. */
  calibratedHz: Float64Array | null = null;
  isContinuous = false;
  isInitiated = false;
  /** How many sweeps one start runs, on analyzers that count them. */
  sweepCount = 1;
  traces: SimulatedTrace[] = [];
  /** An ENA keeps the traces beyond its count, unseen. */
  traceCount = Infinity;
  /** By its number. */
  activeTrace = 1;
  isExtended = false;
  readonly extensionSeconds = [0, 0, 0, 0];
  readonly extensionCutoffsHz = [45e6, 45e6, 45e6, 45e6];
  readonly receiverExtensionSeconds = [0, 0, 0, 0];
  /** For each port: at 0 Hz, and at the first and the second frequency, which count only if included. */
  readonly extensionLossesDb = [0, 1, 2].map(() => [0, 0, 0, 0]);
  readonly includesLoss = [0, 1].map(() => [false, false, false, false]);
  isFixtureOn = false;
  /** A line at port 1 stands for the operator's network. */
  isDeembedding = false;
  isConverting = false;
  readonly portOhms = [50, 50, 50, 50];
  readonly portReactances = [0, 0, 0, 0];
  averaged = 0;
  /** Where the next point goes, with a trigger for each point. */
  nextPoint = 0;

  constructor(private readonly profile: AnalyzerProfile) {
    [this.startHz, this.stopHz] = profile.rangeHz;
    this.points = Math.min(this.points, profile.maxPoints);
    this.ifBandwidthHz = Math.min(100e3, profile.maxIfBandwidthHz);
    this.segmentTable = [5, 0, 0, 0, 0, 0, 1, ...profile.rangeHz, 2];
  }

  shownTraces(): SimulatedTrace[] {
    return this.traces.slice(0, this.traceCount);
  }

  setRange(startHz: number, stopHz: number): void {
    this.startHz = clamp(startHz, this.profile.rangeHz);
    this.stopHz = clamp(Math.max(startHz, stopHz), this.profile.rangeHz);
  }

  setPoints(points: number): void {
    this.points = clamp(Math.round(points), [2, this.profile.maxPoints]);
  }

  setBandwidth(hz: number): void {
    const miss = (step: number): number =>
      Math.abs(step - Math.min(hz, this.profile.maxIfBandwidthHz));
    this.ifBandwidthHz = IF_STEPS_HZ.reduce((a, b) => (miss(b) < miss(a) ? b : a));
  }

  setPower(dbm: number): void {
    this.powerDbm = Math.round(clamp(dbm, this.profile.powerRangeDbm) * 20) / 20;
  }

  /** As an operator would from the front panel, before calibrating. */
  setUp({ startHz, stopHz, points, ifBandwidthHz, segments, type }: SweepRequest): void {
    this.setRange(Math.min(startHz ?? this.startHz, stopHz ?? Infinity), stopHz ?? this.stopHz);
    this.setPoints(points ?? this.points);
    this.setBandwidth(ifBandwidthHz ?? this.ifBandwidthHz);
    const within = (hz: number): number => clamp(hz, this.profile.rangeHz);
    if (segments) {
      const rows = segments.map((own) => ({
        ...own,
        startHz: within(own.startHz),
        stopHz: within(own.stopHz),
      }));
      this.segmentTable = segmentTable(rows);
    }
    this.type = segments ? 'SEGM' : type === 'log' && this.spansTwoOctaves() ? 'LOG' : 'LIN';
  }

  spansTwoOctaves(): boolean {
    return this.stopHz >= 4 * this.startHz;
  }

  stimulusHz(): Float64Array {
    const { startHz, stopHz, points } = this;
    if (!isFrequencySweep(this.type)) return new Float64Array(points).fill(startHz);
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

  /** How the present sweep lies to the one that was calibrated. */
  calibrationFit(): 'same' | 'within' | 'wider' {
    const [own, calibrated] = [this.stimulusHz(), this.calibratedHz];
    if (!calibrated || own.join() === calibrated.join()) return 'same';
    return own[0] < calibrated[0] || own[own.length - 1] > calibrated[calibrated.length - 1]
      ? 'wider'
      : 'within';
  }
}
