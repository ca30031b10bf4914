import { SimulationError } from '../../../model/kernel/simulation-error';
import type { CompiledDut } from '../../dut/engine';
import { Engine } from '../run/engine';
import type { State } from '../run/generate';
import type { Observer } from '../run/machine';
import { NetlistPeer } from '../run/netlist-peer';
import type { DerivedStep } from '../skip/skipper';

/** What the bench spends on these, in plain clock edges. */
const COST = { run: 3000, input: 15, output: 40, derivedClock: 900, busyStep: 20 } as const;

/** An engine that counts its work, and ends a run that takes too much. The count is the same on every machine. */
export class MeteredEngine extends Engine {
  work = 0;
  /** The fields that may move while time is skipped. */
  isDivider: (field: number) => boolean = () => true;
  private limit = Infinity;
  private readonly after: State = this.initialState();

  override derive(state: State, isBeat: boolean): DerivedStep | undefined {
    const { clocking } = this;
    const clocks = isBeat && clocking.kind === 'ticked' ? clocking.clocksPerBeat : 1;
    // A rule for a carry would hardly serve again, since each edit needs its own. Such a step is just run.
    const { after } = this;
    after.set(state);
    if (isBeat) this.tick(after);
    this.code.edges(after, 2 * clocks);
    if (after.some((value, field) => value !== state[field] && !this.isDivider(field))) {
      this.spend(COST.busyStep);
      return undefined;
    }
    this.spend(COST.derivedClock * (1 + clocks / 2));
    return super.derive(state, isBeat);
  }

  spend(work: number): void {
    if ((this.work += work) > this.limit) throw new SimulationError('the run takes too long');
  }

  /** Starts runs from `state` that may cost `mostWork` each. */
  starter(mostWork: number, state: State = this.initialState(), observer?: Observer): CompiledDut['start'] {
    return (plan, feed) => {
      this.work += COST.run;
      this.limit = this.work + mostWork;
      const meteredPlan = {
        get nextTime() {
          return plan.nextTime;
        },
        take: () => {
          this.spend(COST.input + peer.machine.plainEdges);
          peer.machine.plainEdges = 0;
          return plan.take();
        },
      };
      const add: typeof feed.add = (change) => {
        this.spend(COST.output);
        return feed.add(change);
      };
      const peer: NetlistPeer = new NetlistPeer(this, meteredPlan, { add }, observer, state.slice());
      const runTo: NetlistPeer['runTo'] = (...args) => {
        // A wait that cannot be skipped comes up for air here.
        if (this.work + peer.machine.plainEdges > this.limit) this.spend(peer.machine.plainEdges);
        return peer.runTo(...args);
      };
      return { peer: { runTo }, clocksRun: () => 0, close: async () => undefined };
    };
  }
}
