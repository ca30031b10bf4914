import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sources } from '../dut/design';
import { verilogLiteral } from '../dut/literals';
import { verilogHarness } from './hdl/verilog-harness';
import { verilogSocket } from './hdl/verilog-socket';
import { readRoots } from './icarus-vvp';
import type { Inspection, Recipe, Simulator } from './simulator';
import { CompileError, isInstalled, runTool } from '../support/tool';
import { isPlainVerilog, longestSeconds, preprocessorFlags } from './verilog-sources';
import { inWorkDirectory } from '../support/work-directory';

const flagsFor = (sources: Sources, dialect: readonly string[]): string[] => [
  ...dialect,
  ...preprocessorFlags(sources),
  ...(sources.flags.icarus ?? []),
];

/** Compiles the sources alone. */
function inspectRoots(sources: Sources, flags: readonly string[]): Promise<Inspection[]> {
  return inWorkDirectory(async (directory) => {
    const [output, list] = [directory.path('design.vvp'), directory.path('files')];
    await runTool('iverilog', [...flags, '-o', output, `-Mall=${list}`, ...sources.files], sources.folder);
    return readRoots(readFileSync(output, 'utf8'), readFileSync(list, 'utf8'), sources.folder);
  });
}

export const icarus: Simulator = {
  name: 'icarus',
  title: 'Icarus Verilog',
  language: 'verilog',
  packages: { debian: 'iverilog', macOS: 'brew install icarus-verilog', msys2: 'mingw-w64-ucrt-x86_64-iverilog' },
  isInstalled: () => isInstalled('iverilog'),
  dialects: (sources) => (isPlainVerilog(sources) ? [['-g2005'], ['-g2012']] : [['-g2012']]),

  async findRoots(sources, dialect) {
    const roots = await inspectRoots(sources, flagsFor(sources, dialect));
    return roots.map(({ top, ports }) => ({ name: top, hasPorts: ports.length > 0 }));
  },

  async inspect(sources, dialect, top) {
    const params = Object.entries(sources.params).map(([name, value]) => `-P${top}.${name}=${verilogLiteral(value)}`);
    const roots = await inspectRoots(sources, [...flagsFor(sources, dialect), '-s', top, ...params]);
    const root = roots.find((candidate) => candidate.top === top);
    if (!root) throw new CompileError(`the compiled design has no module "${top}"`);
    return root;
  },

  async recipes(dut) {
    const { design } = dut;
    const text = verilogHarness(dut) + verilogSocket(dut);
    const flags = [...flagsFor(design, design.dialect), '-s', 'rtc_tb_harness'];
    const [version] = (await runTool('iverilog', ['-V'], design.folder)).split('\n');
    const recipe: Recipe = {
      ingredients: [version, text, ...flags],
      longestSeconds: longestSeconds(design.dependencies),
      async build(directory) {
        const output = directory.path('simulation.vvp');
        const files = [directory.write('harness.v', text), ...design.files];
        await runTool('iverilog', [...flags, '-o', output, ...files], design.folder);
        return [output];
      },
      command: (kept, internalsPath) => ({
        program: 'vvp',
        // -n makes $stop end the run instead of opening a prompt, and -none mutes dumps of the design's own.
        args: ['-n', join(kept, 'simulation.vvp'), internalsPath ? `+rtc-tb-dump=${internalsPath}` : '-none'],
      }),
    };
    return [recipe];
  },
};
