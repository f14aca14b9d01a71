// Sweeps for as long as the bench runs, and keeps only the newest sweep.
import { setTimeout as sleep } from 'node:timers/promises';
import { hasLimits } from '../acceptance/judge.js';
import { preparerOf } from '../analysis/prepared.js';
import { tracesOfKind } from '../analysis/traces/panels.js';
import {
  openAnalyzer,
  type AnalyzerOptions,
  type Capture,
  type OpenAnalyzer,
} from '../io/analyzer.js';
import {
  connectionsFor,
  joinConnections,
  pairOf,
  partInSteps,
  type PartConnection,
  type PartOnAnalyzer,
} from '../io/connections.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Term } from '../network/network.js';
import { rememberingLast } from '../network/remember.js';
import type { Warning } from '../network/warnings.js';
import { kindOf } from '../parts/kinds.js';
import type { Plan, Sweep } from '../plan/plan.js';
import type { Changes } from './changes.js';
import type { ConnectionPrompt, LinkState, Tuning, TuningSweep, View } from './protocol.js';
import { sweptWith, tuningSweep } from './sweep-settings.js';
import { assess, viewOf, type Assessment } from './view.js';

const RETRY_MS = 1000;
/** With no page waiting, the analyzer is swept only this often. */
const IDLE_MS = 250;
const NAME = 'Live';

export class Live {
  state: LinkState = { status: 'connecting', instrument: null, link: null, problem: null };
  /** The newest sweep, and what it shows or why it shows nothing. */
  last: { readonly capture: Capture; readonly assessment: Assessment | null } | null = null;
  private settings: TuningSweep | null = null;
  /** Why the analyzer did not take the last settings. */
  private refusal: string | null = null;
  /** The plan without its fixture, while that is left in the data. */
  private bare: Plan | null = null;
  private readonly preparerFor = rememberingLast(preparerOf);
  private isPaused = false;
  /** In role order: those that the pages show beside the plan's own. */
  private readonly extraTerms = new Map<string, Term>();
  private needsRenormalising = false;
  private readonly stopping = new AbortController();
  private sweeping = new AbortController();
  private analyzer: OpenAnalyzer | null = null;
  private measuring: Promise<unknown> | null = null;
  private askedFor: PartConnection | null = null;
  private readonly done: Promise<readonly Warning[]>;

  constructor(
    resource: string,
    private plan: Plan,
    private readonly options: AnalyzerOptions,
    private readonly changes: Changes,
  ) {
    this.done = this.run(resource);
  }

  /** As the live trace is shown. */
  get shownPlan(): Plan {
    return this.bare ?? this.plan;
  }

  get tuning(): Tuning {
    return {
      sweep: this.last ? sweptWith(this.last.capture.network) : {},
      isPlanSweep: this.settings === null,
      removesFixture: this.plan.fixture && this.bare === null,
    };
  }

  /** Terms that are not being swept yet come with a later sweep. */
  view(terms: readonly Term[]): View | null {
    const added = terms.filter(
      (term) => Math.max(...term) < this.plan.ports.length && !this.extraTerms.has(String(term)),
    );
    const before = String(this.termsToSweep());
    for (const term of added) this.extraTerms.set(String(term), term);
    if (String(this.termsToSweep()) !== before) this.sweeping.abort();
    if (!this.last?.assessment) return null;
    const view = viewOf(this.last.assessment, NAME, terms);
    const whyNoVerdict = this.whyNoVerdict();
    if (whyNoVerdict === null) return view;
    return {
      ...view,
      verdict: null,
      whyNoVerdict,
      checks: [],
      causes: [],
      doubts: [],
    };
  }

  /** Null goes back to the plan's sweep. */
  setSweep(settings: TuningSweep | null): void {
    tuningSweep(this.planSweep(), settings);
    [this.settings, this.refusal, this.isPaused] = [settings, null, false];
    this.sweeping.abort();
  }

  setFixtureRemoval(isOn: boolean): void {
    this.bare = isOn || !this.plan.fixture ? null : { ...this.plan, fixture: null };
    if (this.last) this.take(this.last.capture);
    this.change();
  }

