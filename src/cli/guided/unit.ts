// The live part of `test --instrument`: one capture, or one for each connection that the analyzer needs.
import { openAnalyzer, type AnalyzerOptions, type Capture } from '../../io/analyzer.js';
import { partInSteps } from '../../io/connections.js';
import { connectionStem } from '../../lot/connection-files.js';
import type { Plan, Sweep } from '../../plan/plan.js';
import { progressBar } from '../output.js';
import { guidedCapture } from './capture.js';
import { Operator } from './operator.js';

export async function takeUnit(
  resource: string,
  options: AnalyzerOptions & {
    readonly plan: Plan;
    readonly sweep: Sweep;
    readonly signal: AbortSignal;
  },
  { out = '.', serial = '' }: { readonly out?: string; readonly serial?: string },
): Promise<Capture> {
  const { plan, sweep, signal, wiring } = options;
  const analyzer = await openAnalyzer(resource, options);
  const operator = new Operator(signal);
  try {
    const part = partInSteps(analyzer, plan, wiring);
    if (!part) return await analyzer.capture(sweep, { signal, onProgress: progressBar() });
    return await guidedCapture({
      ...{ ...part, analyzer, operator, sweep, signal },
      ...{ force: false, resume: false, canResume: false },
      out: `${connectionStem(out, serial)}.s${part.ports}p`,
    });
  } finally {
    operator.close();
    await analyzer.close();
  }
}
