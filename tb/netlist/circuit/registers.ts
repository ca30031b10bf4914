import { type Cell, constantOf, numberOf, type Signal } from '../netlist';
import type { Expression } from './expression';
import type { Word, Words } from './words';

/** What flip-flops, latches and memories need of the circuit that is being built. */
export interface StateContext {
  readonly words: Words;
  word(signal: Signal): Word;
  /** High in the round in which `level` has risen. */
  rises(level: Expression): Expression;
  /** Marks what can change a register between clock edges. */
  trigger(expression: Expression): Expression;
  /** `next` is asked for later, since it may depend on the field itself. */
  addField(name: string, initial: readonly (0 | 1 | undefined)[], next: (self: Word) => Word): Word;
}

/** High while a control port is active. */
export function activeLevel({ words, word }: StateContext, cell: Cell, port: string): Expression {
  const level = words.pack(word(cell.connections[port]));
  return numberOf(cell, `${port}_POLARITY`) ? level : words.builder.not(level);
}

/** What bits `start` to `end` of a flip-flop or latch hold after a round in which they held `self`. */
export function nextOfRegister(context: StateContext, cell: Cell, start: number, end: number, self: Word): Word {
  const { words, word, rises, trigger } = context;
  const { connections } = cell;
  const piece = (signal: Signal): Word => word(signal.slice(start, end));
  const watched = (value: Word): Word => words.unpack(trigger(words.pack(value)), value.length);
  const active = (port: string): Expression => activeLevel(context, cell, port);

  if (!connections.CLK) return words.mux(trigger(active('EN')), watched(piece(connections.D)), self);
  const edge = rises(active('CLK'));
  const loaded = connections.EN ? words.mux(active('EN'), piece(connections.D), self) : piece(connections.D);
  const clocked = words.mux(edge, loaded, self);
  if (connections.ARST)
    return words.mux(trigger(active('ARST')), piece(constantOf(cell.parameters.ARST_VALUE)), clocked);
  if (connections.ALOAD) {
    // As in a simulator, the value is taken on the edges in the sensitivity list, and does not flow through.
    const load = active('ALOAD');
    return words.mux(words.builder.or(rises(load), words.builder.and(edge, load)), piece(connections.AD), clocked);
  }
  if (!connections.SET) return clocked;
  const [set, clear] = ['SET', 'CLR'].map((port) =>
    watched(numberOf(cell, `${port}_POLARITY`) ? piece(connections[port]) : words.not(piece(connections[port]))),
  );
  return words.bitwise('and', words.bitwise('or', clocked, set), words.not(clear));
}
