import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { CS1_THRESHOLDS, PIN_OVERSHOOT_VOLTS } from '../../model/parts/family';
import type { Part } from '../../model/parts/part';
import { type Logic, X } from '../../model/kernel/logic';
import type { FindingLog } from './finding-log';
import type { TimingChecker } from './timing-checker';

/** CS1 given as a voltage is X between its thresholds. */
export function cs1Level(volts: number, vdd: number): Logic {
  const rounding = 1e-9;
  return volts <= vdd * CS1_THRESHOLDS.low + rounding ? 0 : volts >= vdd * CS1_THRESHOLDS.high - rounding ? 1 : X;
}

/** The ranges of supply and temperature, and the order of CS1 and VDD around standby. */
export class SupplyChecker {
  /** Whether VDD has been given at all. */
  seen = false;
  private vdd: number;
  private cs1Volts: number | undefined;
  private cs1High: boolean | undefined;
  private readonly cs1Fell: Instant = Instant.never();
  private readonly cs1Rose: Instant = Instant.never();
  private readonly vddFell: Instant = Instant.never();
  private readonly vddRose: Instant = Instant.never();

  constructor(
    private readonly part: Part,
    private readonly now: Time,
    private readonly log: FindingLog,
    private readonly timing: TimingChecker,
  ) {
    this.vdd = part.supply.nominalVolts;
  }

  /** The level at the first sample, which is no edge. */
  startWith(cs1High: boolean): void {
    this.cs1High = cs1High;
  }

  setVdd(volts: number): void {
    const { supply, limits } = this.part;
    const wasInStandby = this.inStandby;
    this.vdd = volts;
    this.seen = true;
    this.checkAbsolute('VDD', volts, supply.absoluteVolts.min, supply.absoluteVolts.max);
    if (!limits.tCDR || !limits.tR || wasInStandby === this.inStandby || this.cs1High === undefined) return;
    if (this.inStandby) {
      this.vddFell.set(this.now);
      this.vddRose.forget();
      const ns = this.cs1High ? 0 : nsBetween(this.cs1Fell, this.now);
      if (this.cs1High || this.cs1Fell.happened) this.timing.interval(limits.tCDR, ns, ns);
    } else {
      this.vddRose.set(this.now);
      if (this.cs1High && this.cs1Rose.happened && nsBetween(this.vddFell, this.cs1Rose) > 0) {
        this.timing.interval(limits.tR, nsBetween(this.now, this.cs1Rose), 0);
      }
    }
  }

  setCs1Volts(volts: number): void {
    this.cs1Volts = volts;
    this.checkAbsolute('CS1', volts, -PIN_OVERSHOOT_VOLTS, this.vdd + PIN_OVERSHOOT_VOLTS);
  }

  setTemperature(celsius: number): void {
    const { min, max } = this.part.crystal.operatingCelsius;
    this.log.exercised.add('temperature-range');
    if (celsius >= min && celsius <= max) return;
    this.log.report('temperature-range', () => ({
      message: `the temperature is ${celsius} °C; the ${this.part.name} is specified from ${min} to ${max} °C`,
    }));
  }

  select(high: boolean): void {
    this.cs1High = high;
    (high ? this.cs1Rose : this.cs1Fell).set(this.now);
    if (!high || !this.part.limits.tR || !this.vddRose.happened) return;
    const ns = nsBetween(this.vddRose, this.now);
    this.vddRose.forget();
    this.timing.interval(this.part.limits.tR, ns, ns);
  }

  get operating(): boolean {
    return this.vdd >= this.part.supply.operatingVolts.min;
  }

  /** Reports an access outside the operating range. */
  allowsAccess(): boolean {
    const { min, max } = this.part.supply.operatingVolts;
    if (this.vdd >= min && this.vdd <= max) return true;
    this.log.report('supply-range', () => ({
      message: `the chip is accessed at VDD = ${this.vdd} V; it works from ${min} to ${max} V, so its data may be overwritten`,
    }));
    return false;
  }

  /** Reports CS1 between its thresholds under a strobe. */
  checkCs1Level(): void {
    if (this.cs1Volts === undefined || cs1Level(this.cs1Volts, this.vdd) !== X) return;
    this.log.report('cs1-level', () => ({
      message: `CS1 is at ${this.cs1Volts} V during an access, between 1/5 and 4/5 of VDD = ${this.vdd} V`,
    }));
  }

  private get inStandby(): boolean {
    return this.vdd < (this.part.supply.standbyVolts ?? -Infinity);
  }

  private checkAbsolute(name: string, volts: number, min: number, max: number): void {
    if (volts >= min - 1e-9 && volts <= max + 1e-9) return;
    const message = `${name} is ${volts} V; its absolute maximum ratings are ${min} and ${Number(max.toFixed(3))} V`;
    this.log.report('absolute-maximum', () => ({ message }), name);
  }
}
