import { append } from '../../support/group-by';
import type { Circuit } from '../circuit/circuit';
import { outputOf } from '../circuit/cuts';
import { type Expression, fieldsIn } from '../circuit/expression';
import { activeLevel } from '../circuit/registers';
import { type Cell, isNet, type NetBit, type Netlist, rangesOf, type Signal } from '../netlist';
import { multiplexersOf } from '../source/branches';

/** Something that can happen in the design: an arm runs, or a condition comes out one way. */
export interface Point {
  readonly file: string;
  /** High while it happens. */
  readonly when: Expression;
  /** For an arm, the lines of its statements. */
  readonly lines: readonly number[];
  /** Where the condition stands, and which of its outcomes this is. Copies of one statement are alike in all. */
  readonly condition?: { readonly line: number; readonly id: string; readonly outcome: string };
}

const CONDITIONS = /^\$(eqx?|ne|nex|[lg][te]|logic_(and|or|not)|reduce_(and|or|bool))$/;

/** Only logic that reaches a pin has points: nothing else is simulated. */
export function findPoints(netlist: Netlist, { lowering, live }: Circuit): Point[] {
  const { builder, words } = lowering;
  const cells = Object.values(netlist.cells);
  const multiplexers = multiplexersOf(netlist);
  const fromStatements = new Set(multiplexers.map(({ cell }) => cell));
  const users = new Map<NetBit, [Cell, string, number][]>();
  for (const cell of cells) {
    for (const [port, signal] of Object.entries(cell.connections)) {
      if (signal === outputOf(cell)) continue;
      for (const [index, bit] of signal.entries()) if (isNet(bit)) append(users, bit, [cell, port, index]);
    }
  }
  const isBuilt = (signal: Signal): boolean => signal.every((bit) => lowering.has(bit));
  const isUsed = (cell: Cell): boolean => outputOf(cell).some((bit) => isNet(bit) && lowering.has(bit));
  const level = (signal: Signal): Expression => words.any(lowering.word(signal));
  const chooses = ({ connections: { S } }: Cell, select: number): Expression =>
    select < 0 ? builder.not(level(S)) : level([S[select]]);

  const reaches = new Map<Cell, Expression>();
  /** While a cell's result is taken: by the arms after it, and then on the clock of its register. */
  const reached = (cell: Cell): Expression => {
    if (reaches.has(cell)) return reaches.get(cell)!;
    // Words that feed each other are taken to be in use.
    reaches.set(cell, builder.one);
    const uses = outputOf(cell).flatMap((bit) => users.get(bit) ?? []);
    const ways = uses.flatMap(([user, port, index]): Expression[] => {
      const { CLK, S, Y } = user.connections;
      if (CLK)
        return port !== 'CLK' && isBuilt(CLK) && lowering.hasClock(activeLevel(lowering, user, 'CLK'))
          ? [lowering.rises(activeLevel(lowering, user, 'CLK'))]
          : [];
      if (!isUsed(user)) return [];
      if (!fromStatements.has(user) || port === 'S' || !isBuilt(S))
        return [fromStatements.has(cell) && port !== 'S' ? builder.one : reached(user)];
      return [builder.and(reached(user), chooses(user, port === 'A' ? -1 : Math.floor(index / Y.length)))];
    });
    reaches.set(cell, ways.length === 0 ? builder.one : [...new Set(ways)].reduce((a, b) => builder.or(a, b)));
    return reaches.get(cell)!;
  };

  const arms = multiplexers
    .filter(({ cell }) => isUsed(cell) && isBuilt(cell.connections.S))
    .flatMap(({ cell, file, line, branch, arms: all }) =>
      all.map(({ select, lines, block }): Point => {
        const isIf = branch?.kind !== 'case' && all.length === 2;
        const outcome = isIf ? String(select) : block && String(branch!.arms.indexOf(block));
        const condition = outcome === undefined ? undefined : { line, id: `statement ${branch?.column}`, outcome };
        return { file, when: builder.and(reached(cell), chooses(cell, select)), lines, condition };
      }),
    );
  const comparisons = cells.flatMap((cell): Point[] => {
    const place = rangesOf(netlist, cell.attributes?.src).at(-1);
    const isTernary = cell.type === '$mux' && !fromStatements.has(cell);
    const signal = isTernary ? cell.connections.S : CONDITIONS.test(cell.type) && outputOf(cell).slice(0, 1);
    // The comparisons of a `case` span the whole statement, whose arms are counted above.
    if (!place || !signal || !isUsed(cell) || !isBuilt(signal) || place.endLine > place.line + 2) return [];
    const high = level(signal);
    if (high.op === 'constant') return [];
    const id = `${cell.type} ${place.column} ${place.endColumn}`;
    return [builder.not(high), high].map((way, outcome) => ({
      ...{ file: place.file, when: builder.and(reached(cell), way), lines: [] },
      condition: { line: place.line, id, outcome: String(outcome) },
    }));
  });
  return [...arms, ...comparisons].filter(({ when }) =>
    fieldsIn([when]).every((field) => live.has(field) || !lowering.fields[field].next),
  );
}
