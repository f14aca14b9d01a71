// From the data and the nominal board to causes and a remedy, or to the reason that there are none.
import { boardDevice, feedOn, rangeWarnings, type Board } from '../model/board.js';
import type { DualBandModel } from '../model/dual-band.js';
import { fineFeatureWarnings } from '../model/layout.js';
import { stripEpsEff } from '../model/microstrip.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import type { Warning } from '../network/warnings.js';
import {
  detectableChanges,
  epsRStart,
  explainedPercent,
  rankCauses,
  searchCauses,
  type Search,
} from './causes.js';
import { hasRoomForLaunches, throughFeeds, withLaunches, withoutFeeds } from './feeds.js';
import { fitCircuit, flawOf, refitWithLaunches, type Flaw } from './fit.js';
import type { Data } from './inputs.js';
import { connectorCauses, launchesOf } from './launches.js';
import { PERMITTIVITY_SPREAD } from './permittivity.js';
import {
  anchoredModel,
  changedBoard,
  circuitModel,
  withFree,
  type BoardModel,
} from './physical.js';
import type { Cause, DiagnosisResult, Remedy } from './record.js';
import { redesign } from './remedy.js';
import { roughAlignment, type Rough } from './rough.js';
import type { Samples } from './samples.js';

export interface BoardDiagnosis extends Pick<
  DiagnosisResult,
  | 'outcome'
  | 'reason'
  | 'causes'
  | 'detectable'
  | 'boardFit'
  | 'launches'
  | 'permittivity'
  | 'warnings'
> {
  /** Values at every point of the measurement, through its feeds. */
  readonly fitted?: Float64Array;
  /** The measurement with its fitted launches taken off; the cure is then without them too. */
  readonly bare?: Float64Array;
  readonly cure?: Pick<Remedy, 'assumes' | 'changes'> & {
    readonly predicted: Float64Array;
    readonly target: Float64Array;
  };
}

export const NO_FINDINGS = {
  causes: [],
  detectable: null,
  boardFit: null,
  launches: null,
  permittivity: null,
  warnings: [],
} as const;

/** RMS error in a term that needs no cause: two calibrations differ so, and the circuit errs so. */
const NEGLIGIBLE = { reference: 0.005, model: 0.04 };
/** The fit's launches miss measured ones by 0.006. */
const NEGLIGIBLE_WITH_LAUNCHES = 0.01;
const MIN_EXPLAINED_PERCENT = 60;

export interface BoardCase {
  readonly part: Data;
  readonly reference: Data | undefined;
  readonly board: Board;
  readonly design: DualBandModel;
  /** Whether another fit has found launches already. */
  readonly showsLaunches: boolean;
  /** From a TRL kit. */
  readonly epsR: number | null;
}

