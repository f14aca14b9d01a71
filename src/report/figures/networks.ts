// The figure of `plot`: which panels some files get.
import { VnaCompareError } from '../../network/errors.js';
import type { PortMode } from '../../network/mixed-mode.js';
import {
  allTerms,
  markBlankTerms,
  termName,
  termState,
  type Network,
  type Term,
} from '../../network/network.js';
import { provenanceOf } from '../../network/provenance.js';
import { distinctWarnings, type Warning } from '../../network/warnings.js';
import type { FigureSettings } from '../../plan/figure-settings.js';
import { withDistinctNames } from './comparison.js';
import type { Figure } from './figure.js';
import { markerPlace, markersOn, type Marker } from './markers.js';
import { isForReflections, termGraph, titleOf, type FormName, type PanelChoice } from './terms.js';

export interface NamedNetwork {
  readonly name: string;
  readonly network: Network;
}

export interface PlotRequest {
  /** Where the networks are mixed-mode. */
  readonly modes?: readonly PortMode[];
  readonly terms?: readonly Term[];
  readonly forms?: readonly FormName[];
  readonly markers?: readonly Marker[];
}

/** More curves than this cannot be told apart in one panel. */
const MAX_CURVES = 8;
/** Of a larger device, only the reflections and the paths from port 1 are shown unasked. */
const MAX_WHOLE_PORTS = 6;

const isReflection = ([row, column]: Term): boolean => row === column;

function measuredTerms(networks: readonly NamedNetwork[], ports: number): Term[] {
  return allTerms(ports)
    .map(([column, row]): Term => [row, column])
    .filter((term) =>
      networks.some(
        ({ network }) =>
          Math.max(...term) < network.ports && termState(network, ...term) !== 'unmeasured',
      ),
    );
}

/** In one panel if they can be told apart there, and otherwise in several. */
function panelsFor(form: FormName, terms: readonly Term[], files: number): PanelChoice[] {
  const size = Math.max(1, Math.floor(MAX_CURVES / files));
  if (terms.length <= size) return terms.length > 0 ? [{ form, terms }] : [];
  const each = files > 1 ? 1 : size;
  return Array.from({ length: Math.ceil(terms.length / each) }, (_, k) => ({
    form,
    terms: terms.slice(k * each, (k + 1) * each),
  }));
}

/** One file: a panel for each driven port. Several: a panel for each term, laid out as the matrix is. */
function matrixPanels(
  form: FormName,
  all: readonly Term[],
  ports: number,
  files: number,
): PanelChoice[] {
  if (isForReflections(form)) return panelsFor(form, all.filter(isReflection), files);
  if (ports > MAX_WHOLE_PORTS || (files > 1 && ports > 4)) {
    const fromFirst = all.filter(([row, column]) => column === 0 && row > 0);
    return [
      ...panelsFor(form, all.filter(isReflection), files),
      ...panelsFor(form, fromFirst, files),
    ];
  }
  const prefix = form === 'db' ? '' : `${form}-`;
  if (files > 1) {
    return all
      .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
      .map((term) => ({
        form,
        terms: [term],
        name: prefix + termName(...term).toLowerCase(),
        title: termName(...term),
      }));
  }
  if (ports <= 2) return [{ form, terms: all }];
  return [...new Set(all.map(([, column]) => column))].map((column) => ({
    form,
    terms: all.filter((term) => term[1] === column),
    name: `${prefix}port${column + 1}`,
    title: `${titleOf(form)}, from port ${column + 1}`,
  }));
}

/** The terms that are driven at the first port, in a panel for each kind of conversion. */
function modePanels(
  form: FormName,
  all: readonly Term[],
  modes: readonly PortMode[],
  files: number,
): PanelChoice[] {
  const titles = ['Signal', 'Mode conversion', 'Common mode'];
  const shown = all.filter(
    (term) => modes[term[1]].number === 1 && (isReflection(term) || !isForReflections(form)),
  );
  return titles.flatMap((title, commons) => {
    const terms = shown.filter(
      (term) => term.filter((mode) => modes[mode].letter === 'c').length === commons,
    );
    const name = `${form === 'db' ? '' : `${form}-`}${title.split(' ')[0].toLowerCase()}`;
    return panelsFor(form, terms, files).map((panel) => ({ ...panel, name, title }));
  });
}

