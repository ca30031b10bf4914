import type { Board } from '../../../model/board';
import { allZ, Z } from '../../../model/kernel/logic';
import type { Peer } from '../../../model/kernel/processes';
import { Instant, isBefore, nsBetween, type Time } from '../../../model/kernel/time';
import { PIN_BITS, PINS } from '../../../model/parts/pins';
import { CE, MASK } from '../../../model/parts/registers';
import type { Emulator, EmulatorPins } from './emulator';

/** An emulator cannot announce an edge of STD.P, so it is asked this often. */
export const POLL_NS = 20_000;
/** While MASK is 1 the polls thin out, to this share of the time since the last access. */
const MASKED_POLL_SHARE = 1 / 64;
/** Each answer is a sign of progress, so that a slow emulator is told from a hung one. */
const MOST_POLLS_AT_ONCE = 50_000;
/** Still a whole number in a double. */
const LONGEST_ADVANCE_NS = 1e15;
const FLOATING = allZ((1 << PIN_BITS) - 1);

type Access = () => Promise<void> | void;

/** Runs an emulator ahead of the board, as a simulator is run, and shows its STD.P there. */
export class EmulatorPeer implements Peer {
  private readonly now: Instant = new Instant();
  private readonly accessed: Instant = new Instant();
  private readonly planned: { readonly time: Time; readonly access: Access }[] = [];
  private masked = true;
  private low = false;

  constructor(
    private readonly emulator: Emulator,
    private readonly pins: EmulatorPins,
    private readonly board: Board,
  ) {}

  /** Calls must come in time order. `access` may use the methods below. */
  plan(time: Time, access: Access): void {
    this.planned.push({ time: new Instant(time), access });
  }

  /** Runs `action` when the board has come to the emulator's present time. */
  report(action: () => void): void {
    this.board.scheduler.at(this.now, 0, action);
  }

  read(address: number): Promise<number> | number {
    return this.emulator.read(address);
  }

  write(address: number, value: number): void {
    if (address === CE) this.masked = (value & MASK) !== 0;
    this.emulator.write(address, value);
  }

  select(high: boolean): void {
    if (this.pins.select) this.emulator.select(high);
  }

  async runTo(target: Time): Promise<Time> {
    // A failure waits its turn, so that the accesses before it are still judged.
    await this.runUntilChange(target).catch((error: unknown) =>
      this.report(() => {
        throw error;
      }),
    );
    return new Instant(this.now);
  }

  private async runUntilChange(target: Time): Promise<void> {
    let changed = false;
    for (;;) {
      const next = this.planned.at(0);
      const isDue = next !== undefined && !isBefore(target, next.time);
      const ns = nsBetween(this.now, isDue ? next.time : target);
      if (isDue && ns <= 0) changed = (await this.access(this.planned.shift()!.access)) || changed;
      else if (changed || ns <= 0) return;
      // An event that an access clears must have shown on STD.P first.
      else if (isDue && ns === 1) this.advance(1);
      else if (this.pins.stdp) changed = await this.watch(isDue ? ns - 1 : ns);
      else this.advance(Math.min(ns, LONGEST_ADVANCE_NS));
    }
  }

  private async access(access: Access): Promise<boolean> {
    await access();
    this.accessed.set(this.now);
    return this.pins.stdp && this.watch(0);
  }

  private advance(ns: number): void {
    this.emulator.advance(ns);
    this.now.addNs(ns);
  }

  /** Resolves to whether STD.P has changed. */
  private async watch(mostNs: number): Promise<boolean> {
    const idleNs = this.masked ? nsBetween(this.accessed, this.now) : 0;
    const stepNs = Math.min(Math.max(POLL_NS, Math.floor(idleNs * MASKED_POLL_SHARE)), LONGEST_ADVANCE_NS);
    const polls = this.masked ? 1 / MASKED_POLL_SHARE : MOST_POLLS_AT_ONCE;
    const { ns, low } = await this.emulator.watch(Math.min(mostNs, polls * stepNs, LONGEST_ADVANCE_NS), stepNs);
    this.now.addNs(ns);
    if (low === this.low) return false;
    this.low = low;
    this.report(() => this.board.device.drive(PINS.stdp.replace(FLOATING, low ? 0 : Z)));
    return true;
  }
}
