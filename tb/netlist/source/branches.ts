import { type Cell, type NetBit, type Netlist, rangesOf } from '../netlist';
import { isVhdl, SourceIndex } from './source-index';
import type { Block, Branch } from './statements';

/** One input of a multiplexer. It is run only if the multiplexers after it choose it too. */
export interface Arm {
  /** The bit of the port S that chooses it, or -1 for the port A, which is chosen when no bit is high. */
  readonly select: number;
  /** Of the statements that stand directly in it. Empty if there is none, or if it stands for several arms. */
  readonly lines: readonly number[];
  readonly block?: Block;
}

/** A `$mux` or `$pmux` that was made from an `if` or a `case`. Each variable that it assigns has its own. */
export interface Multiplexer {
  readonly cell: Cell;
  readonly file: string;
  readonly line: number;
  /** Missing if the statement was not found, as in VHDL. Then each arm has just `line`. */
  readonly branch?: Branch;
  /** The arm of port A comes first. */
  readonly arms: readonly Arm[];
}

/** The labels that a select of a `case` stands for. */
function labelValues(select: NetBit, drivers: ReadonlyMap<NetBit, Cell>): number[] {
  const cell = drivers.get(select);
  if (cell?.type === '$reduce_or') return cell.connections.A.flatMap((bit) => labelValues(bit, drivers));
  const bits = cell?.type === '$eq' ? cell.connections.B : [];
  return bits.length > 0 && bits.every((bit) => bit === '0' || bit === '1')
    ? [parseInt(bits.toReversed().join(''), 2)]
    : [];
}

function blocksOfCase(branch: Branch, values: readonly number[][], valuesOf: (arm: Block) => unknown[]): Block[] {
  const labelled = branch.arms.filter(({ labels }) => labels.length > 0);
  const isWhole = values.length === labelled.length;
  // Yosys lists the arms from the last to the first.
  return values.map(
    ([value], i) =>
      labelled.find((arm) => value !== undefined && valuesOf(arm).includes(value)) ??
      labelled[isWhole ? values.length - 1 - i : -1],
  );
}

export function multiplexersOf(netlist: Netlist, sources: SourceIndex = new SourceIndex(netlist)): Multiplexer[] {
  const drivers = new Map(Object.values(netlist.cells).map((cell) => [cell.connections.Y?.[0], cell]));
  return Object.entries(netlist.cells).flatMap(([name, cell]): Multiplexer[] => {
    const ranges = rangesOf(netlist, cell.attributes?.src);
    if (!['$mux', '$pmux'].includes(cell.type) || ranges.length === 0) return [];
    const { file, line, column } = ranges.reduce((a, b) => ((a.line - b.line || a.column - b.column) <= 0 ? a : b));
    const { branches } = sources.outline(file);
    if (name.includes('$ternary$') && !isVhdl(file)) return [];
    // A macro moves the columns that follow it.
    const [branch] = branches
      .filter((other) => other.line === line)
      .sort((a, b) => Math.abs(a.column - column) - Math.abs(b.column - column));
    const selects = [-1, ...cell.connections.S.keys()];
    if (!branch) return [{ cell, file, line, arms: selects.map((select) => ({ select, lines: [line] })) }];

    let blocks: (Block | undefined)[] = branch.arms.toReversed();
    if (branch.kind === 'case') {
      const values = cell.connections.S.map((select) => labelValues(select, drivers));
      const chosen = blocksOfCase(branch, values, ({ labels }) => labels.map((label) => sources.valueOf(label, file)));
      const others = branch.arms.filter((arm) => !chosen.includes(arm));
      blocks = [others.length === 1 && others[0].labels.length === 0 ? others[0] : undefined, ...chosen];
    }
    const arms = selects.map((select): Arm => {
      const block = blocks[select + 1];
      return { select, block, lines: [...new Set(block?.statements.map((statement) => statement.line))] };
    });
    return [{ cell, file, line, branch, arms }];
  });
}
