import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../model/input-error';
import type { Design } from '../dut/design';
import type { Dut } from '../dut/dut';
import type { CompiledDut, CompileOptions } from '../dut/engine';
import type { SimulatorName } from '../dut/request';
import { cached } from '../support/cache';
import { CompileError } from '../support/tool';
import { cannotCompile, SIMULATORS } from './elaborate';
import { Link } from './link';
import { SimulatorPeer } from './simulator-peer';

/** The files that a build reads: the sources, what they include, and whatever a flag names. */
function contentsOf({ dependencies, flags, simulator, folder }: Design): (string | Uint8Array)[] {
  const named = (flags[simulator] ?? []).map((flag) => resolve(folder, flag));
  const files = [...dependencies, ...named.filter((path) => isFile(path))];
  return files.flatMap((path) => [path, readFileSync(path)]);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Builds the DUT's harness, or finds it in the cache. Throws an InputError if it does not compile. */
export async function compileInSimulator(dut: Dut, options: CompileOptions): Promise<CompiledDut> {
  const { design } = dut;
  const simulator = SIMULATORS[design.simulator as SimulatorName];
  try {
    const recipe = await simulator.recipe(dut, options.internals ?? false);
    const inputs = [process.arch, ...recipe.ingredients, ...design.files, ...contentsOf(design)];
    const kept = await cached(inputs, (directory) => {
      options.onProgress?.(`compiling ${dut.label} with ${simulator.title}`);
      return recipe.build(directory);
    });
    return {
      title: simulator.title,
      start(plan, feed, internalsPath) {
        const command = recipe.command(kept, internalsPath && resolve(internalsPath));
        const link = new Link(simulator.title, { ...command, folder: design.folder });
        const peer = new SimulatorPeer(dut, link, plan, feed, recipe.longestSeconds);
        return { peer, clocksRun: () => peer.counter.clocks, close: () => link.close(internalsPath !== undefined) };
      },
    };
  } catch (error) {
    throw error instanceof CompileError ? new InputError(cannotCompile(simulator, error)) : error;
  }
}
