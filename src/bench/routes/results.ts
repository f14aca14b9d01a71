// What a unit, a dropped part or the live trace gives: its view, report, figure and diagnosis.
import path from 'node:path';
import { compare, type Overlay } from '../../analysis/compare.js';
import { figureFormatOf } from '../../io/figure-names.js';
import { VnaCompareError } from '../../network/errors.js';
import { ONE_COLUMN, TWO_COLUMNS } from '../../plan/figure-settings.js';
import { diagnoseInThread } from '../advice.js';
import { assessOverlay, assessStored, viewOf } from '../view.js';
import { HTML, json, specimenOf, type Bench, type Routes, type Specimen } from './common.js';

const MEDIA_TYPES = {
  pdf: 'application/pdf',
  svg: 'image/svg+xml',
  png: 'image/png',
  csv: 'text/csv; charset=utf-8',
};

export function resultRoutes(bench: Bench): Routes {
  let isDiagnosing = false;
  /** Each is a query of its own. */
  const others = (query: URLSearchParams, key: string): Specimen[] =>
    query.getAll(key).map((own) => specimenOf(bench, new URLSearchParams(own)));
  const overlayOf = (own: Specimen): Overlay => ({
    name: own.options.name,
    network: own.reading.network,
    likePart: own.likePart,
  });
  const stemOf = (query: URLSearchParams, { options }: Specimen): string =>
    path.parse(query.get('id') ?? options.name).name;
  return {
    'GET /view': (query) => {
      const { reading, plan, options } = specimenOf(bench, query);
      return json(viewOf(assessStored(reading, plan, options.name), options.name));
    },
    'GET /overlay': (query) => {
      const specimen = specimenOf(bench, query);
      return json(viewOf(assessOverlay(overlayOf(specimen), specimen.plan), specimen.options.name));
    },
    'GET /report': async (query) => {
      const specimen = specimenOf(bench, query);
      const { reading, plan, options } = specimen;
      const { comparison, unit } = assessStored(reading, plan, options.name);
      const { comparisonHtml, unitHtml } = await import('../../io/certificates.js');
      // A live trace holds only some terms, and is saved nowhere, so its report gives no verdict.
      const isLive = options.files.length === 0;
      const body = await (unit && !isLive
        ? unitHtml({ comparison, unit }, options)
        : comparisonHtml(comparison, options));
      return { type: HTML, body, download: `${stemOf(query, specimen)}.html` };
    },
    'GET /figure': async (query) => {
      const specimen = specimenOf(bench, query);
      const { reading, plan, options } = specimen;
      const download = `${stemOf(query, specimen)}.${query.get('format') ?? 'pdf'}`;
      const format = figureFormatOf(download);
      const overlays = others(query, 'overlay').map(overlayOf);
      const [{ figureContent }, { reportFigure }] = await Promise.all([
        import('../../io/figures.js'),
        import('../../io/reports.js'),
      ]);
      const figure = await reportFigure(
        compare(reading.network, plan, { name: options.name, overlays }),
        options,
        plan,
      );
      const width = plan.figure.width ?? (query.get('columns') === '1' ? ONE_COLUMN : TWO_COLUMNS);
      return {
        type: MEDIA_TYPES[format],
        body: await figureContent(figure, { style: 'paper', ...plan.figure, width }, format),
        download,
      };
    },
    'POST /diagnose': async (query) => {
      if (isDiagnosing)
        throw new VnaCompareError('usage', 'A diagnosis is under way. Wait for it.');
      const { reading, plan, options } = specimenOf(bench, query);
      const reference = others(query, 'reference').at(0);
      isDiagnosing = true;
      const advice = diagnoseInThread(reading.network, plan, {
        name: options.name,
        reference: reference?.reading.network,
        referenceName: reference?.options.name,
        referenceLikePart: reference?.likePart,
      });
      return json(await advice.finally(() => (isDiagnosing = false)));
    },
  };
}
