import type { Behaviour } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import { type CountingRules, impossibleFields } from './digit-sets';
import type { LegalStates } from './legal-states';
import { below, only } from './value-set';

export const WHO_RELIES_ON_IMPOSSIBLE_DIGITS =
  'the datasheets call impossible digits unpredictable, but Workbench 1.3 keeps Y10 above 9';

const unitsOf = (address: number): number => address & ~1;

/**
 * The registers that an impossible value may have upset. The legal states take it to be stored, as software that
 * relies on it does, and a device that does otherwise gets only a warning.
 */
export class ImpossibleDigits {
  /** One bit a register. A digit out of range may have been cut, or carried into those above it. */
  private upsetSet = 0;

  constructor(
    private readonly behaviour: Behaviour,
    private readonly rules: CountingRules,
    private readonly states: LegalStates,
  ) {}

  written(address: number, digit: number): void {
    // Whether h20 is out of range depends on the mode.
    if (address === R.H10 && (digit & ~R.PM) === R.H20 && this.rules.hours24 === undefined)
      this.upsetSet |= only(R.H10);
    else if (this.isInRange(address, digit)) this.upsetSet &= ~only(address);
    else if (address === R.W) this.upsetSet |= only(R.W);
    else this.upsetSet |= below(address < R.MO1 ? R.DIGIT_COUNT : R.W) & ~below(unitsOf(address));
  }

  /** A read has shown what the legal states hold. */
  confirmed(address: number, digit: number): void {
    if (this.upsetSet !== 0 && this.isInRange(address, digit)) this.upsetSet &= ~only(address);
  }

  mayBeUpset(address: number): boolean {
    return (this.upsetSet & only(address)) !== 0;
  }

  /** Whether an impossible value, of a digit or of a whole field such as month 13, explains any read of it. */
  explains(address: number): boolean {
    if (this.mayBeUpset(address)) return true;
    return this.states.candidates.some(({ digits }) => impossibleFields(digits, this.rules).includes(unitsOf(address)));
  }

  private isInRange(address: number, digit: number): boolean {
    if (this.rules.dateCounts === false && address >= R.D1 && address <= R.Y10) return true;
    if (address !== R.H10) return digit <= R.HIGHEST_DIGITS[address];
    if (this.rules.hours24 !== false) return (digit & ~R.PM) <= R.HIGHEST_DIGITS[address];
    return !(digit & R.H20 && this.behaviour.h20WritableIn12Hour);
  }
}
