import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import { buildCircuit } from '../circuit/circuit';
import { type Expression, MAX_WIDTH } from '../circuit/expression';
import { runs } from '../circuit/words';
import type { Netlist } from '../netlist';
import { generateReader, type State } from '../run/generate';
import type { Observer } from '../run/machine';
import type { Graph } from './graph';
import { type Cost, MeteredEngine } from './metered-engine';
import { pool } from './pool';
import { type Replay, replay } from './replay';
import type { Levels } from './sensitivity';

/** A register that changes this often within DIVIDER_NS, while the inputs stand still, is a divider. */
const DIVIDER_CHANGES = 40;
const DIVIDER_NS = 10e6;
/** A slower counter's steps are left out after so many equal ones. */
const ROUTINE_STEPS = 6;
/** A register that takes this many equal steps in a row, while the inputs stand still, is a timer. */
const TIMER_STEPS = 3;
const TIMER_NS = 50e6;
const STEP_COST = 3;

/** A step in which an input, an output or a register other than a divider changed, or the clock edge after one. */
export interface Frame {
  readonly ns: number;
  readonly before: State;
  readonly after: State;
  readonly kind: 'input' | 'register' | 'quiet';
}

export interface Recording extends Replay {
  readonly frames: readonly Frame[];
  readonly cost: Cost;
}

class FrameObserver implements Observer {
  readonly frames: Frame[] = [];
  private readonly last: State;
  private readonly newState: () => State;
  private owesEdge = true;
  private windowStart = 0;
  private inputNs = 0;
  private readonly isInput: boolean[];
  private readonly changes: Float64Array;
  private readonly deltas: Float64Array;
  private readonly repeats: Float64Array;
  /** When each field took the first of its equal steps. */
  private readonly beganNs: Float64Array;

  constructor(
    private readonly engine: MeteredEngine,
    private readonly watched: Set<number>,
    private readonly timers: Set<number>,
  ) {
    this.last = engine.initialState();
    this.newState = pool(Float64Array, this.last.length);
    this.isInput = [...this.last.keys()].map((field) => engine.circuit.inputs.includes(field));
    [this.changes, this.deltas, this.repeats, this.beganNs] = [0, 1, 2, 3].map(
      () => new Float64Array(this.last.length),
    );
  }

  observe(state: State, seconds: number, ps: number, skipped: boolean): void {
    const { last, changes, deltas, repeats, watched, engine } = this;
    const ns = seconds * 1e9 + ps / 1000;
    engine.spend(STEP_COST);
    let kind: Frame['kind'] | undefined;
    for (let field = 0; field < state.length; field++) {
      const delta = state[field] - last[field];
      if (delta === 0 || !watched.has(field)) continue;
      if (this.isInput[field]) {
        kind ??= 'input';
        this.inputNs = ns;
        continue;
      }
      repeats[field] = delta === deltas[field] ? repeats[field] + 1 : 0;
      deltas[field] = delta;
      if (repeats[field] === TIMER_STEPS - 1 && this.beganNs[field] > Math.max(this.inputNs, ns - TIMER_NS))
        this.timers.add(field);
      if (repeats[field] === 0) this.beganNs[field] = ns;
      if (repeats[field] < ROUTINE_STEPS) kind = engine.circuit.fields[field].next ? 'register' : (kind ?? 'input');
      if (++changes[field] === DIVIDER_CHANGES && watched.delete(field)) engine.watch(watched);
    }
    if (kind === 'input' || ns > this.windowStart + DIVIDER_NS) {
      this.windowStart = ns;
      changes.fill(0);
    }
    const { clock } = engine.circuit;
    if (!kind && this.owesEdge && !skipped && state[clock] > last[clock]) kind = 'quiet';
    if (kind) {
      const [before, after] = [this.newState(), this.newState()];
      before.set(last);
      after.set(state);
      this.frames.push({ ns, before, after, kind });
      this.owesEdge = kind !== 'quiet';
    }
    last.set(state);
  }
}

