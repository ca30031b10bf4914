import { InputError } from '../../model/input-error';
import { allX, type Logic, toNibbleText, X, Z } from '../../model/kernel/logic';
import { formatTime, fromNs } from '../../model/kernel/time';
import { PINS } from '../../model/parts/pins';
import type { Session } from '../bench/session';
import { count } from '../support/phrases';
import type { Step } from '../vector/step';
import type { ChipProbe } from './chip-probe';

/** A call that has made this many steps is polling. It goes on at the slower pace, so that its waits pass sooner. */
const POLLING = { fromStep: 2_000, gapNs: 25_000 };

/** A call that goes beyond either is taken to be endless. */
export interface CallLimits {
  readonly steps: number;
  readonly ns: number;
}

/** Ends a call that has gone on for too long. */
export class EndlessCall extends Error {}

/** A step that the bus cannot make. The message is the cause alone. */
export class BusMisuse extends InputError {}

export type SerialPin = 'ce' | 'clk' | 'data';

/** The bus as a driver has it during one call. */
export class DriverBus {
  /** Whether the driver has made edges of its own, and so answers for their timing. */
  movedPins = false;
  steps = 0;
  private readonly beganNs: number;
  private inFrame = false;

  constructor(
    readonly session: Session,
    readonly probe: ChipProbe,
    private readonly gapNs: number,
    private readonly limits: CallLimits,
  ) {
    this.beganNs = session.elapsedNs;
  }

  read(address: number): number {
    this.needNoFrame();
    return this.play({ kind: 'read', address, expected: [allX(0xf)] });
  }

  write(address: number, value: number): void {
    this.needNoFrame();
    this.play({ kind: 'write', address, values: [value] });
  }

  wait(ns: number): void {
    this.pass(Math.min(ns, this.limits.ns + 1));
    this.steps++;
    this.checkLimits();
  }

  frame(open: boolean): void {
    this.needSerial();
    if (open) this.needNoFrame();
    else this.needFrame();
    this.inFrame = open;
    this.play({ kind: 'frame', open });
  }

  send(value: number): void {
    this.needFrame();
    this.play({ kind: 'send', values: [value] });
  }

  receive(): number {
    this.needFrame();
    return this.play({ kind: 'receive', expected: [allX(0xf)] });
  }

  pin(pin: SerialPin, level: 0 | 1 | 'z'): void {
    this.needPins();
    if (level === 'z' && pin !== 'data') throw new BusMisuse('only DATA can be left floating');
    this.movedPins = true;
    this.play({ kind: 'pin', pin, value: level === 'z' ? Z : level });
  }

  /** DATA's level. */
  sample(): number {
    this.needPins();
    return this.play({ kind: 'expect', expected: X });
  }

  /** Throws an EndlessCall once the call has made too many steps or taken too long. */
  checkLimits(): void {
    const ns = this.session.elapsedNs - this.beganNs;
    if (this.steps > this.limits.steps || ns > this.limits.ns)
      throw new EndlessCall(
        `after ${count(Math.min(this.steps, this.limits.steps), 'step')} and ${formatTime(fromNs(ns))}`,
      );
  }

  /** Gives what the step samples, with an undefined bit as 1. The chip is in this process, so nothing is awaited. */
  private play(step: Step): number {
    const { bench, steps } = this.session;
    this.steps++;
    this.checkLimits();
    this.pass(this.steps < POLLING.fromStep ? this.gapNs : Math.max(this.gapNs, POLLING.gapNs));
    let sampled: Logic | undefined;
    void bench.play(step, (value) => (sampled = step.kind === 'expect' ? this.probe.dataLevels() : value));
    bench.board.scheduler.runUntil(bench.host.cursor);
    steps.push(sampled === undefined ? step : { ...step, comment: `gave ${toNibbleText(sampled)}` });
    return (sampled ?? 0) & 0xf;
  }

  private pass(ns: number): void {
    if (ns === 0) return;
    this.session.steps.push({ kind: 'wait', duration: fromNs(ns) });
    this.session.bench.host.advanceNs(ns);
  }

  private needSerial(): void {
    const { part } = this.session;
    if (part.bus !== 'serial') throw new BusMisuse(`frames and pins are for a serial bus, not for the ${part.name}`);
  }

  private needFrame(): void {
    this.needSerial();
    if (!this.inFrame) throw new BusMisuse('no frame is open');
  }

  private needNoFrame(): void {
    const { part, bench } = this.session;
    if (part.bus === 'serial' && PINS.ce.of(bench.host.pins) === 1) throw new BusMisuse('a frame is still open');
  }

  private needPins(): void {
    this.needSerial();
    if (this.inFrame) throw new BusMisuse('the bench drives the pins until the frame is closed');
  }
}
