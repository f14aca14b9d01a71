import { once } from 'node:events';
import { Command, InvalidArgumentError, Option } from 'commander';
import { FAULT_KINDS, type Fault } from '../../../drivers/simulator/faults.js';
import { TYPICAL_PART, type Impairments } from '../../../drivers/simulator/impairments.js';
import { profileOf, PROFILES } from '../../../drivers/simulator/profiles.js';
import { startSimulator, type SimulatorOptions } from '../../../drivers/simulator/simulator.js';
import { VARIANTS, type Variant } from '../../../drivers/simulator/variants.js';
import { asksForLaunches } from '../../io/mounting.js';
import { loadNetwork } from '../../io/networks.js';
import { loadPlan, loadPlanForCapture } from '../../io/plans.js';
import {
  DEFAULT_PLAN,
  fileSimulation,
  mounted,
  NOISE_FLOOR_DB,
  planSimulation,
  SWEEP_SECONDS,
  typicalPart,
} from '../../io/simulation.js';
import { termsInState } from '../../network/network.js';
import { DECIBELS, PERCENT, SECONDS, type Quantity } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import {
  addOptionGroup,
  integerOption,
  portsOption,
  quantityOption,
} from '../options/arguments.js';
import { mountingOptions, type BoardFlags } from '../options/board.js';
import { PLAN_HELP } from '../options/plan.js';
import { addServerOptions, linksFrom, type ServerFlags } from '../options/simulate-links.js';
import { printNote, printResult } from '../output.js';
import { STOP_SIGNALS } from '../signals.js';

interface Flags extends ServerFlags, BoardFlags {
  readonly plan?: string;
  readonly stretch?: number;
  readonly loss?: number;
  readonly feedDelay?: number;
  readonly noiseFloor?: number | 'off';
  readonly seed?: number;
  readonly simModel: string;
  readonly analyzerPorts?: number;
  readonly calibratedPorts?: number[];
  readonly sweepTime?: number;
  readonly fault?: Fault[];
  readonly variant?: Variant[];
  readonly json?: boolean;
}

