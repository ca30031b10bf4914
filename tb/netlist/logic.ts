import type { Dut } from '../dut/dut';
import type { CompiledDut, CompiledLogic } from '../dut/engine';
import { describeCoverage, PointCounter } from './coverage/counter';
import { findPoints, type Point } from './coverage/points';
import type { Netlist } from './netlist';
import { Engine } from './run/engine';
import { NetlistPeer } from './run/netlist-peer';
import { idlesCheaply, idlesForDays } from './run/probes';

/** What the built-in engine can tell of a design beyond its pins. `engine` is the one that serves all plain runs. */
export class NetlistLogic implements CompiledLogic {
  private points: readonly Point[] | undefined;
  private counter: PointCounter | undefined;
  private areDaysCheap: Promise<boolean> | undefined;
  private isCheap: Promise<boolean> | undefined;

  constructor(
    private readonly dut: Dut,
    private readonly netlist: Netlist,
    private readonly engine: Engine,
  ) {}

  idlesCheaply(): Promise<boolean> {
    return (this.isCheap ??= idlesCheaply(this.freshEngine(), this.dut));
  }

  idlesForDays(): Promise<boolean> {
    return (this.areDaysCheap ??= idlesForDays(this.freshEngine(), this.dut));
  }

  count(): Uint8Array {
    if (!this.counter) {
      this.counter = new PointCounter(this.engine, this.allPoints(), true);
      // The rules so far were derived with nobody looking.
      this.engine.watch(new Set());
    }
    return this.counter.passed;
  }

  coverage(): ReturnType<CompiledLogic['coverage']> {
    return describeCoverage(this.allPoints(), this.count());
  }

  traced(): ReturnType<CompiledLogic['traced']> {
    // A fresh engine, so that what is seen does not depend on what ran before.
    const engine = this.freshEngine();
    const { passed } = new PointCounter(engine, this.allPoints(), false);
    const start: CompiledDut['start'] = (plan, feed) => {
      const peer = new NetlistPeer(engine, plan, feed);
      return { peer, clocksRun: () => peer.clocks.clocksRun, close: async () => undefined };
    };
    const probes = { ...engine.code.probes };
    const detach = (): unknown =>
      Object.assign(engine.code.probes, { rise: undefined, fall: undefined, settle: undefined });
    detach();
    const trace = async (work: () => Promise<void>): Promise<number[]> => {
      Object.assign(engine.code.probes, probes);
      await work().finally(detach);
      const points = [];
      for (let point = passed.indexOf(1); point >= 0; point = passed.indexOf(1, point + 1)) points.push(point);
      for (const point of points) this.count()[point] = 1;
      passed.fill(0);
      return points;
    };
    return { start, trace };
  }

  private allPoints(): readonly Point[] {
    return (this.points ??= findPoints(this.netlist, this.engine.circuit));
  }

  private freshEngine(): Engine {
    return new Engine(this.engine.circuit, this.dut.clocking);
  }
}
