import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { bitAt } from '../trace/read/logic-digits';
import type { Signal, Trace, TraceSink } from '../trace/read/trace';
import { GlitchFilter } from './glitch-filter';

const ANALYSER_CHANNEL = /^(?:d|ch|channel|digital|dio|probe)?[ _]?\d+$/i;
const MOST_CHANNELS = 30;
/** Thousands of accesses, which is plenty to tell the pins by. */
const MOST_STEPS = 30_000;
/** No strobe is as short. */
const LONGEST_GLITCH_NS = 50;

export const hasNumberedChannels = (signals: readonly Signal[]): boolean =>
  signals.filter(({ base, width }) => width === 1 && ANALYSER_CHANNEL.test(base)).length > 2;

/** The first steps of an analyser's channels, without glitches. Bit `n` of a word is `channels[n]`. */
export class ChannelLog implements Pick<TraceSink, 'bits' | 'step'> {
  readonly channels: readonly Signal[];
  readonly timesNs: number[] = [];
  readonly words: number[] = [];
  private readonly indexOf: ReadonlyMap<number, number>;
  private readonly filter: GlitchFilter;
  private origin?: Time;
  private word = 0;

  constructor({ signals, samplePeriodNs, inferredPeriodNs }: Trace) {
    this.channels = signals.filter(({ kind, width }) => kind === 'bits' && width === 1).slice(0, MOST_CHANNELS);
    this.indexOf = new Map(this.channels.map(({ channel }, index) => [channel, index]));
    const sampleNs = samplePeriodNs ?? inferredPeriodNs ?? 0;
    this.filter = new GlitchFilter(sampleNs <= LONGEST_GLITCH_NS ? sampleNs : 0, ({ time, levels }) => {
      if (levels === this.words.at(-1)) return;
      this.timesNs.push(nsBetween((this.origin ??= new Instant(time)), time));
      this.words.push(levels);
    });
  }

  get isFull(): boolean {
    return this.words.length >= MOST_STEPS;
  }

  bits(channel: number, digits: Uint8Array, from: number, to: number): void {
    const index = this.indexOf.get(channel);
    if (index === undefined) return;
    this.word = (this.word & ~(1 << index)) | (Number(bitAt(digits, from, to, 0) !== 0) << index);
  }

  step(time: Time): void {
    if (!this.isFull) this.filter.step(time, this.word);
  }

  finish(): this {
    this.filter.flush();
    return this;
  }
}
