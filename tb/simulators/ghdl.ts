import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sources } from '../dut/design';
import type { Dut } from '../dut/dut';
import { unquoted } from '../dut/literals';
import { vhdlHarness } from './hdl/vhdl-harness';
import { vhdlSocket } from './hdl/vhdl-socket';
import { readEntity } from './ghdl-rti';
import type { Recipe, Simulator } from './simulator';
import { executable, isInstalled, refusal, runTool, tryTool } from '../support/tool';
import { inWorkDirectory, type WorkDirectory } from '../support/work-directory';

const HARNESS = 'rtc_tb_harness';
const RUN_FLAGS = ['--unbuffered', '--ieee-asserts=disable', '--stop-delta=200000'];
/** Time is 63 bits of femtoseconds, or under mcode of picoseconds. */
const LONGEST_SECONDS = { fs: 9_222, ps: 9_223_371 } as const;
/** From this many clocks a second, speed matters and hours of simulated time are out of reach anyway. */
const BUSY_CLOCK_HZ = 30_000;

const simulationIn = (folder: string): string => join(folder, executable('simulation'));

const flagsFor = (sources: Sources, dialect: readonly string[]): string[] => [
  ...dialect,
  ...['-fsynopsys', '-fexplicit', '-frelaxed', '--mb-comments'],
  ...(sources.flags.ghdl ?? []),
];

const codeOf = ({ files }: Sources): string =>
  files.map((path) => readFileSync(path, 'latin1').replace(/--.*|\/\*[^]*?\*\//g, '')).join('\n');

/** Finds the order of the files by itself. */
async function make(
  program: string,
  flags: readonly string[],
  sources: Sources,
  top: string,
  at: WorkDirectory,
): Promise<void> {
  await runTool(program, ['-i', `--workdir=${at.folder}`, ...flags, ...sources.files], sources.folder);
  await runTool(
    program,
    ['-m', `--workdir=${at.folder}`, ...flags, '-o', simulationIn(at.folder), top],
    sources.folder,
  );
}

/** `-g` takes no reals, times or hex strings. Those rarely size a port, and the harness sets them itself. */
function genericFlags({ params }: Sources): string[] {
  const simple = Object.entries(params).filter(([, value]) => !/^[+-]?\d+(\.|\s*[a-z]+$)|.["#]./i.test(value));
  return simple.map(([name, value]) => `-g${name}=${unquoted(value)}`);
}

/** Debian installs the LLVM back end beside the default one. It simulates faster; GHDL_BACKEND overrides. */
function backEndsFor({ clocking }: Dut): string[] {
  const isBusy = clocking.kind !== 'none' && clocking.metronome.hz >= BUSY_CLOCK_HZ;
  return isBusy && !process.env.GHDL_BACKEND && isInstalled('ghdl-llvm') ? ['ghdl-llvm', 'ghdl'] : ['ghdl'];
}

const isMcode = (version: string): boolean => /mcode|JIT/.test(version);
const runFlags = (internalsPath?: string): string[] => [
  ...RUN_FLAGS,
  ...(internalsPath ? [`--vcd=${internalsPath}`, '--vcd-nodate'] : []),
];

/** mcode keeps no executable: it compiles in memory at each start. */
function interpreted({ design }: Dut, text: string, version: string, program: string): Recipe {
  const resolution = /\bfs\b/i.test(codeOf(design)) ? 'fs' : 'ps';
  const compile = ['-c', `--time-resolution=${resolution}`, ...flagsFor(design, design.dialect), ...design.files];
  return {
    ingredients: [version, text, ...compile],
    longestSeconds: LONGEST_SECONDS[resolution],
    async build(directory) {
      const harness = directory.write('harness.vhd', text);
      await runTool(program, [...compile, harness, '-e', HARNESS], design.folder);
      return [harness];
    },
    command: (kept, internalsPath) => ({
      program,
      args: [...compile, join(kept, 'harness.vhd'), '-r', HARNESS, ...runFlags(internalsPath)],
    }),
  };
}

function compiled({ design }: Dut, text: string, version: string, program: string): Recipe {
  const flags = ['-O2', ...flagsFor(design, design.dialect)];
  return {
    ingredients: [version, text, ...flags],
    longestSeconds: LONGEST_SECONDS.fs,
    async build(directory) {
      const files = [...design.files, directory.write('harness.vhd', text)];
      await make(program, flags, { ...design, files }, HARNESS, directory);
      return [simulationIn(directory.folder)];
    },
    command: (kept, internalsPath) => ({ program: simulationIn(kept), args: runFlags(internalsPath) }),
  };
}

export const ghdl: Simulator = {
  name: 'ghdl',
  title: 'GHDL',
  language: 'vhdl',
  // Homebrew has disabled its cask.
  packages: {
    debian: 'ghdl',
    macOS: 'unpack a build from https://github.com/ghdl/ghdl/releases',
    msys2: 'mingw-w64-ucrt-x86_64-ghdl-mcode',
  },
  isInstalled: () => isInstalled('ghdl'),
  dialects: () => [['--std=93c'], ['--std=08']],

  async findRoots(sources) {
    const code = codeOf(sources);
    const instances = [
      ...code.matchAll(/:\s*(?:entity\s+|component\s+)?(?:\w+\.)?(\w+)\s*(?:\(\w+\)\s*)?\b(?:generic|port)\s+map/gi),
    ];
    const used = instances.map(([, name]) => name.toLowerCase());
    const entities = [...code.matchAll(/\bentity\s+(\w+)\s+is\b([^]*?)\bend\b/gi)];
    const roots = entities.filter(([, name]) => !used.includes(name.toLowerCase()));
    return roots.map(([, name, body]) => ({ name, hasPorts: /\bport\b/i.test(body) }));
  },

  inspect(sources, dialect, top) {
    return inWorkDirectory(async (directory) => {
      const flags = flagsFor(sources, dialect);
      const { folder, files } = sources;
      const show = [...genericFlags(sources), '--dump-rti', '--disp-tree=port', '--stop-time=0ns', '--unbuffered'];
      const inMemory = isMcode(await runTool('ghdl', ['--version'], folder));
      if (!inMemory) await make('ghdl', flags, sources, top, directory);
      const command = inMemory
        ? { program: 'ghdl', args: ['-c', ...flags, ...files, '-r', top, ...show], folder }
        : { program: simulationIn(directory.folder), args: show, folder };
      // The design starts to run after both listings, and may fail or hang there.
      const outcome = await tryTool(command, /^(?=[^]*\n ghdl_rtik_entity[^]*\n ?\S)(?=[^]*\n`-.* \[arch\])/);
      const entity = readEntity(outcome.stdout, top, folder);
      if (!entity) throw refusal(outcome);
      return { ...entity, dependencies: files };
    });
  },

  async recipes(dut) {
    const text = `${vhdlSocket(dut)}\n${vhdlHarness(dut)}`;
    const recipeFor = async (program: string): Promise<Recipe> => {
      const { stdout: version } = await tryTool({ program, args: ['--version'], folder: dut.design.folder });
      return (isMcode(version) ? interpreted : compiled)(dut, text, version, program);
    };
    return Promise.all(backEndsFor(dut).map(recipeFor));
  },
};
