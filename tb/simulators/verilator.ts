import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../model/input-error';
import type { Design, Sources } from '../dut/design';
import type { Dut } from '../dut/dut';
import { cppHarness } from './hdl/cpp-harness';
import { verilogLiteral } from './hdl/literals';
import { verilatorWiring } from './hdl/verilator-wiring';
import type { Simulator } from './simulator';
import { isInstalled, runTool } from '../support/tool';
import { Netlist } from './verilator-xml';
import { isPlainVerilog, longestSeconds, precisionOf, preprocessorFlags, timescalesIn } from './verilog-sources';
import { inWorkDirectory } from '../support/work-directory';

const flagsFor = (sources: Sources, dialect: readonly string[]): string[] => [
  ...['-Wno-fatal', '-Wno-lint', '-Wno-style', '-Wno-UNOPTFLAT', '-Wno-BLKANDNBLK', '-Wno-TIMESCALEMOD'],
  // FPGA tools accept this, so clones do it.
  '-Wno-PROCASSWIRE',
  ...dialect,
  ...preprocessorFlags(sources),
  ...(sources.flags.verilator ?? []),
];

function readNetlist(sources: Sources, flags: readonly string[]): Promise<Netlist> {
  return inWorkDirectory(async (directory) => {
    const output = directory.path('netlist.xml');
    const args = ['--xml-only', '--timing', '--Mdir', directory.folder, '--xml-output', output, ...flags];
    await runTool('verilator', [...args, ...sources.files], sources.folder);
    return new Netlist(readFileSync(output, 'utf8'));
  });
}

const paramFlags = ({ params }: Sources): string[] =>
  Object.entries(params).map(([name, value]) => `-G${name}=${verilogLiteral(value)}`);

/** No finer than it must be, which leaves the most room for long delays. */
function defaultPrecision({ design, clocking }: Dut): number {
  const isCoarse = clocking.kind === 'none' && (design.delays !== 'fractional' || precisionOf(design.dependencies) < 1);
  return isCoarse ? -9 : -12;
}

/** Verilator 5.006 silently keeps only 32 bits of a delay, unless its expression has 64. */
async function refuseOverflowingDelays(design: Design, precision: number): Promise<void> {
  const flags = [...flagsFor(design, design.dialect), '--top-module', design.top, ...paramFlags(design)];
  for (const { file, line, value = 0, width, isReal } of (await readNetlist(design, flags)).delays) {
    const unit = timescalesIn(resolve(design.folder, file))[0]?.unit ?? -9;
    if ((width > 32 && !isReal) || value * 10 ** (unit - precision) < 2 ** (isReal ? 31 : 32)) continue;
    throw new InputError(
      `${file}:${line}: this Verilator would cut the delay of ${value} to 32 bits; ` +
        `write it as #(64'd${Math.round(value)}), or use --sim icarus`,
    );
  }
}

export const verilator: Simulator = {
  name: 'verilator',
  title: 'Verilator',
  language: 'verilog',
  program: 'verilator',
  homebrew: 'verilator',
  dialects: (sources) => (isPlainVerilog(sources) ? [['+1364-2005ext+v'], []] : [[]]),

  async findRoots(sources, dialect) {
    return (await readNetlist(sources, flagsFor(sources, dialect))).roots;
  },

  async inspect(sources, dialect, top) {
    const flags = [...flagsFor(sources, dialect), '--top-module', top, ...paramFlags(sources)];
    const netlist = await readNetlist(sources, flags);
    return {
      top,
      ports: netlist.ports(top),
      parameters: netlist.parameters(top),
      dependencies: netlist.files.map((path) => resolve(sources.folder, path)),
      delays: !netlist.usesTiming ? 'none' : netlist.delays.some(({ isReal }) => isReal) ? 'fractional' : 'whole',
    };
  },

  async recipe(dut, internals) {
    const { design } = dut;
    const version = await runTool('verilator', ['--version'], design.folder);
    const precision = defaultPrecision(dut);
    const timescale = precision === -9 ? '1ns/1ns' : '1ns/1ps';
    const wiring = `\`timescale ${timescale}\n${verilatorWiring(dut)}`;
    const main = cppHarness(dut);
    const flags = [
      ...['--cc', '--exe', '--build', '--no-MMD', '--prefix', 'Vwiring', '--top-module', 'rtc_tb_wiring'],
      ...['-O3', '--x-assign', '0', '-MAKEFLAGS', 'OPT_FAST=-O2', '--timescale', timescale],
      // Inlining a module into one with another time unit would rescale its delays.
      ...(design.delays === 'none' ? ['--no-timing'] : ['--timing', '-fno-inline']),
      ...(internals ? ['--trace'] : []),
      ...flagsFor(design, design.dialect),
    ];
    return {
      ingredients: [version, wiring, main, ...flags],
      longestSeconds: longestSeconds(design.dependencies),
      async build(directory) {
        if (!isInstalled('make')) {
          throw new InputError('Verilator needs make and a C++ compiler: sudo apt install make g++');
        }
        if (design.delays !== 'none' && /^Verilator 5\.00[0-6]/.test(version)) {
          await refuseOverflowingDelays(design, precisionOf(design.dependencies, precision));
        }
        const output = ['-j', String(availableParallelism()), '--Mdir', directory.folder, '-o', 'simulation'];
        const files = [...design.files, directory.write('wiring.sv', wiring), directory.write('harness.cpp', main)];
        await runTool('verilator', [...flags, ...output, ...files], design.folder);
        return [directory.path('simulation')];
      },
      command: (kept, internalsPath) => ({
        program: join(kept, 'simulation'),
        args: internalsPath ? [internalsPath] : [],
      }),
    };
  },
};
