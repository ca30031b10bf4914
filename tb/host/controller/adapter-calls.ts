import { inspect } from 'node:util';
import type { Request } from '../../dut/buses/adapter-messages';
import { AdapterPool, type AdapterThread } from '../../dut/buses/adapter-thread';
import type { MasterPorts } from '../../dut/wiring/wiring';
import { isCalendarTime, timeText } from '../calendar-time';
import type { Call, Reply } from '../driver';
import type { CoSimulation } from './co-simulation';

/** Makes a controller's calls through a user's adapter. */
export class AdapterCalls {
  private readonly pool: AdapterPool;
  private readonly outputs: readonly string[];
  private thread: AdapterThread | undefined;

  constructor(module: string, ports: MasterPorts) {
    this.pool = new AdapterPool(module, ports);
    this.outputs = Object.keys(ports.outputs);
  }

  async call(call: Call, sim: CoSimulation): Promise<Reply> {
    const thread = (this.thread ??= await this.pool.take());
    if (call.name === 'init') await this.serve({ kind: 'create', methods: [] }, sim);
    await sim.clocks(0);
    const args = call.name === 'set' ? [call.time] : [];
    const { value, absent } = await this.serve({ kind: 'call', method: call.name, args, outputs: this.read(sim) }, sim);
    if (absent) return { kind: 'unsupported' };
    if (value === 'failed') return { kind: 'failed' };
    if (call.name !== 'get') return { kind: 'done' };
    if (isCalendarTime(value)) return { kind: 'done', time: timeText(value) };
    throw thread.failure(
      `get() must give year, month, day, hour, minute and second, or "failed", not ${inspect(value)}`,
    );
  }

  async close(): Promise<void> {
    await this.thread?.stop();
    this.thread = undefined;
  }

  private async serve(first: Request, sim: CoSimulation): Promise<{ value?: unknown; absent?: boolean }> {
    for (let request = first; ; request = { kind: 'resume', outputs: this.read(sim) }) {
      const reply = await this.thread!.ask(request);
      for (const [input, value] of reply.sets) sim.set(input, value);
      if (!('amount' in reply)) return reply.kind === 'done' ? reply : {};
      const { kind, amount, until } = reply;
      if (until) await sim.until(() => parseInt(sim.get(until.output), 2) === until.value);
      if (kind === 'wait') await sim.wait(Math.max(1, amount));
      else await sim.clocks(until ? 0 : Math.max(1, amount));
    }
  }

  private read(sim: CoSimulation): Record<string, string> {
    return Object.fromEntries(this.outputs.map((name) => [name, sim.get(name)]));
  }
}
