import type { Time } from '../../../model/kernel/time';
import type { Signal, TraceSink } from './trace';

const DIGIT_1 = 0x31;

/** In the VCD of Vivado's ILA, `_WINDOW` toggles with each trigger, and `_GAP` is 1 where no sample was stored. */
export class IlaWindows implements TraceSink {
  private readonly windowChannel?: number;
  private readonly gapChannel?: number;
  private window?: number;
  private isNewWindow = false;
  private inGap = false;
  private recording = false;

  constructor(
    signals: readonly Signal[],
    private readonly sink: TraceSink,
  ) {
    [this.windowChannel, this.gapChannel] = ['_WINDOW', '_GAP'].map(
      (name) => signals.find(({ base }) => base.toUpperCase() === name)?.channel,
    );
  }

  get channels(): number[] {
    return [this.windowChannel, this.gapChannel].filter((channel) => channel !== undefined);
  }

  bits(channel: number, digits: Uint8Array, from: number, to: number): void {
    if (channel === this.gapChannel) this.inGap = digits[from] === DIGIT_1;
    if (channel === this.windowChannel) {
      this.isNewWindow = digits[from] !== this.window;
      this.window = digits[from];
    }
    this.sink.bits(channel, digits, from, to);
  }

  real(channel: number, value: number): void {
    this.sink.real(channel, value);
  }

  text(channel: number): void {
    this.sink.text(channel);
  }

  step(time: Time): void {
    if (this.recording && (this.inGap || this.isNewWindow)) this.gap(time);
    this.isNewWindow = false;
    this.recording = !this.inGap;
    if (this.recording) this.sink.step(time);
  }

  gap(time: Time): void {
    this.sink.gap(time);
  }
}
