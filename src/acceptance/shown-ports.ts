// The figure shows the part from its input. Where another port fails, it gets a panel too.
import type { Comparison } from '../analysis/comparison.js';
import { distinctTraces, type LimitMark } from '../analysis/traces/panels.js';
import { tracesOf } from '../analysis/traces/traces.js';
import { termNamed, type Network } from '../network/network.js';
import { level, levelPanels } from '../parts/common.js';
import type { Check } from './check.js';

/** A limit at one frequency is drawn this far to each side. */
const LEAST_REACH = 0.01;

export function withFailedPorts(
  comparison: Comparison,
  checks: readonly Check[],
  network: Network,
): Comparison {
  const { traces } = comparison;
  const failed = checks.flatMap(({ verdict, term: name, limit, frequencyHz }) => {
    const term = verdict === 'fail' && name !== undefined ? termNamed(network, name) : undefined;
    if (!term || limit === null || frequencyHz === null) return [];
    const trace = level(term);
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
