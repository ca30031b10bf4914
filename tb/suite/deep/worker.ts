// A thread that explores sweeps on its own copy of a design.
import { parentPort, workerData } from 'node:worker_threads';
import type { Device, DeviceTraits } from '../../bench/device';
import type { Dut } from '../../dut/dut';
import { compileDut } from '../../rtl/compile-dut';
import { explore } from './explore';
import { sweepsOn } from './sweeps';

export interface WorkerSetUp {
  readonly dut: Dut;
  readonly traits: DeviceTraits;
  readonly adapterPulse: Int32Array;
}

// Standard output belongs to the report, whatever an adapter prints.
process.stdout.write = process.stderr.write.bind(process.stderr);

const { dut, traits, adapterPulse } = workerData as WorkerSetUp;
const { part } = dut;
const compiled = compileDut(dut, { adapterPulse }).then((device): Device => Object.assign(device, { traits }));

parentPort!.on('message', async ({ name, seed }: { name: string; seed: number }) => {
  const device = await compiled;
  const passed = device.logic!.count();
  const it = sweepsOn(part).find((other) => other.name === name)!;
  parentPort!.postMessage({ ...(await explore(it, part, device, seed)), passed });
});
