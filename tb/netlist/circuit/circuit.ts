import { findNamed, sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import { initialInputs } from '../../dut/run/input-plan';
import type { Bit } from '../../dut/wiring/bit';
import { type Cell, type Netlist, type Signal, Unsupported } from '../netlist';
import { BITWISE_CELLS } from './cell-types';
import { evaluator, type Expression, fieldsIn, INTEGER_WIDTH, MAX_WIDTH } from './expression';
import { type Field, Loop, Lowering } from './lowering';
import { resolveTriStates, type TwoStateNetlist } from './tri-state';
import { runs } from './words';

type Rewrite = (expression: Expression) => Expression;

/** Fields take these values all at once. */
export type Program = readonly { readonly field: number; readonly value: Expression }[];

/**
 * A DUT with its wiring, as functions from state to state. After a clock edge or a new input, `settle` runs until it
 * changes nothing, as a simulator's delta cycles do: it serves latches, asynchronous resets and all other clocks.
 */
export interface Circuit {
  readonly fields: readonly Field[];
  /** The fields that are simulated: those that reach a pin, or a signal that was named to be kept. */
  readonly live: ReadonlySet<number>;
  readonly lowering: Lowering;
  /** What an expression of the lowering is in each program. */
  readonly specialise: Readonly<Record<'rise' | 'fall' | 'settle', Rewrite>>;
  readonly rise: Program;
  readonly fall: Program;
  readonly settle: Program;
  /** Sets the fields that hold the socket's outputs, least significant first. */
  readonly show: Program;
  /** Notes the level of each clock but the main one. In a settled state these fields follow from the others. */
  readonly noteClocks: Program;
  /** The fields on which the result of `settle` depends once it has run. */
  readonly triggers: ReadonlySet<number>;
  readonly clock: number;
  readonly tick: number;
  /** The field for each of the socket's inputs, least significant first. */
  readonly inputs: readonly number[];
  /** A signal's value, in pieces of MAX_WIDTH bits. It must reach a pin, or have been named to be kept. */
  valueOf(signal: Signal): Expression[];
}

/** Connects the design's ports, and returns the socket's outputs. */
function wire(
  lowering: Lowering,
  { pads }: TwoStateNetlist,
  { wiring, design }: Dut,
  tick: Expression,
  inputs: readonly Expression[],
): Expression[] {
  const { builder, words } = lowering;
  const named = [...pads].map(([name, pad]) => ({ name, ...pad }));
  const padOf = (id: number): (typeof named)[number] =>
    findNamed(named, wiring.connections[id].port.name, design.language)!;
  const enables = wiring.enables.map(({ every, phase }) => {
    const count = lowering.addField('phase of an enable', sequence(8).fill(0) as 0[], (self) => {
      const last = builder.eq(words.pack(self), builder.constant(every - 1));
      return words.mux(
        lowering.rising,
        words.mux(last, words.resize([], 8), words.add(self, words.resize([words.high], 8))),
        self,
      );
    });
    return builder.eq(words.pack(count), builder.constant(phase));
  });
  const levelOf = (bit: Bit): Expression => {
    if (typeof bit === 'string') return bit === '1' ? builder.one : builder.zero;
    if (bit.op === 'not') return builder.not(levelOf(bit.of));
    if (bit.op !== 'net') return bit.of.map(levelOf).reduce((a, b) => builder[bit.op](a, b));
    const { name, index = 0 } = bit;
    const [kind, number] = name.split('_');
    if (kind === 'inputs') return inputs[index];
    if (kind === 'enable') return enables[Number(number)];
    if (number === undefined) return kind === 'tick' ? tick : lowering.clock;
    const { port, watched } = wiring.connections[Number(number)];
    if (kind === 'driven' && port.direction === 'output' && watched === 'plain') return builder.one;
    return words.pack(lowering.word([padOf(Number(number))[kind === 'level' ? 'levels' : 'driven'][index]]));
  };
  for (const { id, levels, enables: driven } of wiring.connections) {
    levels.forEach(
      (level, i) => level && lowering.drive(padOf(id).outside[i], builder.and(levelOf(level), levelOf(driven[i]!))),
    );
  }
  return wiring.outputs.map(levelOf);
}

function build(lowering: Lowering, plain: TwoStateNetlist, dut: Dut, kept: readonly Signal[]): Circuit {
  const { builder, words, fields, clock, rising, falling } = lowering;
  const { zero, one } = builder;
  const tick = lowering.addInput('tick');
  const inputs = [...initialInputs(dut)].reverse().map((level) => {
    const input = lowering.addInput('input');
    fields[input.value].initial = Number(level === '1');
    return input;
  });
  const outputs = wire(lowering, plain, dut, tick, inputs).map((level) => words.unpack(level, 1)[0]);
  const show = runs(outputs.length, INTEGER_WIDTH).map(([start, end]) => ({
    field: lowering.addInput('outputs', end - start).value,
    value: words.pack(outputs.slice(start, end)),
  }));
  const valueOf = (signal: Signal): Expression[] =>
    runs(signal.length, MAX_WIDTH).map((range) => words.pack(lowering.word(signal.slice(...range))));
  const roots = [...show.map(({ value }) => value), ...kept.flatMap(valueOf)];
  lowering.complete();

  // No clock has an edge at time 0.
  const atStart = evaluator(fields.map(({ initial }) => initial));
  for (const [level, field] of lowering.lastLevels) field.initial = atStart(level);

  const seen = new Set<Expression>();
  const live = new Set(fieldsIn(roots, seen));
  for (const index of live) for (const other of fieldsIn([fields[index].next ?? zero], seen)) live.add(other);
  const tickEnds = dut.clocking.kind === 'ticked' && dut.clocking.shape === 'pulse';
  const given = (...constants: Expression[][]): Rewrite =>
    builder.substitution(new Map([[rising, zero], [falling, zero], ...(constants as [Expression, Expression][])]));
  const specialise = {
    rise: given([rising, one], [clock, one]),
    fall: given([falling, one], [clock, zero], [tick, tickEnds ? zero : tick]),
    settle: given(),
  };
  const program = (rewrite: Rewrite): Program =>
    fields.flatMap(({ self, next = self }, field) => {
      const value = live.has(field) || self === clock || self === tick ? rewrite(next) : self;
      return value === self || self === rising || self === falling ? [] : [{ field, value }];
    });
  return {
    ...{ fields, lowering, live, specialise },
    rise: program(specialise.rise),
    fall: program(specialise.fall),
    settle: program(specialise.settle),
    show,
    noteClocks: [...lowering.lastLevels]
      .map(([value, { self }]) => ({ field: self.value, value }))
      .filter(({ field }) => live.has(field)),
    triggers: new Set(fieldsIn([...lowering.triggers])),
    clock: clock.value,
    tick: tick.value,
    inputs: inputs.map(({ value }) => value),
    valueOf,
  };
}

/** Throws Unsupported. `kept` signals are simulated even if they reach no pin. */
export function buildCircuit(netlist: Netlist, dut: Dut, kept: readonly Signal[] = []): Circuit {
  const plain = resolveTriStates(netlist);
  const singleBits = new Set<Cell>();
  for (;;) {
    try {
      return build(new Lowering(netlist, plain, singleBits), plain, dut, kept);
    } catch (error) {
      if (error instanceof RangeError) throw new Unsupported('its logic is nested too deeply');
      const divisible =
        error instanceof Loop ? error.cells.filter((cell) => cell.type in BITWISE_CELLS && !singleBits.has(cell)) : [];
      if (divisible.length === 0) throw error;
      for (const cell of divisible) singleBits.add(cell);
    }
  }
}
