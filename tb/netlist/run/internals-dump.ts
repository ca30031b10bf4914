import { closeSync, openSync, writeSync } from 'node:fs';
import { runs } from '../circuit/words';
import { type Expression, MAX_WIDTH } from '../circuit/expression';
import type { Engine } from './engine';
import { generateReader, type State } from './generate';
import type { Observer } from './machine';

/** A register that changes more often counts as a divider, and is no longer followed through idle time. */
const MOST_CHANGES = 300;

export interface DumpedSignal {
  /** With dots between the levels of the hierarchy. */
  readonly name: string;
  readonly width: number;
  /** In pieces of MAX_WIDTH bits, least significant first. */
  readonly value: readonly Expression[];
}

function header(signals: readonly DumpedSignal[]): string {
  const lines = ['$timescale 1ps $end'];
  let open: string[] = [];
  for (const [index, { name, width }] of [...signals, { name: '', width: 0 }].entries()) {
    const scopes = name === '' ? [] : ['dut', ...name.replace(/\s/g, '_').split('.')];
    const leaf = scopes.pop();
    while (open.some((scope, depth) => scope !== scopes[depth])) {
      open.pop();
      lines.push('$upscope $end');
    }
    lines.push(...scopes.slice(open.length).map((scope) => `$scope module ${scope} $end`));
    open = scopes;
    if (leaf) lines.push(`$var wire ${width} s${index} ${leaf}${width > 1 ? ` [${width - 1}:0]` : ''} $end`);
  }
  return `${lines.join('\n')}\n$enddefinitions $end\n`;
}

/** Writes a design's signals as VCD. Over skipped time, what the dividers have changed shows as X. */
export class InternalsDump implements Observer {
  private readonly file: number;
  private readonly read: (state: State, into: Float64Array) => void;
  private values: Float64Array;
  private written: Float64Array;
  private lastState: State;
  private readonly changeCounts: number[];
  private text: string;
  private stamp = '';

  /** It takes over what `engine` watches. */
  constructor(
    path: string,
    private readonly engine: Engine,
    private readonly signals: readonly DumpedSignal[],
  ) {
    const pieces = signals.flatMap(({ value }) => value);
    this.file = openSync(path, 'w');
    this.read = generateReader(pieces);
    this.values = new Float64Array(pieces.length);
    this.written = new Float64Array(pieces.length).fill(-1);
    this.lastState = engine.initialState();
    this.changeCounts = engine.circuit.fields.map(() => 0);
    this.text = header(signals);
    this.watchSlowFields();
  }

  observe(state: State, seconds: number, ps: number, skipped: boolean): void {
    this.read(state, this.values);
    const { values, written } = this;
    let [changes, unknowns, first] = ['', '', 0];
    for (const [index, { width, value }] of this.signals.entries()) {
      const at = first;
      first += value.length;
      if (value.every((_, i) => values[at + i] === written[at + i])) continue;
      const bits = runs(width, MAX_WIDTH).map(([start, end], i) =>
        values[at + i].toString(2).padStart(end - start, '0'),
      );
      changes += `b${bits.reverse().join('')} s${index}\n`;
      unknowns += `bx s${index}\n`;
    }
    if (skipped) this.text += unknowns;
    const stamp = `#${BigInt(seconds) * 1_000_000_000_000n + BigInt(ps)}\n`;
    if (stamp !== this.stamp) this.text += this.stamp = stamp;
    this.text += changes;
    [this.values, this.written] = [written, values];
    if (this.text.length > 1 << 16) this.flush();
    this.countChanges(state);
  }

  close(): void {
    this.flush();
    closeSync(this.file);
  }

  private countChanges(state: State): void {
    for (const [field, value] of state.entries()) {
      if (value !== this.lastState[field] && ++this.changeCounts[field] === MOST_CHANGES) this.watchSlowFields();
    }
    this.lastState = state.slice();
  }

  private watchSlowFields(): void {
    const { clock, tick } = this.engine.circuit;
    const slow = [...this.changeCounts.keys()].filter(
      (field) => this.changeCounts[field] < MOST_CHANGES && field !== clock && field !== tick,
    );
    this.engine.watch(new Set(slow));
  }

  private flush(): void {
    writeSync(this.file, this.text);
    this.text = '';
  }
}
