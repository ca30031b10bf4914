import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Part } from '../../model/parts/part';
import { runTool } from '../../tb/support/tool';
import { readCoreDut, RTL_FOLDER } from './reference-dut';

/** A net's number, or a constant. */
export type Bit = number | string;

export interface Netlist {
  readonly ports: Record<string, { readonly direction: string; readonly bits: Bit[] }>;
  readonly cells: Record<
    string,
    { readonly type: string; readonly connections: Record<string, Bit[]>; readonly attributes: { src?: string } }
  >;
}

export interface Mutation {
  /** Stays the same for as long as the RTL and Yosys do. */
  readonly key: string;
  /** The file, line and text from which the mutated cell comes. */
  readonly source: string;
  readonly command: string;
}

export const FAULT_PORT = 'fault_';

/** Registers stay plain, so that their resets and enables are multiplexers and can be mutated. */
const TIDY = 'opt -nodffe -nosdff -mux_undef -purge';

/** Runs commands on the part's core as word-level cells, and returns what they leave. */
async function transform(part: Part, commands: readonly string[], stem: string): Promise<Netlist> {
  const { sources, top } = readCoreDut(part);
  const script = [
    `read_verilog ${sources.join(' ')}`,
    ...(part.bus === 'parallel' ? [`chparam -set PART "${part.name}" ${top}`] : []),
    ...[`hierarchy -top ${top}`, `rename -top ${top}`, 'proc -norom', 'flatten'],
    ...[TIDY, 'wreduce', 'pmuxtree', TIDY, 'setundef -zero'],
    ...commands,
  ];
  writeFileSync(`${stem}.ys`, script.join('\n'));
  // Cell names hold the sources' paths, so those must be relative.
  await runTool('yosys', ['-q', '-s', `${stem}.ys`, '-o', `${stem}.json`], RTL_FOLDER);
  return (JSON.parse(readFileSync(`${stem}.json`, 'utf8')) as { modules: Record<string, Netlist> }).modules[top];
}

/** The shortest of a cell's source ranges that lie on one line. */
function sourceOf(ranges: string = ''): string {
  const texts = [...ranges.matchAll(/([\w.]+):([1-9]\d*)\.(\d+)-\2\.(\d+)/g)].map(([, file, line, from, to]) => {
    const text = readFileSync(join(RTL_FOLDER, file), 'utf8').split('\n')[Number(line) - 1];
    return `${file}:${line} ${text.slice(Number(from) - 1, Number(to) - 1)}`;
  });
  return texts.sort((a, b) => a.length - b.length)[0] ?? '';
}

/** Yosys's own sample. Flip-flops are left out because of their clock; their data is some other cell's port too. */
export async function listMutations(part: Part, count: number, seed: number, folder: string): Promise<Mutation[]> {
  const list = join(folder, 'mutations.ys');
  const { cells } = await transform(
    part,
    [`mutate -list ${count} -seed ${seed} -o ${list} t:$dff %n`],
    join(folder, 'cells'),
  );
  const commands = readFileSync(list, 'utf8').trim().split('\n');
  return commands.map((command) => {
    const [mode, cell, port, bit, other] = ['mode', 'cell', 'port', 'portbit', 'ctrlbit'].map(
      (option) => new RegExp(` -${option} (\\S+)`).exec(command)?.[1] ?? '',
    );
    const name = cell.replace(/^\$flatten|\\/g, '');
    const key = `${part.name} ${name} ${port}[${bit}] ${mode}${other && ` ${port}[${other}]`}`;
    return { key, source: sourceOf(cells[cell]?.attributes.src), command };
  });
}

/** The core as gates, in which the input `fault_N` turns on the Nth mutation, counted from 1. */
export function mutatedGates(part: Part, mutations: readonly Mutation[], folder: string): Promise<Netlist> {
  const commands = mutations.map(({ command }, index) => `${command} -ctrl ${FAULT_PORT}${index + 1} 1 1`);
  const toGates = ['techmap', 'setundef -zero', TIDY, 'abc -g AND,OR,XOR,ANDNOT,ORNOT', 'opt_clean'];
  return transform(part, [...commands, ...toGates], join(folder, 'gates'));
}
