// The flags that name a plan, or stand in for one.
import path from 'node:path';
import { Option, type Command } from 'commander';
import { stringify } from 'yaml';
import { fileReader } from '../../io/networks.js';
import { loadPlan } from '../../io/plans.js';
import { FORMULAS, formulaOf } from '../../model/ideal.js';
import { VnaCompareError } from '../../network/errors.js';
import {
  DECIBELS,
  formatFrequency,
  FREQUENCY,
  OHMS,
  parseQuantity,
  SECONDS,
} from '../../network/units.js';
import { FAMILIES, kindOf, USUAL_KINDS } from '../../parts/kinds.js';
import { BUILT_IN_PLANS } from '../../plan/built-in.js';
import { parsePlan } from '../../plan/parse.js';
import type { Plan } from '../../plan/plan.js';
import { ownWiring } from '../../plan/resolve-wiring.js';
import { addOptionGroup, kebab, portsOption, quantityOption } from './arguments.js';
import { addFixtureOptions, fixtureFromFlags, type FixtureFlags } from './correction.js';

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
  readonly model?: string;
  readonly part?: string;
  readonly f0?: number;
  readonly drive?: string;
  readonly center?: string;
  readonly ports?: readonly number[];
  readonly portExtension?: string;
}

function designOptions(): Option[] {
  return [
    new Option('--f1 <frequency>', 'the lower band, such as 900MHz').argParser(
      quantityOption(FREQUENCY),
    ),
    new Option('--f2 <frequency>', 'the upper band').argParser(quantityOption(FREQUENCY)),
    new Option('--coupling <dB>', 'the nominal coupling').argParser(quantityOption(DECIBELS)),
    new Option('--overcouple <dB>', 'design for this much tighter coupling (default: 0)').argParser(
      quantityOption(DECIBELS),
    ),
    new Option('--z0 <ohms>', 'the system impedance (default: 50)').argParser(quantityOption(OHMS)),
  ];
}

export function addDesignOptions(command: Command): Command {
  for (const option of designOptions()) command.addOption(option);
  return command;
}

/** Each setting of each kind's criteria, but for the coupling, which is a flag of the design. */
const CRITERIA = new Map(
  USUAL_KINDS.flatMap(({ criteria }) => criteria)
    .flatMap(({ name, nominal, limit, rule }) => [
      ...(nominal ? [[nominal.key, `the nominal ${name}`] as const] : []),
      [
        limit.key,
        {
          atLeast: `the least ${name}`,
          around: `the tolerance of the ${name}`,
          nearBest: `how far the ${name} may rise above its least`,
        }[rule],
      ] as const,
    ])
    .filter(([key]) => key !== 'coupling'),
);

/** The flags that stand in for a plan, or override its alignment. */
export function addPlanOptions(command: Command): Command {
  addOptionGroup(command, 'In place of a plan:', [
    new Option(
      '--model <type|file>',
      `${FORMULAS.map(({ type }) => type).join(', ')}, or a file to compare with`,
    ),
    new Option('--part <kind>', FAMILIES.map(({ name }) => name).join(', ')),
    new Option('--f0 <frequency>', 'the band, of a part that has one').argParser(
      quantityOption(FREQUENCY),
    ),
    ...designOptions(),
    new Option('--drive <port>', "a rat-race's input: sum (the default) or difference"),
    new Option(
      '--center <indicator>',
      'what gives the shift: coupling, match, isolation or passband',
    ),
    ...[...CRITERIA].map(
      ([key, words]) => new Option(`--${kebab(key)} <value|off>`, `for the passband: ${words}`),
    ),
  ]);
  return addAlignmentOptions(command);
}

export type AlignmentFlags = FixtureFlags & Pick<PlanFlags, 'ports' | 'portExtension'>;

export function addAlignmentOptions(command: Command): Command {
  return addFixtureOptions(command)
    .option(
      '--ports <order>',
      "the file's port for each role, such as 1,3,2,4 for input, through, coupled, isolated",
      portsOption,
    )
    .option(
      '--port-extension <delays>',
      'the feed delay to remove: auto, one delay such as 120ps, or one for each role',
    );
}

/** The flags go through the plan's own checks, and the report shows the plan that they make. */
function planFromKeys(keys: object): Plan {
  try {
    return parsePlan(stringify(keys), 'plan', fileReader('.'));
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    const message = error.message
      .replace(/^plan:\d+: (model cannot be used: )?/, '')
      .replace(/ is not a known key\..*/, ' does not apply to this model.')
      .replace(
        /^(?:model\.|criteria\.)(\w+)|^(part|center|ports)\b/,
        (_, inner?: string, outer?: string) => `--${kebab(inner ?? outer ?? '')}`,
      );
    throw new VnaCompareError('design', message);
  }
}

