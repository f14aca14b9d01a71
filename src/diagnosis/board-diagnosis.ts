// From the data and the nominal board to causes and a remedy, or to the reason that there are none.
import { boardDevice, rangeWarnings, type Board } from '../model/board.js';
import { fineFeatureWarnings } from '../model/layout.js';
import type { Warning } from '../network/errors.js';
import {
  detectableChanges,
  explainedPercent,
  rankCauses,
  searchCauses,
  type Search,
} from './causes.js';
import { fitCircuit, flawOf, type Flaw } from './fit.js';
import type { Data } from './inputs.js';
import {
  anchoredModel,
  changedBoard,
  circuitModel,
  withFree,
  type BoardModel,
} from './physical.js';
import type { DiagnosisResult, Remedy } from './record.js';
import { redesign } from './remedy.js';
import { roughAlignment } from './rough.js';
import { throughFeeds } from './samples.js';

export interface BoardDiagnosis extends Pick<
  DiagnosisResult,
  'outcome' | 'reason' | 'causes' | 'detectable' | 'boardFit' | 'warnings'
> {
  /** Values at every point of the measurement, through its feeds. */
  readonly fitted?: Float64Array;
  readonly cure?: Pick<Remedy, 'assumes' | 'changes'> & {
    readonly predicted: Float64Array;
    readonly target: Float64Array;
  };
}

export const NO_FINDINGS = { causes: [], detectable: null, boardFit: null, warnings: [] } as const;

/** RMS error in a term that needs no cause: two calibrations differ so, and the circuit errs so. */
const NEGLIGIBLE = { reference: 0.005, model: 0.04 };
const MIN_EXPLAINED_PERCENT = 60;

export function diagnoseBoard(
  part: Data,
  reference: Data | undefined,
  board: Board,
  z0Ohms: number,
): BoardDiagnosis {
  const topHz = part.few.frequenciesHz[part.few.frequenciesHz.length - 1];
  const warnings = rangeWarnings(board, z0Ohms, topHz);
  const models = modelsFor(part, reference, board, z0Ohms);
  if ('outcome' in models) return { ...NO_FINDINGS, ...models, warnings };

  const rough = roughAlignment(part.few, boardDevice(board, z0Ohms));
  const search = searchCauses(part.few, models.few, rough);
  const [best] = search.rivals;
  const against = reference ? 'reference' : 'model';
  const boardFit = {
    against,
    deviation: search.unchanged.residual,
    residual: best.residual,
    explainedPercent: explainedPercent(search, best),
  } as const;
  const flaw = flawOf(best, 'The board model') ?? unexplained(search, NEGLIGIBLE[against]);
  if (flaw) return { ...NO_FINDINGS, ...flaw, boardFit, warnings };

  const extras = best.parameters.slice(best.free.length);
  const response = (of: Board): Float64Array =>
    throughFeeds(part.all, models.all.values(of, extras), best.feeds);
  const found = changedBoard(models.few.nominal, best.free, best.parameters);
  const fitted = response(found);
  if (best.free.length === 0) {
    const reason = reference
      ? 'The part does not differ from the reference by enough to name a cause.'
      : 'The circuit model cannot tell the part from the nominal board. With a reference, much smaller faults would show.';
    const detectable = detectableChanges(search, board);
    return { outcome: 'no-cause', reason, causes: [], detectable, boardFit, warnings, fitted };
  }

  const next = redesign(part.few, models.few, extras, found);
  const drawn = Object.fromEntries(next?.changes.map(({ parameter, to }) => [parameter, to]) ?? []);
  return {
    outcome: 'diagnosed',
    reason: null,
    causes: rankCauses(search, board),
    detectable: null,
    boardFit,
    warnings: [
      ...(warnings.length > 0 ? warnings : rangeWarnings(found, z0Ohms, topHz)),
      ...(reference ? [] : [NO_REFERENCE]),
      ...(best.free.length > 1 && best.systematic > best.residual / 2 ? [MINOR_CAUSE] : []),
      ...(next ? fineFeatureWarnings(drawn) : [NO_REMEDY]),
    ],
    fitted,
    cure: next
      ? {
          assumes: best.free,
          changes: next.changes,
          // What the fit left unexplained stays in the prediction.
          predicted: response(next.board).map((value, i) => value + part.all.values[i] - fitted[i]),
          target: response(models.few.nominal),
        }
      : undefined,
  };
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

function modelsFor(
  part: Data,
  reference: Data | undefined,
  board: Board,
  z0Ohms: number,
): { few: BoardModel; all: BoardModel } | Flaw {
  const circuits = {
    few: circuitModel(part.few, board, z0Ohms),
    all: circuitModel(part.all, board, z0Ohms),
  };
  if (!reference) return circuits;
  const { feeds } = roughAlignment(reference.few, boardDevice(board, z0Ohms));
  const start = { parameters: circuits.few.extraSpreads.map(() => 0), feeds, sigma: 0.3 };
  const fit = fitCircuit(reference.few, withFree(circuits.few, []), start);
  const flaw = flawOf(fit, "For the reference, the plan's board");
  if (flaw) return flaw;
  const removed = fit.feeds.map((value) => -value);
  const anchored = (key: 'few' | 'all'): BoardModel =>
    anchoredModel(
      circuits[key],
      throughFeeds(reference[key], reference[key].values, removed),
      fit.parameters,
    );
  return { few: anchored('few'), all: anchored('all') };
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
