import { BUSY_MAX_NS, STOP_LAG_MAX_NS, TICK_NS } from '../../../model/parts/family';
import type { Behaviour } from '../../../model/parts/part';
import { type Period, S1, S10 } from '../../../model/parts/registers';
import { type Answer, Candidate, HELD, IN_RESET, MAYBE, NO, SECOND_NS, YES } from './candidate';
import { addSeconds, type Count, type CountingRules, roundToMinute } from './digit-sets';
import { only } from './value-set';

/** Carries are booked in batches this long, so that an unknown phase does not split at every access. */
const BATCH_NS = 100_000;
/** Beyond this many seconds of doubt, the count is kept as a range instead of one candidate a second. */
const MOST_SECONDS_APART = 6;
const PIECES = 12;

/** How one candidate may develop. Each method returns all its legal successors, and may reuse the candidate. */
export class Transitions {
  /** BUSY, the step of the digits and STD.P's edge all lie within this of the divider's carry. */
  readonly carryWindowNs: number;
  /** A carry is allowed for from this long before its time. */
  readonly bookedAheadNs: number;
  /** The slowest and the fastest legal clock, as a share of true time. */
  slowest = 1;
  fastest = 1;
  /** How much longer the oscillator may take to start. */
  startUpLeftNs = 0;
  period: Period | undefined;
  /** A serial frame has been reading for longer than a carry's window covers. */
  inLongRead = false;
  private readonly lagNs: number;

  constructor(
    private readonly behaviour: Behaviour,
    readonly rules: CountingRules,
    private readonly latencyNs: number,
  ) {
    this.carryWindowNs = BUSY_MAX_NS + latencyNs;
    this.bookedAheadNs = this.carryWindowNs + BATCH_NS;
    this.lagNs = STOP_LAG_MAX_NS + TICK_NS + latencyNs;
  }

  /** How long nothing but its phase will change. */
  quietNs(candidate: Candidate): number {
    const untilCarry = candidate.running
      ? (SECOND_NS - this.carryWindowNs - candidate.latest) / this.fastest
      : Infinity;
    return candidate.settling ? Math.min(untilCarry, candidate.settleNs) : untilCarry;
  }

  /** `graceNs` keeps a carry unsettled for a read that may have taken its value that long ago. */
  elapse(candidate: Candidate, ns: number, graceNs: number, out: Candidate[]): void {
    if (candidate.running) {
      candidate.earliest += ns * this.slowest;
      candidate.latest += ns * this.fastest;
    }
    if (candidate.settling && (candidate.settleNs -= ns) <= -graceNs) this.settle(candidate);
    if (!candidate.running || candidate.latest < SECOND_NS - this.carryWindowNs) {
      out.push(candidate);
      return;
    }
    const aheadNs = this.bookedAheadNs;
    const fewest = Math.max(0, Math.floor((candidate.earliest + aheadNs) / SECOND_NS));
    const most = Math.floor((candidate.latest + aheadNs) / SECOND_NS);
    if (most - fewest > MOST_SECONDS_APART)
      return this.elapseRoughly(candidate, Math.max(0, fewest - 1), most, graceNs, out);
    for (let carries = fewest; carries <= most; carries++) {
      const from = Math.max(candidate.earliest - carries * SECOND_NS, carries === 0 ? -Infinity : -aheadNs);
      const to = Math.min(candidate.latest - carries * SECOND_NS, SECOND_NS - aheadNs);
      const settledAt = carries === 0 ? -Infinity : this.carryWindowNs + graceNs;
      if (from < settledAt) out.push(this.book(within(candidate, from, Math.min(to, settledAt)), carries));
      if (to >= settledAt)
        out.push(this.deliver(within(candidate, Math.max(from, settledAt), to), { min: carries, max: carries }));
    }
  }

  /** `busyUnknown`: something other than a carry may make BUSY read 1. */
  hold(candidate: Candidate, busyUnknown: boolean): Candidate[] {
    if (candidate.held) return [candidate];
    candidate.control |= HELD;
    const nearCarry = candidate.earliest < this.carryWindowNs || candidate.latest > SECOND_NS - this.carryWindowNs;
    candidate.busy = busyUnknown || nearCarry || candidate.owed > 0 ? MAYBE : NO;
    if (!candidate.settling) return [candidate];
    // The carry is over, or is kept back, or is under way and goes on.
    const outcomes = this.resolutions(candidate);
    for (const outcome of outcomes) outcome.deferred = outcome.late = outcome.owed > 0;
    candidate.busy = YES;
    return [...outcomes, candidate];
  }

