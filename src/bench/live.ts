// Sweeps for as long as the bench runs, and keeps only the newest sweep.
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { layoutOf } from '../analysis/panels.js';
import { openAnalyzer, type Analyzer, type AnalyzerOptions, type Capture } from '../io/analyzer.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import type { LinkState, View } from './protocol.js';
import { viewOf } from './view.js';

const RETRY_MS = 1000;
/** With no page waiting, the analyzer is swept only this often. */
const IDLE_MS = 250;

/** Resolves at the event, or when the time is up. */
async function eventWithin(emitter: EventEmitter, name: string, timeoutMs: number): Promise<void> {
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), timeoutMs);
  await once(emitter, name, { signal: timeUp.signal }).catch(() => undefined);
  clearTimeout(timer);
}

export class Live {
  sequence = 1;
  state: LinkState;
  view: View | null = null;
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly stopping = new AbortController();
  private sweeping = new AbortController();
  private analyzer: Analyzer | null = null;
  private measuring: Promise<unknown> | null = null;
  private needsAllTerms: boolean;
  private readonly done: Promise<readonly Warning[]>;

  constructor(
    resource: string | undefined,
    private readonly plan: Plan,
    private readonly options: AnalyzerOptions,
  ) {
    // A launch's mismatch mixes all 16.
    this.needsAllTerms = plan.fixture !== null && plan.fixture.method !== 'open';
    this.state = {
      status: resource === undefined ? 'none' : 'connecting',
      instrument: null,
      link: null,
      problem: null,
    };
    this.done = resource === undefined ? Promise.resolve([]) : this.run(resource);
  }

  /** Waits until there is something newer than `sequence`. Pages ask, so a slow one holds nothing up. */
  async after(sequence: number, timeoutMs: number): Promise<void> {
    this.events.emit('wanted');
    if (sequence === this.sequence) await eventWithin(this.events, 'change', timeoutMs);
  }

  /** All 16 terms, from a sweep that starts after this call. */
  async measure(): Promise<Capture> {
    const { analyzer } = this;
    // A second scan while one is under way would put one part under two serial numbers.
    if (this.measuring)
      throw new VnaCompareError(
        'usage',
        'Another unit is being measured. Nothing was saved for this one.',
      );
    if (!analyzer)
      throw new VnaCompareError('link', 'No analyzer is connected. Nothing was saved.');
    this.sweeping.abort();
    const capture = analyzer.capture(this.sweep(), { signal: this.stopping.signal });
    this.measuring = capture.catch(() => undefined).finally(() => (this.measuring = null));
    this.change({ status: 'measuring' });
    return capture;
  }

  change(state: Partial<LinkState> = {}): void {
    this.state = { ...this.state, ...state };
    this.sequence++;
    this.events.emit('change');
  }

  /** Resolves once the operator's set-up is back, with a warning if it is not. */
  stop(): Promise<readonly Warning[]> {
    this.stopping.abort();
    this.sweeping.abort();
    this.change();
    return this.done;
  }

  private sweep(): Plan['sweep'] {
    return this.options.sweep ?? this.plan.sweep;
  }

  private async run(resource: string): Promise<readonly Warning[]> {
    const { signal } = this.stopping;
    const { ports } = this.plan;
    const onScreen = layoutOf(this.plan).traces.flatMap(({ terms }) =>
      terms.map(([row, column]) => [ports[row] - 1, ports[column] - 1] as const),
    );
    let warnings: readonly Warning[] = [];
    while (!signal.aborted) {
      try {
        // Once open, it reconnects by itself, and remembers a set-up that it still has to put back.
        this.analyzer ??= await openAnalyzer(resource, {
          ...this.options,
          plan: this.plan,
          signal,
        });
        this.state = {
          ...this.state,
          instrument: this.analyzer.identity.text,
          link: this.analyzer.link,
        };
        while (this.measuring) await this.measuring;
        if (signal.aborted) break;
        this.sweeping = new AbortController();
        const terms = this.needsAllTerms ? undefined : onScreen;
        warnings = await this.analyzer.live(this.sweep(), {
          terms,
          signal: this.sweeping.signal,
          onSweep: (sweep) => this.show(sweep),
        });
      } catch (error) {
        warnings = signal.aborted ? [] : [{ code: 'link-lost', message: messageOf(error) }];
        this.change({ status: 'lost', problem: messageOf(error) });
        await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
      }
    }
    await this.analyzer?.close();
    return warnings;
  }

  private async show(sweep: Capture): Promise<void> {
    if (
      !this.needsAllTerms &&
      sweep.network.referenceOhms.some((ohms) => ohms !== this.plan.model.z0Ohms)
    ) {
      this.needsAllTerms = true; // Renormalising mixes all 16.
      return this.sweeping.abort();
    }
    const view = viewOf(sweep, this.plan, 'Live');
    const warnings = view.comparison.warnings.filter(({ code }) => code !== 'unmeasured-terms');
    this.view = { ...view, comparison: { ...view.comparison, warnings } };
    this.change({ status: this.measuring ? 'measuring' : 'live', problem: null });
    await eventWithin(this.events, 'wanted', IDLE_MS);
  }
}
