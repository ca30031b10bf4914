import { COMMON_INPUT_BITS, type InputChange } from '../../dut/run/inputs';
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
  private lastHigh: number;
  private lastOwn = '';

  /** `singly`: each call takes one edge, or one skip. */
  constructor(
    readonly engine: Engine,
    private readonly singly: boolean = false,
    state: State = engine.initialState(),
  ) {
    this.state = state;
    this.lastHigh = engine.circuit.inputs
      .slice(0, COMMON_INPUT_BITS)
      .reduce((high, field, bit) => high | (state[field] << bit), 0);
    this.outputsChanged = engine.code.react(state, CHANGED.shown | CHANGED.trigger);
  }

  /** X is taken as 0. */
  setInputs({ high, own }: InputChange): void {
    let changes = 0;
    for (let left = high ^ this.lastHigh; left !== 0; left &= left - 1) {
      const bit = 31 - Math.clz32(left & -left);
      changes |= this.setInput(bit, (high >> bit) & 1);
    }
    for (let i = 0; own !== this.lastOwn && i < own.length; i++) {
      changes |= this.setInput(COMMON_INPUT_BITS + i, Number(own[own.length - 1 - i] === '1'));
    }
    this.lastHigh = high;
    this.lastOwn = own;
    this.skipped = false;
    if (this.engine.code.react(this.state, changes)) this.outputsChanged = true;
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

  private setInput(bit: number, level: number): number {
    const field = this.engine.circuit.inputs[bit];
    if (this.state[field] === level) return 0;
    this.state[field] = level;
    return this.engine.code.effects[field];
  }

  private skip(skipper: Skipper, count: number): number {
    const skipped = skipper.advance(this.state, count);
    this.engine.code.noteClocks(this.state);
    this.skipped = skipped > 0;
    return skipped;
  }
}
