import { fromBigNs, nsBetween, toNsText } from '../../../model/kernel/time';
import type { HostTimeline } from '../../bfm/host-timeline';
import { groupNs } from '../clocking';
import type { Dut } from '../dut';
import type { InputPlan } from '../run/input-plan';
import type { OutputFeed } from '../run/output-feed';

const NS_PER_SECOND = 1_000_000_000n;

/** How a master of the device's own reaches the ports. It plans at the host's cursor, like the pin-level masters. */
export class PortDriver {
  constructor(
    readonly host: HostTimeline,
    private readonly dut: Dut,
    private readonly plan: InputPlan,
    private readonly feed: OutputFeed,
  ) {}

  set(name: string, value: number): void {
    this.plan.set(this.host.cursor, this.dut.wiring.master.inputs[name], value);
  }

  /** The bits at the scheduler's present time, most significant first. */
  get(name: string): string {
    return this.feed.read(this.dut.wiring.master.outputs[name]);
  }

  /** Moves past exactly `count` enabled clocks. Call it with 0 first, to get in step with a uniform clock. */
  clocks(count: number): void {
    const { clocking } = this.dut;
    if (clocking.kind !== 'uniform') return this.wait(count * groupNs(clocking));
    const hz = BigInt(clocking.metronome.hz);
    const { cursor } = this.host;
    const nextFall = (BigInt(toNsText(cursor)) * hz + NS_PER_SECOND - 1n) / NS_PER_SECOND;
    this.wait(nsBetween(cursor, fromBigNs(((nextFall + BigInt(count * clocking.group)) * NS_PER_SECOND) / hz)));
  }

  wait(ns: number): void {
    this.plan.keepClocking(this.host.cursor, ns);
    this.host.advanceNs(ns);
  }
}
