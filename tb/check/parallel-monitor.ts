import { ParallelMeter } from '../../model/bus/parallel-meter';
import {
  BOTH_STROBES,
  CS1,
  DATA,
  isCs1High,
  isSelected,
  NO_STROBE,
  NOTHING_LATCHED,
  READ,
  strobesOf,
  throughLatch,
  WRITE,
} from '../../model/bus/parallel-pins';
import { allZ, floatingBits, gainsLevels, type Logic, unknownBits } from '../../model/kernel/logic';
import { Instant, nsBetween } from '../../model/kernel/time';
import type { Limit } from '../../model/parts/part';
import { PINS } from '../../model/parts/pins';
import { FloatTimer } from './float-timer';
import { checkControlPins, CONTROL_BITS, reportUnknown } from './input-checker';
import type { Monitor, MonitorContext } from './monitor';

const FLOATING = allZ(0xf);

export class ParallelMonitor implements Monitor {
  readonly floatTimer: FloatTimer;
  private readonly meter: ParallelMeter;
  private readonly tRD: Limit;
  /** tRD, as late as sampling may show it. */
  private readonly dataDueNs: number;
  private latched: Logic = NOTHING_LATCHED;
  private access: number = NO_STROBE;
  /** A strobe that was already low at the first sample is of no use. */
  private midAccess = true;
  private lastWasWrite = false;
  private everKnownBits = 0;
  private readonly began: Instant = new Instant();
  private addressAtFall = 0;
  private validAfterNs = 0;
  private dataAtLimit: Logic = 0;

  constructor(private readonly context: MonitorContext) {
    const { part, now, timing } = context;
    this.meter = new ParallelMeter(part, now, timing);
    this.floatTimer = new FloatTimer(part.limits.tDR, now, timing);
    this.tRD = part.limits.tRD as Limit;
    this.dataDueNs = this.tRD.ns + timing.resolutionNs;
  }

  get reading(): boolean {
    return (this.access & READ) !== 0;
  }

  step(before: Logic, pins: Logic): void {
    const { timing, observer } = this.context;
    const latched = throughLatch(pins, this.latched);
    const strobes = strobesOf(pins);
    this.midAccess &&= strobes !== NO_STROBE;
    const selected = isSelected(latched) && !this.midAccess;
    const access = selected ? strobes : NO_STROBE;
    const violations = timing.hostViolations;
    this.meter.step(before, pins, selected);
    const clean = timing.hostViolations === violations;

    if (access !== this.access && this.access !== NO_STROBE) this.end(before, pins, clean);
    if (!clean && this.lastWasWrite) observer.corrupted();
    if ((before ^ pins) & DATA || before === pins) this.dataChanges(PINS.d.of(pins));
    if ((before ^ pins) & CS1 && isCs1High(before) !== isCs1High(pins)) observer.select(isCs1High(pins));
    this.latched = latched;
    if (access !== this.access) this.begin(access, pins);
    // On a shared bus, a cycle for another device brings another driver.
    else if (strobes !== NO_STROBE && access === NO_STROBE && strobesOf(before) === NO_STROBE) this.floatTimer.cancel();
    if (unknownBits(latched) & CONTROL_BITS && checkControlPins(this.context.log, latched, this.everKnownBits))
      observer.corrupted();
    this.everKnownBits |= ~unknownBits(pins);
  }

  finish(): void {
    this.floatTimer.stop();
  }

  private begin(access: number, pins: Logic): void {
    const { observer, log, now } = this.context;
    this.access = access;
    if (access === NO_STROBE) return;
    observer.accessed();
    if (access === BOTH_STROBES) {
      log.report('rd-wr-overlap', () => ({ message: '/RD and /WR are low together while the chip is selected' }));
    } else if (access === READ) {
      this.floatTimer.stop();
      this.began.set(now);
      this.validAfterNs = 0;
      this.dataAtLimit = PINS.d.of(pins);
      this.addressAtFall = PINS.a.of(this.latched) & 0xf;
      observer.readBegan(this.addressAtFall);
    }
  }

  private end(before: Logic, pins: Logic, clean: boolean): void {
    const { observer, log, timing, part } = this.context;
    const address = PINS.a.of(this.latched);
    const data = PINS.d.of(before);
    const overlapped = this.access === BOTH_STROBES || strobesOf(pins) === BOTH_STROBES;
    this.lastWasWrite = this.access !== READ;
    if (unknownBits(address) !== 0) reportUnknown(log, 'a', this.latched, 'during an access');
    else if (this.access === WRITE && unknownBits(data) !== 0) reportUnknown(log, 'd', before, 'when /WR rises');

    if (overlapped || unknownBits(address) !== 0) {
      if (this.access === READ) observer.readAbandoned(address & 0xf, 0);
      if (this.lastWasWrite) observer.corrupted();
    } else if (this.access === WRITE) {
      this.floatTimer.cancel();
      observer.write(address, data);
      // A sample further apart than the set-up time may have missed the data altogether.
      if ((before ^ pins) & DATA && timing.resolutionNs > (part.limits.tDS as Limit).ns) observer.corrupted();
    } else {
      // A strobe that outlasts the selection is measured later, when it rises.
      this.endRead(address, data, PINS.d.of(pins), clean && strobesOf(pins) !== READ);
    }
  }

  private endRead(address: number, before: Logic, after: Logic, clean: boolean): void {
    const { observer, timing, now } = this.context;
    const widthNs = nsBetween(this.began, now);
    const replacesOldValue = widthNs === this.tRD.ns && after !== before && unknownBits(after | before) === 0;
    const justInTime = gainsLevels(before, after) || (replacesOldValue && !observer.mayHold(address, before));
    const data = justInTime ? after : before;
    if (justInTime) this.validAfterNs = widthNs;
    this.floatTimer.start();
    if (data === FLOATING || after === FLOATING) this.floatTimer.floats();
    if (!clean) return observer.readUnreliably(address, data);
    if (timing.resolutionNs > 0 && widthNs - timing.resolutionNs < this.tRD.ns) {
      return observer.readUnreliably(address, data, [before, after]);
    }
    if (floatingBits(data) !== 0) {
      timing.overdue(this.tRD, widthNs, `the data still floats ${widthNs} ns after /RD falls`);
    } else if (unknownBits(data) === 0) {
      // Skew between an analyser's channels can show the release one sample before the strobe's end.
      const mayHaveLetGo = widthNs - this.validAfterNs < 1.5 * timing.resolutionNs;
      // A late change is the register's own if the value before it was right too.
      const counted =
        this.validAfterNs > this.dataDueNs &&
        unknownBits(this.dataAtLimit) === 0 &&
        ((mayHaveLetGo && observer.mayHold(this.addressAtFall, this.dataAtLimit)) ||
          observer.mayHaveCounted(address, this.dataAtLimit, this.validAfterNs));
      if (!counted) timing.atMost(this.tRD, 'device', this.validAfterNs, widthNs);
    }
    observer.read(address, data);
  }

  private dataChanges(data: Logic): void {
    const ns = nsBetween(this.began, this.context.now);
    if (data === FLOATING) this.floatTimer.floats();
    else if (unknownBits(data) === 0 || this.access === WRITE) this.floatTimer.stop();
    if (this.access !== READ) return;
    this.validAfterNs = ns;
    if (ns <= this.dataDueNs) this.dataAtLimit = data;
  }
}
