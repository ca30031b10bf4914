import { allX, floatingBits, type Logic, describeNibble, unknownBits } from '../../../model/kernel/logic';
import * as R from '../../../model/parts/registers';
import type { RuleName } from '../rules';
import { type Answer, type Candidate, HELD, IN_RESET, MAYBE, NO, STOPPED, YES } from './candidate';
import { WHO_RELIES_ON_IMPOSSIBLE_DIGITS } from './impossible-digits';
import type { Knowledge } from './knowledge';
import { isSingle, members, only } from './value-set';

/** A read that has been open this long may show any time. */
const LONGEST_READ_NS = 300_000_000;

/** Whether `value` shows what `expected` knows. */
export const agrees = (expected: Logic, value: Logic): boolean =>
  ((expected ^ value) & allX(0xf & ~unknownBits(expected))) === 0;

/** Holds each value read against the knowledge, learns from it, and after a contradiction starts afresh from it. */
export class ReadJudge {
  constructor(private readonly known: Knowledge) {}

  mayHold(address: number, value: Logic): boolean {
    const { known } = this;
    if (address >= R.CD) return agrees(known.register(address) | allX(R.IRQ * Number(address === R.CD)), value);
    if (!this.judgesDigits) return true;
    const allowed = known.states.allowed(address);
    return (
      agrees(known.spare.expected(address) | allX(R.COUNTING_BITS[address]), value) &&
      (allowed & only(value & R.COUNTING_BITS[address])) !== 0
    );
  }

  judge(address: number, value: Logic, spanNs: number): void {
    if (this.known.test) return;
    if (address === R.CF) this.judgeF(value);
    else if (address === R.CE) this.judgeE(value);
    else if (address === R.CD) this.judgeD(value, spanNs);
    else if (this.judgesDigits && spanNs < LONGEST_READ_NS) this.judgeDigit(address, value);
  }

  private get judgesDigits(): boolean {
    return this.known.adjustLeftNs === 0 && !this.known.test;
  }

  private judgeDigit(address: number, value: Logic): void {
    const { states, spare, ignoredBits } = this.known;
    const counting = R.COUNTING_BITS[address];
    let legal = true;
    if (!(ignoredBits[address] & counting)) {
      if (unknownBits(value) & counting) legal = !isSingle(states.allowed(address)) && floatingBits(value) === 0;
      else legal = this.readDigit(address, value & counting);
    }
    if (!legal) return this.wrongDigit(address, value);
    this.known.impossible.confirmed(address, value & counting);
    if (counting !== 0xf) {
      const expected = spare.expected(address) | allX(counting | ignoredBits[address]);
      // An unused bit of a register that was never written may be X like the rest of it.
      if (!agrees(expected, value) && (unknownBits(value) & counting) === 0)
        this.wrongBits('read-value', address, expected, value);
      spare.store(address, value);
      if (spare.showsFr(address) && !((ignoredBits[address] | unknownBits(value)) & R.FLAG))
        this.judgeFr(address, value);
    }
  }

  private readDigit(address: number, digit: number): boolean {
    const { states, impossible } = this.known;
    // A digit that the device has cut must not be taken as proof of a carry, and so of a running clock.
    const provesNothing =
      impossible.mayBeUpset(address) &&
      (states.allowed(address) & only(digit)) !== 0 &&
      states.candidates.some(({ digits }) => !(digits[address] & only(digit)));
    if (provesNothing) this.known.forgetTime();
    return states.read(address, digit);
  }

  private wrongDigit(address: number, value: Logic): void {
    const { known } = this;
    const counting = R.COUNTING_BITS[address];
    const allowed = members(known.states.allowed(address)).map((digit) => describeNibble(digit));
    const expected = allowed.length > 4 ? `one of ${allowed.join(' ')}` : allowed.join(' or ');
    const seen = describeNibble(value & allX(counting));
    const message = `${R.REGISTER_NAMES[address]} reads ${seen}, where the earlier accesses and the time since allow only ${expected}`;
    if (known.impossible.explains(address)) {
      const warning = `${R.REGISTER_NAMES[address]} reads ${seen}, not ${expected}, after an impossible value was written; ${WHO_RELIES_ON_IMPOSSIBLE_DIGITS}`;
      known.options.log.report(
        'read-value',
        () => ({ message: warning, severity: 'warning', expected, seen }),
        'impossible',
      );
    } else {
      known.options.log.report('read-value', () => ({ message, expected, seen }));
    }
    known.forgetTime();
    if (unknownBits(value) === 0) known.states.read(address, value & counting);
  }

  private judgeFr(address: number, value: Logic): void {
    const seen: Answer = value & R.FLAG ? YES : NO;
    const fits = (candidate: Candidate): boolean =>
      candidate.stepped === seen || candidate.stepped === MAYBE || candidate.settling;
    if (this.known.states.narrow(fits)) return;
    const message = `fr reads ${seen} in ${R.REGISTER_NAMES[address]}, though the seconds have ${seen ? 'not ' : ''}stepped in this frame`;
    this.known.options.log.report('read-value', () => ({ message }), 'fr');
    for (const candidate of this.known.states.candidates) candidate.stepped = MAYBE;
  }

