import { allX, highBits, type Logic, unknownBits } from '../../model/kernel/logic';
import { nsBetween, parseDuration, ZERO } from '../../model/kernel/time';
import { BUSY_MAX_NS, STOP_LAG_MAX_NS, TICK_NS } from '../../model/parts/family';
import type { Condition, PinName } from '../../model/parts/pins';
import * as R from '../../model/parts/registers';
import type { Capability } from '../bench/device';
import type { Feature } from '../verdict/features';
import { formatClockTime, parseClockTime } from '../bfm/clock-time';
import { Procedures } from '../bfm/procedures';
import { RESPONSE_NS } from '../check/scoreboard/stdp-checker';
import { roughly } from './causes/miss';
import { USUAL_WAYS, type Ways } from './causes/ways';
import { Checks, ScenarioOver } from './checks';
import { loadTime } from './load-time';

export const US = 1e3;
export const MS = 1e6;
export const SECOND = 1e9;

/** Where a scenario gives no date or weekday. */
const SOME_DAY = parseClockTime('24-06-15 00:00:00 W3').digits;
const onSomeDay = (digits: readonly Logic[]): Logic[] =>
  digits.map((digit, address) => (unknownBits(digit) ? SOME_DAY[address] : digit));
const LAST_SECOND = { midnight: '23:59:59', adjust: '23:59:45', '12-hour': '11:59:59 PM' } as const;
/** How closely `startAt` finds the carry where RESET does not place it. */
const SYNC_NS = 10 * MS;

/** The chip as a scenario uses it. It leans on as few features as it can, so that one fault fails few scenarios. */
export class Rtc extends Checks {
  readonly procedures: Procedures = new Procedures(this);
  ways: Ways = USUAL_WAYS;
  private initialised = false;
  /** What was last written to CD and CF. */
  private readonly controls = new Map<number, number>();

  /** How much later than the chip the device may be. */
  get latencyNs(): number {
    return this.bench.options.device.traits.latencyNs;
  }

  get accessNs(): number {
    return this.bench.options.device.traits.accessNs;
  }

  /** After this long a carry, a release or a STOP has had its full effect. */
  get settleNs(): number {
    return BUSY_MAX_NS + STOP_LAG_MAX_NS + 100 * US + 2 * this.latencyNs;
  }

  /** After this long STD.P and the IRQ flag have followed a write. */
  get responseNs(): number {
    return RESPONSE_NS + this.latencyNs + US;
  }

  /** How much sooner than a second after RESET or ADJ the carry may come. */
  get unclearedNs(): number {
    return (Math.max(this.part.behaviour.unclearedTicks ?? 0, 4) + 1) * TICK_NS;
  }

  has(capability: Capability): boolean {
    return this.bench.options.device.traits.has.has(capability);
  }

  omits(feature: Feature): boolean {
    return this.bench.options.device.traits.omits.has(feature);
  }

  wait(duration: string): Promise<void> {
    return this.waitNs(nsBetween(ZERO, parseDuration(duration)));
  }

  until(elapsedNs: number): Promise<void> {
    return this.waitNs(elapsedNs - this.elapsedNs);
  }

  async pin(pin: PinName, value: Logic): Promise<void> {
    await this.play({ kind: 'pin', pin, value });
  }

  async condition(name: Condition, value: number): Promise<void> {
    await this.play({ kind: 'condition', name, value });
  }

  /** Changes CS1 with just its hold and set-up times around it. */
  async cs1(level: 0 | 1): Promise<void> {
    const limit = this.part.limits[level ? 'tC1S' : 'tC1H']?.ns ?? 0;
    const clocksNs = this.has('timing') ? 0 : this.accessNs;
    await this.waitNs(limit + clocksNs);
    await this.pin('cs1', level);
    await this.waitNs(limit + clocksNs);
  }

  /** Writes in the way that works on this device. */
  override async write(address: number, ...values: number[]): Promise<void> {
    const { setting } = this.ways;
    if (setting === 'single' && this.requirement !== 'SER-2') {
      for (const [i, value] of values.entries()) await super.write((address + i) & 0xf, value);
      return;
    }
    if (address >= R.CD) values.forEach((value, i) => this.controls.set(address + i, value));
    const detour = address + values.length <= R.DIGIT_COUNT ? this.detour() : undefined;
    if (detour) await this.writeAside(detour.address, detour.during);
    await super.write(address, ...values);
    if (detour) await this.writeAside(detour.address, detour.after);
  }

