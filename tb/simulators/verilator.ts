import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../model/input-error';
import type { Design, Sources } from '../dut/design';
import type { Dut } from '../dut/dut';
import { cppHarness } from './hdl/cpp-harness';
import { verilogLiteral } from '../dut/literals';
import { verilatorWiring } from './hdl/verilator-wiring';
import { installHint, type Packages } from '../support/install-hint';
import type { Recipe, Simulator } from './simulator';
import { CompileError, executable, findOnPath, isInstalled, runTool } from '../support/tool';
import { JsonNetlist } from './verilator-json';
import type { Netlist } from './verilator-netlist';
import { XmlNetlist } from './verilator-xml';
import { isPlainVerilog, longestSeconds, precisionOf, preprocessorFlags, timescalesIn } from './verilog-sources';
import { inWorkDirectory, type WorkDirectory } from '../support/work-directory';

const COMPILER: Packages = {
  debian: 'make g++',
  macOS: 'xcode-select --install',
  msys2: 'make mingw-w64-ucrt-x86_64-gcc',
};

const flagsFor = (sources: Sources, dialect: readonly string[]): string[] => [
  ...['-Wno-fatal', '-Wno-lint', '-Wno-style', '-Wno-UNOPTFLAT', '-Wno-BLKANDNBLK', '-Wno-TIMESCALEMOD'],
  // FPGA tools accept this, so clones do it.
  '-Wno-PROCASSWIRE',
  ...dialect,
  ...preprocessorFlags(sources),
  ...(sources.flags.verilator ?? []),
];

/** `verilator` is a Perl script, which Windows cannot start. Without Perl, the program behind it needs VERILATOR_ROOT. */
function launcher(): string[] | undefined {
  if (isInstalled('verilator')) return ['verilator'];
  if (process.platform !== 'win32') return undefined;
  const script = findOnPath('verilator');
  if (script && isInstalled('perl')) return ['perl', script];
  return isInstalled('verilator_bin') ? ['verilator_bin'] : undefined;
}

/** To make, a backslash is an escape. */
const forMake = (path: string): string => (process.platform === 'win32' ? path.replaceAll('\\', '/') : path);

function runVerilator(args: readonly string[], folder: string): Promise<string> {
  const [program, ...script] = launcher() ?? ['verilator'];
  return runTool(program, [...script, ...args], folder);
}

/** As in 5.006; a build from git may print no number, and counts as new. */
const releaseOf = (version: string): number => Number(/^Verilator (\d+\.\d+)/.exec(version)?.[1] ?? Infinity);

function dump<T>(sources: Sources, flags: (at: WorkDirectory) => string[], read: (at: WorkDirectory) => T): Promise<T> {
  return inWorkDirectory(async (directory) => {
    await runVerilator(['--timing', '--Mdir', directory.folder, ...flags(directory), ...sources.files], sources.folder);
    return read(directory);
  });
}

const readXml = (sources: Sources, flags: readonly string[]): Promise<XmlNetlist> =>
  dump(
    sources,
    (at) => ['--xml-only', '--xml-output', at.path('netlist'), ...flags],
    (at) => new XmlNetlist(readFileSync(at.path('netlist'), 'utf8')),
  );

const readJson = (sources: Sources, flags: readonly string[]): Promise<Netlist> =>
  dump(
    sources,
    (at) => [
      '--json-only',
      '--json-only-output',
      at.path('tree'),
      '--json-only-meta-output',
      at.path('meta'),
      ...flags,
    ],
    (at) => new JsonNetlist(readFileSync(at.path('tree'), 'utf8'), readFileSync(at.path('meta'), 'utf8')),
  );

/** JSON came in 5.022, and XML went in 5.046. */
function readNetlist(sources: Sources, flags: readonly string[]): Promise<Netlist> {
  return readJson(sources, flags).catch((error: unknown) => {
    if (error instanceof CompileError && /Invalid option: --json-only/.test(error.message))
      return readXml(sources, flags);
    throw error;
  });
}

const paramFlags = ({ params }: Sources): string[] =>
  Object.entries(params).map(([name, value]) => `-G${name}=${verilogLiteral(value)}`);

/** No finer than it must be, which leaves the most room for long delays. */
function defaultPrecision({ design, clocking }: Dut): number {
  const isCoarse = clocking.kind === 'none' && (design.delays !== 'fractional' || precisionOf(design.dependencies) < 1);
  return isCoarse ? -9 : -12;
}

/** Before 5.008, Verilator silently keeps only 32 bits of a delay, unless its expression has 64. */
async function refuseOverflowingDelays(design: Design, precision: number): Promise<void> {
  const flags = [...flagsFor(design, design.dialect), '--top-module', design.top, ...paramFlags(design)];
  for (const { file, line, value = 0, width, isReal } of (await readXml(design, flags)).delays) {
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
  packages: { debian: 'verilator', macOS: 'brew install verilator', msys2: 'mingw-w64-ucrt-x86_64-verilator' },
  isInstalled: () => launcher() !== undefined,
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

  async recipes(dut, internals) {
    const { design } = dut;
    const version = await runVerilator(['--version'], design.folder);
    const release = releaseOf(version);
    const simulation = executable('simulation');
    const precision = defaultPrecision(dut);
    const timescale = precision === -9 ? '1ns/1ns' : '1ns/1ps';
    const wiring = `\`timescale ${timescale}\n${verilatorWiring(dut)}`;
    const main = cppHarness(dut);
    const flags = [
      ...['--cc', '--exe', '--build', '--no-MMD', '--prefix', 'Vwiring', '--top-module', 'rtc_tb_wiring'],
      ...['-O3', '--x-assign', '0', '-MAKEFLAGS', 'OPT_FAST=-O2', '--timescale', timescale],
      // Inlining a module into one with another time unit would rescale its delays.
      ...(design.delays === 'none' ? ['--no-timing'] : ['--timing', '-fno-inline']),
      ...(internals ? [release >= 5.036 ? '--trace-vcd' : '--trace'] : []),
      ...flagsFor(design, design.dialect),
    ];
    const recipe: Recipe = {
      ingredients: [version, wiring, main, ...flags],
      longestSeconds: longestSeconds(design.dependencies),
      async build(directory) {
        if (!isInstalled('make')) {
          throw new InputError(`Verilator needs make and a C++ compiler: ${installHint(COMPILER)}`);
        }
        if (design.delays !== 'none' && release < 5.008) {
          await refuseOverflowingDelays(design, precisionOf(design.dependencies, precision));
        }
        const output = ['-j', String(availableParallelism()), '--Mdir', forMake(directory.folder), '-o', simulation];
        const files = [...design.files, directory.write('wiring.sv', wiring), directory.write('harness.cpp', main)];
        await runVerilator([...flags, ...output, ...files.map(forMake)], design.folder);
        return [directory.path(simulation)];
      },
      command: (kept, internalsPath) => ({
        program: join(kept, simulation),
        args: internalsPath ? [internalsPath] : [],
      }),
    };
    return [recipe];
  },
};
