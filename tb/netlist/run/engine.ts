import { SimulationError } from '../../../model/kernel/simulation-error';
import type { Clocking } from '../../dut/clocking';
import type { Circuit } from '../circuit/circuit';
import { evaluator } from '../circuit/expression';
import { Derivation } from '../skip/derivation';
import { type DerivedStep, Skipper } from '../skip/skipper';
import { CONSTANT, type Transition } from '../skip/transition';
import { type Code, generateCode, type State } from './generate';

/** A register that is assigned at each clock, and keeps its value in `state`, is bound to that value instead. */
function withoutIdleEffects(
  { box, effects }: Transition,
  state: State,
  isStill: (field: number) => boolean,
): Transition {
  const triples = (list: readonly number[]): number[][] =>
    list.flatMap((_, i) => (i % 3 === 0 ? [list.slice(i, i + 3)] : []));
  const idle = triples(effects).filter(([field]) => isStill(field));
  const bound = new Set(idle.flatMap(([field, source]) => (source === CONSTANT ? [field] : [field, source])));
  return {
    box: [
      ...triples(box).filter(([field]) => !bound.has(field)),
      ...[...bound].map((field) => [field, state[field], state[field]]),
    ].flat(),
    effects: triples(effects)
      .filter(([field]) => !isStill(field))
      .flat(),
  };
}

/** A circuit that is ready to run. What it learns about skipping serves every later run. */
export class Engine {
  readonly code: Code;
  /** Skips single clocks. */
  readonly clocks: Skipper;
  /** Skips idle beats: a tick and its clocks. */
  readonly beats: Skipper;
  /** A change of one of these is never skipped. */
  private watched: ReadonlySet<number> = new Set();

  constructor(
    readonly circuit: Circuit,
    readonly clocking: Clocking,
  ) {
    this.code = generateCode(circuit, (state) => this.oscillates(state));
    this.clocks = new Skipper(circuit.fields.length, (state) => this.derive(state, false));
    this.beats = new Skipper(circuit.fields.length, (state) => this.derive(state, true));
  }

  /** The state at time 0, before it has settled. */
  initialState(): State {
    return Float64Array.from(this.circuit.fields, ({ initial }) => initial);
  }

  watch(fields: ReadonlySet<number>): void {
    this.watched = fields;
    this.clocks.forget();
    this.beats.forget();
  }

  /** Begins a beat. Returns whether the outputs changed. */
  tick(state: State): boolean {
    const { tick } = this.circuit;
    state[tick] = 1 - state[tick];
    return this.code.react(state, this.code.effects[tick]);
  }

  /** What one clock, or one idle beat, does around a settled state. */
  derive(state: State, isBeat: boolean): DerivedStep | undefined {
    const { clocking } = this;
    const clocks = isBeat && clocking.kind === 'ticked' ? clocking.clocksPerBeat : 1;
    this.code.noteClocks(state);
    const after = state.slice();
    if (isBeat) this.tick(after);
    this.code.edges(after, 2 * clocks);
    const derivation = new Derivation(
      this.circuit,
      state,
      new Set([...state.keys()].filter((field) => after[field] !== state[field])),
    );
    if (isBeat) derivation.tick(this.clocking.kind === 'ticked' && this.clocking.shape === 'square');
    for (let clock = 0; clock < clocks && !derivation.interrupted; clock++) derivation.clock();
    const isStill = (field: number): boolean => this.watched.has(field) && after[field] === state[field];
    const { box, effects } =
      this.watched.size > 0 ? withoutIdleEffects(derivation.finish(), state, isStill) : derivation.finish();
    const isWatched = effects.some((field, i) => i % 3 === 0 && this.watched.has(field));
    return { box, effects, interrupted: derivation.interrupted || isWatched };
  }

  private oscillates(state: State): never {
    const valueOf = evaluator(state);
    const restless = this.circuit.settle.filter(({ field, value }) => valueOf(value) !== state[field]);
    const names = new Set(restless.map(({ field }) => this.circuit.fields[field].name));
    throw new SimulationError(`the design is caught in a zero-delay loop through ${[...names].join(', ')}`);
  }
}
