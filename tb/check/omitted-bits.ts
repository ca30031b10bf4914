import type { Part } from '../../model/parts/part';
import * as R from '../../model/parts/registers';
import type { Feature } from '../verdict/features';

/** For each register, the bits that are not compared because the device leaves their feature out. */
export function omittedBits(part: Part, omits: ReadonlySet<Feature>): number[] {
  const bits = new Array<number>(16).fill(0);
  const omit = (feature: Feature, addresses: readonly number[], mask: number): void => {
    if (omits.has(feature)) for (const address of addresses) bits[address] |= mask;
  };
  const { hasBusy, hasRamAndFlags } = part.behaviour;
  omit('hold', [R.CD], hasBusy ? R.HOLD | R.BUSY : R.HOLD);
  omit(hasBusy ? 'busy' : 'cal-hw', [R.CD], R.BUSY);
  omit('irq-flag', [R.CD], R.IRQ);
  omit('adjust', [R.CD], R.ADJ);
  if (omits.has('stdp')) omit('irq-flag', [R.CE], 0xf);
  omit('reset', [R.CF], R.RESET);
  omit('stop', [R.CF], R.STOP);
  omit('12-hour', [R.CF], R.HOURS_24);
  omit('test', [R.CF], R.TEST);
  omit('weekday', [R.W], R.COUNTING_BITS[R.W]);
  if (hasRamAndFlags) {
    omit('fo', [R.S10], R.FLAG);
    omit('fr', R.FR_REGISTERS, R.FLAG);
    omit('ram', [R.D10], 0b0100);
    omit('ram', [R.MO10], 0b0110);
  } else {
    R.COUNTING_BITS.forEach((counting, address) => omit('unused-bits', [address], 0xf & ~counting));
  }
  return bits;
}
