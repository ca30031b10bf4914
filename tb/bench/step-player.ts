import { InputError } from '../../model/input-error';
import { allX, type Logic, unknownBits } from '../../model/kernel/logic';
import { toNsText } from '../../model/kernel/time';
import type { OnValue } from '../bfm/bus-master';
import type { Step } from '../vector/step';
import type { Batch } from '../vector/vector-file';
import { type Bench, expectedOf, matches } from './bench';
import { describeMismatch } from './mismatch';

/** So many steps are queued between two simulations: enough to hide an await, few enough to stay in the cache. */
const STEPS_AT_ONCE = 200;
/** Later lines that fail are counted under one finding. */
const MOST_LINES_REPORTED = 50;
const UNDEFINED_HINT =
  'x is an undefined bit: not written since power-on or a change of 24/12, or hit by a timing violation';
const ANY = allX(0xf);

/** Plays steps as fast as they can go, and reports each stated value that is not seen. */
export class StepPlayer {
  /** How many stated values were compared. */
  checks = 0;
  private linesReported = 0;
  /** The steps that have been queued and still wait for values, oldest first from `next`. */
  private readonly waiting: Batch = { steps: [], lines: [] };
  private waitingCount = 0;
  private next = 0;
  private values: Logic[] = [];
  private wrongAtNs: string | undefined;
  private readonly onValue: OnValue = (value) => this.take(value);

  constructor(private readonly bench: Bench) {}

  /** `source` names the file in an error. */
  async play(batches: Iterable<Batch>, source: string): Promise<void> {
    let queued = 0;
    for (const { steps, lines } of batches) {
      for (let i = 0; i < steps.length; i++) {
        const pending = this.queue(steps[i], lines[i], source);
        if (pending) await pending;
        if (++queued % STEPS_AT_ONCE === 0) await this.settle();
      }
    }
    await this.settle();
  }

  private queue(step: Step, line: number, source: string): Promise<void> | void {
    if (step.kind !== 'write' && expectedOf(step).length > 0) {
      this.waiting.steps[this.waitingCount] = step;
      this.waiting.lines[this.waitingCount++] = line;
    }
    try {
      return this.bench.play(step, this.onValue);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${source}: line ${line}: ${error.message}`) : error;
    }
  }

  private async settle(): Promise<void> {
    await this.bench.settle();
    this.waitingCount = this.next = 0;
  }

  private take(value: Logic): void {
    const step = this.waiting.steps[this.next];
    const patterns = expectedOf(step);
    const pattern = patterns[this.values.length];
    if (pattern !== ANY) this.checks++;
    if (!matches(pattern, value)) this.wrongAtNs ??= toNsText(this.bench.now);
    if (patterns.length > 1 || this.wrongAtNs !== undefined) {
      if (this.values.push(value) < patterns.length) return;
      if (this.wrongAtNs !== undefined) this.report(step, this.wrongAtNs);
      this.values = [];
      this.wrongAtNs = undefined;
    }
    this.next++;
  }

  private report(step: Step, timeNs: string): void {
    const line = this.waiting.lines[this.next];
    const isUndefined = step.kind === 'read' && this.values.some((value) => unknownBits(value) & value);
    const context = isUndefined ? UNDEFINED_HINT : undefined;
    // Warnings are counted apart, so that no error disappears under one.
    const variant = `${Math.min(++this.linesReported, MOST_LINES_REPORTED)}${step.warns ? ' warning' : ''}`;
    const severity = step.warns ? 'warning' : 'error';
    this.bench.judge.log.report(
      'expect',
      () => ({ ...describeMismatch(this.bench.options.part, step, this.values), severity, context, timeNs, line }),
      variant,
    );
  }
}
