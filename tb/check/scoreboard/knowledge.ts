import { allX, type Logic } from '../../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../../model/kernel/time';
import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import type { Feature } from '../../verdict/features';
import type { FindingLog } from '../finding-log';
import { omittedBits } from '../omitted-bits';
import type { ChipView } from '../../verdict/watcher';
import { either, HELD, IN_RESET, MAYBE, STOPPED, YES } from './candidate';
import type { CountingRules } from './digit-sets';
import { HourModeTracker } from './hour-mode-tracker';
import { ImpossibleDigits } from './impossible-digits';
import { LegalStates } from './legal-states';
import { OscillatorTracker } from './oscillator-tracker';
import { PeriodicEvents } from './periodic-events';
import { SpareBits } from './spare-bits';
import { StdpChecker } from './stdp-checker';
import { Transitions } from './transitions';
import { commonBits } from './value-set';

export interface ScoreboardOptions {
  readonly part: Part;
  readonly now: Time;
  readonly log: FindingLog;
  /** How late the device may be, plus how coarsely it is sampled. */
  readonly latencyNs: number;
  readonly omits: ReadonlySet<Feature>;
}

const bit = (known: boolean | undefined, mask: number): Logic => (known === undefined ? allX(mask) : known ? mask : 0);

/** All that the pins have told about the chip. It starts empty. */
export class Knowledge implements ChipView {
  readonly rules: CountingRules;
  readonly states: LegalStates;
  readonly oscillator: OscillatorTracker;
  readonly hourMode: HourModeTracker;
  readonly spare: SpareBits;
  readonly stdp: StdpChecker;
  readonly impossible: ImpossibleDigits;
  readonly ignoredBits: readonly number[];
  /** The registers that the host has been seen to write. Any other may read X, whatever else is known of it. */
  writtenSet = 0;
  /** An unknown TEST is taken to be 0. */
  test: boolean | undefined;
  /** How much longer an adjustment may last. It counts down only while nothing holds the clock back. */
  adjustLeftNs = 0;
  /** Whether an adjustment may have been started before we looked. */
  adjustUnknown = true;
  /** The adjustment met something that the datasheets do not describe. */
  adjustInDoubt = false;
  private readonly events: PeriodicEvents;
  private readonly updated: Instant;

  constructor(readonly options: ScoreboardOptions) {
    const { part, now, log, latencyNs } = options;
    const { behaviour } = part;
    this.rules = {
      hours24: undefined,
      hoursSuitMode: true,
      dateCounts: undefined,
      overlongMonthEnds: behaviour.overlongMonthEnds,
    };
    this.states = new LegalStates(new Transitions(behaviour, this.rules, latencyNs), part.bus === 'serial');
    this.oscillator = new OscillatorTracker(part, this.states);
    this.hourMode = new HourModeTracker(behaviour.hourModeTaken, this.rules);
    this.spare = new SpareBits(behaviour.hasRamAndFlags, this.rules);
    this.events = new PeriodicEvents(this.states);
    const steady = (): boolean => this.oscillator.normal && this.states.controls().any <= HELD;
    const stopped = (): boolean => {
      const { all, any } = this.states.controls();
      return (all & STOPPED) !== 0 && !(any & IN_RESET) && this.adjustLeftNs === 0 && this.oscillator.normal;
    };
    this.stdp = new StdpChecker({
      behaviour,
      now,
      log,
      events: this.events,
      latencyNs,
      steady,
      stopped,
      hours24: () => this.rules.hours24,
    });
    this.impossible = new ImpossibleDigits(behaviour, this.rules, this.states);
    this.ignoredBits = omittedBits(part, options.omits);
    this.updated = new Instant(now);
    this.forgetAll();
  }

  /** Brings everything up to the present. `graceNs` is how long a read has been open. */
  catchUp(graceNs: number): void {
    const ns = nsBetween(this.updated, this.options.now);
    if (ns === 0) return;
    this.updated.set(this.options.now);
    if (this.adjustLeftNs > 0) this.continueAdjust(ns, graceNs);
    const starting = this.states.transitions.startUpLeftNs > 0;
    this.oscillator.elapse(ns);
    this.states.elapse(ns, graceNs);
    this.events.elapse(ns);
    if (starting) this.stdp.loseTrack();
  }

  /** Whether HOLD, STOP, RESET or the oscillator may keep the clock from counting. */
  get mayBeHeldBack(): boolean {
    return this.states.controls().any !== 0 || !this.oscillator.normal;
  }

  forgetAll(): void {
    this.states.forgetAll();
    this.hourMode.forget();
    this.spare.forget();
    this.stdp.forget();
    this.rules.dateCounts = this.options.part.behaviour.hasBusy ? true : undefined;
    this.test = undefined;
    this.writtenSet = 0;
    this.adjustUnknown = true;
  }

  forgetTime(): void {
    this.stdp.disturb(this.states.transitions.carryWindowNs);
    this.states.forgetDigits();
    this.states.forgetPhase();
    this.stdp.remark();
  }

  endAdjust(): void {
    this.adjustLeftNs = 0;
    this.adjustUnknown = false;
    if (this.adjustInDoubt) this.forgetTime();
    this.adjustInDoubt = false;
  }

  register(address: number): Logic {
    if (address < R.CD) {
      const value = commonBits(this.states.stored(address)) | this.spare.expected(address);
      return this.spare.showsFr(address) ? value & ~allX(R.FLAG) : value;
    }
    if (address === R.CE) return this.stdp.control ?? allX(0xf);
    const { all, any } = this.states.controls();
    const control = (flag: number, mask: number): Logic =>
      bit(all & flag ? true : any & flag ? undefined : false, mask);
    if (address === R.CF) {
      return (
        control(IN_RESET, R.RESET) |
        control(STOPPED, R.STOP) |
        bit(this.hourMode.readsAs, R.HOURS_24) |
        bit(this.test, R.TEST)
      );
    }
    const bit1 = this.options.part.behaviour.hasBusy ? this.busy() : this.rules.dateCounts;
    const adjust = this.adjustLeftNs > 0 || this.adjustUnknown ? undefined : false;
    return (
      control(HELD, R.HOLD) |
      bit(bit1, R.BUSY) |
      bit(this.stdp.masked ? false : this.stdp.low, R.IRQ) |
      bit(adjust, R.ADJ)
    );
  }

  private busy(): boolean | undefined {
    const answer = this.states.candidates.map(({ held, busy }) => (held ? busy : YES)).reduce(either);
    return answer === MAYBE ? undefined : answer === YES;
  }

  private continueAdjust(ns: number, graceNs: number): void {
    if (this.mayBeHeldBack) return;
    this.adjustLeftNs = Math.max(this.adjustLeftNs - ns, graceNs > ns - this.adjustLeftNs ? Number.MIN_VALUE : 0);
    if (this.adjustLeftNs === 0) this.endAdjust();
  }
}
