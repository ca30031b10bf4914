import type { Graph } from './graph';
import type { Frame, Recorder } from './recorder';
import { type Levels, type Marks, registerRule, type Rule, ruleOf, type StateRule, writerRule } from './sensitivity';

/** An output bit that was looked at, just before `ns`. */
export interface Root {
  readonly ns: number;
  readonly nets: readonly number[];
  readonly marks: Marks;
}

/** Gets the marks of every slot at one moment. They are valid only during the call. */
export type Visitor = (levels: Levels, marks: Int32Array, ns: number, isSample: boolean) => void;

/** Follows observed bits back through the cells and through time. */
export class Slicer {
  /** How many moments it has gone through. */
  passes = 0;
  private readonly logic: readonly { readonly output: readonly number[]; readonly rule: Rule }[];
  private readonly stateRules: readonly StateRule[];
  private readonly words: readonly number[];
  private readonly stateNets: readonly number[];

  constructor(
    private readonly graph: Graph,
    private readonly recorder: Recorder,
  ) {
    const arrays = [...graph.arrays.values()];
    this.logic = graph.logic.map((node) => ({ output: node.output, rule: ruleOf(node, graph) })).reverse();
    this.stateRules = [
      ...graph.registers.map(registerRule),
      ...arrays.flatMap(({ writers }) => writers.map((node) => writerRule(node, graph))),
    ];
    this.words = arrays.flatMap(({ words }) => [...words.values()].flat());
    this.stateNets = [...graph.registers.flatMap(({ output }) => output), ...this.words];
  }

  /** Goes through at most `mostPasses` moments, from the last root on. */
  slice(frames: readonly Frame[], roots: readonly Root[], mostPasses: number, visit: Visitor): void {
    const { recorder, graph, stateNets } = this;
    const [marks, held] = [new Int32Array(graph.slotCount), new Int32Array(graph.netCount)];
    const left = roots.toSorted((a, b) => a.ns - b.ns);
    const limit = this.passes + mostPasses;
    let isHeld = false;
    const finish = (levels: Levels, ns: number, isSample: boolean): void => {
      this.markLogic(levels, marks);
      visit(levels, marks, ns, isSample);
      if (!isSample) held.fill(0);
      for (const net of stateNets) held[net] |= marks[net];
      isHeld = stateNets.some((net) => held[net] !== 0);
      marks.fill(0);
      this.passes++;
    };
    for (let i = frames.length - 1; i >= 0 && this.passes < limit; i--) {
      const { ns, before, after, kind } = frames[i];
      let sampledNs: number | undefined;
      while (left.length > 0 && left[left.length - 1].ns > ns) {
        const root = left.pop()!;
        for (const net of root.nets) marks[net] |= root.marks;
        sampledNs = root.ns;
      }
      if (sampledNs !== undefined) finish(recorder.allLevels(after), sampledNs, true);
      if (kind === 'input' || !isHeld) continue;
      const [levels, controls] = [recorder.allLevels(before), recorder.controlLevels(after)];
      for (const rule of this.stateRules) rule(levels, controls, held, marks);
      for (const net of this.words) marks[net] |= held[net];
      finish(levels, ns, false);
    }
  }

  private markLogic(levels: Levels, marks: Int32Array): void {
    for (const { output, rule } of this.logic) {
      let any = 0;
      for (let i = 0; i < output.length; i++) any |= marks[output[i]];
      if (any !== 0) rule(levels, marks);
    }
  }
}
