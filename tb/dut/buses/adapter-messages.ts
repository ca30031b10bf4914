import type { MessagePort } from 'node:worker_threads';
import type { Adapter } from '../adapter';
import type { MasterPorts } from '../wiring/wiring';

export interface WorkerSetUp {
  readonly module: string;
  readonly ports: MasterPorts;
  readonly channel: MessagePort;
  /** Set to 1 with each reply, so that the bench can wait without yielding. */
  readonly replied: Int32Array;
}

type Outputs = Readonly<Record<string, string>>;

export type Request =
  /** Its value is whether the adapter sends and receives nibbles. */
  | { readonly kind: 'load' }
  | { readonly kind: 'create'; readonly methods: readonly (keyof Adapter)[] }
  | { readonly kind: 'call'; readonly method: keyof Adapter; readonly args: number[]; readonly outputs: Outputs }
  | { readonly kind: 'resume'; readonly outputs: Outputs };

export type Progress =
  | { readonly kind: 'clock' | 'wait'; readonly amount: number }
  | { readonly kind: 'done'; readonly value?: unknown }
  | { readonly kind: 'failed'; readonly message: string };

/** With the inputs that were set since the last reply. */
export type Reply = Progress & { readonly sets: readonly [input: string, value: number][] };
