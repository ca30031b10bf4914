import type { State } from '../run/generate';

/** In `effects`, the source of a field that gets a constant. */
export const CONSTANT = -1;

/** What some steps do to every state in a box. A field that is not listed may hold anything, and keeps it. */
export interface Transition {
  /** Triples of a field, and its lowest and highest value. */
  readonly box: readonly number[];
  /** Triples of a field, the field whose old value it gets, and what is added to that. */
  readonly effects: readonly number[];
}

export function holds({ box }: Transition, state: State): boolean {
  for (let i = 0; i < box.length; i += 3) {
    const value = state[box[i]];
    if (value < box[i + 1] || value > box[i + 2]) return false;
  }
  return true;
}

/** Applies and joins transitions on states of one size. */
export class Transitions {
  /** By field; all 0 between calls. */
  private readonly deltas: Float64Array;
  /** By field: one more than its place in the lists that are being joined; all 0 between calls. */
  private readonly effectPlaces: Int32Array;
  private readonly boxPlaces: Int32Array;

  constructor(fieldCount: number) {
    this.deltas = new Float64Array(fieldCount);
    this.effectPlaces = new Int32Array(fieldCount);
    this.boxPlaces = new Int32Array(fieldCount);
  }

  /**
   * Applies a transition that holds, up to `most` times, and returns how often. It goes on for as long as each turn
   * is sure to add the same to every field, and the state stays in the box.
   */
  repeat({ box, effects }: Transition, state: State, most: number): number {
    const { deltas } = this;
    let count = most;
    for (let i = 0; i < effects.length; i += 3) {
      deltas[effects[i]] =
        (effects[i + 1] === CONSTANT ? 0 : state[effects[i + 1]]) + effects[i + 2] - state[effects[i]];
    }
    for (let i = 0; i < effects.length && count > 1; i += 3) {
      if (deltas[effects[i]] !== (effects[i + 1] === CONSTANT ? 0 : deltas[effects[i + 1]])) count = 1;
    }
    for (let i = 0; i < box.length && count > 1; i += 3) {
      const delta = deltas[box[i]];
      if (delta !== 0)
        count = Math.min(count, Math.floor((box[delta > 0 ? i + 2 : i + 1] - state[box[i]]) / delta) + 1);
    }
    for (let i = 0; i < effects.length; i += 3) {
      state[effects[i]] += count * deltas[effects[i]];
      deltas[effects[i]] = 0;
    }
    return count;
  }

  /** One after the other. Some state must have gone through both. */
  join(first: Transition, second: Transition): Transition {
    const { effectPlaces, boxPlaces } = this;
    const [box, effects] = [first.box.slice(), first.effects.slice()];
    for (let i = 0; i < effects.length; i += 3) effectPlaces[effects[i]] = i + 1;
    for (let i = 0; i < box.length; i += 3) boxPlaces[box[i]] = i + 1;
    const sourceOf = (field: number): number =>
      field !== CONSTANT && effectPlaces[field] ? first.effects[effectPlaces[field]] : field;
    const offsetOf = (field: number): number =>
      field !== CONSTANT && effectPlaces[field] ? first.effects[effectPlaces[field] + 1] : 0;

    for (let i = 0; i < second.box.length; i += 3) {
      const [source, offset] = [sourceOf(second.box[i]), offsetOf(second.box[i])];
      if (source === CONSTANT) continue;
      const place = (boxPlaces[source] ||= box.push(source, -Infinity, Infinity) - 2);
      box[place] = Math.max(box[place], second.box[i + 1] - offset);
      box[place + 1] = Math.min(box[place + 1], second.box[i + 2] - offset);
    }
    for (let i = 0; i < second.effects.length; i += 3) {
      const place = effectPlaces[second.effects[i]] || effects.push(second.effects[i], 0, 0) - 2;
      effects[place] = sourceOf(second.effects[i + 1]);
      effects[place + 1] = offsetOf(second.effects[i + 1]) + second.effects[i + 2];
    }
    for (let i = 0; i < effects.length; i += 3) effectPlaces[effects[i]] = 0;
    for (let i = 0; i < box.length; i += 3) boxPlaces[box[i]] = 0;
    return { box, effects };
  }

  power(base: Transition, count: number): Transition {
    if (count === 1) return base;
    const half = this.power(base, Math.floor(count / 2));
    const even = this.join(half, half);
    return count % 2 === 0 ? even : this.join(even, base);
  }
}
