// The flags that name a plan, or stand in for one.
import type { Command } from 'commander';
import { stringify } from 'yaml';
import { loadPlan } from '../io/plans.js';
import { VnaCompareError } from '../network/errors.js';
import {
  DECIBELS,
  formatFrequency,
  FREQUENCY,
  OHMS,
  parseQuantity,
  SECONDS,
} from '../network/units.js';
import { BUILT_IN_PLANS } from '../plan/built-in.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { portsOption, quantityOption } from './arguments.js';
import { addFixtureOptions, fixtureFromFlags, type FixtureFlags } from './correction-options.js';

export const PLAN_HELP = `a plan file, or ${Object.keys(BUILT_IN_PLANS).join(' or ')}`;

export interface DesignFlags {
  readonly f1?: number;
  readonly f2?: number;
  readonly coupling?: number;
  readonly overcouple?: number;
  readonly z0?: number;
}

export interface PlanFlags extends DesignFlags, FixtureFlags {
  readonly plan?: string;
  readonly ports?: readonly number[];
  readonly portExtension?: string;
}

export function addDesignOptions(command: Command): Command {
  return command
    .option('--f1 <frequency>', 'the lower band, such as 900MHz', quantityOption(FREQUENCY))
    .option('--f2 <frequency>', 'the upper band', quantityOption(FREQUENCY))
    .option('--coupling <dB>', 'the nominal coupling', quantityOption(DECIBELS))
    .option(
      '--overcouple <dB>',
      'design for this much tighter coupling (default: 0)',
      quantityOption(DECIBELS),
    )
    .option('--z0 <ohms>', 'the system impedance (default: 50)', quantityOption(OHMS));
}

/** The flags that stand in for a plan, or override its alignment. */
export function addPlanOptions(command: Command): Command {
  return addFixtureOptions(addDesignOptions(command))
    .option(
      '--ports <order>',
      "the file's ports for input, through, coupled, isolated",
      portsOption,
    )
    .option('--port-extension <delays>', 'auto, one delay such as 120ps, or one for each role');
}

/** The flags go through the plan's own checks, and the report shows the plan that they make. */
export function planFromDesign({ f1, f2, coupling, overcouple, z0 }: DesignFlags): Plan {
  if (f1 === undefined || f2 === undefined || coupling === undefined) {
    throw new VnaCompareError(
      'usage',
      'Give all of --f1, --f2 and --coupling, as in --f1 900MHz --f2 1.8GHz --coupling 15.',
    );
  }
  const name = `${Math.abs(coupling)} dB coupler, ${formatFrequency(f1)} and ${formatFrequency(f2)}`;
  try {
    return parsePlan(
      stringify({ name, model: { type: 'dual-band', f1, f2, coupling, overcouple, z0 } }),
    );
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    const message = error.message.replace(/^plan:\d+: model(\.| cannot be used: )/, (_, end) =>
      end === '.' ? '--' : '',
    );
    throw new VnaCompareError('design', message);
  }
}

export function planFromFlags(flags: PlanFlags): Plan {
  const hasDesign =
    (flags.f1 ?? flags.f2 ?? flags.coupling ?? flags.overcouple ?? flags.z0) !== undefined;
  if (hasDesign === (flags.plan !== undefined)) {
    throw new VnaCompareError(
      'usage',
      'Give either --plan, or the design as --f1, --f2 and --coupling.',
    );
  }
  const plan = flags.plan === undefined ? planFromDesign(flags) : loadPlan(flags.plan);
  if (flags.ports && [...flags.ports].sort().join() !== '1,2,3,4') {
    throw new VnaCompareError(
      'usage',
      '--ports takes each of 1 to 4 once: input, through, coupled, isolated.',
    );
  }
  return {
    ...plan,
    fixture: fixtureFromFlags(flags, plan.calibration) ?? plan.fixture,
    ports: flags.ports ?? plan.ports,
    portExtensionSeconds:
      flags.portExtension === undefined
        ? plan.portExtensionSeconds
        : portExtension(flags.portExtension),
  };
}

function portExtension(text: string): Plan['portExtensionSeconds'] {
  if (text.toLowerCase() === 'auto') return 'auto';
  const delays = text.split(',').map((part) => parseQuantity(part, SECONDS));
  if (![1, 4].includes(delays.length) || delays.some((seconds) => Math.abs(seconds) >= 1e-6)) {
    throw new VnaCompareError(
      'usage',
      '--port-extension takes auto, one delay such as 120ps, or four: input, through, coupled, isolated.',
    );
  }
  return [0, 1, 2, 3].map((k) => delays[k % delays.length]);
}
