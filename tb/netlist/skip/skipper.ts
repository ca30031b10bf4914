import type { State } from '../run/generate';
import { BoxIndex } from './box-index';
import { type Transition, Transitions } from './transition';

/** One step's transition. The bench must see an `interrupted` step, so it is never skipped. */
export interface DerivedStep extends Transition {
  readonly interrupted: boolean;
}

interface Run {
  readonly rule: Rule;
  count: number;
}

/** A single step, or a block of runs of the rules one level below. */
interface Rule extends DerivedStep {
  /** Later rules have higher numbers. */
  readonly number: number;
  readonly steps: number;
  readonly runs: readonly Run[];
  /** The blocks that begin with it. */
  blocks: BoxIndex<Rule> | undefined;
}

/** Costs, in plain steps. */
const COST = { derive: 1500, block: 60, turn: 4 } as const;
const MOST_CREDIT = 3_000_000;
/** Where skipping does not pay, it is tried again with this share of the work. */
const RETRY_SHARE = 0.02;
const RETRY_CREDIT = 100_000;
const MOST_RULES = 40_000;

/**
 * Skips idle steps exactly. A rule holds for a whole box of states, so a counter's run is one multiplication. Runs are
 * joined into blocks, which are rules again: one divider behind another is a run of blocks, and a fractional divider
 * takes as many levels as its ratio's continued fraction has terms.
 *
 * A block ends with the first rule that is newer than the one before it. That depends on no starting point, so each
 * wait falls into the blocks that earlier waits have made.
 */
export class Skipper {
  /** All that it has cost, in plain steps. */
  work = 0;
  private readonly transitions: Transitions;
  private steps: BoxIndex<Rule> = new BoxIndex();
  private rules = 0;
  private credit: number = MOST_CREDIT;
  /** By level, the block that is under way, and whether it began where a block ended. */
  private open: Run[][] = [];
  private alignedLevels = 0;

  constructor(
    fieldCount: number,
    /** Gives nothing for a step that is not worth a rule, and is to be run plainly. */
    private readonly derive: (state: State) => DerivedStep | undefined,
  ) {
    this.transitions = new Transitions(fieldCount);
  }

  /** False while skipping costs more than it saves. */
  get pays(): boolean {
    return this.credit > 0;
  }

  /** Notes steps that were run plainly because it did not pay. */
  rest(steps: number): void {
    this.credit += steps * RETRY_SHARE;
    if (this.credit > 0) this.credit = RETRY_CREDIT;
  }

  /** Takes up to `most` steps, and returns how many. It stops before a step that the bench must see. */
  advance(state: State, most: number): number {
    if (this.rules > MOST_RULES) this.forget();
    this.open = [[]];
    this.alignedLevels = 0;
    let left = most;
    while (left > 0 && this.rules <= MOST_RULES) {
      if (this.credit <= 0) {
        this.credit = -RETRY_CREDIT;
        break;
      }
      const before = this.work;
      const taken = this.turn(state, left);
      left -= Math.abs(taken);
      this.credit = Math.min(this.credit + Math.abs(taken) - (this.work - before), MOST_CREDIT);
      if (taken <= 0) break;
    }
    return most - left;
  }

  forget(): void {
    this.steps = new BoxIndex();
    this.rules = 0;
  }

  /** Applies the highest rule that may begin here. Returns the steps taken, negated if they are the last. */
  private turn(state: State, left: number): number {
    const { open, transitions } = this;
    this.work += COST.turn;
    const step = this.steps.find(state) ?? this.learnStep(state);
    if (!step || step.interrupted) return 0;
    let rule = step;
    let level = 0;
    for (let block: Rule | undefined; open[level].length === 0 && (block = rule.blocks?.find(state)); rule = block)
      open[++level] ??= [];
    this.alignedLevels = Math.max(this.alignedLevels, level);
    if (rule.steps > left) return -this.applyStart(rule, state, left);
    const count = transitions.repeat(rule, state, this.endsBlock(rule, level) ? 1 : Math.floor(left / rule.steps));
    this.append(rule, count, level);
    return count * rule.steps;
  }

  private endsBlock(rule: Rule, level: number): boolean {
    const runs = this.open[level];
    return runs.length > 0 && rule.number > runs[runs.length - 1].rule.number;
  }

  private append(rule: Rule, count: number, level: number): void {
    const runs = (this.open[level] ??= []);
    const ends = this.endsBlock(rule, level);
    if (runs.at(-1)?.rule === rule) runs[runs.length - 1].count += count;
    else runs.push({ rule, count });
    if (!ends) return;
    this.open[level] = [];
    // The first block of a wait begins anywhere, and would hardly come again.
    if (level < this.alignedLevels) this.append(this.learnBlock(runs), 1, level + 1);
    else this.alignedLevels = level + 1;
  }

  /** Takes the first `steps` steps of a rule that holds. */
  private applyStart(whole: Rule, state: State, steps: number): number {
    let left = steps;
    for (const { rule, count } of whole.runs) {
      const fitting = Math.min(count, Math.floor(left / rule.steps));
      for (let done = 0; done < fitting;) done += this.transitions.repeat(rule, state, fitting - done);
      left -= fitting * rule.steps;
      if (fitting < count) return steps - left + (left > 0 ? this.applyStart(rule, state, left) : 0);
    }
    return steps - left;
  }

  private learnStep(state: State): Rule | undefined {
    const derived = this.derive(state);
    if (!derived) return undefined;
    this.work += COST.derive;
    const { box, effects, interrupted } = derived;
    const rule: Rule = { box, effects, interrupted, number: this.rules++, steps: 1, runs: [], blocks: undefined };
    this.steps.add(rule);
    return rule;
  }

  private learnBlock(runs: readonly Run[]): Rule {
    const { transitions } = this;
    this.work += COST.block;
    const { box, effects } = runs
      .map(({ rule, count }) => transitions.power(rule, count))
      .reduce((first, second) => transitions.join(first, second));
    const steps = runs.reduce((total, { rule, count }) => total + count * rule.steps, 0);
    const block: Rule = { box, effects, interrupted: false, number: this.rules++, steps, runs, blocks: undefined };
    (runs[0].rule.blocks ??= new BoxIndex()).add(block);
    return block;
  }
}