  /** The control register that must change for as long as digits are written. */
  private detour(): { address: number; during: number; after: number } | undefined {
    const { setting } = this.ways;
    const { idleD, runningF } = this.procedures;
    const d = ((this.controls.get(R.CD) ?? idleD) & ~R.ADJ) | (idleD & R.IRQ);
    const f = (this.controls.get(R.CF) ?? runningF) & ~R.RESET;
    if (setting === 'hold' && !(d & R.HOLD)) return { address: R.CD, during: d | R.HOLD, after: d };
    return setting === 'plain' && f & R.STOP ? { address: R.CF, during: f & ~R.STOP, after: f } : undefined;
  }

  /** It is left out of the scenario's history, since the probes have shown that it does no harm. */
  private async writeAside(address: number, value: number): Promise<void> {
    await super.write(address, value);
    this.startsNs.pop();
  }

  /** CD without disturbing the IRQ flag or the calendar. */
  writeD(bits: number): Promise<void> {
    return this.write(R.CD, this.procedures.idleD | bits);
  }

  /** CF in the present hour mode. */
  writeF(bits: number): Promise<void> {
    return this.write(R.CF, this.procedures.runningF | bits);
  }

  /** Defines the control registers, with STD.P masked and the clock running. */
  async initialise(hours24: boolean = true): Promise<void> {
    const { procedures } = this;
    procedures.hours24 = hours24;
    this.initialised = true;
    await this.writeF(R.RESET);
    await this.writeF(0);
    await this.write(R.CE, R.MASK);
    await this.write(R.CD, procedures.idleD & ~R.IRQ);
    await this.waitNs(this.settleNs);
  }

  /** Stops the clock and sets it, keeping the fraction of the second. `exactly` is written in place of its digits. */
  async stopAt(time: string, exactly?: readonly Logic[]): Promise<void> {
    const { digits, hours24 } = parseClockTime(time);
    if (!this.initialised || hours24 !== this.procedures.hours24) await this.initialise(hours24);
    await this.writeF(R.STOP);
    await this.waitNs(this.settleNs);
    await this.writeDigits(exactly ?? onSomeDay(digits));
  }

  get readOnly(): boolean {
    return this.bench.options.device.traits.readOnly === true;
  }

  get loadsTime(): boolean {
    return this.readOnly || this.ways.setting === 'load';
  }

  /** Sets the clock through a port that the chip does not have, and lets it run. */
  load(time: string): Promise<void> {
    const { digits, hours24 } = parseClockTime(time);
    return loadTime(this, { digits: onSomeDay(digits), hours24 }, this.settleNs);
  }

  /** Sets the clock and lets it run. Where RESET clears the divider, the next carry is a second away. */
  async setTime(time: string, exactly?: readonly Logic[]): Promise<void> {
    if (this.loadsTime) return this.load(time);
    await this.stopAt(time, exactly);
    if (this.part.behaviour.unclearedTicks !== undefined) await this.writeF(R.STOP | R.RESET);
    await this.writeF(0);
  }

  /** Sets the clock so that its next carry comes 0.98 to 1.001 s from the time returned, on every part. */
  async startAt(time: string): Promise<number> {
    if (this.loadsTime || this.part.behaviour.unclearedTicks === undefined) {
      await this.setTime(time);
      await this.findCarry(SYNC_NS, SECOND + 2 * SYNC_NS);
    }
    await this.setTime(time);
    return this.elapsedNs;
  }

  /** Sets the clock without moving its next carry by more than the time that this takes. */
  async jumpTo(time: string): Promise<void> {
    await this.stopAt(time);
    await this.writeF(0);
  }

  /** Polls S1 until it changes, and returns the time of the read that saw it; nothing if it does not. */
  async findCarry(everyNs: number, withinNs: number, from?: Logic): Promise<number | undefined> {
    const started = this.elapsedNs;
    const before = from ?? (await this.read(R.S1))[0];
    for (let nextNs = started + everyNs; this.elapsedNs < started + withinNs; nextNs += everyNs) {
      await this.until(nextNs);
      const readNs = this.elapsedNs;
      if ((await this.read(R.S1))[0] !== before) return readNs;
    }
    return undefined;
  }

  /** Starts the clock at 12:00:00, and returns the time of its first carry: the true one is at most `grainNs` earlier. */
  async locateCarry(grainNs: number): Promise<number> {
    const started = await this.startAt('12:00:00');
    await this.until(started + SECOND - 3 * SYNC_NS);
    const carryNs = await this.findCarry(grainNs, 4 * SYNC_NS, 0);
    if (carryNs !== undefined) return carryNs;
    await this.expectTime('12:00:01', `set 12:00:00; ${roughly(this.elapsedNs - started)} later it is`);
    throw new ScenarioOver();
  }