  private judgeD(value: Logic, spanNs: number): void {
    const { known } = this;
    const { options } = known;
    const usable = 0xf & ~unknownBits(value) & ~known.ignoredBits[R.CD];
    const stored = options.part.behaviour.hasBusy ? R.HOLD : R.HOLD | R.CAL;
    this.judgeStored(R.CD, value, stored);
    if (usable & R.HOLD) this.learnControl(HELD, value & R.HOLD);
    if (usable & R.BUSY && options.part.behaviour.hasBusy) this.judgeBusy(value & R.BUSY ? YES : NO);
    else if (usable & R.CAL) known.rules.dateCounts = (value & R.CAL) !== 0;
    if (usable & R.ADJ) this.judgeAdjust((value & R.ADJ) !== 0);
    if (usable & R.IRQ) known.stdp.judgeFlag((value & R.IRQ) !== 0, spanNs);
  }

  private judgeBusy(seen: Answer): void {
    const { states, options } = this.known;
    options.log.exercised.add('busy-flag');
    if (
      states.narrow((candidate) =>
        candidate.held ? candidate.busy === seen || candidate.busy === MAYBE : seen === YES,
      )
    ) {
      for (const candidate of states.candidates) if (candidate.held) candidate.busy = seen;
      return;
    }
    const held = (states.controls().all & HELD) !== 0;
    const cause = !held
      ? 'while HOLD is 0'
      : seen
        ? 'under a HOLD that was set away from any carry, or at which it read 0'
        : 'under the same HOLD at which it read 1';
    options.log.report('busy-flag', () => ({ message: `BUSY reads ${seen} ${cause}` }));
    for (const candidate of states.candidates) candidate.busy = MAYBE;
  }

  private judgeAdjust(set: boolean): void {
    const { known } = this;
    const { log, part } = known.options;
    log.exercised.add('adjust-flag');
    if (!set) return known.endAdjust();
    if (known.adjustLeftNs > 0) return;
    if (!known.adjustUnknown) {
      log.report('adjust-flag', () => ({
        message: `ADJ reads 1, and no adjustment was started in the last ${part.behaviour.adjustMaxNs / 1000} us`,
      }));
    }
    known.adjustLeftNs = part.behaviour.adjustMaxNs;
    known.adjustInDoubt = true;
  }

  private judgeE(value: Logic): void {
    const { stdp, ignoredBits } = this.known;
    this.judgeStored(R.CE, value, 0xf);
    if (unknownBits(value) !== 0 || ignoredBits[R.CE] || stdp.control === value) return;
    stdp.forget();
    stdp.setControl(value);
  }

  private judgeF(value: Logic): void {
    const { known } = this;
    const usable = 0xf & ~unknownBits(value) & ~known.ignoredBits[R.CF];
    this.judgeStored(R.CF, value, 0xf);
    if (usable & R.STOP) this.learnControl(STOPPED, value & R.STOP);
    if (usable & R.RESET) this.learnControl(IN_RESET, value & R.RESET);
    if (usable & R.HOURS_24) known.hourMode.learn((value & R.HOURS_24) !== 0, (value & R.RESET) !== 0);
    if (usable & R.TEST) known.test = (value & R.TEST) !== 0;
  }

  private judgeStored(address: number, value: Logic, bits: number): void {
    const { known } = this;
    const undefinedBits = known.writtenSet & only(address) ? 0 : unknownBits(value);
    const expected = known.register(address) | allX((0xf & ~bits) | known.ignoredBits[address] | undefinedBits);
    known.options.log.exercised.add('control-value');
    if (!agrees(expected, value)) this.wrongBits('control-value', address, expected, value);
  }

  private learnControl(flag: number, set: number): void {
    const { states } = this.known;
    const { all, any } = states.controls();
    if (set ? all & flag : !(any & flag)) return;
    if (states.narrow((candidate) => (candidate.control & flag) === (set ? flag : 0))) return;
    // The bit reads wrong. Whether it also acts wrong is left open.
    states.develop((candidate) => {
      const flipped = candidate.copy();
      flipped.control ^= flag;
      return [candidate, flipped];
    });
    this.known.forgetTime();
  }

  private wrongBits(rule: RuleName, address: number, wanted: Logic, value: Logic): void {
    const [expected, seen] = [describeNibble(wanted), describeNibble(value)];
    const message = `${R.REGISTER_NAMES[address]} reads ${seen}, where the earlier accesses allow only ${expected}`;
    this.known.options.log.report(rule, () => ({ message, expected, seen }), R.REGISTER_NAMES[address]);
  }
}