/** A quantity within a range, or `off`, which is 0. */
function amountOption(quantity: Quantity, min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^off$/i.test(text) ? 0 : quantityOption(quantity)(text);
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give off, or a value from ${min} to ${max}.`);
  };
}

function faultOption(text: string, earlier: readonly Fault[] = []): Fault[] {
  const [name, at = '1'] = text.split('@');
  const kind = FAULT_KINDS.find((candidate) => candidate === name);
  if (kind === undefined) throw new InvalidArgumentError(`Give one of ${FAULT_KINDS.join(', ')}.`);
  return [...earlier, { kind, at: integerOption(1, 1e9)(at) }];
}

function variantOption(text: string, earlier: readonly Variant[] = []): Variant[] {
  if (Object.hasOwn(VARIANTS, text)) return [...earlier, text as Variant];
  throw new InvalidArgumentError(`Give one of ${Object.keys(VARIANTS).join(', ')}.`);
}

export const command = new Command('simulate')
  .description('Serve a simulated analyzer until Ctrl-C.')
  .option('--json', 'print JSON');

addOptionGroup(command, 'The device (with --dut, the first three amounts default to off):', [
  new Option('--dut <file>', 'play this file').conflicts('plan'),
  new Option('--plan <plan>', `play the model of ${PLAN_HELP} (default: ${DEFAULT_PLAN})`),
  new Option(
    '--stretch <percent|off>',
    `move the response up in frequency (default: ${TYPICAL_PART.stretchPercent})`,
  ).argParser(amountOption(PERCENT, -50, 100)),
  new Option(
    '--loss <dB|off>',
    `the loss of every path at 1 GHz (default: ${TYPICAL_PART.lossDb})`,
  ).argParser(amountOption(DECIBELS, 0, 40)),
  new Option(
    '--feed-delay <time|off>',
    `the delay at each port (default: ${Math.round(TYPICAL_PART.feedDelaySeconds * 1e12)}ps)`,
  ).argParser(amountOption(SECONDS, 0, 1e-6)),
  ...mountingOptions(),
  new Option(
    '--noise-floor <dB|off>',
    `the RMS level of the noise (default: ${NOISE_FLOOR_DB})`,
  ).argParser((text) => (/^off$/i.test(text) ? 'off' : -Math.abs(quantityOption(DECIBELS)(text)))),
  new Option('--seed <n>', 'the seed of the noise (default: 1)').argParser(
    integerOption(0, 2 ** 32 - 1),
  ),
]);
addOptionGroup(command, 'The analyzer:', [
  new Option(
    '--sim-model <name>',
    `the analyzer to play: ${PROFILES.map(({ model }) => model).join(', ')}`,
  ).default('E5071A'),
  new Option(
    '--analyzer-ports <n>',
    'the number of test ports (default: all that the model can have)',
  ).argParser(integerOption(2, 4)),
  new Option(
    '--calibrated-ports <ports|off>',
    'the ports that are calibrated, such as 1,2 (default: all)',
  ).argParser((text) => (/^off$/i.test(text) ? [] : portsOption(text))),
  new Option(
    '--sweep-time <time|off>',
    'the sweep time for each source port (default: 5ms)',
  ).argParser(amountOption(SECONDS, 0, 3600)),
  new Option(
    '--fault <kind[@message]>',
    `inject a fault; give it once for each: ${FAULT_KINDS.join(', ')}`,
  ).argParser(faultOption),
  new Option(
    '--variant <name>',
    'play another reading of the manuals, from docs/simulator.md; give it once for each',
  ).argParser(variantOption),
]);

addServerOptions(command).action(async (flags: Flags) => {
  const { noiseFloor = NOISE_FLOOR_DB, sweepTime = SWEEP_SECONDS } = flags;
  const { model, family } = profileOf(flags.simModel);
  const [simulation, warnings] = simulationFrom(flags);
  const [first, ...others] = linksFrom(flags, family.startsWith('nanovna'));
  const simulator = await startSimulator({
    ...simulation,
    model: flags.simModel,
    ports: flags.analyzerPorts,
    calibratedPorts: flags.calibratedPorts,
    noiseFloorDb: noiseFloor === 'off' ? null : noiseFloor,
    seed: flags.seed,
    sweepSeconds: sweepTime,
    faults: flags.fault,
    variants: flags.variant,
    serve: first,
  });
  try {
    const resources = [simulator.resource];
    for (const link of others) resources.push(await simulator.serve(link));
    const stopped = Promise.race(STOP_SIGNALS.map((name) => once(process, name)));
    printResult({ model, resources, warnings }, flags.json, () => resources.join('\n'));
    printNote(`A simulated ${model} is listening. Press Ctrl-C to stop it.`);
    await stopped;
  } finally {
    await simulator.close();
  }
});

function simulationFrom(flags: Flags): [SimulatorOptions, Warning[]] {
  const given = (defaults: Impairments): Impairments => ({
    stretchPercent: flags.stretch ?? defaults.stretchPercent,
    lossDb: flags.loss ?? defaults.lossDb,
    feedDelaySeconds: flags.feedDelay ?? defaults.feedDelaySeconds,
  });
  if (flags.dut === undefined) {
    const plan = (asksForLaunches(flags) ? loadPlanForCapture : loadPlan)(
      flags.plan ?? DEFAULT_PLAN,
    );
    const simulation = mounted(planSimulation(plan, given(typicalPart(flags, plan))), flags, plan);
    return [simulation, impedanceWarnings(simulation)];
  }
  const { network, warnings } = loadNetwork(flags.dut);
  const lacking = [...termsInState(network, 'unmeasured'), ...termsInState(network, 'magnitude')];
  if (lacking.length > 0) {
    const message = `${flags.dut}: ${lacking.join(' ')} are blank or have no phase. They are played as the file has them, with noise, and a capture will take them for measured.`;
    warnings.push({ code: 'filler-played', message });
  }
  const simulation = mounted(fileSimulation(network, given({})), flags);
  return [simulation, [...warnings, ...impedanceWarnings(simulation)]];
}

function impedanceWarnings({ systemOhms = 50 }: SimulatorOptions): Warning[] {
  const message = `The system impedance is ${systemOhms} Ω, which an A model cannot report. Capture from one with --system-z0 ${systemOhms}.`;
  return systemOhms === 50 ? [] : [{ code: 'system-impedance', message }];
}
