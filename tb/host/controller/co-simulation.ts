import { Board } from '../../../model/board';
import { allZ, drivenBits, fromBitText, highBits, type Logic, lowBits } from '../../../model/kernel/logic';
import { fromNs, nsBetween, ZERO } from '../../../model/kernel/time';
import { BUS_PINS, DATA_PIN, type PinName, PINS } from '../../../model/parts/pins';
import { HostTimeline } from '../../bfm/host-timeline';
import { PortDriver } from '../../dut/buses/port-driver';
import { groupNs } from '../../dut/clocking';
import type { Dut } from '../../dut/dut';
import type { CompiledDut, Simulation } from '../../dut/engine';
import { InputPlan } from '../../dut/run/input-plan';
import { OutputFeed } from '../../dut/run/output-feed';
import { CHIP_SIDE } from '../../dut/wiring/wire-controller';
import type { DriverBus } from '../driver-bus';

/** The controller runs in strides of at most this, so that a call's time limit is looked at. */
const LONGEST_STRIDE_NS = 1_000_000;
/** After a call has ended, the controller runs on until its pins have been still for this many clocks. */
const STILL_CLOCKS = 64;

/** Of changes at one time, the edges that end a cycle go first and those that begin one go last. */
function rankOf(pin: PinName, level: Logic): number {
  if (pin === 'rd_n' || pin === 'wr_n') return level === 1 ? 0 : 2;
  return (pin === 'ale' && level === 0) || (pin === 'clk' && level === 1) ? 0 : 1;
}

/**
 * One simulation of a controller, which is connected to one chip after another. Its clock runs only during a call, so
 * the seconds in between cost nothing.
 */
export class CoSimulation {
  private readonly board: Board;
  private readonly plan: InputPlan;
  private readonly ports: PortDriver;
  private readonly simulation: Simulation;
  private readonly hostPins: readonly PinName[];
  private bus: DriverBus | undefined;
  /** The chip's time less the controller's. */
  private offsetNs = 0;
  /** In the chip's time. */
  private lastStepNs = 0;

  constructor(
    private readonly dut: Dut,
    compiled: CompiledDut,
  ) {
    this.board = new Board(dut.part);
    this.plan = new InputPlan(dut);
    const feed = new OutputFeed(this.board, dut);
    this.simulation = compiled.start(this.plan, feed);
    this.ports = new PortDriver(new HostTimeline(this.board), dut, this.plan, feed);
    this.hostPins = BUS_PINS[dut.part.bus].filter((pin) => pin !== 'stdp');
  }

  has(name: string): boolean {
    const { inputs, outputs } = this.dut.wiring.master;
    return Object.hasOwn(inputs, name) || Object.hasOwn(outputs, name);
  }

  set(input: string, value: number): void {
    const field = this.dut.wiring.master.inputs[input];
    this.plan.set(this.board.scheduler.now, field, value % 2 ** field.width);
  }

  /** Most significant bit first. */
  get(output: string): string {
    return this.ports.get(output);
  }

  /** Holds the resets. What the pins do meanwhile does not reach the chip. */
  async reset(): Promise<void> {
    const { resets, master } = this.dut.wiring;
    const { now } = this.board.scheduler;
    for (const [name, { idle }] of Object.entries(master.inputs)) this.set(name, idle);
    const ordered = resets.toSorted((a, b) => a.ns - b.ns);
    // The first reset is planned already.
    if (this.nowNs > 0) {
      for (const { field } of ordered) this.plan.set(now, field, 1);
      for (const { field, ns } of ordered) this.plan.set(fromNs(this.nowNs + ns), field, 0);
    }
    await this.runTo(this.nowNs + (ordered.at(-1)?.ns ?? 0));
    await this.clocks(1);
  }

