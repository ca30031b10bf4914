import { SimulationError } from '../../../model/kernel/simulation-error';
import type { CompiledDut } from '../../dut/engine';
import { Engine } from '../run/engine';
import type { State } from '../run/generate';
import type { Machine, Observer } from '../run/machine';
import { NetlistPeer } from '../run/netlist-peer';
import type { DerivedStep } from '../skip/skipper';

/** What the bench spends on these, in plain clock edges. */
const COST = { run: 3000, input: 15, output: 40, derivedClock: 900, busyStep: 20 } as const;

/** Of one run. An edit that sets a counter racing shows in its plain edges or its rules long before it shows in all its work. */
export interface Cost {
  work: number;
  edges: number;
  rules: number;
}

/** An engine that counts its work, and ends a run that takes too much. The count is the same on every machine. */
export class MeteredEngine extends Engine {
  work = 0;
  /** The fields that may move while time is skipped. */
  isDivider: (field: number) => boolean = () => true;
  /** Of the last run. */
  cost: Cost = { work: 0, edges: 0, rules: 0 };
  private limit: Cost = this.cost;
  private machine: Machine | undefined;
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
      this.countEdges();
      this.spend(COST.busyStep);
      return undefined;
    }
    this.cost.rules++;
    this.spend(COST.derivedClock * (1 + clocks / 2));
    return super.derive(state, isBeat);
  }

  spend(work: number): void {
    const { cost, limit } = this;
    this.work += work;
    if ((cost.work += work) > limit.work || cost.edges > limit.edges || cost.rules > limit.rules)
      throw new SimulationError('the run takes too long');
  }

  private countEdges(): void {
    const fresh = this.machine!.plainEdges - this.cost.edges;
    this.cost.edges += fresh;
    this.spend(fresh);
  }

  /** Starts runs from `state` that may each cost at most `most`. */
  starter(most: Partial<Cost>, state: State = this.initialState(), observer?: Observer): CompiledDut['start'] {
    return (plan, feed) => {
      this.work += COST.run;
      this.cost = { work: 0, edges: 0, rules: 0 };
      this.limit = { work: Infinity, edges: Infinity, rules: Infinity, ...most };
      const meteredPlan = {
        get nextTime() {
          return plan.nextTime;
        },
        take: () => {
          this.countEdges();
          this.spend(COST.input);
          return plan.take();
        },
      };
      const add: typeof feed.add = (change) => {
        this.spend(COST.output);
        return feed.add(change);
      };
      const peer: NetlistPeer = new NetlistPeer(this, meteredPlan, { add }, observer, state.slice());
      this.machine = peer.machine;
      const runTo: NetlistPeer['runTo'] = (...args) => {
        // A wait that cannot be skipped comes up for air here.
        this.countEdges();
        return peer.runTo(...args);
      };
      return { peer: { runTo }, clocksRun: () => 0, close: async () => undefined };
    };
  }
}
