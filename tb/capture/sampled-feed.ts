import type { Logic } from '../../model/kernel/logic';
import { Instant, type Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { BUS_PINS, type Condition, PINS } from '../../model/parts/pins';
import type { Judge } from '../check/judge';
import { type FilteredStep, GlitchFilter } from './glitch-filter';
import type { JudgeFeed } from './judge-feed';
import type { PinSink } from './sampler';
import { type Sampling, shownNs } from './sampling';
import { type SamplingDoubts, samplingDoubts } from './sampling-doubts';

export const GLITCH_RULE = 'glitch';

/** Gives the judge an analyser's pins without their glitches, and keeps from it what the samples leave in doubt. */
export class SampledFeed implements PinSink {
  /** How often the judge had to start afresh. */
  doubts = 0;
  private readonly filter: GlitchFilter;
  private readonly time: Instant = new Instant();
  private watch: SamplingDoubts;
  private before?: FilteredStep;
  private glitchedBits = 0;

  constructor(
    private readonly part: Part,
    private readonly sampling: Sampling,
    private readonly judge: Judge,
    private readonly feed: JudgeFeed,
  ) {
    this.filter = new GlitchFilter(sampling.glitchNs, (step) => (step.event ? step.event() : this.take(step)));
    this.watch = samplingDoubts(part, this.time, sampling.sampleNs);
  }

  pins(time: Time, pins: Logic): void {
    this.filter.step(time, pins);
  }

  condition(time: Time, name: Condition, value: number): void {
    const at = new Instant(time);
    this.filter.event(at, () => this.feed.condition(at, name, value));
  }

  gap(time: Time): void {
    this.filter.flush();
    this.before = undefined;
    this.watch = samplingDoubts(this.part, this.time, this.sampling.sampleNs);
    this.feed.gap(time);
  }

  /** Gives out the last steps, and completes the warning with every pin that glitched. */
  finish(): void {
    this.filter.flush();
    const finding = this.judge.log.findings.find(({ rule }) => rule === GLITCH_RULE);
    if (finding) finding.message = this.describeGlitches();
  }

  private take(step: FilteredStep): void {
    const { judge, feed } = this;
    this.time.set(step.time);
    const doubt = this.watch.step(this.before ?? step, step);
    this.before = step;
    if (doubt === 'access') {
      this.doubts++;
      feed.forget(step.time);
    }
    judge.traffic.distrustsReads = doubt === 'value';
    feed.pins(step.time, step.levels);
    this.glitchedBits |= step.hidden;
    for (let i = 0; i < step.glitches; i++) {
      judge.log.add(GLITCH_RULE, '', () => ({ side: 'host', severity: 'warning', message: this.describeGlitches() }));
    }
  }

  private describeGlitches(): string {
    const { glitchNs, sampleNs } = this.sampling;
    const pins = BUS_PINS[this.part.bus].filter((pin) => PINS[pin].mask & this.glitchedBits);
    const pulses = glitchNs === sampleNs ? 'one-sample pulses' : `pulses of up to ${shownNs(glitchNs)}`;
    const where = pins.length > 0 ? ` on ${pins.join(', ')}` : '';
    return `${pulses} or ringing${where}; the accesses are judged without them, and --glitch 0 makes them count`;
  }
}