/** Replays steps, keeps the states that matter, and gives the levels of all nets in them. */
export class Recorder {
  readonly engine: MeteredEngine;
  private readonly watched: Set<number>;
  private readonly timerFields: Set<number> = new Set();
  private mostRules = 0;
  readonly allLevels: (state: State) => Levels;
  /** Only those of clocks, enables and resets. */
  readonly controlLevels: (state: State) => Levels;

  /** Throws Unsupported. */
  constructor(
    private readonly device: RtlDevice,
    netlist: Netlist,
    private readonly graph: Graph,
  ) {
    const { nodes, readers, drivers } = graph;
    const undriven = [...readers.keys()].filter((net) => !drivers.has(net)).map((net) => [net]);
    const signals = [...nodes.map(({ output }) => output.filter((net) => net > 1)), ...undriven];
    const circuit = buildCircuit(netlist, device.dut, signals);
    this.engine = new MeteredEngine(circuit, device.dut.clocking);
    this.watched = new Set(
      [...circuit.fields.keys()].filter((field) => ![circuit.clock, circuit.tick].includes(field)),
    );
    this.engine.watch(this.watched);
    this.engine.isDivider = (field) => !this.watched.has(field);

    const piecesOf = (nets: readonly number[], values: readonly Expression[] = circuit.valueOf(nets)): Piece[] =>
      runs(nets.length, MAX_WIDTH).flatMap((range, i) => (values[i] ? [[nets.slice(...range), values[i]]] : []));
    const words = [...graph.arrays].flatMap(([name, array]) =>
      [...array.words].flatMap(([address, nets]) => {
        const fields = circuit.fields.filter((field) => field.name === `${name}[${address}]`);
        return piecesOf(
          nets,
          fields.map(({ self }) => self),
        );
      }),
    );
    this.allLevels = this.reader([...signals.flatMap((nets) => piecesOf(nets)), ...words]);
    const controls = nodes.flatMap(({ inputs, output }) =>
      inputs.D || output.length === 0
        ? ['CLK', 'EN', 'ARST', 'ALOAD', 'SET', 'CLR'].map((port) => inputs[port]?.[0])
        : [],
    );
    this.controlLevels = this.reader([...new Set(controls)].flatMap((net) => (net > 1 ? piecesOf([net]) : [])));
  }

  /** The names of the registers that have turned out to be dividers so far. */
  get dividers(): Set<string> {
    return new Set(this.engine.circuit.fields.flatMap(({ name }, field) => (this.watched.has(field) ? [] : name)));
  }

  /** The same, with the counters that step too seldom to be left out. */
  get timers(): Set<string> {
    return new Set([...this.dividers, ...[...this.timerFields].map((field) => this.engine.circuit.fields[field].name)]);
  }

  async record(steps: readonly Step[], mostWork: number, isDecided?: Parameters<typeof replay>[2]): Promise<Recording> {
    const { engine } = this;
    const observer = new FrameObserver(engine, this.watched, this.timerFields);
    const run = await replay(
      this.device.running(engine.starter({ work: mostWork }, undefined, observer)),
      steps,
      isDecided,
    );
    // What the power-on reset sets is never at fault, since the datasheets leave it open.
    const frames = observer.frames.filter((_, i, all) => (all[i + 1]?.ns ?? Infinity) >= this.device.dut.readyNs);
    // A later run has the rules of the earlier ones, which a trial lacks.
    this.mostRules = Math.max(this.mostRules, engine.cost.rules);
    return { ...run, frames, cost: { ...engine.cost, rules: this.mostRules } };
  }

  private reader(pieces: readonly Piece[]): (state: State) => Levels {
    const read = generateReader(pieces.map(([, value]) => value));
    const values = new Float64Array(pieces.length);
    const newLevels = pool(Uint8Array, this.graph.netCount);
    return (state) => {
      const levels = newLevels();
      levels[1] = 1;
      read(state, values);
      for (let piece = 0; piece < pieces.length; piece++) {
        const nets = pieces[piece][0];
        for (let i = 0, value = values[piece]; value > 0; value = Math.floor(value / 2)) levels[nets[i++]] = value & 1;
      }
      return levels;
    };
  }
}

type Piece = readonly [nets: readonly number[], value: Expression];
