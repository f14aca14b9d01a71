import { EventEmitter, once } from 'node:events';

/** Resolves at the event, or when the time is up. */
async function eventWithin(emitter: EventEmitter, name: string, timeoutMs: number): Promise<void> {
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), timeoutMs);
  await once(emitter, name, { signal: timeUp.signal }).catch(() => undefined);
  clearTimeout(timer);
}

/** Tells the pages that something has changed. They ask, so a slow one holds nothing up. */
export class Changes {
  sequence = 1;
  /** Rises with a change of the tray, the files or the plan. */
  edition = 0;
  private readonly events = new EventEmitter().setMaxListeners(0);

  announce(): void {
    this.sequence++;
    this.events.emit('change');
  }

  announceEdition(): void {
    this.edition++;
    this.announce();
  }

  /** Waits until there is something newer than `sequence`. */
  async after(sequence: number, timeoutMs: number): Promise<void> {
    this.events.emit('wanted');
    if (sequence === this.sequence) await eventWithin(this.events, 'change', timeoutMs);
  }

  wanted(timeoutMs: number): Promise<void> {
    return eventWithin(this.events, 'wanted', timeoutMs);
  }
}
