import type { Step } from '../../vector/step';
import { expectedOf } from '../../bench/bench';

/** Each second of a wait is a step that must be recorded. */
const COST_OF_A_SECOND = 10;
/** Marks the requirement that a check names, and its family. Either says more than any one value. */
const SUBJECT = 'about ';
const SUBJECT_WEIGHT = 5;

/** About how many register accesses a run is worth. */
export function costOf(steps: readonly Step[]): number {
  const cost = (step: Step): number =>
    step.kind === 'wait'
      ? COST_OF_A_SECOND * step.duration.s
      : step.kind === 'write'
        ? step.values.length
        : expectedOf(step).length;
  return steps.reduce((sum, step) => sum + 1 + cost(step), 0);
}

/** What a run does: the values that it writes and expects, the size of its waits, and its other kinds of step. */
function traitsOf(steps: readonly Step[]): Set<string> {
  const requirements = steps.flatMap(({ comment = '' }) => /^([A-Z]+)-\d+/.exec(comment) ?? []);
  return new Set([
    ...requirements.map((id) => SUBJECT + id),
    ...steps.flatMap((step) => {
      if (step.kind === 'write') return step.values.map((value, i) => `${(step.address + i) & 0xf}=${value}`);
      if (step.kind === 'read') return step.expected.map((value, i) => `${(step.address + i) & 0xf}?${value}`);
      if (step.kind === 'wait') return `wait ${Math.round(Math.log10(1 + step.duration.s * 1e9 + step.duration.ns))}`;
      return step.kind === 'pin' ? step.pin : step.kind;
    }),
  ]);
}

/**
 * Orders passing runs so that the first few are like the failing ones and unlike each other. A trait counts for more
 * if it is rare, and for less each time that a chosen run has had it.
 */
export function nearestFirst<T extends { readonly steps: readonly Step[] }>(
  failing: readonly T[],
  passing: readonly T[],
  count: number,
): T[] {
  const wanted = new Set(failing.flatMap(({ steps }) => [...traitsOf(steps)]));
  const left = passing.map((run) => ({
    run,
    traits: [...traitsOf(run.steps)],
    cost: Math.sqrt(200 + costOf(run.steps)),
  }));
  const uses = new Map<string, number>();
  for (const { traits } of left) for (const trait of traits) uses.set(trait, (uses.get(trait) ?? 0) + 1);
  const weights = new Map(
    [...uses].map(([trait, n]) => [
      trait,
      (wanted.has(trait) ? 1 : 0.1) * (trait.startsWith(SUBJECT) ? SUBJECT_WEIGHT : 1) * Math.log(1 + left.length / n),
    ]),
  );
  const chosen: T[] = [];
  while (chosen.length < count && left.length > 0) {
    const worth = left.map(({ traits, cost }) => traits.reduce((sum, trait) => sum + weights.get(trait)!, 0) / cost);
    const [best] = left.splice(worth.indexOf(Math.max(...worth)), 1);
    for (const trait of best.traits) weights.set(trait, weights.get(trait)! * (trait.startsWith(SUBJECT) ? 0.8 : 0.6));
    chosen.push(best.run);
  }
  return chosen;
}
