import type { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import type { DeviceTraits } from '../../bench/device';
import { MS, type Rtc } from '../rtc';
import { anyEve } from './eves';
import { anyBusMode, hold, noisyDigitsAt, readAll, setControl, timeCarry, timeText } from './host';

const INTERRUPTS = [
  'no interrupt pending',
  'an interrupt pending',
  'an interrupt behind MASK',
  'MASK',
  'pulses',
  'a pulse under way',
] as const;
export const HOLDS = ['no HOLD', 'HOLD', 'a carry kept by HOLD'] as const;

/** A state that the control registers can be in. */
export interface Situation {
  readonly interrupt: (typeof INTERRUPTS)[number];
  readonly held: (typeof HOLDS)[number];
  /** STOP and RESET. */
  readonly halted: number;
}

export function situationsOf({ omits }: DeviceTraits, held: Situation['held']): Situation[] {
  const halts = [0, R.STOP, R.RESET, R.STOP | R.RESET].filter((bits) => !(bits & R.RESET && omits.has('reset')));
  // Keeping a carry takes longer than a pulse.
  const interrupts = INTERRUPTS.filter((it) => it !== 'a pulse under way' || held !== 'a carry kept by HOLD');
  return halts.flatMap((halted) => interrupts.map((interrupt) => ({ interrupt, held, halted })));
}

export const situationText = ({ interrupt, held, halted }: Situation): string =>
  `with ${interrupt}${['', ', RESET', ', STOP', ', STOP, RESET'][halted]} and ${held}`;

/** The next carry, or the one that HOLD keeps, is that of some eve. Returns CE. */
export async function enter(rtc: Rtc, { interrupt, held, halted }: Situation, random: Random): Promise<number> {
  const [moment, hours24] = [anyEve(random) - 2000, random.integer(0, 2) > 0 || rtc.omits('12-hour')];
  await rtc.setTime(timeText(moment, hours24), noisyDigitsAt(rtc, moment, hours24, random));
  await anyBusMode(rtc, random);
  const isUnderWay = interrupt === 'a pulse under way';
  const hasFired = isUnderWay || interrupt === 'an interrupt pending' || interrupt === 'an interrupt behind MASK';
  const period = R.periodBits(hasFired ? 'second' : random.pick(R.PERIODS.slice(interrupt === 'pulses' ? 0 : 1)));
  const control = period | (isUnderWay || interrupt === 'pulses' ? 0 : R.ITRPT);
  // Its edges show the scoreboard the phase, and only a second pulse has a fixed width.
  await setControl(rtc, hasFired ? control : R.periodBits('second'));
  await timeCarry(rtc);
  await timeCarry(rtc);
  if (!isUnderWay) await rtc.waitNs(random.integer(20 * MS, 900 * MS));
  if (!hasFired) await setControl(rtc, control);
  if (interrupt.includes('MASK')) await rtc.write(R.CE, control | R.MASK);
  if (held !== 'no HOLD') await (rtc.part.bus === 'serial' ? rtc.hold() : hold(rtc));
  if (held === 'a carry kept by HOLD') await rtc.wait('1s');
  await rtc.waitNs(random.integer(0, (isUnderWay ? 4 : 16) * MS));
  if (halted !== 0) await rtc.writeF(halted).then(() => rtc.waitNs(rtc.settleNs));
  return control;
}

/** Lets the clock run again, and looks for a lost or added second, fraction or interrupt. */
export async function leave(rtc: Rtc, control: number, random: Random): Promise<void> {
  const steps = [() => rtc.writeD(0), () => rtc.writeF(0), () => rtc.write(R.CE, control)];
  while (steps.length > 0) {
    await steps.splice(random.integer(0, steps.length - 1), 1)[0]();
    await rtc.waitNs(rtc.settleNs);
  }
  await readAll(rtc);
  await rtc.clearFlag();
  await timeCarry(rtc);
  await readAll(rtc);
}
