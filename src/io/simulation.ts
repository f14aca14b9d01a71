// The simulated analyzer, set up to play the part that a plan describes.
import {
  impair,
  networkDevice,
  TYPICAL_PART,
  type Impairments,
} from '../../drivers/simulator/impairments.js';
import {
  BAD_JOINT_HENRIES,
  behindLaunches,
  couponDevice,
  TYPICAL_LAMINATE,
  TYPICAL_LAUNCHES,
} from '../../drivers/simulator/launches.js';
import { profileOf } from '../../drivers/simulator/profiles.js';
import type { SimulatorOptions } from '../../drivers/simulator/simulator.js';
import { upTo } from '../../drivers/vna/ports.js';
import type { Fixture } from '../correction/fixture.js';
import type { Kit } from '../correction/kit.js';
import { placementOf } from '../correction/placement.js';
import { inImpedance } from '../correction/standards.js';
import { feedOn } from '../model/board.js';
import { stripEpsEff } from '../model/microstrip.js';
import { embed } from '../network/cascade.js';
import { complex } from '../network/complex.js';
import { toSingleEnded } from '../network/mixed-mode.js';
import { buildNetwork, valueAt, type Device, type Network } from '../network/network.js';
import { spanOf } from '../network/sweep.js';
import { reciprocalTwoPort } from '../network/trace.js';
import { reorderPorts } from '../network/transform.js';
import { hasModel, modelFile, planDevice, suggestedSweep } from '../plan/model.js';
import type { Plan, Sweep } from '../plan/plan.js';
import { asksForLaunches, type Mounting } from './mounting.js';
import { samplePart } from './sample-parts.js';

export const DEFAULT_PLAN = 'prototype-0p9-1p8';
export const NOISE_FLOOR_DB = -80;
export const SWEEP_SECONDS = 0.005;

/** Puts device port k on analyzer port `wiring[k]`. Null leaves it in a load; idle ports are open. */
export function wired(device: Device, wiring: readonly (number | null)[]): Device {
  if (wiring.every((port, k) => port === k + 1)) return device;
  const sources = upTo(Math.max(4, ...wiring.map(Number))).map((port) => wiring.indexOf(port));
  return (frequenciesHz) => {
    const network = device(frequenciesHz);
    const ohms = sources.map(() => network.referenceOhms[0]);
    const isIdle = (port: number): boolean => port < 0 || port >= network.ports;
    return buildNetwork(frequenciesHz, ohms, (_, point) =>
      sources.map((row, i) =>
        sources.map((column, j) =>
          isIdle(row) || isIdle(column)
            ? complex(Number(i === j))
            : valueAt(network, point, row, column),
        ),
      ),
    );
  };
}

/** A two-port: the thru, or the same reflect on both ports. */
export function idealStandard(kind: keyof Kit, ohms = 50): Device {
  const [reflection, transmission] = { short: [-1, 0], open: [1, 0], load: [0, 0], thru: [0, 1] }[
    kind
  ].map((re) => complex(re));
  return (frequenciesHz) =>
    reciprocalTwoPort(frequenciesHz, ohms, () => [reflection, transmission, reflection]);
}

/** A device in role order, on the ports that the plan gives its roles. */
export function onFilePorts(device: Device, { ports }: Plan): Device {
  return (frequenciesHz) =>
    reorderPorts(wired(device, ports)(frequenciesHz), upTo(Math.max(...ports)));
}

/** Behind launches or a fixture, those are all the feed that a part has. */
export function typicalPart(mounting: Mounting, plan: Plan): Impairments {
  return asksForLaunches(mounting) || plan.fixture
    ? { ...TYPICAL_PART, feedDelaySeconds: 0 }
    : TYPICAL_PART;
}

