import { highBits } from '../../../model/kernel/logic';
import type { Limit } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import { ProcedureTimeout } from '../../bfm/procedures';
import { impossibleFields } from '../../check/scoreboard/digit-sets';
import { only } from '../../check/scoreboard/value-set';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { digitsOf, twelveHour, two } from '../scenarios/shared';
import type { Guard, Meanwhile, Moment, Operation } from './operations';
import { OUTSIDE_CYCLES } from '../../../model/parts/part';

export const START_TIME = '00-01-01 00:00:00 W0';

/** For S1 to W, a bound on the possible values. */
const RANGES = [10, 6, 10, 6, 10, 8, 10, 4, 10, 2, 10, 10, 7];

function textOf(rtc: Rtc, { year, month, day, hour, minute, second, weekday }: Moment): string {
  const ordinary = rtc.omits('leap-year') && year % 4 === 0 ? year + 1 : year;
  const lastDay = new Date(Date.UTC(2000 + ordinary, month, 0)).getUTCDate();
  const rest = `${two(minute)}:${two(second)}`;
  const time = rtc.procedures.hours24 ? `${two(hour)}:${rest}` : twelveHour(hour, rest);
  return `${two(ordinary)}-${two(month)}-${two(Math.min(day, lastDay))} ${time} W${weekday}`;
}

const canHold = (rtc: Rtc): boolean => !rtc.omits('hold') && !rtc.omits('busy');

async function guarded(rtc: Rtc, guard: Guard, access: () => Promise<void>): Promise<void> {
  if (guard === 'hold' && canHold(rtc)) return rtc.procedures.withHold(access);
  await rtc.writeF(R.STOP);
  await rtc.waitNs(rtc.settleNs);
  await access();
  await rtc.writeF(0);
}

/** Writes CE, and single digits where that leaves a possible time, and reads everything back after each group. */
async function poke(rtc: Rtc, groups: Extract<Operation, { kind: 'poke' }>['groups']): Promise<void> {
  const rules = { hours24: rtc.procedures.hours24, hoursSuitMode: true, dateCounts: true, overlongMonthEnds: false };
  const digits = (await rtc.read(R.S1, R.DIGIT_COUNT)).map((digit, address) =>
    only(highBits(digit) & R.COUNTING_BITS[address]),
  );
  for (const group of groups) {
    for (const [address, choice] of group) {
      if (address === R.CE) {
        await rtc.write(address, choice);
        continue;
      }
      const values = [...Array(RANGES[address]).keys()].filter(
        (value) => impossibleFields(digits.with(address, only(value)), rules).length === 0,
      );
      if (values.length === 0) continue;
      const value = values[choice % values.length];
      digits[address] = only(value);
      await rtc.write(address, value);
    }
    await rtc.read(R.S1, 16);
  }
}

async function pass(rtc: Rtc, meanwhile: Meanwhile, ns: number): Promise<void> {
  if (meanwhile === 'hold' && canHold(rtc)) {
    await rtc.procedures.withHold(() => rtc.waitNs(ns));
  } else if ((meanwhile === 'stop' || meanwhile === 'reset') && !rtc.omits(meanwhile)) {
    await rtc.writeF(meanwhile === 'stop' ? R.STOP : R.RESET);
    await rtc.waitNs(ns);
    await rtc.writeF(0);
  } else if (meanwhile === 'standby' && rtc.part.bus === 'parallel' && rtc.has('cs1')) {
    // CS1 has to clear this HOLD.
    if (ns % 2 === 0 && canHold(rtc)) await rtc.procedures.hold();
    await rtc.cs1(0);
    await rtc.waitNs(ns);
    await rtc.cs1(1);
  } else {
    await rtc.waitNs(ns);
  }
}

async function approach(rtc: Rtc, time: string, offsetNs: number): Promise<void> {
  await rtc.setTime(time);
  // Where RESET does not place the carry, finding it costs two more seconds, which only the model can afford.
  if (rtc.part.behaviour.unclearedTicks === undefined && rtc.has('analog')) {
    await rtc.findCarry(20 * MS, 1100 * MS);
    await rtc.waitNs(SECOND - 21 * MS);
    await rtc.findCarry(150 * US, 22 * MS);
    await rtc.jumpTo(time);
  }
  await rtc.waitNs(SECOND + offsetNs);
}

async function changeBus(rtc: Rtc, other: boolean, extraNs: readonly number[]): Promise<void> {
  const serial = rtc.part.bus === 'serial';
  if (rtc.has(serial ? 'bits' : 'ale'))
    await rtc.play({ kind: 'bus', mode: serial ? (other ? 'idle-high' : 'idle-low') : other ? 'ale' : 'direct' });
  if (!rtc.has('timing')) return;
  await rtc.play({ kind: 'timing', preset: 'limits' });
  for (const { rule, ns, index } of Object.values<Limit>(rtc.part.limits)) {
    const fixed = OUTSIDE_CYCLES.includes(rule) || (serial && rule === 'tRD');
    // Data that is due just as /RD rises would race with that edge in an HDL simulator.
    if (!fixed && extraNs[index] > 2) await rtc.play({ kind: 'interval', rule, ns: ns + extraNs[index] });
  }
}

async function perform(rtc: Rtc, operation: Operation): Promise<unknown> {
  const { procedures } = rtc;
  switch (operation.kind) {
    case 'poke':
      return guarded(rtc, operation.guard, () => poke(rtc, operation.groups));
    case 'set':
      return guarded(rtc, operation.guard, async () => {
        await rtc.writeDigits(digitsOf(textOf(rtc, operation.moment)));
        await rtc.read(R.S1, 16);
      });
    case 'mode':
      procedures.hours24 = operation.hours24 || rtc.omits('12-hour');
      await rtc.writeF(R.STOP | R.RESET);
      await rtc.jumpTo(textOf(rtc, operation.moment));
      return rtc.read(R.S1, 16);
    case 'adjust':
      if (!rtc.omits('adjust')) await (operation.how === 'poll' ? procedures.adjust('poll') : rtc.adjust());
      return rtc.read(R.S1, 16);
    case 'carries':
      for (const moment of rtc.omits('adjust') ? [] : operation.moments) {
        await rtc.jumpTo(textOf(rtc, moment));
        await rtc.adjust();
        await rtc.read(R.S1, 16);
      }
      return;
    case 'periodic':
      await rtc.write(R.CE, operation.control);
      return operation.clear && rtc.clearFlag();
    case 'clear':
      return rtc.clearFlag();
    case 'read':
      if (operation.how === 'twice') return procedures.readTwice();
      return operation.how === 'hold' && canHold(rtc) ? procedures.readWithHold() : rtc.read(R.S1, 16);
    case 'pass':
      await pass(rtc, operation.meanwhile, operation.ns);
      return rtc.read(R.S1, 16);
    case 'approach':
      return approach(rtc, textOf(rtc, operation.moment), operation.offsetNs);
    case 'bus':
      return changeBus(rtc, operation.other, operation.extraNs);
  }
}

/** Plays the operations, and leaves all judging to the checkers. */
export async function performAll(rtc: Rtc, operations: readonly Operation[]): Promise<void> {
  try {
    for (const operation of operations) await perform(rtc, operation);
    await rtc.waitNs(2 * rtc.settleNs);
    await rtc.read(R.S1, 16);
  } catch (error) {
    // The checkers have already reported the bit that stuck.
    if (!(error instanceof ProcedureTimeout)) throw error;
  }
}
