// The thread in which a user's adapter runs, so that even an endless loop can be stopped.
import { workerData } from 'node:worker_threads';
import type { Outputs, Reply, Request, WorkerSetUp } from './adapter-messages';
import { adapterServer } from './adapter-server';
import { Mailbox } from './mailbox';

const MOST_AHEAD = 64;

const { module: path, ports, channel, memory } = workerData as WorkerSetUp;

// Standard output belongs to the report.
process.stdout.write = process.stderr.write.bind(process.stderr);

const requests = new Mailbox<Request>(memory.requests, channel);
const replies = new Mailbox<Reply[]>(memory.replies, channel);
/** The adapter runs ahead of the bench until it looks at an output, which saves most messages. */
const unsent: Reply[] = [];
/** Has come in the middle of an access, which the bench has given up. */
let overtaking: Request | undefined;

/** Blocks, since a turn of the event loop would cost more than most accesses. */
function nextRequest(): Request {
  requests.awaits(Infinity);
  return requests.take();
}

function exchange(): Request {
  const isPlain = unsent.every((it) => it.kind !== 'done' || it.value === undefined || Number.isInteger(it.value));
  replies.put(unsent.splice(0), isPlain);
  return nextRequest();
}

function send(reply: Reply): void {
  if (!overtaking) unsent.push(reply);
  const mayRunAhead = 'amount' in reply && !reply.until && unsent.length < MOST_AHEAD;
  const next = overtaking ?? (mayRunAhead ? { kind: 'resume', outputs: {} } : exchange());
  overtaking = undefined;
  // What the adapter has printed leaves only through the event loop.
  if (next.kind === 'create' || process.stderr.writableLength > 0) setImmediate(serve, next);
  else serve(next);
}

function catchUp(): Outputs | undefined {
  if (unsent.length === 0) return undefined;
  const next = exchange();
  if (next.kind === 'resume') return next.outputs;
  overtaking = next;
  return undefined;
}

const serve = adapterServer(path, ports, send, catchUp);
// Without a listener, an adapter that waits for nothing would end the thread instead of counting as hung.
channel.on('message', () => undefined);
serve(nextRequest());
