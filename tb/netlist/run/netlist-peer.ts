import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Peer } from '../../../model/kernel/processes';
import { SimulationError } from '../../../model/kernel/simulation-error';
import { formatTime, Instant, isBefore, type Time } from '../../../model/kernel/time';
import type { InputPlan } from '../../dut/run/input-plan';
import type { OutputChange, OutputFeed } from '../../dut/run/output-feed';
import { INPUTS } from '../../dut/wiring/layout';
import { type Clocks, clocksFor, EPOCH_SECONDS } from './clocks';
import type { Engine } from './engine';
import type { State } from './generate';
import { Machine, type Observer } from './machine';

/** Picoseconds stay exact in a double for 9,007 s. */
const LONGEST_STRIDE_SECONDS = 32 * EPOCH_SECONDS;
/** Then the scheduler gets its turn, which keeps the backlog small. */
const MOST_CHANGES = 500;
/** Then signals and other runs get theirs. */
const MOST_WORK = 1_000_000;

const FAST = 1 << INPUTS.fast.offset;
const CRYSTAL = 1 << INPUTS.crystal.offset;

/** Runs a netlist in this process, with the timing that the simulators' harnesses have. */
export class NetlistPeer implements Peer {
  readonly machine: Machine;
  readonly clocks: Clocks;
  /** The second from which picoseconds count. */
  private epoch = 0;
  private reached = 0;
  private inputsSetAt = -1;
  /** Held back, since only the last value of a nanosecond counts. */
  private change: OutputChange | undefined;
  private changes = 0;
  private readonly texts: Map<number, string> = new Map();
  private turnAt: number;

  constructor(
    private readonly engine: Engine,
    private readonly plan: Pick<InputPlan, 'nextTime' | 'take'>,
    private readonly feed: Pick<OutputFeed, 'add'>,
    private readonly observer?: Observer,
    start?: State,
  ) {
    this.machine = new Machine(engine, observer !== undefined, start);
    this.clocks = clocksFor(engine.clocking, this.machine);
    this.turnAt = this.work + MOST_WORK;
    this.look();
  }

  /** In plain edges. It is the same on every machine. */
  get work(): number {
    return this.machine.plainEdges + this.engine.clocks.work + this.engine.beats.work;
  }

  async runTo(target: Time, stopAtChange: boolean): Promise<Time> {
    if (this.work > this.turnAt) {
      await nextTurn();
      this.turnAt = this.work + MOST_WORK;
    }
    try {
      return this.stride(target, stopAtChange ? 1 : MOST_CHANGES);
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      throw new SimulationError(`after ${formatTime(this.timeOf(this.clocks.now))}, ${error.message}`);
    }
  }

  /** Returns the time reached. All that happens by then has happened. */
  private stride(target: Time, mostChanges: number): Time {
    const { clocks, plan, machine } = this;
    let end = Math.min(this.psOf(target), LONGEST_STRIDE_SECONDS * 1e12);
    this.changes = 0;
    for (;;) {
      const next = plan.nextTime;
      const inputPs = next ? this.psOf(next) : Infinity;
      if (!clocks.step(Math.min(end, inputPs))) {
        if (inputPs > end) break;
        const inputs = plan.take();
        this.inputsSetAt = inputPs;
        clocks.inputsChanged(inputPs, (inputs.high & FAST) !== 0, (inputs.high & CRYSTAL) !== 0);
        machine.setInputs(inputs);
      }
      if (machine.outputsChanged || this.observer) this.look();
      if (this.changes >= mostChanges || this.work > this.turnAt)
        end = Math.min(end, Math.max(Math.ceil(clocks.now / 1000) * 1000, this.reached));
    }
    if (this.change) this.feed.add(this.change);
    this.change = undefined;
    const reached = this.timeOf(end);
    const epochs = Math.floor(end / (EPOCH_SECONDS * 1e12));
    this.reached = end - epochs * EPOCH_SECONDS * 1e12;
    if (epochs > 0) {
      clocks.rebase(epochs);
      this.epoch += epochs * EPOCH_SECONDS;
      this.inputsSetAt -= epochs * EPOCH_SECONDS * 1e12;
    }
    return reached;
  }

  private look(): void {
    const { machine, clocks, change } = this;
    this.observer?.observe(machine.state, this.epoch, clocks.now, machine.skipped);
    if (!machine.outputsChanged) return;
    machine.outputsChanged = false;
    const time = this.timeOf(clocks.now);
    const early = this.inputsSetAt !== clocks.now;
    if (change && (change.early !== early || isBefore(change.time, time))) this.feed.add(change);
    this.change = { time, outputs: this.outputs(), early };
    this.changes++;
  }

  private outputs(): string {
    const { show, fields } = this.engine.circuit;
    const { state } = this.machine;
    const spell = (): string =>
      show.reduce((lower, { field }) => state[field].toString(2).padStart(fields[field].self.width, '0') + lower, '');
    if (show.length > 1) return spell();
    const value = state[show[0].field];
    if (!this.texts.has(value)) this.texts.set(value, spell());
    return this.texts.get(value)!;
  }

  private psOf({ s, ns }: Time): number {
    return (s - this.epoch) * 1e12 + ns * 1000;
  }

  private timeOf(ps: number): Time {
    return new Instant({ s: this.epoch, ns: 0 }).addNs(Math.ceil(ps / 1000));
  }
}
