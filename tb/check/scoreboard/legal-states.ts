import { DIGIT_COUNT, H1, H10, Y1, Y10 } from '../../../model/parts/registers';
import { Candidate, HELD, IN_RESET, MAYBE, NO_TICKS, SECOND_NS, simplify, STOPPED } from './candidate';
import { addOutcomes, mayReach, predecessors, ripplesThrough, successors } from './carry-reach';
import { ANYTHING, type Digits, impossibleFields } from './digit-sets';
import type { Transitions } from './transitions';
import { isSingle, lowest, members, only, type ValueSet } from './value-set';

/** Every state that the chip may be in. Time moves them all; an observation removes those that it contradicts. */
export class LegalStates {
  private list: Candidate[] = [];
  private unappliedNs = 0;
  private quietNs = 0;
  private graceNs = 0;
  private lastWritten = 0;

  /** `bitsMayMix`: a serial read can take some bits before a carry and some after. */
  constructor(
    readonly transitions: Transitions,
    private readonly bitsMayMix: boolean,
  ) {
    this.forgetAll();
  }

  /** With phases that are up to date. */
  get candidates(): readonly Candidate[] {
    if (this.unappliedNs > 0) this.applyTime();
    return this.list;
  }

  elapse(ns: number, graceNs: number): void {
    this.unappliedNs += ns;
    this.graceNs = graceNs;
    if (this.unappliedNs >= this.quietNs) this.applyTime();
  }

  /** Replaces each candidate by its successors. */
  develop(successorsOf: (candidate: Candidate) => Candidate[]): void {
    const next: Candidate[] = [];
    for (const candidate of this.candidates) for (const successor of successorsOf(candidate)) next.push(successor);
    this.list = next;
    this.applyTime(true);
  }

  /** Keeps the candidates that fit. If none does, keeps them all and returns false. */
  narrow(fits: (candidate: Candidate) => boolean): boolean {
    const kept = this.candidates.filter(fits);
    if (kept.length > 0) this.list = kept;
    return kept.length > 0;
  }

  forgetAll(): void {
    const noTicks = (this.list[0]?.control ?? 0) & NO_TICKS;
    this.list = [];
    for (let control = 0; control <= (HELD | STOPPED | IN_RESET); control++) {
      const candidate = new Candidate();
      candidate.control = control | noTicks;
      this.list.push(candidate);
    }
    this.forgetPhase();
  }

  /** A carry may then be under way or kept back, too. */
  forgetPhase(): void {
    this.develop((candidate) => {
      candidate.clearOwed();
      candidate.earliest = -this.transitions.startUpLeftNs;
      candidate.latest = SECOND_NS;
      candidate.busy = candidate.stepped = candidate.fired = MAYBE;
      const [underWay, kept] = [candidate.copy(), candidate.copy()];
      underWay.owed = kept.owed = 1;
      underWay.latest = underWay.settleNs = this.transitions.carryWindowNs;
      kept.deferred = kept.late = true;
      return [candidate, ...(candidate.control & IN_RESET ? [] : [underWay]), ...(candidate.held ? [kept] : [])];
    });
  }

  forgetDigits(first: number = 0, last: number = DIGIT_COUNT - 1): void {
    for (const { digits, raced } of this.list) {
      for (let address = first; address <= last; address++) {
        digits[address] = ANYTHING[address];
        if (raced) raced[address] = ANYTHING[address];
      }
    }
  }

  write(address: number, values: ValueSet): void {
    for (const candidate of this.list) {
      if (candidate.settling) this.race(candidate)[address] = values;
      candidate.digits[address] = values;
    }
    this.lastWritten = address;
  }

  /** Narrows the states to those in which a read can give `value`; false if there are none. */
  read(address: number, value: number): boolean {
    const seen = only(value);
    const { list } = this;
    let agreeing = 0;
    while (agreeing < list.length && list[agreeing].digits[address] === seen) agreeing++;
    if (agreeing === list.length) return true;

    const kept = list.filter((candidate) => this.readable(candidate, address) & seen);
    for (const candidate of kept) {
      if (!this.mayBeChanging(candidate, address)) candidate.digits[address] = seen;
      else if (!candidate.raced && !this.isErratic(candidate)) {
        candidate.digits[address] =
          candidate.digits[address] & (seen | predecessors(address, value)) || candidate.digits[address];
      }
    }
    if (kept.length > 0) this.list = kept;
    return kept.length > 0;
  }

