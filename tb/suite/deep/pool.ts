import { once } from 'node:events';
import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { SimulationError } from '../../../model/kernel/simulation-error';
import type { Device } from '../../bench/device';
import { BuiltinDevice } from '../../rtl/builtin-device';
import { patienceSeconds } from '../../support/watchdog';
import type { Exploration } from './explore';
import type { WorkerSetUp } from './worker';

/** Trials leave much short-lived garbage. */
const YOUNG_GENERATION_MB = 64;

interface Thread {
  readonly worker: Worker;
  readonly adapterPulse: Int32Array;
}

const IDLE = new WeakMap<Device, Thread[]>();

/** Only the built-in engine keeps this thread busy. In a checkout the worker would have to compile all TypeScript. */
export const canUseThreads = (device: Device): device is BuiltinDevice =>
  device instanceof BuiltinDevice && extname(__filename) === '.js';

function startThread(device: BuiltinDevice): Thread {
  const adapterPulse = new Int32Array(new SharedArrayBuffer(4));
  const workerData: WorkerSetUp = { dut: device.description, traits: device.traits, adapterPulse };
  const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
  return {
    worker: new Worker(join(__dirname, 'worker.js'), { workerData, execArgv: [], resourceLimits }),
    adapterPulse,
  };
}

/** Returns the function that ends the watch. */
function watchAdapter({ worker, adapterPulse }: Thread): () => void {
  let last = 0;
  const timer = setInterval(() => {
    const pulse = Atomics.load(adapterPulse, 0);
    if (pulse & 1 && pulse === last)
      worker.emit('error', new SimulationError(`the adapter neither finished nor waited for ${patienceSeconds()} s`));
    last = pulse;
  }, 1000 * patienceSeconds());
  return () => clearInterval(timer);
}

/** Each call at once gets a thread. An idle thread is used again, and does not keep the process alive. */
export async function exploreInThread(
  device: BuiltinDevice,
  name: string,
  seed: number,
  stop?: AbortSignal,
): Promise<Exploration> {
  if (!IDLE.has(device)) IDLE.set(device, []);
  const thread = IDLE.get(device)!.pop() ?? startThread(device);
  const { worker } = thread;
  const endWatch = watchAdapter(thread);
  worker.ref();
  worker.postMessage({ name, seed });
  try {
    const [{ passed, ...exploration }] = await once(worker, 'message', { signal: stop }).finally(endWatch);
    const total = device.logic.count();
    for (const point of total.keys()) total[point] |= passed[point];
    worker.unref();
    IDLE.get(device)!.push(thread);
    return exploration;
  } catch (error) {
    await worker.terminate();
    // Whoever stopped the run has stopped waiting, too.
    return stop?.aborted ? new Promise(() => undefined) : Promise.reject(error);
  }
}

export async function endThreads(device: Device): Promise<void> {
  await Promise.all((IDLE.get(device) ?? []).splice(0).map(({ worker }) => worker.terminate()));
}