/** Behind the simulator's launches if they are asked for, or else behind the plan's fixture, if it has one. */
export function mounted(
  simulation: SimulatorOptions,
  mounting: Mounting,
  plan?: Plan,
): SimulatorOptions {
  const { device, systemOhms = 50 } = simulation;
  if (!asksForLaunches(mounting))
    return plan?.fixture
      ? { ...simulation, device: behindFixture(device, plan.fixture) }
      : simulation;
  const board = plan?.board;
  const laminate = board
    ? { ...TYPICAL_LAMINATE, epsEff: stripEpsEff(feedOn(board, systemOhms).widthMm, board) }
    : TYPICAL_LAMINATE;
  const launches = TYPICAL_LAUNCHES.map((launch, k) =>
    k + 1 === mounting.badLaunch
      ? { ...launch, pinHenries: launch.pinHenries + BAD_JOINT_HENRIES }
      : launch,
  );
  const inner = mounting.coupon ? couponDevice(mounting.coupon, laminate, systemOhms) : device;
  return { ...simulation, device: behindLaunches(inner, launches, laminate) };
}

function behindFixture(device: Device, fixture: Fixture): Device {
  const ownHz = fixture.halves[0].frequenciesHz;
  const { halves } = placementOf(fixture, {
    frequenciesHz: ownHz,
    referenceOhms: device(ownHz.slice(0, 1)).referenceOhms,
  });
  return (frequenciesHz) =>
    embed(
      device(frequenciesHz),
      halves.map((half) => networkDevice(half)(frequenciesHz)),
    );
}

/** A file is played within its own span only: the analyzer's range ends there. */
export function fileSimulation(network: Network, impairments: Impairments): SimulatorOptions {
  return {
    device: impair(networkDevice(inImpedance(network, network.referenceOhms[0])), impairments),
    systemOhms: network.referenceOhms[0],
    limits: { rangeHz: spanOf(network.frequenciesHz) },
    sweep: { points: network.frequenciesHz.length },
  };
}

/** In role order, at any frequency. */
export function perfectPart(plan: Plan): Device {
  const file = modelFile(plan);
  return file
    ? networkDevice(toSingleEnded(file, plan.differential))
    : hasModel(plan)
      ? planDevice(plan)
      : samplePart(plan);
}

/** The plan's model with its impairments, wired as the plan's `ports` say. */
export function planSimulation(plan: Plan, impairments: Impairments): SimulatorOptions {
  const { model } = plan;
  const file = modelFile(plan);
  return {
    device: onFilePorts(impair(perfectPart(plan), impairments), plan),
    systemOhms: model.z0Ohms,
    limits: file ? { rangeHz: spanOf(file.frequenciesHz) } : {},
    sweep: { ...suggestedSweep(plan), ...plan.sweep },
  };
}

/** The resource `sim`: a typical part or a file, on an analyzer that reaches its bands and is set to its sweep. */
export function typicalSimulation(
  plan: Plan,
  {
    sweep = plan.sweep,
    dut,
    simModel: model,
    ...mounting
  }: Mounting & { readonly sweep?: Sweep; readonly dut?: Network; readonly simModel?: string } = {},
): SimulatorOptions {
  const simulation = mounted(
    dut ? fileSimulation(dut, {}) : planSimulation(plan, typicalPart(mounting, plan)),
    mounting,
    plan,
  );
  const planned = { ...suggestedSweep(plan), ...plan.sweep };
  const ends = [planned, ...(planned.segments ?? [])].flatMap((s) => [s.startHz, s.stopHz]);
  const [lowHz, highHz] = profileOf(model).rangeHz;
  const rangeHz = [Math.max(1, Math.min(lowHz, ...ends)), Math.max(highHz, ...ends)] as const;
  return {
    ...simulation,
    limits: { rangeHz, ...simulation.limits },
    model,
    sweep: { ...planned, segments: undefined, ...sweep },
    noiseFloorDb: NOISE_FLOOR_DB,
    sweepSeconds: SWEEP_SECONDS,
  };
}
