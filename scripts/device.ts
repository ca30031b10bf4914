import { InputError } from '../model/input-error';
import { findPart, PARTS } from '../model/parts';
import type { Part } from '../model/parts/part';
import type { Device } from '../tb/bench/device';
import { programDevice } from '../tb/bench/emulator/program-emulator';
import { modelDevice } from '../tb/bench/model-device';
import { slowClockNote } from '../tb/dut/slow-clock';
import { protectInput } from '../tb/support/output-file';
import type { EmulatorOptions } from './emulator-options';
import type { RtlOptions } from './rtl-options';

export interface DeviceOptions extends RtlOptions, EmulatorOptions {
  part?: string;
  internals?: boolean;
  /** `x`, or `random` for registers that start with values from the seed. */
  powerOn?: 'x' | 'random';
  seed: number;
}

const RTL_ONLY = ['sim', 'top', 'define', 'param', 'include', 'internals'] as const;

/** A device that has been checked but not yet built, so that other bad input is found before a long compilation. */
export interface ChosenDevice {
  readonly part: Part | undefined;
  readonly isBuiltin?: boolean;
  readonly hasAdapter?: boolean;
  /** What to say if the device's clock makes a run slow. */
  slowNote?(device: Device): Promise<string | undefined>;
  build(part: Part, onProgress: (text: string) => void): Promise<Device>;
}

export function requirePart(part: Part | undefined): Part {
  if (part) return part;
  throw new InputError(`give the chip with --part; the parts are ${PARTS.map(({ name }) => name).join(', ')}`);
}

/**
 * RTL if there are sources or a DUT file, an emulator if there is a program, or else the reference model. `fallback` is
 * the part if nothing else names one.
 */
export async function chooseDevice(
  sources: readonly string[],
  options: DeviceOptions,
  fallback?: Part,
): Promise<ChosenDevice> {
  const part = options.part === undefined ? fallback : findPart(options.part);
  const { program, latency, omit } = options;
  if (!program && (latency !== undefined || omit))
    throw new InputError(`--${omit ? 'omit' : 'latency'} is for an emulator after --; for RTL, use the DUT file`);
  if (program && options.powerOn) throw new InputError('--power-on is for the reference model, not for an emulator');
  if (sources.length === 0 && options.dut === undefined) {
    const stray = RTL_ONLY.find((flag) => options[flag] !== undefined);
    if (stray) throw new InputError(`--${stray} is for RTL, and no sources or --dut were given`);
    if (program)
      return { part, build: (chosen) => programDevice(chosen, program, { latencyNs: latency, omits: omit }) };
    const random = options.powerOn === 'random';
    const replayArguments = random ? ['--power-on', 'random', '--seed', String(options.seed)] : [];
    return {
      part,
      build: async (chosen) =>
        modelDevice(chosen, { freedoms: { contentsSeed: random ? options.seed : undefined }, replayArguments }),
    };
  }
  if (program) throw new InputError('give either RTL or an emulator after --, not both');
  if (options.powerOn) throw new InputError('--power-on is for the reference model, not for RTL');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only for RTL, and `import()` cannot load TypeScript under ts-node
  const { describeDut, compileDut } = require('../tb/rtl') as typeof import('../tb/rtl');
  const dut = await describeDut({ ...options, sources: [...sources], part });
  dut.design.dependencies.forEach(protectInput);
  return {
    part: dut.part,
    isBuiltin: dut.design.simulator === 'builtin',
    hasAdapter: dut.bus.type === 'adapter',
    async slowNote({ logic }) {
      const note = slowClockNote(dut.clocking, dut.design.simulator);
      return note && !(await logic?.idlesCheaply()) ? note : undefined;
    },
    build: (_, onProgress) => compileDut(dut, { internals: options.internals, onProgress }),
  };
}

export function partOfDutFile(path: string | undefined): Part | undefined {
  if (path === undefined) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- as above
  const { readDutFile } = require('../tb/dut/dut-file') as typeof import('../tb/dut/dut-file');
  const { part } = readDutFile(path).file;
  return part === undefined ? undefined : findPart(part);
}
