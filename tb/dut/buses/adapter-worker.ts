// The thread in which a user's adapter runs, so that even an endless loop can be stopped.
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { Outputs, Reply, WorkerSetUp } from './adapter-messages';
import { adapterServer } from './adapter-server';
import { Spinner } from './spinner';

const MOST_AHEAD = 64;

const { module: path, ports, channel, replied, asked } = workerData as WorkerSetUp;

// Standard output belongs to the report.
process.stdout.write = process.stderr.write.bind(process.stderr);

const spinner = new Spinner();
/** The adapter runs ahead of the bench until it looks at an output, which saves most messages. */
const unsent: Reply[] = [];

/** Returns whether the next request has come at once. */
function sendAll(): boolean {
  Atomics.store(asked, 0, 0);
  channel.postMessage(unsent.splice(0));
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
  return spinner.awaits(asked);
}

function send(reply: Reply): void {
  unsent.push(reply);
  if ('amount' in reply && !reply.until && unsent.length < MOST_AHEAD) return serve({ kind: 'resume', outputs: {} });
  const next = sendAll() && receiveMessageOnPort(channel);
  if (next) serve(next.message);
}

function catchUp(): Outputs | undefined {
  if (unsent.length === 0) return undefined;
  sendAll();
  for (;;) {
    const next = receiveMessageOnPort(channel);
    if (next) return next.message.outputs;
    Atomics.wait(asked, 0, 0);
  }
}

const serve = adapterServer(path, ports, send, catchUp);
channel.on('message', serve);