  release(candidate: Candidate): Candidate[] {
    if (!candidate.held) return [candidate];
    candidate.control &= ~HELD;
    candidate.busy = MAYBE;
    // Whether a halted clock takes the kept carry at once or when it runs again is not stated.
    return candidate.deferred && !candidate.running
      ? [candidate.copy(), ...this.undefer(candidate)]
      : this.undefer(candidate);
  }

  /** STOP, or an oscillator that stands still. */
  halt(candidate: Candidate, cause: number): Candidate[] {
    const wasRunning = candidate.running;
    candidate.control |= cause;
    if (!wasRunning) return [candidate];
    candidate.latest += this.lagNs;
    return this.unbook(candidate);
  }

  /** `holdIsKnown`: a carry kept by a HOLD that nobody has seen is not taken to outlast RESET, or no setting would be exact. */
  reset(candidate: Candidate, holdIsKnown: boolean): Candidate[] {
    if (candidate.deferred && !holdIsKnown) candidate.clearOwed();
    const outcomes = candidate.running ? this.unbook(candidate) : [candidate];
    return outcomes
      .flatMap((outcome) => this.endCarries(outcome))
      .map((outcome) => {
        outcome.control |= IN_RESET;
        if (this.behaviour.resetZeroesSeconds) outcome.digits[S1] = outcome.digits[S10] = only(0);
        return this.clearDivider(outcome, 0);
      });
  }

  resume(candidate: Candidate, cause: number): Candidate[] {
    if (!(candidate.control & cause)) return [candidate];
    candidate.control &= ~cause;
    if (cause === IN_RESET) this.clearDivider(candidate, 0);
    if (!candidate.running) return [candidate];
    candidate.earliest -= this.lagNs + this.startUpLeftNs;
    return candidate.held ? [candidate] : this.undefer(candidate);
  }

  adjust(candidate: Candidate): Candidate[] {
    return this.unbook(candidate)
      .flatMap((outcome) => this.endCarries(outcome))
      .map((outcome) => {
        roundToMinute(outcome.digits, this.rules);
        outcome.stepped = MAYBE;
        return this.clearDivider(outcome, this.behaviour.adjustMaxNs + TICK_NS + this.latencyNs);
      });
  }

  /** Whether an adjustment now would carry into the unit of the periodic event. */
  adjustCarries(candidate: Candidate): Answer {
    if (candidate.owed > 0 || (this.period !== 'minute' && this.period !== 'hour')) return MAYBE;
    const { minutes, hours } = roundToMinute(candidate.digits.slice(), this.rules);
    const { min, max } = this.period === 'minute' ? minutes : hours;
    return min > 0 ? YES : max > 0 ? MAYBE : NO;
  }

  /** Whether the owed carries raise the periodic event. */
  owedFires(candidate: Candidate): boolean {
    if (candidate.owed === 0) return false;
    const copy = candidate.copy();
    copy.fired = NO;
    this.settle(copy);
    return copy.fired !== NO;
  }

  /** Digits that each have a set of values lose their connection over a wide range, so the range is cut into pieces. */
  private elapseRoughly(candidate: Candidate, fewest: number, most: number, graceNs: number, out: Candidate[]): void {
    const pieceSeconds = Math.ceil((most - fewest + 1) / PIECES);
    for (let min = fewest; min <= most; min += pieceSeconds) {
      const piece = this.deliver(within(candidate, 0, SECOND_NS), { min, max: Math.min(most, min + pieceSeconds - 1) });
      this.elapse(piece, 0, graceNs, out);
    }
  }

  private clearDivider(candidate: Candidate, withinNs: number): Candidate {
    const { unclearedTicks } = this.behaviour;
    candidate.earliest = -withinNs;
    // The two fastest stages are allowed to run on in every part, as they do under STOP.
    candidate.latest =
      unclearedTicks === undefined ? SECOND_NS : (Math.max(unclearedTicks, 4) + 1) * TICK_NS + this.latencyNs;
    return candidate;
  }

  /** Books carries of which the last may not have reached the digits. */
  private book(candidate: Candidate, carries: number): Candidate {
    if (carries > 1 || candidate.held)
      this.deliver(candidate, candidate.held ? { min: carries, max: carries } : { min: carries - 1, max: carries - 1 });
    if (!candidate.held) {
      candidate.owed++;
      candidate.settleNs = Math.max(candidate.settleNs, this.carryWindowNs - candidate.earliest);
    }
    candidate.bookedAhead = true;
    return candidate;
  }

