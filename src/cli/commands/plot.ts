import path from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { figureFormatOf } from '../../io/figure-names.js';
import { writeFigure } from '../../io/figures.js';
import { loadNetwork } from '../../io/networks.js';
import { inContext, VnaCompareError } from '../../network/errors.js';
import {
  isTermLabel,
  modesOf,
  termLabel,
  termLabelled,
  toMixedMode,
  type PortMode,
  type PortPairs,
} from '../../network/mixed-mode.js';
import { markBlankTerms, type Term } from '../../network/network.js';
import { SIMULATED_BANNER } from '../../report/document.js';
import { arranged, graphsOf, type Arranged } from '../../report/figures/figure.js';
import { curveValueAt, smithValueAt } from '../../report/figures/graph.js';
import { markerTable, type Marker } from '../../report/figures/markers.js';
import { networksFigure } from '../../report/figures/networks.js';
import { FORMS, type FormName } from '../../report/figures/terms.js';
import { differentialOption, wordsOption } from '../options/arguments.js';
import {
  addFigureOptions,
  figureSettingsFrom,
  placeOption,
  type FigureFlags,
} from '../options/figure.js';
import {
  addReadOptions,
  labelledFile,
  readOptionsFrom,
  type ReadFlags,
} from '../options/inputs.js';
import { formatTable, printResult } from '../output.js';

interface Flags extends Omit<ReadFlags, 'term'>, FigureFlags {
  readonly term?: readonly string[];
  readonly differential?: PortPairs;
  readonly as?: readonly FormName[];
  readonly marker?: readonly Marker[];
  readonly out: string;
  readonly json?: boolean;
}

function termsOption(text: string, earlier: readonly string[] = []): string[] {
  const labels = text.split(/[,\s]+(?=s)/i).map((label) => label.trim());
  if (labels.every(isTermLabel)) return [...earlier, ...labels];
  throw new InvalidArgumentError(
    'Give a term such as S21 or Sdd21, or S10,2 where a port has two digits.',
  );
}

function termOf(label: string, modes: readonly PortMode[] | undefined): Term {
  const term = termLabelled(modes, label);
  if (term) return term;
  throw new VnaCompareError(
    'usage',
    modes
      ? `${label} is no term of these pairs. Give one such as ${termLabel(modes, [1, 0])}.`
      : `${label} is a mixed-mode term, so give the pairs, as in --differential 1,2:3,4.`,
  );
}

function formsOption(text: string, earlier?: readonly string[]): string[] {
  const forms = wordsOption(text.toLowerCase(), earlier);
  if (forms.every((form) => Object.hasOwn(FORMS, form))) return [...new Set(forms)];
  throw new InvalidArgumentError(`Give one or more of ${Object.keys(FORMS).join(', ')}.`);
}

function markerOption(text: string, earlier: readonly Marker[] = []): Marker[] {
  const places = text.split(/(?<=[a-z]),/i).map(placeOption);
  return [...earlier, ...places.map((place, k) => ({ ...place, number: earlier.length + k + 1 }))];
}

export const command = new Command('plot')
  .description('Draw any terms of any files, with no plan.')
  .argument('<[label=]file...>', 'files to lay over each other')
  .requiredOption(
    '--out <file>',
    'the file to write: NAME.png, .svg or .pdf, or .csv for the plotted numbers',
  )
  .option(
    '--term <names>',
    'the terms to draw, such as S21 or S11,S21 (default: the whole matrix)',
    termsOption,
  )
  .option('--as <forms>', `one or more of ${Object.keys(FORMS).join(', ')}`, formsOption)
  .option(
    '--marker <frequency>',
    'read the traces there, or at a time for TDR; may be repeated',
    markerOption,
  )
  .addOption(differentialOption())
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(addFigureOptions(command));

/** Each curve's value at each marker; null where it has none. */
function markerValues(figure: Arranged): object[] {
  const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return (figure.markers ?? []).flatMap(({ x, isTime = false }) =>
    graphsOf(figure)
      .filter(({ over }) => isTime === (over === 'time'))
      .flatMap((graph) =>
        graph.curves.map((curve) => {
          const { ohms } = smithValueAt(curve, x);
          return {
            [isTime ? 'seconds' : 'frequencyHz']: x,
            label: figure.contributors[curve.contributor].label,
            panel: graph.name,
            term: graph.terms[curve.term].replaceAll('|', ''),
            unit: graph.unit,
            value: curve.smith
              ? [ohms.re, ohms.im].map(orNull)
              : orNull(curveValueAt(graph, curve, x)),
          };
        }),
      ),
  );
}

async function run(given: string[], flags: Flags): Promise<void> {
  figureFormatOf(flags.out);
  const settings = figureSettingsFrom(flags);
  const { term: labels, differential, ...others } = flags;
  const files = given.map(labelledFile);
  const isShared = (file: string): boolean =>
    files.filter((own) => path.basename(own.file) === path.basename(file)).length > 1;
  const networks = files.map(({ label, file }) => ({
    name: label ?? (isShared(file) ? file : path.basename(file)),
    ...loadNetwork(file, { ...readOptionsFrom(others), fewestPorts: 1 }),
  }));
  const { ports } = networks[0].network;
  if (differential && networks.some(({ network }) => network.ports !== ports))
    throw new VnaCompareError(
      'usage',
      'With --differential, all the files must have the same number of ports.',
    );
  const drawn = networks.map(({ name, network }) => ({
    name,
    network: differential
      ? inContext(name, () => toMixedMode(markBlankTerms(network), differential))
      : network,
  }));
  const modes = differential && modesOf(ports, differential);
  const { figure, warnings } = networksFigure(
    drawn,
    {
      modes,
      terms: labels?.map((label) => termOf(label, modes)),
      forms: flags.as,
      markers: flags.marker,
    },
    settings,
  );
  const written = await writeFigure(flags.out, figure, settings);
  const shown = arranged(figure, settings);
  const result = {
    files: networks.flatMap(({ sources }) => sources),
    written,
    panels: shown.panels.map(({ part }) => part.name),
    markers: markerValues(shown),
    warnings: [...networks.flatMap((own) => own.warnings), ...warnings],
  };
  printResult(result, flags.json, () =>
    [
      ...(flags.marker && shown.contributors.some(({ simulated }) => simulated)
        ? [SIMULATED_BANNER.text]
        : []),
      ...(flags.marker
        ? [formatTable(markerTable(graphsOf(shown), shown.contributors, flags.marker))]
        : []),
      `Wrote ${written.join(', ')}`,
    ].join('\n\n'),
  );
}
