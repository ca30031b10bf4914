import { ANYTHING, type Digits } from './digit-sets';

export const NO = 0;
export const YES = 1;
export const MAYBE = 2;
export type Answer = typeof NO | typeof YES | typeof MAYBE;

export const either = (a: Answer, b: Answer): Answer => (a === b ? a : MAYBE);

// What can keep the clock from counting.
export const HELD = 1;
export const STOPPED = 2;
export const IN_RESET = 4;
export const NO_TICKS = 8;

export const SECOND_NS = 1e9;

/** One legal account of the chip's state. */
export class Candidate {
  digits: Digits;
  /** The bounds of the divider's phase, in ns since its last carry. They are negative while that carry is still ahead. */
  earliest = 0.5;
  latest: number = SECOND_NS - 0.5;
  control = 0;
  /** Carries that the divider has made, or is about to, and that `digits` does not include. */
  owed = 0;
  /** The owed carries wait for HOLD's release, or for the clock to run. */
  deferred = false;
  /** If not deferred: the time within which they reach the digits. */
  settleNs = 0;
  /** The last owed carry was booked before its time, and is undone if the divider halts. */
  bookedAhead = false;
  /** The owed carries have been deferred, so the phase does not tell when they arrive. */
  late = false;
  /** The digits if a write came after an owed carry, where `digits` has it before. */
  raced: Digits | undefined;
  /** `raced` already allows for the carry reaching every digit. */
  racedThroughAll = false;
  busy: Answer = MAYBE;
  /** Whether the seconds have stepped in this frame. */
  stepped: Answer = MAYBE;
  /** They have stepped in a long read frame, whose digits may come from a copy made before that. */
  outdated = false;
  /** Whether a carry has raised the periodic event since the mark. */
  fired: Answer = NO;
  /** The owed carry was already there at the mark. */
  owedAtMark = false;

  constructor(digits: readonly number[] = ANYTHING) {
    this.digits = digits.slice();
  }

  get running(): boolean {
    return this.control <= HELD;
  }

  get held(): boolean {
    return (this.control & HELD) !== 0;
  }

  /** A carry may be on its way through the digits. */
  get settling(): boolean {
    return this.owed > 0 && !this.deferred;
  }

  copy(): Candidate {
    // Field by field, which is several times quicker than `Object.assign`.
    const copy = new Candidate(this.digits);
    copy.earliest = this.earliest;
    copy.latest = this.latest;
    copy.control = this.control;
    copy.owed = this.owed;
    copy.deferred = this.deferred;
    copy.settleNs = this.settleNs;
    copy.bookedAhead = this.bookedAhead;
    copy.late = this.late;
    copy.raced = this.raced?.slice();
    copy.racedThroughAll = this.racedThroughAll;
    copy.busy = this.busy;
    copy.stepped = this.stepped;
    copy.outdated = this.outdated;
    copy.fired = this.fired;
    copy.owedAtMark = this.owedAtMark;
    return copy;
  }

  clearOwed(): void {
    this.owed = this.settleNs = 0;
    this.deferred = this.bookedAhead = this.late = this.owedAtMark = false;
    this.raced = undefined;
  }

  sameKind(other: Candidate): boolean {
    return (
      this.control === other.control &&
      this.owed === other.owed &&
      this.deferred === other.deferred &&
      this.late === other.late
    );
  }

  /** Whether one candidate can stand for both with nothing of use lost. */
  joins(other: Candidate): boolean {
    if (!this.sameKind(other) || this.busy !== other.busy || this.raced || other.raced) return false;
    if (this.earliest > other.latest + 1 || other.earliest > this.latest + 1) return false;
    // Joining carries of different ages would keep the older one from ever settling.
    if (this.settling && Math.abs(this.settleNs - other.settleNs) > 1000) return false;
    return this.digits.every((set, address) => set === other.digits[address]);
  }

  absorb(other: Candidate): void {
    this.digits = this.digits.map((set, address) => set | other.digits[address]);
    if (other.raced) this.raced = other.raced.map((set, address) => set | (this.raced?.[address] ?? 0));
    this.racedThroughAll = false;
    this.earliest = Math.min(this.earliest, other.earliest);
    this.latest = Math.max(this.latest, other.latest);
    this.settleNs = Math.max(this.settleNs, other.settleNs);
    this.bookedAhead ||= other.bookedAhead;
    this.outdated ||= other.outdated;
    this.owedAtMark ||= other.owedAtMark;
    this.busy = either(this.busy, other.busy);
    this.stepped = either(this.stepped, other.stepped);
    this.fired = either(this.fired, other.fired);
  }
}

const MOST_CANDIDATES = 64;

/** Joins what can be joined. If too many are left it gives up precision, never a legal state. */
export function simplify(candidates: readonly Candidate[]): Candidate[] {
  if (candidates.length === 1) return [candidates[0]];
  const join = (list: readonly Candidate[], fits: (a: Candidate, b: Candidate) => boolean): Candidate[] => {
    const kept: Candidate[] = [];
    for (const candidate of list) {
      const partner = kept.find((other) => fits(other, candidate));
      if (partner) partner.absorb(candidate);
      else kept.push(candidate);
    }
    return kept;
  };
  const joined = join(
    [...candidates].sort((a, b) => a.earliest - b.earliest),
    (a, b) => a.joins(b),
  );
  return joined.length > MOST_CANDIDATES ? join(joined, (a, b) => a.sameKind(b)) : joined;
}