  private deliver(candidate: Candidate, carries: Count): Candidate {
    if (carries.max === 0) return candidate;
    if (candidate.settling) this.settle(candidate);
    candidate.bookedAhead = false;
    if (candidate.held) {
      candidate.owed = Math.min(2, candidate.owed + carries.max);
      candidate.deferred = candidate.late = true;
    } else {
      this.count(candidate, carries);
    }
    return candidate;
  }

  private count(candidate: Candidate, seconds: Count): void {
    const { minutes, hours } = addSeconds(candidate.digits, seconds, this.rules);
    const events = this.period === 'minute' ? minutes : this.period === 'hour' ? hours : seconds;
    const fired: Answer = events.max === 0 ? NO : events.min > 0 && !candidate.owedAtMark ? YES : MAYBE;
    if (candidate.fired !== YES && fired !== NO) candidate.fired = fired;
    candidate.outdated ||= this.inLongRead;
    if (candidate.stepped === NO) candidate.stepped = seconds.min > 0 ? YES : MAYBE;
  }

  private settle(candidate: Candidate, carries: number = candidate.owed): void {
    const { raced, owed } = candidate;
    this.count(candidate, { min: carries, max: carries });
    if (raced) {
      if (owed > 1) addSeconds(raced, { min: 0, max: 1 }, this.rules);
      candidate.digits = candidate.digits.map((set, address) => set | raced[address]);
      candidate.fired = MAYBE;
      candidate.raced = undefined;
    }
    if (carries === owed) candidate.clearOwed();
    else candidate.owed -= carries;
  }

  /** Copies in which none, some or all of the owed carries have arrived. */
  private resolutions(candidate: Candidate): Candidate[] {
    const outcomes = [candidate.copy()];
    outcomes[0].raced = undefined;
    for (let carries = 1; carries <= candidate.owed; carries++) {
      const outcome = candidate.copy();
      if (carries === candidate.owed && candidate.bookedAhead) {
        if (candidate.latest < 0) break;
        outcome.earliest = Math.max(outcome.earliest, 0);
      }
      this.settle(outcome, carries);
      outcomes.push(outcome);
    }
    return outcomes;
  }

  /** Clearing the divider ends a carry that is under way, either way, and may or may not drop a kept one. */
  private endCarries(candidate: Candidate): Candidate[] {
    if (candidate.owed === 0) return [candidate];
    const outcomes = candidate.deferred ? [candidate.copy()] : this.resolutions(candidate);
    for (const outcome of outcomes) {
      if (outcome.owed > 0 && outcome.stepped === NO) outcome.stepped = MAYBE;
      outcome.clearOwed();
    }
    return candidate.deferred ? [...outcomes, candidate] : outcomes;
  }

  /** Splits off the case in which a carry that was booked ahead has not happened. */
  private unbook(candidate: Candidate): Candidate[] {
    const bookedAhead = candidate.bookedAhead && candidate.earliest < 0;
    candidate.bookedAhead = false;
    if (!bookedAhead) return [candidate];
    const before = within(candidate, candidate.earliest + SECOND_NS, Math.min(candidate.latest, 0) + SECOND_NS);
    if (--before.owed === 0) before.clearOwed();
    candidate.earliest = 0;
    return candidate.latest < 0 ? [before] : [before, candidate];
  }

  private undefer(candidate: Candidate): Candidate[] {
    if (!candidate.deferred) return [candidate];
    const secondIsNear = candidate.owed > 1 && candidate.earliest < this.carryWindowNs;
    candidate.deferred = false;
    candidate.settleNs =
      this.carryWindowNs - Math.min(0, candidate.bookedAhead ? candidate.earliest : 0) + this.startUpLeftNs;
    const both = secondIsNear ? [candidate.copy()] : [];
    // HOLD keeps one carry and drops the next, unless that one comes only now.
    if (candidate.owed > 1) candidate.bookedAhead = false;
    candidate.owed = 1;
    return [...both, candidate];
  }
}

function within(candidate: Candidate, earliest: number, latest: number): Candidate {
  const copy = candidate.copy();
  copy.earliest = earliest;
  copy.latest = latest;
  return copy;
}
