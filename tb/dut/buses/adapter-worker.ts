// The thread in which a user's adapter runs, so that even an endless loop can be stopped.
import { workerData } from 'node:worker_threads';
import type { WorkerSetUp } from './adapter-messages';
import { adapterServer } from './adapter-server';

const { module: path, ports, channel, replied } = workerData as WorkerSetUp;

// Standard output belongs to the report.
process.stdout.write = process.stderr.write.bind(process.stderr);

const serve = adapterServer(path, ports, (reply) => {
  channel.postMessage(reply);
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
});
channel.on('message', serve);
