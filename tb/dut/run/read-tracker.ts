import type { Logic } from '../../../model/kernel/logic';
import { type Bus, type PinName, PINS } from '../../../model/parts/pins';
import { READ_MODE } from '../../../model/parts/registers';

/** Tells from the host's pins alone when the real chip would drive its data pins. */
export class ReadTracker {
  private latchedSelect = false;
  private clockWasHigh = false;
  private rises = 0;
  private mode = 0;

  constructor(
    private readonly bus: Bus,
    private readonly firstReadEdge: number,
  ) {}

  /** Must see every change, in order. */
  isReading(pins: Logic): boolean {
    const high = (pin: (typeof PINS)[PinName]): boolean => pin.of(pins) === 1;
    if (this.bus === 'parallel') {
      if (high(PINS.ale) && high(PINS.cs1)) this.latchedSelect = !high(PINS.cs0_n);
      return high(PINS.cs1) && this.latchedSelect && !high(PINS.rd_n) && high(PINS.wr_n);
    }
    if (!high(PINS.ce)) {
      this.rises = this.mode = 0;
    } else if (high(PINS.clk) && !this.clockWasHigh) {
      if (this.rises < 4 && high(PINS.data)) this.mode |= 1 << this.rises;
      this.rises++;
    }
    this.clockWasHigh = high(PINS.clk);
    return this.mode === READ_MODE && this.rises >= this.firstReadEdge;
  }
}
