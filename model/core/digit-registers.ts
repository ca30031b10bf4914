import { allX, type Logic } from '../kernel/logic';
import type { Behaviour } from '../parts/part';
import {
  COUNTING_BITS,
  D1,
  DIGIT_COUNT,
  FLAG,
  FR_REGISTERS,
  H10,
  H20,
  HIGHEST_DIGITS,
  PM,
  S10,
  Y10,
} from '../parts/registers';
import type { Timebase } from './timebase';

/** S1 to W as the bus sees them: the counters, and the bits beside them that do not count. */
export class DigitRegisters {
  /** RAM bits and the fo flag, in place. */
  readonly spare: number[] = new Array<number>(DIGIT_COUNT).fill(0);
  /** The bits that read X. Underneath they hold a value like any other, and count on. */
  readonly undefinedBits: number[] = new Array<number>(DIGIT_COUNT).fill(0);

  constructor(
    private readonly behaviour: Behaviour,
    private readonly timebase: Timebase,
  ) {}

  read(address: number): Logic {
    const stored = this.timebase.calendar.digits[address] | this.spare[address];
    const value = (stored | allX(this.undefinedBits[address])) & allX(this.storedBits(address));
    return this.showsFr(address) && this.timebase.secondsStepped ? value | FLAG : value;
  }

  write(address: number, value: number): void {
    const stored = value & this.storedBits(address);
    this.timebase.calendar.digits[address] = stored & COUNTING_BITS[address];
    this.spare[address] = stored & ~COUNTING_BITS[address];
    this.undefinedBits[address] = 0;
  }

  /** The value with its digit brought into range. Flags, PM and RAM are left alone. */
  clamped(address: number, value: number): number {
    const { dateCounts, hours24 } = this.timebase.calendar;
    if (!dateCounts && address >= D1 && address <= Y10) return value;
    const bits = COUNTING_BITS[address] & this.storedBits(address) & (address === H10 ? ~PM : 0xf);
    const highest = address === H10 && !hours24 ? 1 : HIGHEST_DIGITS[address];
    return (value & ~bits) | Math.min(value & bits, highest);
  }

  /** The bits that can hold a 1 in the present modes. */
  storedBits(address: number): number {
    const { hasRamAndFlags, h20WritableIn12Hour } = this.behaviour;
    const bits = !hasRamAndFlags ? COUNTING_BITS[address] : this.showsFr(address) ? 0xf & ~FLAG : 0xf;
    if (address !== H10) return bits;
    return bits & ~(this.timebase.calendar.hours24 ? PM : h20WritableIn12Hour ? 0 : H20);
  }

  showsFr(address: number): boolean {
    if (!this.behaviour.hasRamAndFlags || !FR_REGISTERS.includes(address)) return false;
    return this.timebase.calendar.dateCounts || address < D1 || address > Y10;
  }

  noteOscillatorStop(): void {
    if (!this.behaviour.hasRamAndFlags) return;
    this.spare[S10] |= FLAG;
    this.undefinedBits[S10] &= ~FLAG;
  }

  /** Makes the counting bits of a register defined again after the chip itself has set them. */
  define(address: number): void {
    this.undefinedBits[address] &= ~COUNTING_BITS[address];
  }
}
