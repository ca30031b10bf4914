import { extname, join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { SimulationError } from '../../../model/kernel/simulation-error';
import type { DeviceTraits } from '../../bench/device';
import type { Dut } from '../dut';
import type { MasterPorts } from '../wiring/wiring';
import { patienceSeconds, startWatchdog } from '../../support/watchdog';
import type { Method, Reply, Request, WorkerSetUp } from './adapter-messages';

/** How long the bench blocks for a reply. While it blocks, no other process of a scenario can move time. */
const BLOCKING_MS = 1000;
const POLLING_MS = 5;

/** Goes through jiti, because in a checkout the worker is TypeScript itself. */
const BOOT = `const { jiti, entry } = require('node:worker_threads').workerData;
require(jiti).createJiti(entry, { fsCache: false })(entry);`;

type Abilities = Readonly<Record<'movesNibbles' | 'writes' | 'loads', boolean>>;

function abilitiesOf(methods: readonly Method[]): Abilities {
  const movesNibbles = methods.includes('send') || methods.includes('receive');
  return { movesNibbles, writes: movesNibbles || methods.includes('write'), loads: methods.includes('load') };
}

/** A loaded adapter in a thread of its own. It does not keep the process alive while it is idle. */
export class AdapterThread {
  /** False once it has failed, or while it is in the middle of an access. */
  reusable = true;
  /** Known once it is loaded. */
  abilities: Abilities = abilitiesOf([]);
  private readonly worker: Worker;
  private readonly channel: MessagePort;
  private readonly replied: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  private death: string | undefined;

  constructor(
    private readonly module: string,
    ports: MasterPorts,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.channel = port1;
    const setUp: WorkerSetUp = { module, ports, channel: port2, replied: this.replied };
    const boot = { jiti: require.resolve('jiti'), entry: join(__dirname, `adapter-worker${extname(__filename)}`) };
    this.worker = new Worker(BOOT, {
      eval: true,
      workerData: { ...setUp, ...boot },
      transferList: [port2],
      execArgv: [],
    });
    this.worker.on('error', (error) => (this.death ??= String(error?.message ?? error)));
    this.worker.on('exit', () => (this.death ??= 'it ended its thread'));
    this.worker.unref();
  }

  /** Rejects with a SimulationError if the adapter throws, dies or hangs. */
  async ask(request: Request): Promise<Reply> {
    this.reusable = false;
    Atomics.store(this.replied, 0, 0);
    this.channel.postMessage(request);
    if (request.kind !== 'load') Atomics.wait(this.replied, 0, 0, BLOCKING_MS);
    if (Atomics.load(this.replied, 0) === 0) await this.lateReply();
    const reply = receiveMessageOnPort(this.channel)!.message as Reply;
    if (reply.kind === 'failed') throw this.failure(reply.message);
    this.reusable = reply.kind === 'done';
    if (request.kind === 'load' && reply.kind === 'done') this.abilities = abilitiesOf(reply.value as Method[]);
    return reply;
  }

  failure(cause: string): SimulationError {
    this.reusable = false;
    return new SimulationError(`the adapter ${this.module} failed: ${cause}`);
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private async lateReply(): Promise<void> {
    const stop = startWatchdog(() => (this.death ??= `it neither finished nor waited for ${patienceSeconds()} s`));
    while (Atomics.load(this.replied, 0) === 0 && this.death === undefined) {
      await new Promise((resolve) => setTimeout(resolve, POLLING_MS));
    }
    stop();
    if (this.death !== undefined) throw this.failure(this.death);
  }
}

/** Starting a thread and compiling TypeScript take longer than many a scenario, so sound threads are used again. */
export class AdapterPool {
  private readonly idle: AdapterThread[] = [];
  private abilities: Abilities = abilitiesOf([]);

  constructor(
    private readonly module: string,
    private readonly ports: MasterPorts,
  ) {}

  async take(): Promise<AdapterThread> {
    const used = this.idle.pop();
    const thread = used ?? new AdapterThread(this.module, this.ports);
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
