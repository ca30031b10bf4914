import { SimulationError } from '../../../model/kernel/simulation-error';
import type { DeviceTraits } from '../../bench/device';
import type { Dut } from '../dut';
import type { MasterPorts } from '../wiring/wiring';
import { type AdapterLink, DirectLink, ThreadLink } from './adapter-links';
import type { Method, Reply, Request } from './adapter-messages';

type Abilities = Readonly<Record<'movesNibbles' | 'writes' | 'loads', boolean>>;

function abilitiesOf(methods: readonly Method[]): Abilities {
  const movesNibbles = methods.includes('send') || methods.includes('receive');
  return { movesNibbles, writes: movesNibbles || methods.includes('write'), loads: methods.includes('load') };
}

/** A loaded adapter: in a thread of its own, or with a `pulse` in this one. */
export class AdapterThread {
  /** False once it has failed, and while a request is unanswered. */
  reusable = true;
  /** Known once it is loaded. */
  abilities: Abilities = abilitiesOf([]);
  private readonly link: AdapterLink;

  constructor(
    private readonly module: string,
    ports: MasterPorts,
    pulse?: Int32Array,
  ) {
    this.link = pulse ? new DirectLink(module, ports, pulse) : new ThreadLink(module, ports);
  }

  /** Rejects with a SimulationError if the adapter throws, dies or hangs. */
  async ask(request: Request): Promise<Reply> {
    this.reusable = false;
    const reply = await this.link.exchange(request);
    if (reply.kind === 'failed') throw this.failure(reply.message);
    this.reusable = true;
    if (request.kind === 'load' && reply.kind === 'done') this.abilities = abilitiesOf(reply.value as Method[]);
    return reply;
  }

  failure(cause: string): SimulationError {
    return new SimulationError(`the adapter ${this.module} failed: ${cause}`);
  }

  async stop(): Promise<void> {
    await this.link.stop();
  }
}

/** Starting a thread and compiling TypeScript take longer than many a scenario, so sound threads are used again. */
export class AdapterPool {
  private readonly idle: AdapterThread[] = [];
  private abilities: Abilities = abilitiesOf([]);

  constructor(
    private readonly module: string,
    private readonly ports: MasterPorts,
    private readonly pulse?: Int32Array,
  ) {}

  async take(): Promise<AdapterThread> {
    const used = this.idle.pop();
    const thread = used ?? new AdapterThread(this.module, this.ports, this.pulse);
    try {
      if (!used) await thread.ask({ kind: 'load' });
      this.abilities = thread.abilities;
      return thread;
    } catch (error) {
      await thread.stop();
      throw error;
    }
  }

  /** Adds what only the loaded adapter can tell. Call it after the first `take`. */
  traitsOf({ part, traits }: Dut): DeviceTraits {
    const { movesNibbles, writes } = this.abilities;
    const loads = traits.loads || this.abilities.loads;
    const has = movesNibbles && part.bus === 'serial' ? new Set([...traits.has, 'frames' as const]) : traits.has;
    return { ...traits, has, loads, readOnly: loads && !writes };
  }

  async giveBack(thread: AdapterThread): Promise<void> {
    if (thread.reusable) this.idle.push(thread);
    else await thread.stop();
  }
}