  setPlan(plan: Plan): void {
    [this.plan, this.bare, this.last, this.isPaused] = [plan, null, null, false];
    this.sweeping.abort();
  }

  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.change(['live', 'paused'].includes(this.state.status) ? { status: this.status() } : {});
  }

  get isMeasuring(): boolean {
    return this.measuring !== null;
  }

  /** Null unless the analyzer has fewer ports than the part. */
  partInSteps(): PartOnAnalyzer | null {
    return this.analyzer && partInSteps(this.analyzer, this.plan, this.options.wiring);
  }

  /** The live trace and `measure` then take this connection. With null they take the first. */
  askFor(step: { connection: PartConnection; prompt: ConnectionPrompt } | null): void {
    [this.askedFor, this.isPaused] = [step?.connection ?? null, false];
    this.sweeping.abort();
    this.change({ connection: step?.prompt });
  }

  /** With the plan's sweep, which starts after this call: all terms of the part or of its connection, or a coupon on ports 1 and 2. */
  async measure(coupon?: string): Promise<Capture> {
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
    if (coupon !== undefined) analyzer.connect?.(coupon);
    const wiring =
      coupon === undefined ? this.connected()?.wiring : (this.options.wiring ?? [1, 2]).slice(0, 2);
    const capture = analyzer.capture(this.planSweep(), { signal: this.stopping.signal, wiring });
    this.measuring = capture
      .catch(() => undefined)
      .finally(() => {
        if (coupon !== undefined) analyzer.connect?.(null);
        this.measuring = null;
      });
    this.change({ status: 'measuring' });
    return capture;
  }

  /** Resolves once the operator's set-up is back, with a warning if it is not. */
  stop(): Promise<readonly Warning[]> {
    this.stopping.abort();
    this.sweeping.abort();
    this.change();
    return this.done;
  }

  private change(state: Partial<LinkState> = {}): void {
    this.state = { ...this.state, ...state };
    this.changes.announce();
  }

  private status(): LinkState['status'] {
    return this.measuring ? 'measuring' : this.isPaused ? 'paused' : 'live';
  }

  private connection(): PartConnection | null {
    const part = this.partInSteps();
    return part && (this.askedFor ?? connectionsFor(part)[0]);
  }

  /** The same, once `sim` has moved its cables. */
  private connected(): PartConnection | null {
    const connection = this.connection();
    if (connection) this.analyzer?.rewire?.(connection.cabling);
    return connection;
  }

  private whyNoVerdict(): string | null {
    const ports = this.connection()?.ports.join(' and ');
    if (ports) return `This is one connection, taken to be on device ports ${ports}.`;
    return this.bare && 'The fixture is left in the data.';
  }

  /** The sweep of one connection, as terms of the whole part. */
  private asPart(capture: Capture, connection: PartConnection | null): Capture {
    const part = this.partInSteps();
    if (!part || !connection) return capture;
    return joinConnections([pairOf(NAME, connection, capture.network)], part, capture.warnings);
  }

  private planSweep(): Sweep {
    return this.options.sweep ?? this.plan.sweep;
  }

  /**
   * In the analyzer's ports; undefined for all. A calibration, a launch's mismatch and a change of impedance
   * mix them. So does a verdict, as the error of one term shows in the others.
   */
  private termsToSweep(): Term[] | undefined {
    const { ports, fixture, calibration } = this.plan;
    const mixesTerms =
      this.needsRenormalising || calibration || (fixture && fixture.method !== 'open');
    if (mixesTerms || hasLimits(this.plan) || this.partInSteps()) return undefined;
    const shown = [
      ...tracesOfKind(kindOf(this.plan)).flatMap(({ terms }) => terms),
      ...this.extraTerms.values(),
    ];
    return [
      ...new Map(
        shown.map(([row, column]) => [
          `${row} ${column}`,
          [ports[row] - 1, ports[column] - 1] as const,
        ]),
      ).values(),
    ];
  }

  private async run(resource: string): Promise<readonly Warning[]> {
    const { signal } = this.stopping;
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
        const sweeping = (this.sweeping = new AbortController());
        const connection = this.connected();
        warnings = await this.analyzer.live(tuningSweep(this.planSweep(), this.settings), {
          terms: this.termsToSweep(),
          wiring: connection?.wiring,
          signal: sweeping.signal,
          onSweep: (capture) => this.show(this.asPart(capture, connection), sweeping.signal),
        });
      } catch (error) {
        if (
          this.settings &&
          error instanceof VnaCompareError &&
          ['usage', 'instrument'].includes(error.code)
        ) {
          this.settings = null;
          this.refusal = `${error.message} The plan's sweep is back.`;
          continue;
        }
        warnings = signal.aborted ? [] : [{ code: 'link-lost', message: messageOf(error) }];
        this.change({ status: 'lost', problem: messageOf(error) });
        await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
      }
    }
    await this.analyzer?.close();
    return warnings;
  }

  /** A sweep that cannot be compared, such as one that the fixture does not cover, is no fault of the link. */
  private take(capture: Capture): void {
    try {
      const { comparison, ...rest } = assess(capture, this.preparerFor(this.shownPlan), NAME);
      const warnings = comparison.warnings.filter(
        ({ code }) => !['unmeasured-terms', 'filler-written'].includes(code),
      );
      this.last = { capture, assessment: { ...rest, comparison: { ...comparison, warnings } } };
      this.state = { ...this.state, problem: this.refusal };
    } catch (error) {
      if (!(error instanceof VnaCompareError)) throw error;
      this.last = { capture, assessment: null };
      this.state = { ...this.state, problem: error.message };
    }
  }

  private async show(capture: Capture, signal: AbortSignal): Promise<void> {
    const isOtherImpedance = capture.network.referenceOhms.some(
      (ohms) => ohms !== this.plan.model.z0Ohms,
    );
    if (isOtherImpedance && this.termsToSweep()) {
      this.needsRenormalising = true;
      this.sweeping.abort();
    }
    if (signal.aborted) return;
    if (!this.isPaused || !this.last) this.take(capture);
    this.change({ status: this.status() });
    do await this.changes.wanted(IDLE_MS);
    while (this.isPaused && !signal.aborted);
  }
}
