// Makes a comparison's figure show what was judged.
import { kindOfResult, type Comparison } from '../analysis/comparison.js';
import { groupDelayOf } from '../analysis/traces/group-delay.js';
import { distinctTraces, type LimitMark } from '../analysis/traces/panels.js';
import { termDb, tracesOf } from '../analysis/traces/traces.js';
import { termLabelled } from '../network/mixed-mode.js';
import { termState, type Network } from '../network/network.js';
import { GROUP_DELAY, namedInModes, level, levelPanels } from '../parts/common.js';
import type { Check } from './check.js';

/** A limit at one frequency is drawn this far to each side. */
const LEAST_REACH = 0.01;

export function asJudged(
  comparison: Comparison,
  checks: readonly Check[],
  network: Network,
): Comparison {
  return withFailedPorts(withAperture(comparison, checks, network), checks, network);
}

/** A group delay is drawn with the aperture of its checks, or its noise would cross a limit that it meets. */
function withAperture(
  comparison: Comparison,
  checks: readonly Check[],
  network: Network,
): Comparison {
  const { traces } = comparison;
  const aperturesHz = checks.flatMap(({ apertureHz }) => apertureHz ?? []);
  const {
    key,
    terms: [term],
  } = GROUP_DELAY.trace;
  if (aperturesHz.length === 0 || termState(network, ...term) !== 'complex') return comparison;
  const { ns } = groupDelayOf(network, term, termDb(network, ...term), Math.min(...aperturesHz));
  return { ...comparison, traces: { ...traces, measured: { ...traces.measured, [key]: ns } } };
}

/** The figure shows the part from its input. Where another port fails, it gets a panel too. */
function withFailedPorts(
  comparison: Comparison,
  checks: readonly Check[],
  network: Network,
): Comparison {
  const { traces } = comparison;
  const { modes } = kindOfResult(comparison);
  const failed = checks.flatMap(({ verdict, term: name, limit, frequencyHz }) => {
    const term = verdict === 'fail' && name !== undefined ? termLabelled(modes, name) : undefined;
    if (!term || limit === null || frequencyHz === null) return [];
    const trace = namedInModes(level(term), modes);
    const range = traces.judged.find(
      ([lowHz, highHz]) => lowHz <= frequencyHz && frequencyHz <= highHz,
    ) ?? [frequencyHz * (1 - LEAST_REACH), frequencyHz * (1 + LEAST_REACH)];
    const mark: LimitMark = { key: trace.key, range, levels: [-limit, -limit] };
    return [{ trace, mark }];
  });
  if (failed.length === 0) return comparison;
  const isShown = (key: string): boolean =>
    traces.panels.some((panel) => panel.traces.some((trace) => trace.key === key));
  const more = distinctTraces(failed.map(({ trace }) => trace)).filter(({ key }) => !isShown(key));
  return {
    ...comparison,
    traces: {
      ...traces,
      measured: { ...traces.measured, ...tracesOf(network, more) },
      panels: [...traces.panels, ...levelPanels('Other ports that fail', more)],
      limits: [...traces.limits, ...failed.map(({ mark }) => mark)],
    },
  };
}
