import { Command } from 'commander';
import { loadPlan } from '../../io/plans.js';
import { writeSimulatedLot } from '../../lot/simulated.js';
import { integerOption } from '../options/arguments.js';
import { printResult, progressBar } from '../output.js';
import { PLAN_HELP } from '../options/plan.js';

interface Flags {
  readonly plan: string;
  readonly out: string;
  readonly count: number;
  readonly seed: number;
  readonly defects: number;
  readonly points?: number;
  readonly json?: boolean;
}

export const command = new Command('simulate-lot')
  .description('Write a seeded lot of simulated parts, some with planted defects.')
  .requiredOption('--plan <plan>', PLAN_HELP)
  .requiredOption('--out <folder>', 'where the units and labels.json go')
  .option('--count <n>', 'how many units', integerOption(1, 100_000), 100)
  .option('--seed <n>', 'the same seed gives the same lot', integerOption(0, 2 ** 31), 1)
  .option('--defects <percent>', 'the share of units with a defect', integerOption(0, 100), 10)
  .option('--points <n>', "points a sweep (default: the plan's)", integerOption(2, 20_001))
  .option('--json', 'print JSON')
  .action(({ plan, out, defects, json, ...rest }: Flags) => {
    const progress = progressBar();
    const onProgress = (done: number, total: number): void => progress(done, total, 'Writing');
    const units = writeSimulatedLot(out, loadPlan(plan), {
      ...rest,
      defectPercent: defects,
      onProgress,
    });
    const defective = units.filter(({ defect }) => defect !== null).length;
    printResult(
      { simulated: true, units, warnings: [] },
      json,
      () => `Wrote ${units.length} simulated units to ${out}, ${defective} of them with a defect.`,
    );
  });
