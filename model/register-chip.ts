import { Board } from './board';
import { ClockCore } from './core/clock-core';
import type { Freedoms } from './core/freedoms';
import { Supply } from './core/supply';
import type { Logic } from './kernel/logic';
import type { Scheduler } from './kernel/scheduler';
import { Instant } from './kernel/time';
import type { Part } from './parts/part';

/** The reference model without its bus: accesses take no time, and nothing is asynchronous. */
export class RegisterChip {
  readonly core: ClockCore;
  readonly scheduler: Scheduler;
  selected: boolean;
  private readonly target: Instant = new Instant();

  constructor(part: Part, freedoms: Freedoms) {
    const board = new Board(part);
    this.scheduler = board.scheduler;
    this.core = new ClockCore(part, board.scheduler, freedoms);
    // It starts the crystal, and keeps it in tune.
    new Supply(board, this.core);
    this.selected = part.bus === 'parallel';
  }

  read(address: number): Logic {
    const value = this.core.read(address);
    this.core.finishRead(address, value);
    return value;
  }

  select(high: boolean): void {
    if (high !== this.selected) this.core.select(high);
    this.selected = high;
  }

  advance(wholeNs: number): void {
    this.scheduler.runUntil(this.target.addNs(wholeNs));
  }
}
