import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../model/input-error';
import type { Design } from '../dut/design';
import type { Dut } from '../dut/dut';
import type { CompiledDut, CompileOptions } from '../dut/engine';
import type { SimulatorName } from '../dut/request';
import { cached } from '../support/cache';
import { isFile } from '../support/is-file';
import { CompileError } from '../support/tool';
import { cannotCompile, elaborateIn, SIMULATORS } from './elaborate';
import { Link } from './link';
import { plainFile, withoutLinks, withPlainPaths } from './plain-paths';
import type { Simulator } from './simulator';
import { SimulatorPeer } from './simulator-peer';

/** The files that a build reads: the sources, what they include, and whatever a flag names. */
function contentsOf({ dependencies, flags, simulator, folder }: Design): (string | Uint8Array)[] {
  const named = (flags[simulator] ?? []).map((flag) => resolve(folder, flag));
  const files = [...dependencies, ...named.filter((path) => isFile(path))];
  return files.flatMap((path) => [path, readFileSync(path)]);
}

/** Resolves to the first recipe's refusal if none works. */
async function compileIn(simulator: Simulator, dut: Dut, options: CompileOptions): Promise<CompiledDut | CompileError> {
  const { design } = dut;
  const refusals: CompileError[] = [];
  const refused = (error: unknown): undefined => {
    if (!(error instanceof CompileError)) throw error;
    refusals.push(error);
  };
  const plain = { ...dut, design: withPlainPaths(design) };
  for (const recipe of (await simulator.recipes(plain, options.internals ?? false).catch(refused)) ?? []) {
    const inputs = [process.arch, ...recipe.ingredients.map(withoutLinks), ...design.files, ...contentsOf(design)];
    const kept = await cached(inputs, (directory) => {
      options.onProgress?.(`compiling ${dut.label} with ${simulator.title}`);
      return recipe.build(directory);
    }).catch(refused);
    if (kept === undefined) continue;
    return {
      title: simulator.title,
      start(plan, feed, internalsPath) {
        const command = recipe.command(kept, internalsPath && plainFile(resolve(internalsPath)));
        const link = new Link(simulator.title, { ...command, folder: design.folder });
        const peer = new SimulatorPeer(dut, link, plan, feed, recipe.longestSeconds);
        return { peer, clocksRun: () => peer.counter.clocks, close: () => link.close(internalsPath !== undefined) };
      },
    };
  }
  return refusals[0];
}

/**
 * Builds the DUT's harness, or finds it in the cache. A simulator that read the sources alone may still refuse them in
 * the harness, and the next one is then tried. Throws an InputError with the first one's message if all refuse.
 */
export async function compileInSimulator(dut: Dut, options: CompileOptions): Promise<CompiledDut> {
  const { design } = dut;
  const simulator = SIMULATORS[design.simulator as SimulatorName];
  const first = await compileIn(simulator, dut, options);
  if (!(first instanceof CompileError)) return first;
  for (const name of design.fallbacks ?? []) {
    const other = await elaborateIn(SIMULATORS[name], design, design.top);
    const next =
      other instanceof CompileError ? other : await compileIn(SIMULATORS[name], { ...dut, design: other }, options);
    if (!(next instanceof CompileError)) return next;
  }
  throw new InputError(cannotCompile(simulator, first, design));
}
