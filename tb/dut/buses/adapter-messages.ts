import type { MessagePort } from 'node:worker_threads';
import type { Adapter } from '../adapter';
import type { MasterPorts } from '../wiring/wiring';

export interface WorkerSetUp {
  readonly module: string;
  readonly ports: MasterPorts;
  readonly channel: MessagePort;
  /** Of the two mailboxes. */
  readonly memory: Readonly<Record<'requests' | 'replies', SharedArrayBuffer>>;
}

/** Of a clone's adapter, or of a controller's. */
export type Method = keyof Adapter | 'init' | 'get' | 'set';

export interface Condition {
  readonly output: string;
  readonly value: number;
}

export type Outputs = Readonly<Record<string, string>>;

export type Request =
  /** Its value is the methods that the adapter has. */
  | { readonly kind: 'load' }
  | { readonly kind: 'create'; readonly methods: readonly (keyof Adapter)[] }
  | { readonly kind: 'call'; readonly method: Method; readonly args: unknown[]; readonly outputs: Outputs }
  | { readonly kind: 'resume'; readonly outputs: Outputs };

export type Progress =
  /** With `until`, the bench may let further clocks pass, as long as that does not hold. */
  | { readonly kind: 'clock' | 'wait'; readonly amount: number; readonly until?: Condition }
  /** `absent`: the adapter has no such method. */
  | { readonly kind: 'done'; readonly value?: unknown; readonly absent?: boolean }
  | { readonly kind: 'failed'; readonly message: string };

/** With the inputs that were set since the last reply. */
export type Reply = Progress & { readonly sets: readonly [input: string, value: number][] };
