import { type Action, EventQueue, QueuedEvent } from './event-queue';
import { SimulationError } from './simulation-error';
import { formatTime, Instant, isBefore, type Time } from './time';

const MAX_EVENTS_AT_ONE_TIME = 100_000;

/** One action that can be pending at most once, and can be moved or cancelled. */
export class Timer {
  private readonly event: QueuedEvent;

  constructor(
    private readonly queue: EventQueue,
    private readonly now: Time,
    action: Action,
  ) {
    this.event = new QueuedEvent(action, false);
  }

  get pending(): boolean {
    return this.event.queued;
  }

  /** A time in the past means now. */
  startAt(time: Time): void {
    this.cancel();
    this.event.time.set(isBefore(time, this.now) ? this.now : time);
    this.queue.add(this.event);
  }

  startAfter(ns: number): void {
    this.cancel();
    this.event.time.set(this.now).addNs(ns);
    this.queue.add(this.event);
  }

  cancel(): void {
    if (this.event.queued) this.queue.remove(this.event);
  }
}

/** Runs actions in time order. It jumps from one event to the next, so idle time costs nothing. */
export class Scheduler {
  private readonly clock: Instant = new Instant();
  /** The same object for the whole run: copy it to keep a moment. */
  readonly now: Time = this.clock;
  /** Runs when the last event of a time is over, before the clock moves on. */
  onStepEnd: () => void = () => undefined;
  private readonly queue: EventQueue = new EventQueue();
  private readonly pool: QueuedEvent[] = [];
  private eventsAtThisTime = 0;
  private pausing = false;

  timer(action: Action): Timer {
    return new Timer(this.queue, this.clock, action);
  }

  /** Runs `action(argument)` at `offsetNs` after `base`, which must not be in the past. */
  at(base: Time, offsetNs: number, action: Action, argument: number = 0): void {
    const event = this.pool.pop() ?? new QueuedEvent(action, true);
    event.action = action;
    event.argument = argument;
    event.time.set(base).addNs(offsetNs);
    if (isBefore(event.time, this.clock))
      throw new RangeError(`cannot schedule in the past, at ${formatTime(this.now)}`);
    this.queue.add(event);
  }

  get nextEvent(): Time | undefined {
    return this.queue.first?.time;
  }

  /** Makes the present {@link runUntil} return once the events of this time are over. */
  pause(): void {
    this.pausing = true;
  }

  /**
   * Runs every event up to and including `limit`, and leaves the clock there, unless paused earlier.
   * It pauses by itself after `mostEvents`.
   */
  runUntil(limit: Time, mostEvents: number = -1): void {
    this.pausing = false;
    let events = 0;
    for (let event = this.queue.first; event && !isBefore(limit, event.time); event = this.queue.first) {
      if (isBefore(this.clock, event.time)) {
        if (this.pausing) return;
        this.moveTo(event.time);
      } else if (++this.eventsAtThisTime > MAX_EVENTS_AT_ONE_TIME) {
        throw new SimulationError(`zero-delay loop at ${formatTime(this.now)}: time does not advance`);
      }
      this.queue.remove(event);
      if (event.pooled) this.pool.push(event);
      event.action(event.argument);
      if (++events === mostEvents) this.pausing = true;
    }
    if (!this.pausing && isBefore(this.clock, limit)) this.moveTo(limit);
  }

  private moveTo(time: Time): void {
    this.onStepEnd();
    this.clock.set(time);
    this.eventsAtThisTime = 0;
  }
}