export function diagnoseBoard(subject: BoardCase): BoardDiagnosis {
  const { part, reference, board, design, showsLaunches, epsR } = subject;
  const { z0Ohms } = design;
  const topHz = part.few.frequenciesHz[part.few.frequenciesHz.length - 1];
  const outOfRange = rangeWarnings(board, z0Ohms, topHz);
  const models = modelsFor(subject);
  if ('outcome' in models) return { ...NO_FINDINGS, ...models, warnings: outOfRange };

  const rough = roughAlignment(part.few, boardDevice(board, z0Ohms));
  const permittivity = epsR === null ? null : judgePermittivity(epsR, part.few, models.few, rough);
  const warnings = [
    ...outOfRange,
    ...(permittivity && !permittivity.used ? [otherLaminate(permittivity.epsR)] : []),
  ];
  const model = permittivity?.used
    ? { ...models.few, measuredEpsR: permittivity.epsR }
    : models.few;
  const search = searchCauses(
    part.few,
    model,
    showsLaunches ? { ...rough, feeds: withLaunches(rough.feeds) } : rough,
  );
  const [best] = search.rivals;
  // Launches that the data does not call for would only blunt the search, so it is tried without them first.
  if (!showsLaunches && refitWithLaunches(part.few, withFree(model, best.free), best)) {
    return diagnoseBoard({ ...subject, showsLaunches: true });
  }
  const against = reference ? 'reference' : 'model';
  const boardFit = {
    against,
    deviation: search.unchanged.residual,
    residual: best.residual,
    explainedPercent: explainedPercent(search, best),
  } as const;
  const flaw =
    flawOf(best, 'The board model') ??
    unexplained(
      search,
      Math.max(NEGLIGIBLE[against], showsLaunches ? NEGLIGIBLE_WITH_LAUNCHES : 0),
    );
  if (flaw) return { ...NO_FINDINGS, ...flaw, boardFit, permittivity, warnings };

  const extras = best.parameters.slice(best.free.length);
  const found = changedBoard(model.nominal, best.free, best.parameters);
  const fitted = throughFeeds(part.all, models.all.values(found, extras), best.feeds);
  const launches = launchesOf(best, part.few, [design.f1Hz, design.f2Hz], models.launchError);
  const bare = launches ? withoutFeeds(part.all, part.all.values, best.feeds) : undefined;
  const connectors = connectorCauses(
    launches ?? [],
    search.unchanged,
    part.few,
    withFree(model, []),
  );
  const common = { boardFit, launches, permittivity, fitted, bare };
  if (best.free.length === 0) {
    const detectable = detectableChanges(search, board);
    if (connectors.length > 0)
      return {
        ...common,
        outcome: 'diagnosed',
        reason: null,
        causes: connectors,
        detectable,
        warnings,
      };
    const reason = reference
      ? 'The part does not differ from the reference by enough to name a cause.'
      : 'The circuit model cannot tell the part from the nominal board. With a reference, much smaller faults would show.';
    return { ...common, outcome: 'no-cause', reason, causes: [], detectable, warnings };
  }

  const causes = inOrder(rankCauses(search, board), connectors);
  if (permittivity?.used && restsOnTypedLength(causes, subject)) {
    return {
      ...common,
      outcome: 'diagnosed',
      reason: null,
      causes: causes.map((cause) =>
        cause.standing === 'likely' &&
        cause.parameter !== 'connector' &&
        cause.explainedPercent < LITTLE_PERCENT
          ? { ...cause, standing: 'possible' }
          : cause,
      ),
      detectable: null,
      warnings: [...warnings, typedLength(permittivity.epsR, board, design)],
    };
  }

  const response = (of: Board): Float64Array => {
    const values = models.all.values(of, extras);
    return bare ? values : throughFeeds(part.all, values, best.feeds);
  };
  const [measured, explained] = [bare ?? part.all.values, response(found)];
  const next = redesign(part.few, model, extras, found);
  const drawn = Object.fromEntries(next?.changes.map(({ parameter, to }) => [parameter, to]) ?? []);
  return {
    ...common,
    outcome: 'diagnosed',
    reason: null,
    causes,
    detectable: null,
    warnings: [
      ...warnings,
      ...(outOfRange.length > 0 ? [] : rangeWarnings(found, z0Ohms, topHz)),
      ...(reference ? [] : [NO_REFERENCE]),
      ...(best.free.length > 1 && best.systematic > best.residual / 2 ? [MINOR_CAUSE] : []),
      ...(next ? fineFeatureWarnings(drawn) : [NO_REMEDY]),
    ],
    cure: next
      ? {
          assumes: best.free,
          changes: next.changes,
          // What the fit left unexplained stays in the prediction.
          predicted: response(next.board).map((value, i) => value + measured[i] - explained[i]),
          target: response(model.nominal),
        }
      : undefined,
  };
}

/** A connector leads if it is most of the deviation, and otherwise follows the board's likely causes. */
function inOrder(ofBoard: readonly Cause[], connectors: readonly Cause[]): Cause[] {
  const rank = ({ parameter, standing, explainedPercent }: Cause): number =>
    parameter === 'connector' ? (explainedPercent > 50 ? 0 : 2) : standing === 'unlikely' ? 3 : 1;
  return [...ofBoard, ...connectors].sort((a, b) => rank(a) - rank(b));
}

const NO_REFERENCE: Warning = {
  code: 'no-reference',
  message:
    "With no reference, the circuit model's own error can pass for a cause, and a second fault can hide in the first. Check against an EM run of the layout, or a good unit, before you change it.",
};
const MINOR_CAUSE: Warning = {
  code: 'minor-cause',
  message:
    "Several causes are named, and the fit is not exact. The lesser ones may only be making up for the circuit model's error in the first.",
};
const NO_REMEDY: Warning = {
  code: 'no-remedy',
  message:
    'No change to the drawing can make up for this: it would be under 1 µm, or leave no line or gap.',
};

/** Other faults move a fit of the permittivity alone by less than this factor. */
const MAX_PERMITTIVITY_RATIO = 1.2;

