import type { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import { MS, type Rtc, SECOND } from '../rtc';
import { digitsOf, twelveHour, two } from '../scenarios/shared';

export const DAY_MS = 86_400_000;
const CENTURY_MS = 36_525 * DAY_MS;
/** In these years the chip's calendar is the Gregorian one. */
const START_MS = Date.UTC(2000, 0, 1);

/** A moment of the chip's century, in milliseconds as `Date` counts them. */
export const momentOf = (text: string): number => Date.parse(`20${text.replace(' ', 'T')}Z`);

/** As `Rtc` takes it. The weekday is a free counter, so any will do that steps with the date. */
export function timeText(moment: number, hours24: boolean): string {
  const date = new Date(START_MS + ((moment - START_MS + CENTURY_MS) % CENTURY_MS));
  const rest = `${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}`;
  const time = hours24 ? `${two(date.getUTCHours())}:${rest}` : twelveHour(date.getUTCHours(), rest);
  return `${date.toISOString().slice(2, 10)} ${time} W${date.getUTCDay()}`;
}

export const digitsAt = (moment: number, hours24: boolean): number[] => digitsOf(timeText(moment, hours24));

export const modeName = (hours24: boolean): string => (hours24 ? '24-hour' : '12-hour');

export const readAll = (rtc: Rtc): Promise<unknown> => rtc.read(R.S1, 16);

export const canHold = (rtc: Rtc): boolean => !rtc.omits('hold');

/** The datasheet's HOLD. Without BUSY, a carry that was under way is waited out. */
export const hold = (rtc: Rtc): Promise<void> => (rtc.omits('busy') ? rtc.hold() : rtc.procedures.hold());

/** Keeps carries away from `access`, with STOP where the device has no HOLD. */
export async function guarded(rtc: Rtc, access: () => Promise<unknown>, byHold: boolean = true): Promise<void> {
  if (byHold && canHold(rtc)) {
    await hold(rtc);
    await access();
    return rtc.procedures.release();
  }
  await rtc.writeF(R.STOP);
  await rtc.waitNs(rtc.settleNs);
  await access();
  await rtc.writeF(0);
}

/** Waits until a carry is about 0.3 to 0.4 s past, so that each whole second from now holds exactly one. */
export async function getInStep(rtc: Rtc): Promise<void> {
  await rtc.findCarry(100 * MS, 1.3 * SECOND);
  await rtc.wait('300ms');
}

export function controlText(control: number): string {
  const mode = control & R.ITRPT ? 'an interrupt' : 'a pulse';
  return `${mode} each ${R.periodOf(control)}${control & R.MASK ? ', masked' : ''}`;
}

export async function setControl(rtc: Rtc, control: number): Promise<void> {
  await rtc.write(R.CE, control);
  await rtc.waitNs(rtc.responseNs);
  await rtc.clearFlag();
}

/** With or without ALE, or with CLK resting high or low. */
export async function anyBusMode(rtc: Rtc, random: Random): Promise<void> {
  const modes = rtc.part.bus === 'parallel' ? (['direct', 'ale'] as const) : (['idle-low', 'idle-high'] as const);
  if (rtc.has(rtc.part.bus === 'parallel' ? 'ale' : 'bits')) await rtc.play({ kind: 'bus', mode: random.pick(modes) });
}
