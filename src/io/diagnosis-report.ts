import path from 'node:path';
import { diagnosisResult, type Diagnosis } from '../diagnosis/record.js';
import { toPng, toSvg } from '../report/canvas.js';
import { diagnosisDocument } from '../report/diagnosis.js';
import type { Provenance } from '../report/document.js';
import { comparisonSheet } from '../report/figure.js';
import { toHtml } from '../report/html.js';
import { writeOutput } from './outputs.js';
import { jsonText } from './json.js';
import { VERSION } from './version.js';

/** Writes diagnosis.html, .png, .svg and .json, which can lie beside a comparison's files. */
export async function writeDiagnosisReport(
  folder: string,
  diagnosis: Diagnosis,
  provenance: Omit<Provenance, 'version'>,
): Promise<string> {
  const file = (extension: string): string => path.join(folder, `diagnosis.${extension}`);
  const sheet = await comparisonSheet(diagnosis.comparison, `Diagnosis of ${provenance.name}`);
  const png = await toPng(sheet);
  writeOutput(file('png'), png);
  writeOutput(file('svg'), toSvg(sheet));
  writeOutput(file('json'), jsonText({ files: provenance.files, ...diagnosisResult(diagnosis) }));
  writeOutput(
    file('html'),
    toHtml(diagnosisDocument(diagnosis, png, { ...provenance, version: VERSION })),
  );
  return file('html');
}
