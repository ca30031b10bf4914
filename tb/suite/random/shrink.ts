import type { Step } from '../../vector/step';

/** Each try costs a run of the simulator. */
const MOST_TRIES = 400;
/** A long run is given fewer. */
const MOST_STEPS_PLAYED = 150_000;

function singleAccesses(step: Step): Step[] {
  const at = (offset: number): number => ('address' in step ? (step.address + offset) & 0xf : 0);
  if (step.kind === 'write') return step.values.map((value, i) => ({ kind: 'write', address: at(i), values: [value] }));
  if (step.kind === 'read')
    return step.expected.map((value, i) => ({ kind: 'read', address: at(i), expected: [value] }));
  return [step];
}

/**
 * Drops ever smaller runs of steps for as long as the rest still fails: first whole steps, then single accesses.
 * fast-check could only shrink the operations, and one of those is a dozen steps.
 */
export async function shrink(
  steps: readonly Step[],
  stillFails: (steps: readonly Step[]) => Promise<boolean>,
): Promise<readonly Step[]> {
  const mostTries = Math.min(MOST_TRIES, MOST_STEPS_PLAYED / steps.length + 20);
  let tries = 0;
  const minimise = async (start: readonly Step[]): Promise<readonly Step[]> => {
    let best = start;
    for (let size = Math.ceil(best.length / 2); size >= 1;) {
      const lengthBefore = best.length;
      for (let end = best.length; end > 0 && tries < mostTries; end -= size) {
        const shorter = [...best.slice(0, Math.max(0, end - size)), ...best.slice(end)];
        tries++;
        if (await stillFails(shorter)) best = shorter;
      }
      if (size > 1) size = Math.ceil(Math.min(size, best.length) / 2);
      else if (best.length === lengthBefore) break;
    }
    return best;
  };
  const coarse = await minimise(steps);
  const split = coarse.flatMap(singleAccesses);
  if (split.length === coarse.length || !(await stillFails(split))) return coarse;
  const fine = await minimise(split);
  return fine.length <= Math.max(coarse.length, 6) ? fine : coarse;
}
