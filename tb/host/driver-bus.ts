import { InputError } from '../../model/input-error';
import { allX, type Logic, toNibbleText, X, Z } from '../../model/kernel/logic';
import { formatTime, fromNs } from '../../model/kernel/time';
import { PINS } from '../../model/parts/pins';
import type { Session } from '../bench/session';
import { count } from '../support/phrases';
import type { Step } from '../vector/step';
import type { ChipProbe } from './chip-probe';

const LONGEST_CALL_NS = 10e9;
/** A call that has made this many steps is polling. It goes on at the slower pace, so that its waits pass sooner. */
const POLLING = { fromStep: 2_000, gapNs: 25_000 };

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
    private readonly mostSteps: number,
  ) {
    this.beganNs = session.elapsedNs;
  }

  async read(address: number): Promise<number> {
    this.needNoFrame();
    return this.noted(await this.play({ kind: 'read', address, expected: [allX(0xf)] }));
  }

  async write(address: number, value: number): Promise<void> {
    this.needNoFrame();
    await this.play({ kind: 'write', address, values: [value] });
  }

  async wait(ns: number): Promise<void> {
    await this.session.waitNs(Math.min(ns, LONGEST_CALL_NS + 1));
    this.countStep();
  }

  async frame(open: boolean): Promise<void> {
    this.needSerial();
    if (open) this.needNoFrame();
    else this.needFrame();
    this.inFrame = open;
    await this.play({ kind: 'frame', open });
  }

  async send(value: number): Promise<void> {
    this.needFrame();
    await this.play({ kind: 'send', values: [value] });
  }

  async receive(): Promise<number> {
    this.needFrame();
    return this.noted(await this.play({ kind: 'receive', expected: [allX(0xf)] }));
  }

  async pin(pin: SerialPin, level: 0 | 1 | 'z'): Promise<void> {
    this.needPins();
    if (level === 'z' && pin !== 'data') throw new BusMisuse('only DATA can be left floating');
    this.movedPins = true;
    await this.play({ kind: 'pin', pin, value: level === 'z' ? Z : level });
  }

  /** DATA's level. */
  async sample(): Promise<number> {
    this.needPins();
    await this.play({ kind: 'expect', expected: X });
    return this.noted([this.probe.dataLevels()]);
  }

  /** Throws an EndlessCall once the call has made too many steps or taken too long. */
  countStep(): void {
    const ns = this.session.elapsedNs - this.beganNs;
    if (++this.steps > this.mostSteps || ns > LONGEST_CALL_NS)
      throw new EndlessCall(`after ${count(this.steps - 1, 'step')} and ${formatTime(fromNs(ns))}`);
  }

  private async play(step: Step): Promise<Logic[]> {
    this.countStep();
    await this.session.waitNs(this.steps < POLLING.fromStep ? this.gapNs : Math.max(this.gapNs, POLLING.gapNs));
    return (await this.session.play(step)).values;
  }

  /** Puts the value beside its step in the replay. An undefined bit reads as 1. */
  private noted([value]: readonly Logic[]): number {
    const { steps } = this.session;
    steps.push({ ...steps.pop()!, comment: `gave ${toNibbleText(value)}` });
    return value & 0xf;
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