  /**
   * Waits until S1 has left this value, and says how long that took: `1.01 s later`. Half-second polls cannot miss a
   * carry, wherever the divider is.
   */
  async awaitStep(from: Logic): Promise<string> {
    const startedNs = this.elapsedNs;
    await this.findCarry(505 * MS, 2 * SECOND, from);
    await this.waitNs(this.settleNs);
    return `${roughly(this.elapsedNs - startedNs)} later`;
  }

  /** Compares the digits that the text gives. `context` says what came before. */
  expectTime(time: string, context: string = ''): Promise<boolean> {
    const { digits, hours24 } = parseClockTime(time);
    const stated = digits.slice(0, digits.findLastIndex((digit) => unknownBits(digit) === 0) + 1);
    const patterns = stated.map((digit, address) => digit | allX(0xf & ~R.COUNTING_BITS[address]));
    return this.expect(R.S1, patterns, (seen) =>
      `${context} ${formatClockTime(seen, hours24)}, not ${time}`.trimStart(),
    );
  }

  /** Compares the digits after a carry or an ADJ has changed one time into the other. */
  async expectChange(from: string, to: string, context: string): Promise<void> {
    if (!(await this.expectTime(to, context)) && this.freshMiss) this.freshMiss.from = from;
  }

  /** Sets a time and brings about its carry; at 23:59:59, in the way that works. Returns what was set and done. */
  async carryFrom(time: string): Promise<{ from: string; context: string }> {
    const { dayCarry } = this.ways;
    const from = time.replace('23:59:59', LAST_SECOND[dayCarry]);
    await this.setTime(from);
    if (dayCarry !== 'adjust' || from === time)
      return { from, context: `set ${from}; ${await this.awaitStep(parseClockTime(from).digits[R.S1])}` };
    await this.adjust();
    return { from, context: `set ${from}; after ADJ` };
  }

  /** Sets one time and expects the other after one carry. */
  async rollOver(time: string, to: string): Promise<void> {
    const { from, context } = await this.carryFrom(time);
    await this.expectChange(
      from,
      from === time || !from.includes('PM') ? to : to.replace('00:00:00', '12:00:00 AM'),
      `${context} it is`,
    );
  }

  async hold(): Promise<void> {
    await this.writeD(R.HOLD);
    await this.waitNs(this.settleNs);
  }

  async release(): Promise<void> {
    await this.writeD(0);
    await this.waitNs(this.settleNs);
  }

  async adjust(): Promise<void> {
    await this.writeD(R.ADJ);
    await this.waitNs(this.part.behaviour.adjustMaxNs + this.latencyNs + US);
  }

  /** Chooses STD.P's period and mode, and clears what that may have set off. */
  async select(period: R.Period, mode: 'pulse' | 'interrupt', mask: number = 0): Promise<void> {
    await this.write(R.CE, R.periodBits(period) | (mode === 'interrupt' ? R.ITRPT : 0) | mask);
    await this.waitNs(this.responseNs);
    await this.clearFlag();
    // On the RTC-4513 nothing need end a pulse early.
    if (mode === 'pulse' && period !== '1/64 s') await this.wait('18ms');
  }

  async clearFlag(): Promise<void> {
    await this.procedures.clearFlag();
    await this.waitNs(this.responseNs);
  }

  /** Reads CD, which on the RTC-4513 clears the flag. */
  expectFlag(set: boolean, context: string): Promise<boolean> {
    return this.expect(R.CD, set ? 'x1xx' : 'x0xx', () => context);
  }

  /** Polls the IRQ flag until it is set, and returns the time of the read that saw it. Otherwise the scenario ends. */
  async findFlag(everyNs: number, withinNs: number, context: string): Promise<number> {
    for (const endNs = this.elapsedNs + withinNs; this.elapsedNs < endNs;) {
      const readNs = this.elapsedNs;
      if (highBits((await this.read(R.CD))[0]) & R.IRQ) return readNs;
      await this.until(readNs + everyNs);
    }
    const readNs = this.elapsedNs;
    if (await this.expectFlag(true, context)) return readNs;
    throw new ScenarioOver();
  }

  /** The month's tens go first, so that no month above 12 is ever stored: some clones index a table with it. */
  async writeDigits(digits: readonly Logic[]): Promise<void> {
    await this.write(R.MO10, 0);
    await this.write(R.S1, ...digits);
  }
}
