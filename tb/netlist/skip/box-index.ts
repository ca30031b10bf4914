import type { State } from '../run/generate';
import { holds, type Transition } from './transition';

const LEAF_SIZE = 6;
/** Boxes that bound different fields lie across each other's thresholds, and would be copied without end. */
const MOST_COPIES = 12;

function boundsOf({ box }: Transition, field: number): [number, number] {
  for (let i = 0; i < box.length; i += 3) if (box[i] === field) return [box[i + 1], box[i + 2]];
  return [-Infinity, Infinity];
}

/** Finds a transition whose box holds a state: a tree that splits on one field at each node. It is only a cache. */
export class BoxIndex<T extends Transition> {
  private items: T[] = [];
  private splitAt: number = LEAF_SIZE;
  private field = 0;
  private threshold = 0;
  private below: BoxIndex<T> | undefined;
  private above: BoxIndex<T> | undefined;

  /** `size` is that of the whole tree. */
  constructor(private readonly size: { boxes: number; copies: number } = { boxes: 0, copies: 0 }) {}

  /** The oldest that fits, so that a state gets the same one each time. */
  find(state: State): T | undefined {
    const { items } = this.leafFor(state);
    for (let i = 0; i < items.length; i++) if (holds(items[i], state)) return items[i];
    return undefined;
  }

  add(item: T): void {
    this.size.boxes++;
    this.place(item);
  }

  private place(item: T): void {
    if (!this.below) {
      const { size } = this;
      size.copies++;
      if (this.items.push(item) > this.splitAt && size.copies < MOST_COPIES * size.boxes) this.split();
      return;
    }
    const [low, high] = boundsOf(item, this.field);
    if (low < this.threshold) this.below.place(item);
    if (high >= this.threshold) this.above!.place(item);
  }

  private leafFor(state: State): BoxIndex<T> {
    return this.below ? (state[this.field] < this.threshold ? this.below : this.above!).leafFor(state) : this;
  }

  private split(): void {
    const { items } = this;
    const { box } = items[items.length - 1];
    let best: T[][] | undefined;
    // A box that lies across the threshold goes to both sides, so a split must leave few of them.
    let fewest = 0.75 * items.length ** 2;
    for (let i = 0; i < box.length; i += 3) {
      const bounds = items.map((item) => boundsOf(item, box[i]));
      const lows = bounds.map(([low]) => low).sort((a, b) => a - b);
      for (const threshold of [box[i + 1], box[i + 2] + 1, lows[lows.length >> 1]]) {
        const sides = [
          items.filter((_, at) => bounds[at][0] < threshold),
          items.filter((_, at) => bounds[at][1] >= threshold),
        ];
        const cost = sides[0].length ** 2 + sides[1].length ** 2;
        if (cost >= fewest) continue;
        [best, fewest, this.field, this.threshold] = [sides, cost, box[i], threshold];
      }
    }
    this.splitAt = Math.ceil(1.5 * items.length);
    if (!best) return;
    [this.below, this.above] = best.map((side) => Object.assign(new BoxIndex<T>(this.size), { items: side }));
    this.size.copies += best[0].length + best[1].length - items.length;
    this.items = [];
  }
}
