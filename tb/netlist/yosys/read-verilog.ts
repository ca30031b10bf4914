import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Sources } from '../../dut/design';
import { verilogLiteral, verilogName } from '../../dut/literals';
import { cached } from '../../support/cache';
import { outputOf } from '../circuit/cuts';
import { isNet, type Netlist, Unsupported } from '../netlist';
import { realWire, withConnections, withPlaceholders } from './hierarchical-names';
import { bundledYosys, newerYosys, runYosys, type YosysResult, YosysStopped } from './run-yosys';
import { findDropped } from './simulation-only';
import { type SourceFiles, withoutCommentsAndStrings } from './source-files';

/** A real clone has under 2,000 cells and a few hundred bits of arrays. */
const MAX_CELLS = 50_000;
const MAX_MEMORY_BITS = 65_536;

/** No optimisation: it would use the freedom of X, and lose the source lines. */
const FLATTEN = 'proc -norom -noopt\nflatten\nopt_clean\nwrite_json out.json';

export interface Elaborated {
  readonly netlist: Netlist;
  readonly parameters: readonly string[];
}

type Entry = Elaborated | { readonly refusal: string };
type Modules = Record<string, Netlist & { parameter_default_values?: object; attributes: { top?: string } }>;

/** The modules with ports that no other mentions. */
export function rootsOf({ texts }: SourceFiles): string[] {
  const code = withoutCommentsAndStrings(Object.values(texts).join('\n'));
  const declared = [...code.matchAll(/\bmodule\s+([\w$]+)(?!\s*(?:\(\s*\))?\s*;|[\w$])/g)].map(([, name]) => name);
  const instances = code
    .replace(/\bmodule\s+[\w$]+/g, '')
    .matchAll(/([\w$]+)(?=\s*#|\s+[\w$]+\s*(?:\[[^\]]*\]\s*)?\()/g);
  const used = new Set([...instances].map(([, name]) => name));
  return [...new Set(declared)].filter((name) => !used.has(name));
}

function inUsersTerms(text: string, { paths }: SourceFiles): string {
  return text.replace(/\bfile\d+\.s?v\b/g, (name) => basename(paths[name] ?? name));
}

function refusalOf({ log }: YosysResult, files: SourceFiles): string {
  const line = log.split('\n').find((text) => /\berror:/i.test(text)) ?? 'it ended without a message';
  return `Yosys refuses it: ${inUsersTerms(
    line
      .replace(/ERROR: /i, '')
      .replace(':0: ', ': ')
      .replace(/^top\.v:\d+: /, '')
      .replaceAll('\\', '')
      .trim(),
    files,
  )}`;
}

function obstacleIn(netlist: Netlist, { log, files: written }: YosysResult, files: SourceFiles): string | undefined {
  const cells = Object.keys(netlist.cells).length;
  if (cells > MAX_CELLS) return `it has ${cells} cells, and the limit is ${MAX_CELLS}`;
  const bits = Object.values(netlist.memories ?? {}).reduce((sum, { size, width }) => sum + size * width, 0);
  if (bits > MAX_MEMORY_BITS) return `its arrays hold ${bits} bits, and the limit is ${MAX_MEMORY_BITS}`;
  // Yosys takes any name that it does not know, `$random` too, for a wire that nothing drives.
  const driven = new Set([
    ...Object.values(netlist.cells).flatMap(outputOf),
    ...Object.values(netlist.ports).flatMap(({ bits }) => bits),
  ]);
  const used = new Set(Object.values(netlist.cells).flatMap(({ connections }) => Object.values(connections).flat()));
  for (const [, place, name] of log.matchAll(/(\S+:\d+): Warning: Identifier `\\?(\S+)' is implicitly declared/g)) {
    const copies = Object.entries(netlist.netnames).filter(([path]) => `.${path}`.endsWith(`.${name}`));
    const floats = copies.some(([, { bits }]) => isNet(bits[0]) && used.has(bits[0]) && !driven.has(bits[0]));
    if (floats || /[.$]/.test(name)) return inUsersTerms(`${place}: Yosys does not know ${name}`, files);
  }
  const signals = new Set(
    [...Object.keys(netlist.netnames), ...Object.keys(netlist.memories ?? {})].map((path) =>
      path.replace(/.*\.|\[.*/g, ''),
    ),
  );
  const whole = Object.entries(files.texts).map(([file, text]) => `\`file_push "${file}"\n${text}\n\`file_pop`);
  const dropped = findDropped(written!['out.pp'] ?? whole.join('\n'), signals);
  return dropped && inUsersTerms(`${dropped.file}:${dropped.line}: ${dropped.what}`, files);
}

async function read(sources: Sources, files: SourceFiles, top: string): Promise<Entry> {
  const params = Object.entries(sources.params).map(([name, value]) => `.${name}(${verilogLiteral(value)})`);
  const tree = {
    ...files.texts,
    'defines.v': [
      '`undef YOSYS',
      '`timescale 1ns / 1ps',
      ...Object.entries(sources.defines).map(([name, value]) => `\`define ${name} ${value}`),
      '',
    ].join('\n'),
    // Parameters get the types here that they get in a simulator's harness.
    'top.v': `module rtc_tb_top; (* keep, keep_hierarchy *) ${verilogName(top)} ${params.length > 0 ? `#(${params.join(', ')})` : ''} dut (); endmodule\n`,
  };
  const names = ['defines.v', ...files.names, 'top.v'].join(' ');
  const dialects = names.includes('.sv') ? ['-sv'] : ['', '-sv'];
  const classic = dialects.map(
    (dialect) =>
      `tee -q -o out.pp read_verilog -ppdump -defer -nosynthesis -noblackbox ${dialect} ${names}\nhierarchy -check -top rtc_tb_top\n${FLATTEN}`,
  );
  const first = (await runYosys(bundledYosys(), classic, tree)).at(-1)!;
  const newer = first.files ? undefined : newerYosys();
  const slang = `read_slang -j 1 --single-unit --no-synthesis-define --allow-use-before-declare --keep-hierarchy --top rtc_tb_top ${names}\nsetattr -set keep_hierarchy 1 -set keep 1 rtc_tb_top/c:*\n${FLATTEN}`;
  const result = newer ? (await runYosys(newer, [...classic, slang], tree)).at(-1)! : first;
  if (!result.files) {
    const advice = newer || !names.includes('.sv') ? '' : ' (on Node 22 or later it reads more SystemVerilog)';
    return { refusal: refusalOf(first, files) + advice };
  }
  const modules: Modules = JSON.parse(result.files['out.json']).modules;
  const {
    ports,
    cells,
    netnames,
    memories,
    parameter_default_values: defaults,
  } = modules[modules.rtc_tb_top.cells.dut.type];
  const netlist = { ports, cells, netnames, memories, paths: files.paths };
  const refusal = obstacleIn(netlist, result, files);
  return refusal ? { refusal } : { netlist, parameters: Object.keys(defaults ?? {}) };
}

async function elaborate(sources: Sources, files: SourceFiles, top: string): Promise<Entry> {
  const { files: probe, names } = withPlaceholders(files);
  const first = await read(sources, probe, top);
  if (names.length === 0 || 'refusal' in first) return first;
  const unknown = names.find((name) => !realWire(first.netlist, name));
  return unknown
    ? { refusal: `the hierarchical name ${unknown} is not that of a wire or a register` }
    : read(sources, withConnections(files, first.netlist), top);
}

/** Yosys is started only if the cache has neither the netlist nor a refusal. Throws Unsupported. */
export async function readVerilog(sources: Sources, files: SourceFiles, top: string): Promise<Elaborated> {
  const versions = [bundledYosys(), newerYosys()].map((yosys) =>
    yosys ? readFileSync(join(dirname(yosys.path), '../package.json')) : '',
  );
  // Our own text is part of the key, so that a change of the scripts or the checks above is never missed.
  const code = [elaborate, read, obstacleIn, findDropped].map(String);
  const key = [...versions, ...code, FLATTEN, top, JSON.stringify([files, sources.defines, sources.params])];
  let folder: string;
  try {
    folder = await cached(key, async (directory) => [
      directory.write('netlist.json', JSON.stringify(await elaborate(sources, files, top))),
    ]);
  } catch (error) {
    throw error instanceof YosysStopped ? new Unsupported(error.message) : error;
  }
  const entry: Entry = JSON.parse(readFileSync(join(folder, 'netlist.json'), 'utf8'));
  if ('refusal' in entry) throw new Unsupported(entry.refusal);
  return entry;
}
