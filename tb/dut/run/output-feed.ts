import type { Board } from '../../../model/board';
import { allZ, fromBitText, type Logic } from '../../../model/kernel/logic';
import { isBefore, type Time, ZERO } from '../../../model/kernel/time';
import { PIN_BITS, PINS } from '../../../model/parts/pins';
import { type Field, fieldText, OUTPUTS } from '../wiring/layout';
import type { Dut } from '../dut';

export interface OutputChange {
  readonly time: Time;
  /** The socket's outputs, most significant bit first. */
  readonly outputs: string;
  /** No input had been set at this time yet. */
  readonly early: boolean;
}

/** The same few outputs come again and again. */
const DRIVES = new Map<string, Logic>();
const MOST_DRIVES = 4096;

function driveOf(outputs: string): Logic {
  const driven = fieldText(outputs, OUTPUTS.driven);
  const levels = [...fieldText(outputs, OUTPUTS.levels)];
  const [stdp, ...data] = levels.map((level, i) =>
    driven[i] === '0' ? 'z' : driven[i] === '1' && level !== 'z' ? level : 'x',
  );
  const floating = allZ((1 << PIN_BITS) - 1);
  return PINS.stdp.replace(PINS.d.replace(floating, fromBitText(data.join(''))), fromBitText(stdp));
}

/** Plays the simulator's output changes onto the board, each at its time. */
export class OutputFeed {
  /** The socket's outputs at the scheduler's present time. */
  private outputs: string;
  private queued: OutputChange[] = [];
  private played = 0;
  private latest: string;
  private ready = false;
  private readonly mayActEarly: boolean;
  private stdpHeld = false;
  private readonly playNext: () => void = () => this.playIfDue(false);

  constructor(
    private readonly board: Board,
    { readyNs, wiring, bus, part }: Dut,
  ) {
    this.outputs = this.latest = '0'.repeat(wiring.outputs.length);
    this.mayActEarly = bus.type === 'strobes' && part.bus === 'parallel';
    board.scheduler.at(ZERO, readyNs, () => {
      this.ready = true;
      this.show();
    });
    // The host's edge was queued first. Data that is valid at the very time of that edge must not miss it.
    board.pins.listen(() => {
      this.playIfDue(true);
      if (this.stdpHeld) this.show();
    });
  }

  /** Returns whether it is a change. */
  add(change: OutputChange): boolean {
    if (change.outputs === this.latest) return false;
    if (this.played === this.queued.length) [this.queued, this.played] = [[], 0];
    this.latest = change.outputs;
    this.queued.push(change);
    this.board.scheduler.at(change.time, 0, this.playNext);
    return true;
  }

  /** Most significant bit first. */
  read(field: Field): string {
    return fieldText(this.outputs, field);
  }

  private playIfDue(onlyEarly: boolean): void {
    const next: OutputChange | undefined = this.queued[this.played];
    if (!next || isBefore(this.board.scheduler.now, next.time) || (onlyEarly && !next.early)) return;
    this.played++;
    this.outputs = next.outputs;
    if (this.ready) this.show();
  }

  /** A clocked core may take a write as /WR falls, but it is judged as of the rise, so STD.P waits until then. */
  private show(): void {
    const { host, device } = this.board;
    let drive = DRIVES.get(this.outputs);
    if (drive === undefined) {
      if (DRIVES.size > MOST_DRIVES) DRIVES.clear();
      DRIVES.set(this.outputs, (drive = driveOf(this.outputs)));
    }
    this.stdpHeld = this.mayActEarly && PINS.wr_n.of(host.value) === 0;
    device.drive(this.stdpHeld ? PINS.stdp.replace(drive, PINS.stdp.of(device.value)) : drive);
  }
}
