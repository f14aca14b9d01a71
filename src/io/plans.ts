import fs from 'node:fs';
import path from 'node:path';
import type { Kit } from '../correction/kit.js';
import type { SourceFile } from '../correction/standards.js';
import { decodeText } from '../formats/text/text.js';
import { VnaCompareError } from '../network/errors.js';
import { BUILT_IN_PLANS } from '../plan/built-in.js';
import { MAX_PLAN_BYTES, parseCorrections, parseKit, parsePlan } from '../plan/parse.js';
import type { Corrections, Plan } from '../plan/plan.js';
import { readBytes, within } from './files.js';
import { sha256Of } from './device.js';
import { fileReader } from './networks.js';

function planText(nameOrPath: string): string {
  if (Object.hasOwn(BUILT_IN_PLANS, nameOrPath)) return BUILT_IN_PLANS[nameOrPath];
  if (!fs.existsSync(nameOrPath)) {
    throw new VnaCompareError(
      'plan',
      `${nameOrPath}: there is no such plan file. The built-in plans are ${Object.keys(BUILT_IN_PLANS).join(' and ')}.`,
    );
  }
  return decodeText(readBytes(nameOrPath, MAX_PLAN_BYTES));
}

/** A built-in plan by its name, or a plan file. Paths in a file are relative to it. */
export function loadPlan(nameOrPath: string): Plan {
  return parsePlan(planText(nameOrPath), nameOrPath, fileReader(path.dirname(nameOrPath)));
}

/** For measuring, when the standards, the coupons and the golden unit may not have been measured yet. */
export function loadPlanForCapture(nameOrPath: string): Plan {
  return parsePlan(planText(nameOrPath), nameOrPath, fileReader(path.dirname(nameOrPath)), [
    'calibration',
    'fixture',
    'golden',
    'checkStandard',
  ]);
}

/** For `sim`, which plays the plan's own files. The check standard's may be about to be captured. */
export function loadPlanForSim(nameOrPath: string): Plan {
  return parsePlan(planText(nameOrPath), nameOrPath, fileReader(path.dirname(nameOrPath)), [
    'checkStandard',
  ]);
}

/** Only the calibration and the fixture of a plan, which then needs no model. Its files are listed by their paths from here. */
export function loadCorrections(
  nameOrPath: string,
  { usesFixture }: { readonly usesFixture: boolean },
): Corrections {
  const folder = path.dirname(nameOrPath);
  const { calibration, fixture } = parseCorrections(
    planText(nameOrPath),
    nameOrPath,
    fileReader(folder),
    usesFixture,
  );
  const fromHere = (files: readonly SourceFile[]): SourceFile[] =>
    files.map((file) => ({ ...file, path: within(folder, file.path) }));
  return {
    calibration: calibration && { ...calibration, files: fromHere(calibration.files) },
    fixture: fixture && { ...fixture, files: fromHere(fixture.files) },
  };
}

/** The definitions of a calibration kit. Paths in the file are relative to it. */
export function loadKit(file: string): Kit {
  const kit = parseKit(decodeText(readBytes(file, MAX_PLAN_BYTES)), file);
  const entries = Object.entries(kit).map(
    ([kind, given]) =>
      [kind, typeof given === 'string' ? within(path.dirname(file), given) : given] as const,
  );
  return Object.fromEntries(entries);
}

/** It covers the files that the plan names, as a new golden unit changes verdicts too. */
export function fingerprintOf({
  text,
  model,
  golden,
  calibration,
  fixture,
  checkStandard,
}: Plan): string {
  const standards = [...(calibration?.files ?? []), ...(fixture?.files ?? [])].map(
    ({ sha256 }) => sha256,
  );
  const parts = [
    text,
    model.type === 'file' ? model.sha256 : '',
    golden?.sha256 ?? '',
    ...standards,
    ...(checkStandard?.plan.golden ? [checkStandard.plan.golden.sha256] : []),
  ];
  return sha256Of(Buffer.from(JSON.stringify(parts))).slice(0, 12);
}
