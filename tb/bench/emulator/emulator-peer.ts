import { inspect } from 'node:util';
import type { Board } from '../../model/board';
import { allZ, Z } from '../../model/kernel/logic';
import type { Timer } from '../../model/kernel/scheduler';
import { SimulationError } from '../../model/kernel/simulation-error';
import { Instant, nsBetween } from '../../model/kernel/time';
import { PIN_BITS, PINS } from '../../model/parts/pins';
import { CE, MASK } from '../../model/parts/registers';
import { isNibble } from './arguments';
import type { RtcModel } from './rtc-model';

/** A model cannot announce an edge of STD.P, so it is asked this often. */
export const POLL_NS = 20_000;
/** While MASK is 1 the polls thin out, to this share of the time since the last access. */
const MASKED_POLL_SHARE = 1 / 64;
const FLOATING = allZ((1 << PIN_BITS) - 1);

/** Keeps a user's model in step with the board, and shows its STD.P there. What it throws costs only one scenario. */
export class EmulatorClock {
  private readonly advancedTo: Instant = new Instant();
  private readonly accessed: Instant = new Instant();
  private readonly timer: Timer;
  private masked = true;

  constructor(
    private readonly model: RtcModel,
    private readonly board: Board,
  ) {
    this.timer = board.scheduler.timer(() => this.poll());
  }

  read(address: number): number {
    const value = this.access(`read(${address})`, () => this.model.read(address));
    if (isNibble(value)) return value;
    throw new SimulationError(`the model's read(${address}) must give a number from 0 to 15, not ${inspect(value)}`);
  }

  write(address: number, value: number): void {
    if (address === CE) this.masked = (value & MASK) !== 0;
    this.access(`write(${address}, ${value})`, () => this.model.write(address, value));
  }

  select(high: boolean): void {
    this.access(`select(${high})`, () => this.model.select?.(high));
  }

  poll(): void {
    if (!this.model.stdpLow) return;
    this.catchUp();
    const low = this.guarded('stdpLow()', () => this.model.stdpLow?.());
    this.board.device.drive(PINS.stdp.replace(FLOATING, low ? 0 : Z));
    const idleNs = this.masked ? nsBetween(this.accessed, this.board.scheduler.now) : 0;
    this.timer.startAfter(Math.max(POLL_NS, Math.floor(idleNs * MASKED_POLL_SHARE)));
  }

  private access<T>(label: string, call: () => T): T {
    this.catchUp();
    const result = this.guarded(label, call);
    this.accessed.set(this.board.scheduler.now);
    this.poll();
    return result;
  }

  private catchUp(): void {
    const { now } = this.board.scheduler;
    const ns = nsBetween(this.advancedTo, now);
    this.advancedTo.set(now);
    if (ns > 0) this.guarded('advance()', () => this.model.advance(ns));
  }

  private guarded<T>(label: string, call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw new SimulationError(`the model's ${label} threw ${error instanceof Error ? error.stack : inspect(error)}`);
    }
  }
}
