// The page that charts a check standard's drift.
import path from 'node:path';
import { stationCheckInWords } from '../acceptance/check-standard.js';
import type { LotResult } from '../acceptance/statistics.js';
import { drawReportSheet, reportPng } from '../io/figures.js';
import { writeOutput } from '../io/outputs.js';
import { groupBy } from '../network/groups.js';
import type { CheckStandard } from '../plan/plan.js';
import { SIMULATED_BANNER, type Section } from '../report/document.js';
import { driftCell, MAX_CHARTED_RESULTS } from '../report/figures/lot.js';
import { toHtml } from '../report/html.js';
import { SIGNATURE } from '../report/record.js';
import { toneOf } from '../report/verdicts.js';
import { CHECK_FOLDER, readCheckLog, type LoggedCheck } from './check-log.js';
import { LOT_REPORT } from './report-files.js';

/** Each with the limit of its latest check. */
function resultsOf(log: readonly LoggedCheck[]): LotResult[] {
  const readings = log.flatMap(({ results, measuredAt: name }, position) =>
    results.flatMap(({ value, ...result }) =>
      value === null ? [] : [{ result, sample: { position, name, value } }],
    ),
  );
  return groupBy(readings, ({ result }) => result.id).map((own) => ({
    ...own[own.length - 1].result,
    samples: own.map(({ sample }) => sample),
  }));
}

async function driftSections(log: readonly LoggedCheck[], simulated: boolean): Promise<Section[]> {
  const cells = resultsOf(log)
    .slice(0, MAX_CHARTED_RESULTS)
    .map((result) => driftCell(result, simulated, 'Check'));
  if (cells.length === 0) return [];
  const description =
    'Each result, check by check. Red dashes are its limits. From the tenth check on, grey lines are the mean and the control limits.';
  const png = await reportPng(drawReportSheet({ cells, columns: Math.min(2, cells.length) }));
  return [{ heading: 'Drift', image: { png, description }, items: [description] }];
}

/** After a check has been logged. Returns the page's path. */
export async function writeCheckReport(tray: string, standard: CheckStandard): Promise<string> {
  const log = readCheckLog(tray, standard);
  const newestFirst = log.toReversed();
  const [last] = newestFirst;
  const simulated = log.some((check) => check.simulated);
  const file = path.join(tray, CHECK_FOLDER, LOT_REPORT);
  const page = toHtml({
    title: standard.plan.name,
    banners: [
      { text: stationCheckInWords(last), tone: toneOf(last) ?? 'pass' },
      ...(simulated ? [SIMULATED_BANNER] : []),
    ],
    sections: [
      ...(await driftSections(log, simulated)),
      {
        heading: 'Log',
        table: [
          ['Check', 'Taken', 'Verdict', 'Operator', 'Why'],
          ...newestFirst.map((check) => [
            String(check.attempt),
            check.measuredAt,
            check.verdict,
            check.operator,
            check.causes.join('\n'),
          ]),
        ],
        rows: newestFirst.map((check) => ({ tone: toneOf(check) })),
      },
      SIGNATURE,
    ],
  });
  writeOutput(file, page);
  return file;
}
