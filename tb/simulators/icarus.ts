import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Port, Sources } from '../dut/design';
import { verilogLiteral } from './hdl/literals';
import { verilogHarness } from './hdl/verilog-harness';
import { verilogSocket } from './hdl/verilog-socket';
import type { Inspection, Simulator } from './simulator';
import { CompileError, runTool } from '../support/tool';
import { isPlainVerilog, longestSeconds, preprocessorFlags } from './verilog-sources';
import { inWorkDirectory } from '../support/work-directory';

const flagsFor = (sources: Sources, dialect: readonly string[]): string[] => [
  ...dialect,
  ...preprocessorFlags(sources),
  ...(sources.flags.icarus ?? []),
];

/** Compiles the sources alone, and reads the top-level scopes of the result, which is text. */
function inspectRoots(sources: Sources, flags: readonly string[]): Promise<Inspection[]> {
  return inWorkDirectory(async (directory) => {
    const [output, list] = [directory.path('design.vvp'), directory.path('files')];
    await runTool('iverilog', [...flags, '-o', output, `-Mall=${list}`, ...sources.files], sources.folder);
    const files = readFileSync(list, 'utf8').split('\n').filter(Boolean);
    const dependencies = [...new Set(files.map((path) => resolve(sources.folder, path)))];
    const scopes = readFileSync(output, 'utf8').split(/^S_\w+ \.scope /m);
    return scopes.flatMap((scope) => {
      const top = /^module, "(.*?)" ".*" \d+ \d+;/.exec(scope)?.[1];
      const parameters = [...scope.matchAll(/^P_\w+ \.param\S* "(.*?)" 0 /gm)].map(([, name]) => ({ name }));
      return top === undefined ? [] : [{ top, ports: portsIn(scope), parameters, dependencies }];
    });
  });
}

function portsIn(scope: string): Port[] {
  const nets = [...scope.matchAll(/^v\w+ \.(?:net|var)(\S*) "(.*?)", (-?\d+) (-?\d+)/gm)];
  return [...scope.matchAll(/^\s*\.port_info \d+ \/(INPUT|OUTPUT|INOUT) (\d+) "(.*)";/gm)].map((match): Port => {
    const [, direction, width, name] = match;
    const [, kind, , left, right] = nets.find((net) => net[2] === name) ?? [];
    return {
      name,
      direction: direction.toLowerCase() as Port['direction'],
      type: kind === '/real' ? 'real' : 'logic',
      width: Number(width),
      range: left !== undefined && width !== '1' ? [Number(left), Number(right)] : undefined,
    };
  });
}

export const icarus: Simulator = {
  name: 'icarus',
  title: 'Icarus Verilog',
  language: 'verilog',
  program: 'iverilog',
  homebrew: 'icarus-verilog',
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

  async recipe(dut) {
    const { design } = dut;
    const text = verilogHarness(dut) + verilogSocket(dut);
    const flags = [...flagsFor(design, design.dialect), '-s', 'rtc_tb_harness'];
    const [version] = (await runTool('iverilog', ['-V'], design.folder)).split('\n');
    return {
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
  },
};
