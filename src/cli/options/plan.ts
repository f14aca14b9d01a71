// The flags that name a plan, or stand in for one.
import path from 'node:path';
import { Option, type Command } from 'commander';
import { stringify } from 'yaml';
import { findPart, keysOfFound, type FoundPart, type NamedData } from '../../io/against-file.js';
import type { LoadedNetwork } from '../../io/device.js';
import { fileReader } from '../../io/networks.js';
import { loadPlan } from '../../io/plans.js';
import { DUAL_BAND } from '../../model/dual-band.js';
import type { Formula } from '../../model/formula.js';
import { formulaOf, FORMULAS, type IdealModel } from '../../model/ideal.js';
import { VnaCompareError } from '../../network/errors.js';
import type { PortPairs } from '../../network/mixed-mode.js';
import {
  DECIBELS,
  formatFrequency,
  FREQUENCY,
  OHMS,
  parseQuantity,
  SECONDS,
} from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { FAMILIES, kindOf, USUAL_KINDS } from '../../parts/kinds.js';
import { SHAPES, type FilterShape } from '../../parts/variant.js';
import { BUILT_IN_PLANS } from '../../plan/built-in.js';
import { parsePlan } from '../../plan/parse.js';
import type { Plan } from '../../plan/plan.js';
import { ownWiring } from '../../plan/resolve-wiring.js';
import { CENTERS } from '../../plan/schema.js';
import {
  addOptionGroup,
  differentialOption,
  kebab,
  portsOption,
  quantityOption,
} from './arguments.js';
import { addFixtureOptions, fixtureFromFlags, type FixtureFlags } from './correction.js';
import { readOptionsFrom, wordOption, type ReadFlags } from './inputs.js';

export const PLAN_HELP = `a plan file, or ${Object.keys(BUILT_IN_PLANS).join(' or ')}`;

export interface DesignFlags {
  readonly f1?: number;
  readonly f2?: number;
  readonly coupling?: number;
  readonly overcouple?: number;
  readonly z0?: number;
}

export interface PlanFlags extends DesignFlags, FixtureFlags, ReadFlags {
  readonly plan?: string;
  readonly model?: string;
  readonly part?: string;
  readonly shape?: FilterShape;
  readonly differential?: PortPairs;
  readonly f0?: number;
  readonly band?: readonly number[];
  readonly center?: string;
  readonly ports?: readonly number[];
  readonly modelPorts?: readonly number[];
  readonly portExtension?: string;
}

const QUANTITIES = {
  frequency: ['frequency', FREQUENCY],
  level: ['dB', DECIBELS],
  decibels: ['dB', DECIBELS],
  ohms: ['ohms', OHMS],
} as const;

/** The flags that these models bring, each once, and the impedance that they all have. */
function modelOptions(
  formulas: readonly Pick<Formula<object, IdealModel>, 'flags' | 'required' | 'optional'>[],
): Option[] {
  const options = formulas.flatMap(({ flags, required, optional }) =>
    Object.entries(flags).map(([key, help]): [string, Option] => {
      const kind = { ...required, ...optional }[key];
      if (typeof kind !== 'string')
        return [key, new Option(`--${kebab(key)} <${kind.join('|')}>`, help)];
      const [name, quantity] = QUANTITIES[kind];
      return [
        key,
        new Option(`--${kebab(key)} <${name}>`, help).argParser(quantityOption(quantity)),
      ];
    }),
  );
  return [
    ...new Map(options).values(),
    new Option('--z0 <ohms>', 'the system impedance (default: 50)').argParser(quantityOption(OHMS)),
  ];
}

const MODEL_KEYS = new Set(FORMULAS.flatMap(({ flags }) => Object.keys(flags)));
/** With no formula, these give the bands and a criterion. */
const PART_KEYS = ['f0', 'f1', 'f2', 'coupling'];

