import path from 'node:path';
import { diagnosisResult, type Diagnosis } from '../diagnosis/record.js';
import type { Plan } from '../plan/plan.js';
import { blameOf, diagnosisDocument } from '../report/diagnosis.js';
import type { ReportInputs } from '../report/document.js';
import { toSvg } from '../report/drawing/svg.js';
import { boardPart } from '../report/figures/board.js';
import { comparisonFigure } from '../report/figures/comparison.js';
import type { Figure } from '../report/figures/figure.js';
import { toHtml } from '../report/html.js';
import { drawFigure, reportPng } from './figures.js';
import { checkOutputs, writeOutput } from './outputs.js';
import { jsonText } from './json.js';
import { VERSION } from './version.js';

function diagnosisFigure(diagnosis: Diagnosis, { board, model }: Plan, name: string): Figure {
  const drawn = board ? [boardPart(board, model.z0Ohms, blameOf(diagnosis))] : [];
  return {
    ...comparisonFigure(diagnosis.comparison, `Diagnosis of ${name}`, drawn),
    optional: undefined,
  };
}

/** Writes diagnosis.html, .png, .svg and .json, which can lie beside a comparison's files. */
export async function writeDiagnosisReport(
  folder: string,
  diagnosis: Diagnosis,
  plan: Plan,
  provenance: Omit<ReportInputs, 'version'>,
): Promise<string> {
  const file = (extension: string): string => path.join(folder, `diagnosis.${extension}`);
  checkOutputs(['png', 'svg', 'json', 'html'].map(file));
  const drawing = drawFigure(diagnosisFigure(diagnosis, plan, provenance.name));
  const png = await reportPng(drawing);
  writeOutput(file('png'), png);
  writeOutput(file('svg'), toSvg(drawing));
  writeOutput(file('json'), jsonText({ files: provenance.files, ...diagnosisResult(diagnosis) }));
  writeOutput(
    file('html'),
    toHtml(diagnosisDocument(diagnosis, png, { ...provenance, version: VERSION })),
  );
  return file('html');
}
