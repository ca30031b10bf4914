import { multiplexersOf } from '../source/branches';
import { type NamedBit, nameOfBits, scopeOf } from '../source/names';
import type { SourceIndex } from '../source/source-index';
import type { Block } from '../source/statements';
import { runs } from '../circuit/words';
import type { Netlist } from '../netlist';
import type { Condition } from './evidence';
import { type Graph, numbered } from './graph';
import type { Site } from './site';
import type { Sites } from './sites';

/** A wider register is taken only as a row of digits. */
const WIDEST_WHOLE = 8;
const DIGIT = 4;
const MOST_LITERALS = 28;

/** An arm of a branch in one instance, and when it runs. */
export interface Arm {
  readonly file: string;
  readonly scope: string;
  readonly block: Block;
  readonly condition: Condition;
}

/** The arms that assign something, outside functions. */
export function armsOf(netlist: Netlist, sources: SourceIndex, graph: Graph): Arm[] {
  const names = new Map(Object.entries(netlist.cells).map(([name, cell]) => [cell, name]));
  const byScope = new Map<string, Map<Block, { file: string; levels: [net: number, level: number][] }>>();
  for (const { cell, file, line, arms } of multiplexersOf(netlist, sources)) {
    const selects = cell.connections.S.map(numbered);
    if (sources.functionAt({ file, line }) || !selects.every((net) => graph.readers.has(net))) continue;
    const scope = scopeOf(names.get(cell)!);
    if (!byScope.has(scope)) byScope.set(scope, new Map());
    for (const { select, block } of arms)
      if (block)
        byScope
          .get(scope)!
          .set(block, { file, levels: select < 0 ? selects.map((net) => [net, 0]) : [[selects[select], 1]] });
  }
  return [...byScope].flatMap(([scope, blocks]) =>
    [...blocks].flatMap(([block, { file }]) => {
      const path: [number, number][] = [];
      for (let inner = block; inner.branch; inner = inner.branch.parent)
        path.push(...(blocks.get(inner)?.levels ?? []));
      if (path.length > MOST_LITERALS || !block.statements.some(({ kind }) => kind === 'assignment')) return [];
      const value = path.reduce((all, [, level], i) => all | (level << i), 0);
      return { file, scope, block, condition: { nets: path.map(([net]) => net), value } };
    }),
  );
}

/** What each register takes at a clock edge. These belong to no line until an edit gives them one. */
export function registerInputs(netlist: Netlist, { registers }: Graph, { names }: Sites): Site[] {
  return registers.flatMap((node) => {
    const { name, inputs, output } = node;
    if (name === undefined || !inputs.CLK) return [];
    const scope = scopeOf(name);
    const range = (low: number, end: number): Site[] => {
      const kept = output.slice(low, end);
      const bits = kept.map((net) => names.get(net)?.filter((bit) => bit.wire && bit.scope === scope) ?? []);
      const namedAs = ({ name }: NamedBit): string | undefined =>
        nameOfBits(
          bits.map((all) => all.find((bit) => bit.name === name)),
          netlist,
        );
      // The register's own name, if it has that, and not the name of a wire that takes its bits.
      const own = bits[0].filter(({ width }) => width === output.length);
      const target = [...own, ...bits[0]].map(namedAs).find(Boolean);
      const uses = kept.map((_, i) => [{ node, port: 'D', index: low + i }]);
      return target
        ? [{ kind: 'store', file: '', line: 0, scope, nets: inputs.D.slice(low, end), uses, target, kept }]
        : [];
    };
    const isPair = output.length > DIGIT && output.length <= WIDEST_WHOLE;
    return [...(isPair ? [[0, output.length]] : []), ...runs(output.length, DIGIT)].flatMap(([low, end]) =>
      range(low, end),
    );
  });
}