  /** Runs `call` with the controller on this bus. */
  async connected<T>(bus: DriverBus, call: () => Promise<T>): Promise<T> {
    this.bus = bus;
    this.lastStepNs = bus.session.elapsedNs;
    this.offsetNs = this.lastStepNs - this.nowNs;
    bus.movedPins = true;
    try {
      this.exchange(bus);
      const result = await call();
      for (let steps = -1; steps !== bus.steps; await this.clocks(STILL_CLOCKS)) steps = bus.steps;
      return result;
    } finally {
      this.recordWait(bus);
      this.bus = undefined;
    }
  }

  /** Lets `count` active edges pass, and stops at a falling one. */
  clocks(count: number): Promise<void> {
    this.ports.clocks(count);
    return this.runTo(nsBetween(ZERO, this.ports.host.cursor));
  }

  /** Lets that many clocks pass at most. Resolves to whether the condition holds. */
  async until(holds: () => boolean, mostClocks: number = Infinity): Promise<boolean> {
    await this.runTo(this.nowNs + mostClocks * groupNs(this.dut.clocking), holds);
    return holds();
  }

  wait(ns: number): Promise<void> {
    return this.runTo(this.nowNs + ns);
  }

  close(): Promise<void> {
    return this.simulation.close();
  }

  private get nowNs(): number {
    return nsBetween(ZERO, this.board.scheduler.now);
  }

  /** Each side runs until the other has something to react to: a change of an output, or an event of the chip. */
  private async runTo(endNs: number, holds?: () => boolean): Promise<void> {
    const { bus } = this;
    const chip = bus?.session.bench.board.scheduler;
    while (this.nowNs < endNs && !holds?.()) {
      const eventNs = chip?.nextEvent ? nsBetween(ZERO, chip.nextEvent) - this.offsetNs : Infinity;
      const target = fromNs(Math.min(endNs, eventNs, this.nowNs + LONGEST_STRIDE_NS));
      this.board.scheduler.runUntil(await this.simulation.peer.runTo(target, bus !== undefined));
      if (!bus) continue;
      chip!.runUntil(fromNs(this.nowNs + this.offsetNs));
      this.exchange(bus);
      bus.checkLimits();
    }
  }

  private exchange(bus: DriverBus): void {
    const { session, probe } = bus;
    const { host, board } = session.bench;
    const pins = this.hostLevels();
    const moved = this.hostPins.filter((pin) => (pins ^ host.pins) & PINS[pin].mask);
    if (moved.length > 0) {
      this.recordWait(bus);
      bus.steps++;
      for (const pin of moved.sort((a, b) => rankOf(a, PINS[a].of(pins)) - rankOf(b, PINS[b].of(pins)))) {
        session.steps.push({ kind: 'pin', pin, value: PINS[pin].of(pins) });
        host.setPin(pin, PINS[pin].of(pins));
      }
      board.scheduler.runUntil(host.cursor);
    }
    const data = PINS[DATA_PIN[this.dut.part.bus]];
    this.set(CHIP_SIDE.data, probe.dataLevels());
    if (this.has(CHIP_SIDE.dataEnables)) this.set(CHIP_SIDE.dataEnables, ~drivenBits(pins) & data.bits);
    if (this.has(CHIP_SIDE.stdp)) this.set(CHIP_SIDE.stdp, PINS.stdp.of(board.pins.value) === 0 ? 0 : 1);
  }

  private hostLevels(): Logic {
    const [levels, driven] = [CHIP_SIDE.levels, CHIP_SIDE.driven].map((name) => fromBitText(this.get(name)));
    const unsure = ~(highBits(driven) | lowBits(driven)) & (PINS.stdp.bits - 1);
    return levels | unsure | allZ(unsure | (lowBits(driven) & (PINS.stdp.bits - 1)));
  }

  private recordWait({ session }: DriverBus): void {
    const ns = session.elapsedNs - this.lastStepNs;
    if (ns > 0) session.steps.push({ kind: 'wait', duration: fromNs(ns) });
    this.lastStepNs += ns;
  }
}
