import type { Logic } from './logic';
import type { Net } from './net';
import type { Scheduler } from './scheduler';
import { SimulationError } from './simulation-error';
import { formatTime, Instant, isBefore, type Time } from './time';

/** A simulator outside this process, which runs ahead of the scheduler and is never behind it. */
export interface Peer {
  /**
   * Simulates up to `target`, or only to its first output change if `stopAtChange`. Schedules the output
   * changes it saw, and returns the time it reached. Rejects with a SimulationError if the simulator is lost.
   */
  runTo(target: Time, stopAtChange: boolean): Promise<Time>;
}

/** A long wait goes back to Node's event loop this often, since a signal is handled only there. */
const EVENTS_IN_A_TURN = 100_000;

interface Waiter {
  /** The net it waits on, if any. */
  readonly net?: Net;
  readonly deadline?: Time;
  fail(error: unknown): void;
}

/**
 * Lets async functions wait in simulated time. Any number can run at once: start them and join them with
 * `Promise.all`. Time moves only when all of them wait. If it cannot move, every wait rejects.
 */
export class Processes {
  peer: Peer | undefined;
  private readonly waiters: Set<Waiter> = new Set();
  private advancing = false;
  private woke = false;
  private failure: unknown;

  constructor(private readonly scheduler: Scheduler) {}

  wait(duration: Time): Promise<void> {
    return this.until(new Instant(this.scheduler.now).add(duration));
  }

  async until(time: Time): Promise<void> {
    await this.block(time);
  }

  /** Resolves to true at the first change of `net` that `wanted` accepts, or to false after `timeout`. */
  edge(net: Net, wanted: (value: Logic, before: Logic) => boolean, timeout?: Time): Promise<boolean> {
    return this.block(timeout && new Instant(this.scheduler.now).add(timeout), net, wanted);
  }

  private block(deadline?: Time, net?: Net, wanted?: (value: Logic, before: Logic) => boolean): Promise<boolean> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { net, deadline: deadline && new Instant(deadline), fail: reject };
      const wake = (sawEdge: boolean): void => {
        timer.cancel();
        stopListening?.();
        this.waiters.delete(waiter);
        this.woke = true;
        this.scheduler.pause();
        resolve(sawEdge);
      };
      const timer = this.scheduler.timer(() => wake(false));
      const stopListening = net?.listen((value, before) => wanted?.(value, before) && wake(true));
      if (deadline) timer.startAt(deadline);
      this.waiters.add(waiter);
      this.advanceSoon();
    });
  }

  /** An immediate runs after all promise callbacks, that is, when every woken process waits again or has ended. */
  private advanceSoon(): void {
    if (this.advancing || this.waiters.size === 0) return;
    this.advancing = true;
    setImmediate(() => {
      this.advance().then(
        () => {
          this.advancing = false;
          this.advanceSoon();
        },
        (error: unknown) => {
          this.failure = error;
          for (const waiter of this.waiters) waiter.fail(error);
          this.waiters.clear();
        },
      );
    });
  }

  private firstDeadline(): Time | undefined {
    let first: Time | undefined;
    for (const { deadline } of this.waiters) if (deadline && (!first || isBefore(deadline, first))) first = deadline;
    return first && isBefore(first, this.scheduler.now) ? this.scheduler.now : first;
  }

  private async advance(): Promise<void> {
    const { scheduler, peer } = this;
    this.woke = false;
    while (!this.woke && this.waiters.size > 0) {
      const nets = [...this.waiters].flatMap((waiter) => waiter.net?.name ?? []);
      const next = nets.length > 0 ? scheduler.nextEvent : this.firstDeadline();
      if (!next) {
        const waitingFor = [...new Set(nets)].join(', ');
        throw new SimulationError(
          `deadlock at ${formatTime(scheduler.now)}: waiting for an edge of ${waitingFor}, and nothing is scheduled`,
        );
      }
      const target = new Instant(next);
      if (peer) {
        scheduler.runUntil(await peer.runTo(target, nets.length > 0));
      } else {
        scheduler.runUntil(target, EVENTS_IN_A_TURN);
        if (isBefore(scheduler.now, target)) return;
      }
    }
  }
}
