// The verdict with its cause, the results in large type, and the state of the link.
import { worstCheck, type Check } from '../../acceptance/check.js';
import { kindOfResult } from '../../analysis/comparison.js';
import { groupBy } from '../../network/groups.js';
import { formatFrequency } from '../../network/units.js';
import { cutoffOf } from '../../parts/kind.js';
import { limitText, quantityText } from '../../report/verdicts.js';
import { bandwidth, centerNoun, frequencies, NONE, shiftText } from '../../report/wording.js';
import type { LinkState, View } from '../protocol.js';
import { byId, element, replaceIfChanged, setHidden, setText, verdictText } from './dom.js';

const STATUS: Readonly<Record<LinkState['status'], string>> = {
  none: 'No analyzer',
  connecting: '… Connecting',
  live: '● Live',
  paused: '❚❚ Paused',
  measuring: '… Measuring',
  lost: '✗ Link lost, reconnecting',
};

interface Headline {
  readonly name: string;
  readonly value: string;
  readonly remark: string;
  readonly tone?: string;
}

function limited(name: string, value: string, check?: Check, isJudged = true): Headline {
  // A view with no verdict has no checks, whatever limits the plan sets.
  if (!isJudged) return { name, value, remark: 'not judged' };
  if (!check || check.limit === null) return { name, value, remark: 'no limit' };
  return {
    name: `${name} ${limitText(check)}`,
    value,
    remark:
      check.margin === null
        ? check.verdict
        : `margin ${quantityText(check.margin, check.unit, true, { limit: check.limit })}`,
    tone: check.verdict === 'pass' ? '' : check.verdict,
  };
}

const MAX_HEADLINES = 5;

/** For each band its centre, shift and width; with no bands, the worst check of each kind. */
function headlinesOf({ comparison, checks, verdict }: View): Headline[][] {
  const { bands } = comparison;
  const kind = kindOfResult(comparison);
  const isJudged = verdict !== null;
  const ofBands = bands.map((band, i) => {
    const checkOf = (key: string): Check | undefined =>
      checks.find(({ id }) => id === `band${i + 1}.${key}`);
    const center = band.centerHz === null ? NONE : frequencies(band, band.centerHz);
    return [
      {
        name: `Band ${i + 1} ${centerNoun(kind)}`,
        value: center,
        remark: `design ${formatFrequency(band.model.centerHz ?? band.designHz)}`,
      },
      limited('Shift', shiftText(band, band.shiftPercent), checkOf('maxShiftPercent'), isJudged),
      ...(cutoffOf(kind)
        ? []
        : [limited('Width', bandwidth(band), checkOf('minBandwidthPercent'), isJudged)]),
    ];
  });
  if (ofBands.length > 0) return ofBands;
  const kinds = groupBy(
    checks.filter(({ limit }) => limit !== null),
    ({ id }) => id.split('.')[1] ?? id,
  ).map(worstCheck);
  return kinds
    .slice(0, MAX_HEADLINES)
    .map((check) => [
      limited(
        check.name.replace(/^.*Hz, /, ''),
        quantityText(check.value, check.unit, false, { limit: check.limit }),
        check,
      ),
    ]);
}

function showVerdict(
  title: string,
  tone: string,
  word: string,
  reasons: readonly (readonly [tone: string, text: string])[],
): void {
  byId('verdict').className = tone;
  replaceIfChanged('verdict', [title, word], () => [title, element('b', {}, word)]);
  replaceIfChanged('causes', reasons, () =>
    reasons.map(([className, text]) => element('li', { className }, text)),
  );
}

/** A stale view no longer shows what is connected. */
export function showReadout(view: View, isStale: boolean, isPaused: boolean): void {
  const { name, comparison, verdict, causes, doubts, whyNoVerdict } = view;
  const { origin, warnings } = comparison;
  const headlines = headlinesOf(view);
  replaceIfChanged('bands', headlines, () =>
    headlines.map((group) =>
      element(
        'div',
        {},
        ...group.flatMap(({ name: own, value, remark, tone = '' }) => [
          element('span', {}, own),
          element('b', { className: tone }, value),
          element('span', { className: tone }, remark),
        ]),
      ),
    ),
  );
  const correction = {
    on: 'Correction on',
    off: '⚠ CORRECTION OFF',
    unknown: 'Correction not stated',
  }[origin.correction];
  setText('calibration', origin.calibration ? `${correction} (${origin.calibration})` : correction);
  byId('scope').classList.toggle('stale', isStale);
  // An old pass must not stand beside a board that is no longer being measured.
  if (isStale) return showVerdict('Stale', '', NONE, []);
  const count = warnings.length;
  showVerdict(
    `${isPaused ? 'Paused' : name}${origin.simulated ? ', SIMULATED' : ''}`,
    verdict ?? '',
    verdictText(verdict),
    [
      ...(whyNoVerdict === null ? [] : [['', whyNoVerdict] as const]),
      ...causes.map((cause) => [verdict ?? '', cause] as const),
      ...doubts.map((doubt) => ['inconclusive', `Inconclusive: ${doubt}`] as const),
      ...(count > 0 && verdict !== 'inconclusive'
        ? [['caution', `${count} warning${count > 1 ? 's' : ''}: see Checks.`] as const]
        : []),
    ],
  );
}

export function showLink({ status, instrument, link, problem }: LinkState, isStale: boolean): void {
  setText('status', STATUS[status]);
  setText('instrument', instrument === null ? '' : `${instrument}, ${link}`);
  setText(
    'problem',
    problem === null ? '' : `${problem}${isStale ? ' What is shown is stale.' : ''}`,
  );
  setHidden('problem', problem === null);
}