function judgePermittivity(
  epsR: number,
  samples: Samples,
  model: BoardModel,
  { feeds, stretch }: Rough,
): DiagnosisResult['permittivity'] {
  const parameters = [epsRStart(model, stretch), ...model.extraSpreads.map(() => 0)];
  const fit = fitCircuit(samples, withFree(model, ['epsR']), { parameters, feeds, sigma: 0.3 });
  const ratio = changedBoard(model.nominal, ['epsR'], fit.parameters).epsR / epsR;
  return {
    epsR,
    uncertainty: COVERAGE_FACTOR * PERMITTIVITY_SPREAD * epsR,
    used: Math.max(ratio, 1 / ratio) < MAX_PERMITTIVITY_RATIO,
  };
}

const LITTLE_PERCENT = 25;

/** A kit's permittivity goes as the square of a length that was typed. The coupler must bear it out. */
function restsOnTypedLength(causes: readonly Cause[], subject: BoardCase): boolean {
  const likelyEpsR = (own: readonly Cause[]): Cause | undefined =>
    own.find(({ parameter, standing }) => parameter === 'epsR' && standing === 'likely');
  const cause = likelyEpsR(causes);
  if (!cause || cause.explainedPercent >= LITTLE_PERCENT) return false;
  return !likelyEpsR(diagnoseBoard({ ...subject, epsR: null }).causes);
}

function typedLength(epsR: number, board: Board, { z0Ohms, f1Hz }: DualBandModel): Warning {
  const epsEff = (own: number): number =>
    stripEpsEff(feedOn(board, z0Ohms).widthMm, { ...board, epsR: own })(f1Hz);
  const percent = 100 * (Math.sqrt(epsEff(epsR) / epsEff(board.epsR)) - 1);
  return {
    code: 'coupon-permittivity',
    message: `The TRL line gives a permittivity of ${epsR.toFixed(2)}, but that rests on its typed length, and the coupler alone does not show it, so no change is advised. Check the line's extra length: if that is ${Math.abs(percent).toFixed(1)} % ${percent > 0 ? 'more' : 'less'} than was typed, the line agrees with the plan's ${board.epsR}. If the length is right, so is the permittivity.`,
  };
}

function otherLaminate(epsR: number): Warning {
  return {
    code: 'coupon-permittivity',
    message: `The TRL line gives a permittivity of ${epsR.toFixed(2)}, far from what the coupler shows, so it was not used. Check the line's extra length, the board's feedWidth, and that the kit is of the same laminate.`,
  };
}

function modelsFor({
  part,
  reference,
  board,
  design: { z0Ohms },
  showsLaunches,
}: BoardCase): { few: BoardModel; all: BoardModel; launchError?: number } | Flaw {
  const circuits = {
    few: circuitModel(part.few, board, z0Ohms),
    all: circuitModel(part.all, board, z0Ohms),
  };
  if (!reference) return circuits;
  const { feeds } = roughAlignment(reference.few, boardDevice(board, z0Ohms));
  const start = { parameters: circuits.few.extraSpreads.map(() => 0), feeds, sigma: 0.3 };
  const circuit = withFree(circuits.few, []);
  // Launches left on the reference would hide as much of the part's.
  const plain = fitCircuit(reference.few, circuit, start);
  const needsLaunches =
    (showsLaunches || flawOf(plain, 'It')) && hasRoomForLaunches(reference.few, plain.feeds);
  const fit = needsLaunches
    ? fitCircuit(reference.few, circuit, { ...plain, feeds: withLaunches(plain.feeds) })
    : plain;
  const flaw = flawOf(fit, "For the reference, the plan's board");
  if (flaw) return flaw;
  const anchored = (key: 'few' | 'all'): BoardModel =>
    anchoredModel(
      circuits[key],
      withoutFeeds(reference[key], reference[key].values, fit.feeds),
      fit.parameters,
    );
  // The reference's own launches came off by the circuit alone, so the part's are no surer than that fit.
  const launchError = needsLaunches ? COVERAGE_FACTOR * fit.systematic : 0;
  return { few: anchored('few'), all: anchored('all'), launchError };
}

/** A real difference that no cause accounts for is not the same as no difference. */
function unexplained(search: Search, negligible: number): Flaw | null {
  const [best] = search.rivals;
  const percent = explainedPercent(search, best);
  if (best.systematic <= negligible || percent >= MIN_EXPLAINED_PERCENT) return null;
  return {
    outcome: 'poor-fit',
    reason: `The part differs by ${search.unchanged.residual.toFixed(3)} RMS, and no change of the board's dimensions accounts for most of that. Look at the connectors, the calibration, and for a fault on one side only.`,
  };
}