  /** All that a read may give. */
  allowed(address: number): ValueSet {
    let set = 0;
    for (const candidate of this.list) set |= this.readable(candidate, address);
    return set;
  }

  /** What the register holds, leaving aside carries under way. */
  stored(address: number): ValueSet {
    let set = 0;
    for (const candidate of this.list) set |= candidate.digits[address];
    return set;
  }

  /** The control bits that are set in all candidates, and in any. */
  controls(): { all: number; any: number } {
    let all = ~0;
    let any = 0;
    for (const { control } of this.list) {
      all &= control;
      any |= control;
    }
    return { all, any };
  }

  get phaseIsKnown(): boolean {
    for (const { earliest, latest } of this.list) if (latest - earliest > SECOND_NS / 4) return false;
    return true;
  }

  get anySettling(): boolean {
    for (const candidate of this.list) if (candidate.settling) return true;
    return false;
  }

  /** Leaves aside a carry that goes on under HOLD, which BUSY shows. */
  get carryMayBeUnderWay(): boolean {
    for (const candidate of this.list) if (candidate.settling && !candidate.held) return true;
    return false;
  }

  /** The digits if the carry came before this write. */
  private race(candidate: Candidate): Digits {
    const { digits, raced } = candidate;
    if (raced && candidate.racedThroughAll && digits[H10] === ANYTHING[H10]) {
      // Only the digit that was written last has changed since.
      raced[this.lastWritten] |= successors(this.lastWritten, digits[this.lastWritten]);
      return raced;
    }
    // The full look is slow, and tells nothing while the hours are unknown.
    const erratic = digits[H10] !== ANYTHING[H10] && this.isErratic(candidate);
    candidate.raced = erratic ? ANYTHING.slice() : (raced ?? new Array<number>(DIGIT_COUNT).fill(0));
    addOutcomes(candidate.raced, digits);
    candidate.racedThroughAll = mayReach(digits, Y1);
    if (candidate.racedThroughAll) candidate.raced[Y10] |= successors(Y10, digits[Y10]);
    return candidate.raced;
  }

  private mayBeChanging(candidate: Candidate, address: number): boolean {
    if (!candidate.settling) return candidate.outdated;
    return candidate.raced !== undefined || mayReach(candidate.digits, address) || this.isErratic(candidate);
  }

  /** Whether the carries under way are beyond the simple view of one step. */
  private isErratic({ owed, digits, outdated }: Candidate): boolean {
    const { rules } = this.transitions;
    const hoursMayBeImpossible = rules.hours24 === undefined && !rules.hoursSuitMode && digits[H10] !== ANYTHING[H10];
    return (
      outdated ||
      owed > 1 ||
      (hoursMayBeImpossible && mayReach(digits, H1)) ||
      impossibleFields(digits, rules).length > 0
    );
  }

  private readable(candidate: Candidate, address: number): ValueSet {
    const set = candidate.digits[address];
    if (!this.mayBeChanging(candidate, address)) return set;
    if (ripplesThrough(candidate.digits, address) || this.isErratic(candidate)) return ANYTHING[address];
    const next = mayReach(candidate.digits, address) ? successors(address, set) : 0;
    return (
      set |
      next |
      (candidate.raced?.[address] ?? 0) |
      (this.bitsMayMix && isSingle(set) ? mixtures(lowest(set), next) : 0)
    );
  }

  private applyTime(changed: boolean = false): void {
    const next: Candidate[] = [];
    const eventful = changed || this.unappliedNs >= this.quietNs;
    for (const candidate of this.list) this.transitions.elapse(candidate, this.unappliedNs, this.graceNs, next);
    this.unappliedNs = 0;
    this.list = eventful ? simplify(next) : next;
    this.quietNs = Infinity;
    for (const candidate of this.list) this.quietNs = Math.min(this.quietNs, this.transitions.quietNs(candidate));
  }
}

/** The low bits of the old value with the high bits of a new one. */
function mixtures(old: number, next: ValueSet): ValueSet {
  let set = 0;
  for (const value of members(next)) for (const low of [1, 3, 7]) set |= only((old & low) | (value & ~low));
  return set;
}
