import { highBits, type Logic, lowBits } from '../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { type Bus, type PinName, PINS } from '../../model/parts/pins';

const STROBES = PINS.rd_n.bits | PINS.wr_n.bits;

/** What the pins did over a whole capture, to explain one that made no sense. */
export class Activity {
  private everHigh = 0;
  private everLow = 0;
  private strobesRested = false;
  private strobesMet = false;
  private strobeWasSelected = false;
  private pulseIsLow?: boolean;
  private readonly pulseChanged: Instant = Instant.never();
  /** The longest whole level of the strobes or of CLK: low, then high. */
  private readonly longestNs = [0, 0];

  constructor(private readonly bus: Bus) {}

  note(time: Time, pins: Logic): void {
    const high = highBits(pins);
    const low = lowBits(pins);
    const isLow = (low & (this.bus === 'serial' ? PINS.clk.bits : STROBES)) !== 0;
    if (isLow !== (this.pulseIsLow ?? isLow)) {
      const ns = this.pulseChanged.happened ? nsBetween(this.pulseChanged, time) : 0;
      this.longestNs[Number(isLow)] = Math.max(this.longestNs[Number(isLow)], ns);
      this.pulseChanged.set(time);
    }
    this.pulseIsLow = isLow;
    this.everHigh |= high;
    this.everLow |= low;
    this.strobesRested ||= (high & STROBES) === STROBES;
    this.strobesMet ||= (low & STROBES) === STROBES;
    this.strobeWasSelected ||= (low & STROBES) !== 0 && (low & PINS.cs0_n.bits) !== 0;
  }

  /** The longest strobe, or the longest pulse of CLK, whichever its polarity; 0 if there was none. */
  get longestPulseNs(): number {
    return this.bus === 'serial' ? Math.min(...this.longestNs) : this.longestNs[0];
  }

  toggled(pin: PinName): boolean {
    return (this.everHigh & this.everLow & PINS[pin].bits) !== 0;
  }

  /** Active-high strobes rest low together and are never high together. */
  get strobesLookInverted(): boolean {
    const toggled = this.toggled('rd_n') || this.toggled('wr_n');
    return this.bus === 'parallel' && toggled && this.strobesMet && !this.strobesRested;
  }

  whyNoAccess(): string {
    const neverHigh = (pin: PinName): boolean => (this.everHigh & PINS[pin].bits) === 0;
    if (this.bus === 'serial') {
      if (!this.toggled('ce')) return 'CE never changes';
      if (!this.toggled('clk')) return 'CLK never changes';
      return 'no frame has mode 3 or C, an address and a whole nibble; CE may be inverted, or CLK and DATA swapped';
    }
    if (!this.toggled('rd_n') && !this.toggled('wr_n')) return '/RD and /WR never change';
    if (neverHigh('cs1')) return 'CS1 is never high';
    if (neverHigh('ale')) return 'ALE is never high, so no address is latched; if the board ties it high, map ale=high';
    if (!this.strobeWasSelected) return '/CS0 is never low under a strobe; if it is active high, invert it with !';
    return 'no strobe both begins and ends while the chip is selected at a known address';
  }
}
