import { once } from 'node:events';
import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Device } from '../../bench/device';
import { BuiltinDevice } from '../../rtl/builtin-device';
import type { Exploration } from './explore';
import type { WorkerSetUp } from './worker';

/** Trials leave much short-lived garbage. */
const YOUNG_GENERATION_MB = 64;

const IDLE = new WeakMap<Device, Worker[]>();

/** Only the built-in engine keeps this thread busy. In a checkout the worker would have to compile all TypeScript. */
export const canUseThreads = (device: Device): device is BuiltinDevice =>
  device instanceof BuiltinDevice && extname(__filename) === '.js';

/** Each call at once gets a thread. An idle thread is used again, and does not keep the process alive. */
export async function exploreInThread(
  device: BuiltinDevice,
  name: string,
  seed: number,
  stop?: AbortSignal,
): Promise<Exploration> {
  if (!IDLE.has(device)) IDLE.set(device, []);
  const workerData: WorkerSetUp = { dut: device.description, traits: device.traits };
  const worker =
    IDLE.get(device)!.pop() ??
    new Worker(join(__dirname, 'worker.js'), {
      workerData,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
  worker.ref();
  worker.postMessage({ name, seed });
  try {
    const [{ passed, ...exploration }] = await once(worker, 'message', { signal: stop });
    const total = device.logic.count();
    for (const point of total.keys()) total[point] |= passed[point];
    worker.unref();
    IDLE.get(device)!.push(worker);
    return exploration;
  } catch (error) {
    await worker.terminate();
    // Whoever stopped the run has stopped waiting, too.
    return stop?.aborted ? new Promise(() => undefined) : Promise.reject(error);
  }
}

export async function endThreads(device: Device): Promise<void> {
  await Promise.all((IDLE.get(device) ?? []).splice(0).map((worker) => worker.terminate()));
}
