import type { Circuit, Program } from '../circuit/circuit';
import { MAX_ROUNDS, type State } from '../run/generate';
import { Box, fixed, type Linear, sum } from './box';
import { type LastLevel, Round } from './round';
import { CONSTANT, type Transition } from './transition';

const isSame = (a: Linear, b: Linear): boolean => a === b || (a.value === b.value && sum(a, b, -1).terms.length === 0);

/** Finds what one step does to a whole box of states around a settled one. */
export class Derivation {
  /** The outputs changed, or the circuit did not settle. */
  interrupted = false;
  private readonly box: Box;
  private readonly values: Linear[];
  private readonly lastLevels: Map<number, LastLevel> = new Map();

  constructor(
    private readonly circuit: Circuit,
    state: State,
    moving: ReadonlySet<number>,
  ) {
    this.box = new Box(
      state,
      circuit.fields.map(({ self }) => self.width),
      moving,
    );
    this.values = Array.from(state, (value, field) => ({ value, terms: [{ field, factor: 1 }] }));
    const round = this.beginRound();
    for (const { field, value } of circuit.noteClocks) this.lastLevels.set(field, { round, level: value });
  }

  /** Gives the tick input a level, or toggles it. */
  tick(toggles: boolean): void {
    const { tick } = this.circuit;
    this.values[tick] = fixed(toggles ? 1 - this.box.pin(this.values[tick]) : 1);
    this.react();
  }

  /** One clock, from low to low. */
  clock(): void {
    for (const edge of [this.circuit.rise, this.circuit.fall]) {
      this.run(edge);
      this.react();
    }
  }

  finish(): Transition {
    const { box } = this;
    const effects = this.values.flatMap(({ value, terms }, field) => {
      const copies = terms.filter((term) => term.factor === 1 && box.isFree(term.field));
      const kept = copies.find((term) => term.field === field) ?? copies[0];
      box.pin({ value, terms: terms.filter((term) => term !== kept) });
      const offset = value - (kept ? box.centre[kept.field] : 0);
      const stays = kept ? kept.field === field && offset === 0 : !box.isFree(field) && value === box.centre[field];
      return stays ? [] : [field, kept?.field ?? CONSTANT, offset];
    });
    return { box: box.toTriples(), effects };
  }

  private react(): void {
    const { settle, show, triggers } = this.circuit;
    for (let count = 0; triggers.size > 0 && this.run(settle).some((field) => triggers.has(field)); count++) {
      if ((this.interrupted ||= count === MAX_ROUNDS)) return;
    }
    const round = this.beginRound();
    for (const { field, value } of show) {
      if (this.box.pin(round.linear(value)) !== this.box.pin(this.values[field])) this.interrupted = true;
    }
  }

  /** Returns the fields that may have changed somewhere in the box. */
  private run(program: Program): number[] {
    const { moving } = this.box;
    const round = this.beginRound();
    const registers = program.filter(({ field }) => !this.lastLevels.has(field));
    // What the dividers decide is then known when another register asks for it.
    registers.sort((a, b) => Number(moving.has(b.field)) - Number(moving.has(a.field)));
    const next = registers.map(({ field, value }) => ({
      field,
      value: round.next(field, this.circuit.fields[field].self.width, value),
    }));
    const changed = next.filter(({ field, value }) => !isSame(value, this.values[field]));
    for (const { field, value } of changed) this.values[field] = value;
    for (const { field, value } of program)
      if (this.lastLevels.has(field)) this.lastLevels.set(field, { round, level: value });
    return changed.map(({ field }) => field);
  }

  private beginRound(): Round {
    return new Round(this.box, [...this.values], new Map(this.lastLevels));
  }
}
