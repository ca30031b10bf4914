/** Waking a thread takes longer than most of what an adapter or the bench does between two messages. */
const SPIN_MS = 0.3;
const MOST_RESTS = 256;

/** Waits a moment for another thread without sleeping. Where that keeps failing, as on a busy machine, it rarely tries. */
export class Spinner {
  private rests = 0;
  private nextRests = 0;

  /** Returns whether the flag has been raised. */
  awaits(flag: Int32Array): boolean {
    if (this.rests-- > 0) return false;
    const end = performance.now() + SPIN_MS;
    while (Atomics.load(flag, 0) === 0) {
      if (performance.now() < end) continue;
      this.rests = this.nextRests;
      this.nextRests = Math.min(2 * this.nextRests + 1, MOST_RESTS);
      return false;
    }
    this.nextRests = 0;
    return true;
  }
}