function panelChoices(
  networks: readonly NamedNetwork[],
  { terms, forms, modes }: PlotRequest,
  ports: number,
): PanelChoice[] {
  const files = networks.length;
  if (terms) {
    // Asked for S11 and S21 as dB and Smith, nobody means a Smith chart of S21.
    const suited = (form: FormName): readonly Term[] =>
      isForReflections(form) && terms.some(isReflection) && (forms?.length ?? 0) > 1
        ? terms.filter(isReflection)
        : terms;
    return (forms ?? ['db']).flatMap((form) => panelsFor(form, suited(form), files));
  }
  const all = measuredTerms(networks, ports);
  if (modes) return (forms ?? ['db']).flatMap((form) => modePanels(form, all, modes, files));
  const hasPhase = networks.some(({ network }) => network.terms[0] === 'complex');
  const usual: FormName[] =
    hasPhase && (ports === 1 || (ports === 2 && files === 1)) ? ['db', 'smith'] : ['db'];
  return (forms ?? usual).flatMap((form) => matrixPanels(form, all, ports, files));
}

function dataNotes(networks: readonly NamedNetwork[]): Warning[] {
  const ohms = new Set(networks.flatMap(({ network }) => network.referenceOhms[0]));
  const message = `The files are referred to different impedances (${[...ohms].join(' and ')} Ω), and each is drawn in its own. "vna-compare convert --z0" changes that.`;
  return [
    ...(ohms.size > 1 ? [{ code: 'impedance-differs', message } as const] : []),
    ...networks
      .filter(({ network }) => provenanceOf(network).origin.correction === 'off')
      .map(
        ({ name }) =>
          ({
            code: 'correction-off',
            message: `${name}: error correction was off, so the data includes the cables and the analyzer.`,
          }) as const,
      ),
  ];
}

export function networksFigure(
  given: readonly NamedNetwork[],
  request: PlotRequest,
  settings: FigureSettings,
): { figure: Figure; warnings: Warning[] } {
  const networks = given.map((own) => ({ ...own, network: markBlankTerms(own.network) }));
  const ports = Math.max(...networks.map(({ network }) => network.ports));
  const choices = panelChoices(networks, request, ports);
  const made = choices.map((choice) =>
    termGraph(networks, { ...choice, modes: request.modes }, settings),
  );
  const graphs = withDistinctNames(
    made.map(({ graph }) => graph).filter(({ curves }) => curves.length > 0),
  );
  const notDrawn = made.flatMap(({ warnings }) => warnings);
  if (graphs.length === 0) {
    throw new VnaCompareError(
      'data',
      notDrawn.at(0)?.message ??
        `${networks[0].name}: none of its terms can be drawn in that form. Choose another with --term or --as.`,
    );
  }
  const { markers = [] } = request;
  const lost = markers.find((marker) =>
    graphs.every((graph) => markersOn(graph, [marker]).length === 0),
  );
  if (lost)
    throw new VnaCompareError(
      'usage',
      `The marker at ${markerPlace(lost)} lies outside every panel. Move it, or widen the range.`,
    );
  const isMatrix =
    !request.terms && networks.length > 1 && ports <= 4 && graphs.length === ports * ports;
  const isPart =
    !request.terms &&
    !request.modes &&
    choices.flatMap(({ terms }) => terms).length < measuredTerms(networks, ports).length &&
    !request.forms?.every(isForReflections);
  const partly: Warning = {
    code: 'not-drawn',
    message:
      'Of so many ports, only the reflections and the paths from port 1 are drawn. Name others with --term.',
  };
  return {
    figure: {
      title: networks.length === 1 ? networks[0].name : '',
      contributors: networks.map(({ name, network }) => ({
        label: name,
        simulated: provenanceOf(network).origin.simulated,
      })),
      parts: graphs,
      columns: isMatrix ? ports : undefined,
      markers,
    },
    warnings: distinctWarnings([...dataNotes(networks), ...notDrawn, ...(isPart ? [partly] : [])]),
  };
}