export function addDesignOptions(command: Command): Command {
  for (const option of modelOptions([DUAL_BAND])) command.addOption(option);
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
    wordOption(
      '--shape <shape>',
      "a filter's shape (default: as the model or the data shows)",
      SHAPES,
    ),
    differentialOption(),
    ...modelOptions(FORMULAS),
    new Option('--band <frequency>', 'one of several bands; may be repeated').argParser(
      (text, earlier: number[] | undefined) => [
        ...(earlier ?? []),
        quantityOption(FREQUENCY)(text),
      ],
    ),
    new Option(
      '--model-ports <order>',
      "the port of the model's file for each role (default: as --ports)",
    ).argParser(portsOption),
    new Option('--center <indicator>', `what gives the shift: ${CENTERS.join(', ')}`),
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
function planFromKeys(keys: object, read = fileReader('.')): Plan {
  try {
    return parsePlan(stringify(keys), 'plan', read);
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    const message = error.message
      .replace(/^plan:\d+: (model cannot be used: )?/, '')
      .replace(/ is not a known key\..*/, ' does not apply to this model.')
      .replace(
        /^(?:model\.|criteria\.)(\w+)|^(part|shape|differential|center|ports)\b/,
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

function flagsAmong(flags: PlanFlags, isWanted: (key: string) => boolean): Record<string, unknown> {
  return Object.fromEntries(Object.entries(flags).filter(([key]) => isWanted(key)));
}

/** Where the design does not depend on the coupling, that is a criterion too. */
function criteriaFlags(
  flags: PlanFlags,
  formula?: Formula<object, IdealModel>,
): Record<string, unknown> {
  return flagsAmong(
    flags,
    (key) => CRITERIA.has(key) || (key === 'coupling' && !formula?.flags[key]),
  );
}

function bandFlags({ f0, f1, f2, band = [] }: PlanFlags): number[] {
  return [f0, f1, f2, ...band].filter((hz) => hz !== undefined);
}

function refuseFormulaFlags(flags: PlanFlags): void {
  const stray = Object.keys(flags).find((key) => MODEL_KEYS.has(key) && !PART_KEYS.includes(key));
  if (stray)
    throw new VnaCompareError(
      'usage',
      `--${kebab(stray)} is for a formula model; name it with --model.`,
    );
}

const DESCRIBING_KEYS = [
  'model',
  'modelPorts',
  'part',
  'shape',
  'differential',
  'band',
  'center',
  'z0',
];

/** Null if no flag describes the part. */
function describedKeys(flags: PlanFlags): object | null {
  const describes = (key: string): boolean =>
    DESCRIBING_KEYS.includes(key) || MODEL_KEYS.has(key) || CRITERIA.has(key);
  if (!Object.keys(flags).some(describes)) return null;
  const {
    model: given,
    part,
    shape,
    differential,
    f0,
    band,
    z0,
    center,
    ports,
    modelPorts,
  } = flags;
  const isUnnamed = (given ?? part ?? shape ?? differential ?? f0 ?? band) === undefined;
  const formula = formulaOf({ type: isUnnamed ? DUAL_BAND.type : (given ?? '') });
  const criteria = criteriaFlags(flags, formula);
  const common = {
    part,
    shape,
    differential,
    center,
    ports,
    criteria: Object.keys(criteria).length > 0 ? criteria : undefined,
  };
  if (flags.plan !== undefined) return common;
  const bandsHz = bandFlags(flags);
  const at = bandsHz.map((hz) => `, ${formatFrequency(hz)}`).join('');
  if (formula) {
    const own = flagsAmong(
      flags,
      (key) =>
        (MODEL_KEYS.has(key) || key === 'band' || key === 'modelPorts') && !(key in criteria),
    );
    const name = formula.type === DUAL_BAND.type ? dualBandKeys(flags).name : `${given}${at}`;
    return { name, model: { type: formula.type, ...own, z0 }, ...common };
  }
  refuseFormulaFlags(flags);
  return {
    name: `${given === undefined ? (part ?? shape ?? (differential ? 'pairs' : FAMILIES[0].name)) : path.basename(given)}${at}`,
    ...(given === undefined
      ? { z0 }
      : { model: { type: 'file', path: given, z0, ports: modelPorts } }),
    ...common,
    bands: bandsHz.length > 0 ? bandsHz.map((frequency) => ({ frequency })) : undefined,
  };
}

/** The file that `--model` names, if it names one. */
export function modelPathOf({ plan, model }: PlanFlags): string | null {
  return plan === undefined && model !== undefined && !formulaOf({ type: model }) ? model : null;
}

/** What the flags leave open is found in the model. */
export function planAgainstFile(
  flags: PlanFlags,
  measurement: NamedData,
  model: LoadedNetwork & NamedData,
): { plan: Plan; found: FoundPart; warnings: Warning[] } {
  refuseFormulaFlags(flags);
  const { part, shape, differential, ports, modelPorts, center } = flags;
  if (part !== undefined) planFromKeys({ part, shape });
  const stated = {
    part: part?.toLowerCase(),
    shape,
    differential,
    ports,
    modelPorts,
    bandsHz: bandFlags(flags),
  };
  const { found: guessed, warnings } = findPart(measurement, model, stated);
  const criteria = { ...guessed.criteria, ...criteriaFlags(flags) } as FoundPart['criteria'];
  const found = { ...guessed, center: center ?? guessed.center, criteria };
  const plan = planFromKeys(keysOfFound(found, model.name, flags.z0), () => ({
    network: model.network,
    sha256: model.sources[0].sha256,
  }));
  return { plan: withAlignmentFlags(plan, flags), found, warnings };
}

/** The flags that say what was found, and so change it. */
export function flagsOfFound({
  part,
  shape,
  differential,
  ports,
  modelPorts,
  bandsHz,
  center,
  criteria,
}: FoundPart): string {
  const flags = [
    ['part', part],
    ['shape', shape],
    ['differential', differential?.join(':')],
    ['ports', ports.join()],
    ['modelPorts', modelPorts.join() === ports.join() ? null : modelPorts.join()],
    ...bandsHz.map(
      (hz) =>
        [bandsHz.length > 1 ? 'band' : 'f0', formatFrequency(hz, 7).replace(' ', '')] as const,
    ),
    ['center', center],
    ...Object.entries(criteria),
  ] as const;
  return flags
    .flatMap(([key, value]) =>
      value === null || value === undefined ? [] : `--${kebab(key)} ${value}`,
    )
    .join(' ');
}

export function planFromFlags(flags: PlanFlags): Plan {
  const keys = describedKeys(flags);
  const plan =
    keys && flags.plan === undefined
      ? planFromKeys(keys, fileReader('.', readOptionsFrom(flags)))
      : !keys && flags.plan !== undefined
        ? loadPlan(flags.plan)
        : null;
  if (!plan) {
    throw new VnaCompareError(
      'usage',
      'Give either --plan, or the part by flags: --f1, --f2 and --coupling for the dual-band coupler; --model with --f0; --model with a file; or --part. "vna-compare init" writes a plan.',
    );
  }
  return withAlignmentFlags(plan, flags, keys ? undefined : flags.ports);
}

function withAlignmentFlags(plan: Plan, flags: PlanFlags, ports?: readonly number[]): Plan {
  const own = {
    ports: ports && [...ports],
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
