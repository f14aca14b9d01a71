// The library. Whatever is exported here is kept in every later release: see docs/library.md.
import type { Comparison } from './analysis/comparison.js';
import type { ReportOptions } from './io/reports.js';
import type { Warning as CodedWarning } from './network/warnings.js';

export { judge } from './acceptance/judge.js';
export { compare } from './analysis/compare.js';
export { dbAt } from './analysis/traces/level-at.js';
export { design } from './io/design.js';
export { writeLot } from './lot/outputs.js';
export { diagnose } from './diagnosis/diagnose.js';
export { capture } from './io/analyzer.js';
export { testLot } from './lot/lot.js';
export { loadNetwork, saveNetwork } from './io/networks.js';
export { loadPlan } from './io/plans.js';
export { saveAttempt } from './lot/attempt-files.js';
export { VnaCompareError } from './network/errors.js';

export type { Check, Verdict } from './acceptance/check.js';
export type { Judgement, Unit } from './acceptance/judge.js';
export type { BandComparison, Passband } from './analysis/bands/record.js';
export type { Comparison } from './analysis/comparison.js';
export type { Diagnosis } from './diagnosis/record.js';
export type { Design } from './io/design.js';
export type { Lot } from './lot/lot.js';
export type { Network } from './network/network.js';
export type { Plan } from './plan/plan.js';

/** A later release may add codes, and a program may bring its own. */
export type Warning = CodedWarning<string>;

/** Writes report.html, figure.png and result.json, and returns the report's path. */
export async function writeReport(
  folder: string,
  comparison: Comparison,
  options: Partial<ReportOptions> = {},
): Promise<string> {
  // Charts take longer to load than all the rest.
  const reports = await import('./io/reports.js');
  return reports.writeReportFolder(folder, comparison, {
    name: 'Measurement',
    files: [],
    planText: '',
    ...options,
  });
}
