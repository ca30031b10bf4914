import type { Peer } from '../../model/kernel/processes';
import { SimulationError } from '../../model/kernel/simulation-error';
import { Instant, isBefore, nsBetween, type Time, ZERO } from '../../model/kernel/time';
import type { Dut } from '../dut/dut';
import { ClockCounter } from './clock-counter';
import { initialInputs, type InputPlan } from '../dut/run/input-plan';
import type { Link } from './link';
import type { OutputFeed } from '../dut/run/output-feed';
import { ANSWER, COMMAND } from './protocol';

const MAX_CHANGES = 500;
const FIRST_STRIDE_NS = 100_000;
const LONGEST_STRIDE_NS = 1e15;
/** A stride should take about this long, which is far less than the watchdog allows. */
const STRIDE_MS = 50;

const line = (command: string, { s, ns }: Time, bits: string = '0'): string => `${command} ${s} ${ns} ${bits}\n`;
const earlier = (a: Time, b: Time): Time => (isBefore(b, a) ? b : a);

/**
 * Runs a simulator in strides whose length follows its speed. Each answer is a sign of progress, so a slow design is
 * told from a hung one with no work in the simulator's inner loop.
 */
export class SimulatorPeer implements Peer {
  readonly counter: ClockCounter;
  private now: Time = ZERO;
  private strideNs: number = FIRST_STRIDE_NS;

  constructor(
    private readonly dut: Dut,
    private readonly link: Link,
    private readonly plan: InputPlan,
    private readonly feed: OutputFeed,
    private readonly longestSeconds: number,
  ) {
    this.counter = new ClockCounter(dut.clocking, initialInputs(dut));
  }

  async runTo(target: Time, stopAtChange: boolean): Promise<Time> {
    if (target.s >= this.longestSeconds && !stopAtChange) throw this.overflow();
    let changed = false;
    // Any change ends the call, which keeps the backlog small; the scheduler asks again.
    do {
      if (await this.stride(changed ? this.now : target, stopAtChange)) changed = true;
    } while (this.hasChangeBy(this.now) || (!changed && isBefore(this.now, target)));
    return this.now;
  }

  /** Resolves to whether an output changed. */
  private async stride(target: Time, watching: boolean): Promise<boolean> {
    const { plan, counter, now: start } = this;
    let commands = '';
    let count = 0;
    let end = earlier(target, new Instant(start).addNs(this.strideNs));
    // A watch may stop at any time, so it cannot be told of changes that lie ahead.
    for (; count < MAX_CHANGES && this.hasChangeBy(watching ? start : end); count++) {
      const { time, inputs } = plan.take();
      commands += line(COMMAND.set, time, inputs);
      counter.advance(time, inputs);
    }
    end = earlier(end, plan.nextTime ?? end);
    if (end.s >= this.longestSeconds) throw this.overflow();

    const began = performance.now();
    const answers = await this.link.exchange(commands + line(watching ? COMMAND.watch : COMMAND.run, end));
    this.now = answers[answers.length - 1].time;
    counter.advance(this.now);
    this.adaptStride(nsBetween(start, this.now), performance.now() - began, count > 0);
    return (
      answers.filter(({ kind, time, outputs }) => this.feed.add({ time, outputs, early: kind === ANSWER.early }))
        .length > 0
    );
  }

  private adaptStride(coveredNs: number, tookMs: number, hostActed: boolean): void {
    const fitting = coveredNs * Math.min(STRIDE_MS / tookMs, 8);
    const strideNs = tookMs > STRIDE_MS ? fitting : Math.max(fitting, this.strideNs);
    // A design that keeps its own time may have been asleep, and the host may just have woken it.
    const longest = hostActed && this.dut.clocking.kind === 'none' ? 100 * FIRST_STRIDE_NS : LONGEST_STRIDE_NS;
    this.strideNs = Math.ceil(Math.min(Math.max(strideNs, 1000), longest));
  }

  private hasChangeBy(time: Time): boolean {
    const next = this.plan.nextTime;
    return next !== undefined && !isBefore(time, next);
  }

  private overflow(): SimulationError {
    return new SimulationError(`this simulator's time overflows after ${this.longestSeconds} s`);
  }
}
