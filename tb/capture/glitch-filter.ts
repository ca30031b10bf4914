import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { roundingNs } from '../check/timing-checker';

/** A line that never rests is settled after so many edges, which bounds the steps held back. Even, so it keeps its level. */
const MOST_EDGES = 32;

export interface FilteredStep {
  readonly time: Time;
  levels: number;
  /** The bits in which the capture shows the opposite of `levels`. */
  hidden: number;
  /** Those of them that are hidden as a pulse, and not as ringing at an edge. */
  pulses: number;
  /** The longest of those pulses. */
  pulseNs: number;
  /** How many pulses, or bounces of an edge, begin here. */
  glitches: number;
  /** Something else that happens at this time, and must keep its place. */
  readonly event?: () => void;
}

/** Edges of one bit that follow each other within the filter's width. */
interface Burst {
  readonly bit: number;
  readonly first: FilteredStep;
  last: FilteredStep;
  edges: number;
}

/**
 * Takes short pulses out of each bit of a word. An edge that rings stays where it first crossed, since that is
 * what set it ringing. Steps come out in order and with their own times, as soon as no later edge can alter them.
 */
export class GlitchFilter {
  private readonly widthNs: number;
  private readonly held: FilteredStep[] = [];
  private bursts: Burst[] = [];
  private levels?: number;

  constructor(
    widthNs: number,
    private readonly emit: (step: FilteredStep) => void,
  ) {
    this.widthNs = widthNs + roundingNs(widthNs);
  }

  step(time: Time, levels: number): void {
    let changed = levels ^ (this.levels ?? levels);
    if (changed === 0 && this.levels !== undefined) return;
    this.release(time);
    this.levels = levels;
    const step = this.hold(time);
    for (let bit; (bit = changed & -changed) !== 0; changed ^= bit) {
      const burst = this.bursts.find((open) => open.bit === bit);
      if (burst) Object.assign(burst, { last: step, edges: burst.edges + 1 });
      else this.bursts.push({ bit, first: step, last: step, edges: 1 });
    }
  }

  event(time: Time, event: () => void): void {
    this.release(time);
    this.hold(time, event);
  }

  /** At a gap or the end. The next step is then state, and no edge. */
  flush(): void {
    this.release();
    this.levels = undefined;
  }

  private hold(time: Time, event?: () => void): FilteredStep {
    const step = {
      time: new Instant(time),
      levels: this.levels ?? 0,
      hidden: 0,
      pulses: 0,
      pulseNs: 0,
      glitches: 0,
      event,
    };
    this.held.push(step);
    return step;
  }

  private release(now?: Time): void {
    const { held } = this;
    this.bursts = this.bursts.filter((burst) => {
      const goesOn = now && burst.edges < MOST_EDGES && nsBetween(burst.last.time, now) <= this.widthNs;
      if (!goesOn && burst.edges > 1) this.settle(burst);
      return goesOn;
    });
    const firstOpen = this.bursts[0]?.first;
    while (held.length > 0 && held[0] !== firstOpen) this.emit(held.shift() as FilteredStep);
  }

  /** The bit has its last level throughout: the old one after a pulse, and the new one after ringing. */
  private settle({ bit, first, last, edges }: Burst): void {
    const { held } = this;
    first.glitches += edges >> 1;
    for (const step of held.slice(held.indexOf(first), held.indexOf(last))) {
      if (((step.levels ^ last.levels) & bit) === 0) continue;
      step.levels ^= bit;
      step.hidden |= bit;
      if (edges % 2 === 1) continue;
      step.pulses |= bit;
      step.pulseNs = Math.max(step.pulseNs, nsBetween(first.time, last.time));
    }
  }
}
