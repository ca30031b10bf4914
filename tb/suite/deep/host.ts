import type { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import { impossibleFields } from '../../check/scoreboard/digit-sets';
import type { Outlook } from '../../check/scoreboard/outlook';
import { only } from '../../check/scoreboard/value-set';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { digitsOf, twelveHour, two } from '../scenarios/shared';

export const DAY_MS = 86_400_000;
const CENTURY_MS = 36_525 * DAY_MS;
/** In these years the chip's calendar is the Gregorian one. */
const START_MS = Date.UTC(2000, 0, 1);

const MOST_LOOKS = 12;

/** A moment of the chip's century, in milliseconds as `Date` counts them. */
export const momentOf = (text: string): number => Date.parse(`20${text.replace(' ', 'T')}Z`);

/** As `Rtc` takes it. The weekday is a free counter, so any will do that steps with the date. */
export function timeText(moment: number, hours24: boolean): string {
  const date = new Date(START_MS + ((moment - START_MS + CENTURY_MS) % CENTURY_MS));
  const rest = `${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}`;
  const time = hours24 ? `${two(date.getUTCHours())}:${rest}` : twelveHour(date.getUTCHours(), rest);
  const day = `${two(date.getUTCFullYear() % 100)}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}`;
  return `${day} ${time} W${date.getUTCDay()}`;
}

export const digitsAt = (moment: number, hours24: boolean): number[] => digitsOf(timeText(moment, hours24));

/** The bits of a digit that must not take part in counting: unused, RAM, fo, and those of the other hour mode. */
function spareBits(rtc: Rtc, address: number, hours24: boolean): number {
  if (rtc.omits('unused-bits') || rtc.omits('ram')) return 0;
  const ofOtherMode = hours24 ? R.PM : rtc.part.bus === 'serial' ? R.H20 : 0;
  return (0xf & ~R.COUNTING_BITS[address]) | (address === R.H10 ? ofOtherMode : 0);
}

/** With none, all or some of the spare bits set. */
export function noisyDigitsAt(rtc: Rtc, moment: number, hours24: boolean, random: Random): number[] {
  const noise = random.pick([0, 0xf, random.integer(0, 15)]);
  return digitsAt(moment, hours24).map((digit, address) => digit | (spareBits(rtc, address, hours24) & noise));
}

export function isPossible(digits: readonly number[], hours24: boolean): boolean {
  if (hours24 && digits[R.H10] & R.PM) return false;
  const rules = { hours24, hoursSuitMode: true, dateCounts: true, overlongMonthEnds: false };
  return impossibleFields(digits.slice(0, R.DIGIT_COUNT).map(only), rules).length === 0;
}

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

/** Makes accesses with /CS0 high, as for another device. */
export async function deselected(rtc: Rtc, access: () => Promise<unknown>): Promise<void> {
  await rtc.play({ kind: 'select', on: false });
  await access();
  await rtc.play({ kind: 'select', on: true });
}

/** Waits until a carry is about 0.3 to 0.4 s past, so that each whole second from now holds exactly one. */
export async function getInStep(rtc: Rtc): Promise<void> {
  await rtc.findCarry(100 * MS, 1.3 * SECOND);
  await rtc.wait('300ms');
}

export async function outlook(rtc: Rtc): Promise<Outlook> {
  await rtc.bench.settle();
  return rtc.bench.judge.outlook();
}

/**
 * Reads S1 from just before the next carry may come until it has come, so that a carry out of its time is an error, and
 * the scoreboard learns the phase. Ends clear of that carry's BUSY.
 */
export async function timeCarry(rtc: Rtc): Promise<void> {
  const [earliestNs, latestNs] = (await outlook(rtc)).nextCarryNs;
  const fromNs = rtc.elapsedNs + Math.max(0, earliestNs - 4 * rtc.accessNs);
  const spanNs = Math.min(rtc.elapsedNs + latestNs + US - fromNs, 1.1 * SECOND);
  const looks = Math.min(Math.ceil(spanNs / (2 * MS)), MOST_LOOKS);
  await rtc.until(fromNs);
  await rtc.findCarry(spanNs / looks, spanNs);
  await rtc.waitNs(2 * rtc.settleNs);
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
