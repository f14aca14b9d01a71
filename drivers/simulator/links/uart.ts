// The serial input of an Arduino: a small buffer with no flow control, behind a boot loader.

const BUFFER_BYTES = 64;
/** Ten bits at 115200 baud. */
const BYTE_MS = 10 / 115.2;
/** A Mega's boot loader ends after this long with no byte, but each byte holds it for much longer. */
const MEGA = { bootMs: 1000, heldMs: 7000 };

/** It keeps its own clock, so that what is lost does not depend on how busy the computer is. */
export class Uart {
  private arrivedMs = 0;
  private busyUntilMs = 0;
  private awakeAtMs: number;
  /** When each byte in the buffer will be taken out. */
  private waitingMs: number[] = [];

  constructor(
    bootMs: number,
    private readonly isMega: boolean,
  ) {
    this.awakeAtMs = performance.now() + (isMega ? MEGA.bootMs : bootMs);
  }

  /** Whether the firmware gets a byte that was sent at this time. */
  receive(sentMs: number): boolean {
    this.arrivedMs = Math.max(sentMs, this.arrivedMs + BYTE_MS);
    if (this.arrivedMs < this.awakeAtMs) {
      if (this.isMega) this.awakeAtMs = this.arrivedMs + MEGA.heldMs;
      return false;
    }
    this.waitingMs = this.waitingMs.filter((takenMs) => takenMs > this.arrivedMs);
    if (this.waitingMs.length >= BUFFER_BYTES) return false;
    this.waitingMs.push(Math.max(this.arrivedMs, this.busyUntilMs));
    return true;
  }

  /** The firmware takes no byte for this long after the last one. Returns the time at which it goes on. */
  block(ms: number): number {
    this.busyUntilMs = Math.max(this.arrivedMs, this.busyUntilMs) + ms;
    return this.busyUntilMs;
  }
}
