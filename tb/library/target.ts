import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import type { Part } from '../../model/parts/part';
import type { ArtifactOptions } from '../bench/artifacts';
import type { Device } from '../bench/device';
import { modelDevice } from '../bench/model-device';
import { compileDut, describeDut } from '../rtl';
import { readDutFile } from '../dut/dut-file';
import { userModelDevice } from './emulator-model';
import type { Target } from './options';

const RTL_ONLY = ['sim', 'top', 'defines', 'params', 'includes'] as const;

export function partOf({ part, dut }: Pick<Target, 'part' | 'dut'>): Part {
  const name = part ?? (dut === undefined ? undefined : readDutFile(dut).file.part);
  if (name === undefined) throw new InputError('name the chip with the option "part", or with "part" in a DUT file');
  return findPart(name);
}

export const artifactsOf = ({ out }: Target): ArtifactOptions | undefined =>
  out === undefined ? undefined : { dir: out, waves: true };

const assignments = (settings: Target['params'] = {}): string[] =>
  Object.entries(settings).map(([name, value]) => `${name}=${value}`);

async function build(target: Target, part: Part): Promise<Device> {
  const { sources = [], dut, sim, top, model, latencyNs } = target;
  if (!model && latencyNs !== undefined)
    throw new InputError('the option "latencyNs" goes with "model"; for RTL, give it in the DUT file');
  if (sources.length === 0 && dut === undefined) {
    const stray = RTL_ONLY.find((option) => target[option] !== undefined);
    if (stray) throw new InputError(`the option "${stray}" is for RTL, and there is no "sources" or "dut"`);
    return model ? userModelDevice(part, model, latencyNs) : modelDevice(part);
  }
  if (model) throw new InputError('give either "model" or RTL, not both');
  const flags = { define: assignments(target.defines), param: assignments(target.params), include: target.includes };
  return compileDut(await describeDut({ part, sources, dut, sim, top, ...flags }));
}

/** Compiles RTL, unless the cache has it. */
export async function deviceOf(target: Target, part: Part): Promise<Device> {
  const device = await build(target, part);
  const { traits } = device;
  const omits = new Set([...traits.omits, ...(target.omits ?? [])]);
  const waivers = [...traits.waivers, ...(target.waivers ?? [])];
  return Object.assign(device, { traits: { ...traits, omits, waivers } });
}