const DUAL_BAND_FLAGS =
  'Give all of --f1, --f2 and --coupling, as in --f1 900MHz --f2 1.8GHz --coupling 15.';

function dualBandKeys({ f1, f2, coupling, overcouple, z0 }: DesignFlags): {
  name: string;
  model: Record<string, string | number | undefined>;
} {
  if (f1 === undefined || f2 === undefined || coupling === undefined)
    throw new VnaCompareError('usage', DUAL_BAND_FLAGS);
  const name = `${Math.abs(coupling)} dB coupler, ${formatFrequency(f1)} and ${formatFrequency(f2)}`;
  return { name, model: { type: 'dual-band', f1, f2, coupling, overcouple, z0 } };
}

export function planFromDesign(flags: DesignFlags): Plan {
  return planFromKeys(dualBandKeys(flags));
}

/** Null if no flag describes the part. */
function describedKeys(flags: PlanFlags): object | null {
  const { model: given, part, f0, f1, f2, coupling, overcouple, z0, drive, center, ports } = flags;
  const written = Object.entries(flags).filter(([key]) => CRITERIA.has(key));
  const criteria = Object.fromEntries(written);
  if (
    (given ??
      part ??
      f0 ??
      f1 ??
      f2 ??
      coupling ??
      overcouple ??
      z0 ??
      drive ??
      center ??
      written.at(0)) === undefined
  )
    return null;
  const common = { part, center, ports, criteria: written.length > 0 ? criteria : undefined };
  if (flags.plan !== undefined) return common;
  if (given === 'dual-band' || (given === undefined && part === undefined && f0 === undefined)) {
    if (f0 !== undefined || drive !== undefined)
      throw new VnaCompareError('usage', DUAL_BAND_FLAGS);
    return { ...dualBandKeys(flags), ...common };
  }
  const bandsHz = [f0, f1, f2].filter((hz) => hz !== undefined);
  const at = bandsHz.map((hz) => `, ${formatFrequency(hz)}`).join('');
  const formula = given === undefined ? undefined : formulaOf({ type: given });
  if (formula) {
    // Where the design does not depend on the coupling, that is a criterion.
    const isKey = 'coupling' in formula.required || coupling === undefined;
    const model = {
      type: given,
      f0,
      f1,
      f2,
      coupling: isKey ? coupling : undefined,
      overcouple,
      drive,
      z0,
    };
    return {
      name: `${given}${at}`,
      model,
      ...common,
      ...(isKey ? {} : { criteria: { coupling, ...criteria } }),
    };
  }
  if ((overcouple ?? drive) !== undefined)
    throw new VnaCompareError(
      'usage',
      '--overcouple and --drive are for a formula model; name it with --model.',
    );
  return {
    name: `${given === undefined ? (part ?? FAMILIES[0].name) : path.basename(given)}${at}`,
    ...(given === undefined ? { z0 } : { model: { type: 'file', path: given, z0 } }),
    ...common,
    // With no band, a file is compared term by term.
    ...(given !== undefined && part === undefined && bandsHz.length === 0 && { part: 'any' }),
    ...(coupling !== undefined && { criteria: { coupling, ...criteria } }),
    bands: bandsHz.length > 0 ? bandsHz.map((frequency) => ({ frequency })) : undefined,
  };
}

export function planFromFlags(flags: PlanFlags): Plan {
  const keys = describedKeys(flags);
  const plan =
    keys && flags.plan === undefined
      ? planFromKeys(keys)
      : !keys && flags.plan !== undefined
        ? loadPlan(flags.plan)
        : null;
  if (!plan) {
    throw new VnaCompareError(
      'usage',
      'Give either --plan, or the part by flags: --f1, --f2 and --coupling for the dual-band coupler; --model with --f0; --model with a file; or --part. "vna-compare init" writes a plan.',
    );
  }
  const own = {
    ports: keys ? undefined : flags.ports && [...flags.ports],
    portExtension: portExtension(flags.portExtension, plan),
  };
  const wiring = ownWiring(own, plan, ([key], message) => {
    throw new VnaCompareError('usage', `--${kebab(String(key))} ${message}`);
  });
  return { ...plan, ...wiring, fixture: fixtureFromFlags(flags, plan.calibration) ?? plan.fixture };
}

function portExtension(
  text: string | undefined,
  plan: Plan,
): number | number[] | 'auto' | undefined {
  if (text === undefined) return undefined;
  if (text.toLowerCase() === 'auto') return 'auto';
  const delays = text.split(',').map((part) => parseQuantity(part, SECONDS));
  if (delays.every((seconds) => Math.abs(seconds) < 1e-6))
    return delays.length === 1 ? delays[0] : delays;
  throw new VnaCompareError(
    'usage',
    `--port-extension takes auto, one delay such as 120ps, or one for each of ${kindOf(plan).roles.join(', ')}.`,
  );
}
