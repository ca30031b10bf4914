import type { Skipper } from '../skip/skipper';
import type { Engine } from './engine';
import { CHANGED, type State } from './generate';

/** Fewer steps are quicker to run than to skip. */
const FEWEST_SKIPPED = 40;
/** Plain stepping comes up for air this often. */
const MOST_EDGES_AT_ONCE = 1 << 18;

/** Follows a machine step by step, for a waveform or a trace. */
export interface Observer {
  /** After each edge, tick, input and skip. `skipped` says that states in between went unseen. */
  observe(state: State, seconds: number, ps: number, skipped: boolean): void;
}

/** One run of an engine, without a notion of time. Each call stops as soon as the outputs change. */
export class Machine {
  readonly state: State;
  outputsChanged = false;
  /** Whether the last call skipped. */
  skipped = false;
  plainEdges = 0;

  /** `singly`: each call takes one edge, or one skip. */
  constructor(
    readonly engine: Engine,
    private readonly singly: boolean = false,
    state: State = engine.initialState(),
  ) {
    this.state = state;
    this.outputsChanged = engine.code.react(state, CHANGED.shown | CHANGED.trigger);
  }

  /** `bits` has the most significant first. */
  setInputs(bits: string): void {
    const { state, engine } = this;
    const { inputs } = engine.circuit;
    let changes = 0;
    for (let i = 0; i < inputs.length; i++) {
      // Of 0, 1 and x, only 1 has an odd code.
      const level = bits.charCodeAt(inputs.length - 1 - i) & 1;
      if (state[inputs[i]] === level) continue;
      state[inputs[i]] = level;
      changes |= engine.code.effects[inputs[i]];
    }
    this.skipped = false;
    if (engine.code.react(state, changes)) this.outputsChanged = true;
  }

  tick(): void {
    this.skipped = false;
    if (this.engine.tick(this.state)) this.outputsChanged = true;
  }

  /** Runs at least one and at most `count` clock edges, and returns how many. */
  edges(count: number): number {
    const { engine, state } = this;
    const { clocks } = engine;
    let most = MOST_EDGES_AT_ONCE;
    if (count >= 2 * FEWEST_SKIPPED && clocks.pays) {
      const isLow = state[engine.circuit.clock] === 0;
      const skipped = isLow ? this.skip(clocks, Math.floor(count / 2)) : 0;
      if (skipped > 0) return 2 * skipped;
      most = isLow ? 2 : 1;
    }
    const done = engine.code.edges(state, this.singly ? 1 : Math.min(count, most));
    if (!clocks.pays) clocks.rest(Math.abs(done) / 2);
    this.plainEdges += Math.abs(done);
    this.skipped = false;
    if (done < 0) this.outputsChanged = true;
    return Math.abs(done);
  }

  /** Skips up to `count` idle beats, and returns how many. The caller runs the next one plainly. */
  skipBeats(count: number): number {
    const { beats } = this.engine;
    if (beats.pays) return count < FEWEST_SKIPPED / 4 ? 0 : this.skip(beats, count);
    beats.rest(1);
    return 0;
  }

  private skip(skipper: Skipper, count: number): number {
    const skipped = skipper.advance(this.state, count);
    this.engine.code.noteClocks(this.state);
    this.skipped = skipped > 0;
    return skipped;
  }
}
