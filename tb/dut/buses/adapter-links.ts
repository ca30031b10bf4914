import { extname, join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { patienceSeconds, startWatchdog } from '../../support/watchdog';
import type { MasterPorts } from '../wiring/wiring';
import type { Reply, Request, WorkerSetUp } from './adapter-messages';
import { Mailbox, mailboxMemory } from './mailbox';

/** How long the bench blocks for a reply. While it blocks, no other process of a scenario can move time. */
const BLOCKING_MS = 1000;
const POLLING_MS = 5;

/** Goes through jiti, because in a checkout the worker is TypeScript itself. */
const BOOT = `const { jiti, entry } = require('node:worker_threads').workerData;
require(jiti).createJiti(entry, { fsCache: false })(entry);`;

/** The way to a running adapter. One that dies or hangs gives a `failed` reply. */
export interface AdapterLink {
  exchange(request: Request): Promise<Reply>;
  stop(): Promise<unknown>;
}

/** In a thread of its own, which does not keep the process alive while it is idle. */
export class ThreadLink implements AdapterLink {
  private readonly worker: Worker;
  private readonly outbox: Mailbox<Request>;
  private readonly inbox: Mailbox<Reply[]>;
  /** What the adapter has done without waiting for the bench. */
  private replies: Reply[] = [];
  private death: string | undefined;

  constructor(module: string, ports: MasterPorts) {
    const { port1, port2 } = new MessageChannel();
    const memory = { requests: mailboxMemory(), replies: mailboxMemory() };
    this.outbox = new Mailbox(memory.requests, port1);
    this.inbox = new Mailbox(memory.replies, port1);
    const setUp: WorkerSetUp = { module, ports, channel: port2, memory };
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

  async exchange(request: Request): Promise<Reply> {
    if (request.kind === 'resume' && this.replies.length > 0) return this.replies.shift()!;
    this.outbox.put(request);
    if (request.kind === 'load' || !this.inbox.awaits(BLOCKING_MS)) await this.lateReply();
    if (this.death !== undefined) return { kind: 'failed', message: this.death, sets: [] };
    this.replies = this.inbox.take();
    return this.replies.shift()!;
  }

  stop(): Promise<unknown> {
    return this.worker.terminate();
  }

  private async lateReply(): Promise<void> {
    const stop = startWatchdog(() => (this.death ??= `it neither finished nor waited for ${patienceSeconds()} s`));
    while (!this.inbox.isFull && this.death === undefined) {
      await new Promise((resolve) => setTimeout(resolve, POLLING_MS));
    }
    stop();
  }
}

/** In this thread, which is several times quicker. Another must watch `pulse`, which is odd while the adapter runs. */
export class DirectLink implements AdapterLink {
  private readonly serve: (request: Request) => void;
  private resolve: (reply: Reply) => void = () => undefined;

  constructor(
    module: string,
    ports: MasterPorts,
    private readonly pulse: Int32Array,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- jiti is slow to load, and `import()` cannot load TypeScript under ts-node
    const { adapterServer } = require('./adapter-server') as typeof import('./adapter-server');
    this.serve = adapterServer(module, ports, (reply) => {
      Atomics.add(pulse, 0, 1);
      this.resolve(reply);
    });
  }

  exchange(request: Request): Promise<Reply> {
    return new Promise((resolve) => {
      this.resolve = resolve;
      Atomics.add(this.pulse, 0, 1);
      this.serve(request);
    });
  }

  async stop(): Promise<void> {}
}
