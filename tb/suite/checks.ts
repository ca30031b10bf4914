import { allX, fromBitText, type Logic } from '../../model/kernel/logic';
import { toNsText } from '../../model/kernel/time';
import { type Bench, matches } from '../bench/bench';
import { describeMismatch } from '../bench/mismatch';
import { type Sampled, Session } from '../bench/session';
import { omittedBits } from '../check/omitted-bits';
import type { Pattern, Step } from '../vector/step';
import { type Miss, roughly, type Wording, wrongBits } from './causes/miss';
import { findRequirement } from './requirements';
import { omittedFeature, warningOn } from './requirements/requirement';

/** A value, or four bits as in `x0x1`. */
export type Expected = Pattern | string;

/** Ends a scenario whose later steps would only fail for the same reason. */
export class ScenarioOver extends Error {}

const toPattern = (expected: Expected): Pattern => (typeof expected === 'string' ? fromBitText(expected) : expected);

/** States what must be seen. Each check is a step, so the replay fails, or warns, where the scenario did. */
export class Checks extends Session {
  /** How many comparisons ran, by requirement. */
  readonly counts: Record<string, number> = {};
  /** The first failed check of each requirement. */
  readonly misses = new Map<string, Miss>();
  /** When each step began. */
  readonly startsNs: number[] = [];
  protected requirement: string;
  /** That of the last check, if it was its requirement's first. */
  protected freshMiss: Miss | undefined;
  private readonly ignoredBits: readonly number[];

  constructor(
    bench: Bench,
    private readonly covers: readonly string[],
  ) {
    super(bench);
    this.requirement = covers[0];
    this.ignoredBits = omittedBits(this.part, bench.options.device.traits.omits);
  }

  override play(step: Step): Promise<Sampled> {
    this.startsNs[this.steps.length] = this.elapsedNs;
    return super.play(step);
  }

  /** Says more closely what the first failed check of the present requirement means. */
  restate(wording: Wording): void {
    const miss = this.misses.get(this.requirement);
    if (miss) Object.assign(miss, wording);
  }

  /** After a failed check, measures what the device does instead, and ends the scenario. The replay ends at the check. */
  async investigate(measure: () => Promise<Wording>): Promise<never> {
    const { length } = this.steps;
    if (this.freshMiss) this.restate(await measure());
    this.steps.length = length;
    throw new ScenarioOver();
  }

  /** The checks that follow test this requirement. */
  about(id: string): this {
    if (!this.covers.includes(id)) throw new RangeError(`the scenario does not cover ${id} on the ${this.part.name}`);
    this.requirement = id;
    return this;
  }

  /** Whether the part has this requirement, and the device has not left its feature out. */
  holdsTo(id: string): boolean {
    return this.covers.includes(id) && !omittedFeature(findRequirement(id), this.bench.options.device.traits.omits);
  }

  expect(
    address: number,
    expected: Expected | readonly Expected[],
    context?: (seen: Logic[]) => string,
  ): Promise<boolean> {
    const patterns = [expected]
      .flat()
      .map((value, i) => toPattern(value) | allX(this.ignoredBits[(address + i) & 0xf]));
    return this.check({ kind: 'read', address, expected: patterns }, context);
  }

  expectStdp(level: 'low' | 'open', context?: string): Promise<boolean> {
    return this.check({ kind: 'stdp', level }, context ? () => context : undefined);
  }

  /** STD.P must reach this level in time, or the scenario ends. Returns the time of the edge. */
  async expectEdge(level: 'low' | 'open', withinNs: number, context: string): Promise<number> {
    await this.awaitStdp(level, withinNs);
    const edgeNs = this.elapsedNs;
    const waited = withinNs > 0 ? `, and ${roughly(withinNs)} have passed` : '';
    if (!(await this.expectStdp(level, context + waited))) throw new ScenarioOver();
    return edgeNs;
  }

  /** STD.P must keep this level until the given time, or the scenario ends. */
  async expectSteady(level: 'low' | 'open', untilNs: number, context: string): Promise<void> {
    if (await this.expectStdp(level, context)) {
      await this.awaitStdp(level === 'low' ? 'open' : 'low', untilNs - this.elapsedNs);
      const soonNs = untilNs - this.elapsedNs;
      const early = soonNs > 0 ? `; STD.P changed at least ${roughly(soonNs)} too soon` : '';
      if (await this.expectStdp(level, context + early)) return;
    }
    throw new ScenarioOver();
  }

  /** Returns whether the step saw what it states. */
  async check(step: Step, context?: (seen: Logic[]) => string): Promise<boolean> {
    if (!this.holdsTo(this.requirement)) return true;
    const place = this.steps.length;
    const { values, wrongAtNs } = await this.play(step);
    return this.judge(place, step, values, wrongAtNs, context);
  }

  /** States afterwards what the last burst from `address` had to give, where that depends on what a procedure saw. */
  checkLastRead(address: number, seen: Logic[], expected: readonly Pattern[], context: string): boolean {
    const place = this.steps.findLastIndex((step) => step.kind === 'read' && step.address === address);
    const patterns = expected.map((pattern, i) => pattern | allX(this.ignoredBits[address + i]));
    const wrongAtNs = patterns.every((pattern, i) => matches(pattern, seen[i])) ? undefined : toNsText(this.bench.now);
    return this.judge(place, { kind: 'read', address, expected: patterns }, seen, wrongAtNs, () => context);
  }

  private judge(
    place: number,
    step: Step,
    values: Logic[],
    wrongAtNs?: string,
    context?: (seen: Logic[]) => string,
  ): boolean {
    const { requirement } = this;
    const mismatch = wrongAtNs === undefined ? undefined : describeMismatch(this.part, step, values);
    this.counts[requirement] = (this.counts[requirement] ?? 0) + 1;
    const warning = warningOn(findRequirement(requirement), this.part);
    const comment = mismatch ? `${requirement} ${warning ? 'warns' : 'fails'} here: ${mismatch.message}` : requirement;
    this.steps[place] = warning ? { ...step, comment, warns: true } : { ...step, comment };
    this.freshMiss = undefined;
    if (!mismatch) return true;
    if (!this.misses.has(requirement))
      this.misses.set(requirement, (this.freshMiss = { step, values, everWrong: new Map() }));
    const { everWrong } = this.misses.get(requirement) as Miss;
    for (const [at, bits] of wrongBits({ step, values })) everWrong.set(at, (everWrong.get(at) ?? 0) | bits);
    this.bench.judge.log.add(requirement, '', () => ({
      side: 'device',
      severity: warning ? 'warning' : 'error',
      timeNs: wrongAtNs,
      requirement,
      ...mismatch,
      ...(warning && { message: `${mismatch.message}; ${warning}` }),
      context: context?.(values),
    }));
    return false;
  }
}
