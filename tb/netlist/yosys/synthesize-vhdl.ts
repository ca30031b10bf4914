import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Design } from '../../dut/design';
import { unquoted } from '../../dut/literals';
import { cached } from '../../support/cache';
import { runTool, tryTool } from '../../support/tool';
import { type Netlist, Unsupported } from '../netlist';
import type { SourceFiles } from './source-files';

const NAME = 'file0.v';
/** Before it, the Verilog that GHDL writes is wrong or missing for common constructs. */
const OLDEST_GHDL = 4;
const SIMULATION_ONLY: readonly [RegExp, string][] = [
  [/\bafter\b|\bwait\s+for\b/i, 'it has a delay'],
  [/'[LHW]'/, 'it has a weak level'],
];

function refuseSimulationOnly({ files, originals }: Design): void {
  for (const path of files) {
    const text = readFileSync(path, 'latin1');
    const code = text.replace(/--.*|\/\*[^]*?\*\/|"[^"\n]*"/g, (match) => match.replace(/[^\n]/g, ' '));
    const hits = [
      ...SIMULATION_ONLY.map(([pattern, what]) => [code.search(pattern), what] as const),
      [text.search(/\b(?:translate|synthesis)_off\b/i), 'it has code for simulation only'] as const,
    ];
    const [index, what] = hits.find(([at]) => at >= 0) ?? [];
    if (what)
      throw new Unsupported(
        `${basename(originals?.[path] ?? path)}:${text.slice(0, index).split('\n').length}: ${what}`,
      );
  }
}

/** The design as Verilog. `design` is as GHDL has elaborated it. Throws Unsupported. */
export async function synthesizeVhdl(design: Design): Promise<SourceFiles> {
  const { files, folder, params, top } = design;
  refuseSimulationOnly(design);
  const [version] = (await runTool('ghdl', ['--version'], folder)).split('\n');
  if (!(Number(/\d+/.exec(version)) >= OLDEST_GHDL))
    throw new Unsupported(`VHDL needs GHDL ${OLDEST_GHDL} or later to become a netlist`);
  const generics = Object.entries(params).map(([name, value]) => `-g${name}=${unquoted(value)}`);
  const flags = [
    ...design.dialect,
    '-fsynopsys',
    '-fexplicit',
    '-frelaxed',
    '--mb-comments',
    ...(design.flags.ghdl ?? []),
  ];
  const args = ['--synth', ...flags, '--out=verilog', '--latches', '--no-formal', ...generics, ...files, '-e', top];
  const kept = await cached([version, ...args, ...files.map((path) => readFileSync(path))], async (directory) => {
    const { ok, stdout, stderr } = await tryTool({ program: 'ghdl', args, folder });
    const lines = stderr.trim().split('\n');
    const doubt = ok
      ? lines.find((line) => /sensitivity/.test(line))
      : (lines.find((line) => /error/.test(line)) ?? lines[0]);
    if (doubt !== undefined) throw new Unsupported(`ghdl --synth says: ${doubt.replace(/^.*[\\/]/, '')}`);
    return [directory.write(NAME, stdout)];
  });
  return { names: [NAME], texts: { [NAME]: readFileSync(join(kept, NAME), 'utf8') }, paths: {} };
}

/** Turns lines of the generated Verilog into those of the VHDL, which GHDL names in a comment before each statement. */
export function withVhdlLines(netlist: Netlist, { texts }: SourceFiles, { folder, originals }: Design): Netlist {
  const paths: Record<string, string> = {};
  let place = '';
  const places = texts[NAME].split('\n').map((text) => {
    const [, file, line, column] = /\/\*#? (.+):(\d+):(\d+)\s*\*\//.exec(text) ?? [];
    if (!file) return place;
    const path = resolve(folder, file);
    paths[basename(path)] = originals?.[path] ?? path;
    return (place = `${basename(path)}:${line}.${column}`);
  });
  const cells = Object.entries(netlist.cells).map(([name, cell]) => {
    const line = Number(/:([1-9]\d*)\./.exec(cell.attributes?.src ?? '')?.[1]);
    return [name, { ...cell, attributes: { src: places[line - 1] } }];
  });
  return { ...netlist, cells: Object.fromEntries(cells), paths };
}
