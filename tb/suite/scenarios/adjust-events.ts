import type { Rtc } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { PIN } from './periodic';

type Rounding = readonly [period: 'minute' | 'hour', from: string];

const CARRYING: readonly Rounding[] = [
  ['minute', '12:34:30'],
  ['minute', '12:59:45'],
  ['hour', '12:59:30'],
  ['hour', '23:59:58'],
];
const NOT_CARRYING: readonly Rounding[] = [
  ['minute', '12:34:28'],
  ['minute', '12:59:00'],
  ['hour', '12:59:28'],
  ['hour', '12:58:45'],
];

/** Whether the seconds step on the way or not, the adjustment rounds the same way and nothing else ends the period. */
async function adjustFrom(rtc: Rtc, [period, from]: Rounding, mode: 'pulse' | 'interrupt'): Promise<void> {
  await rtc.setTime(from);
  await rtc.select(period, mode);
  await rtc.waitNs(rtc.settleNs);
  await rtc.adjust();
}

function interrupts(name: string, id: string, roundings: readonly Rounding[], raised: boolean): Scenario {
  return scenario(`adjust/${name}`, { covers: [id] }, async (rtc) => {
    for (const rounding of roundings) {
      const context = `ADJ at ${rounding[1]}, with an interrupt each ${rounding[0]}`;
      await adjustFrom(rtc, rounding, 'interrupt');
      await rtc.waitNs(rtc.settleNs);
      if (rtc.has('stdp') && !rtc.omits('stdp')) await rtc.expectStdp(raised ? 'low' : 'open', context);
      if (!rtc.omits('irq-flag')) await rtc.expectFlag(raised, context);
    }
  });
}

export const ADJUST_EVENT_SCENARIOS: readonly Scenario[] = [
  interrupts('carry-interrupts', 'ADJ-6', CARRYING, true),
  interrupts('no-carry-no-interrupt', 'ADJ-7', NOT_CARRYING, false),

  scenario('adjust/pulse-ends-in-time', { covers: ['ADJ-8'], ...PIN }, async (rtc) => {
    for (const rounding of CARRYING) {
      await adjustFrom(rtc, rounding, 'pulse');
      await rtc.waitNs((rtc.part.behaviour.adjustPulseNs ?? 0) + rtc.responseNs);
      await rtc.expectStdp('open', `9.8 ms after an ADJ at ${rounding[1]}, with a pulse each ${rounding[0]}`);
    }
  }),
];
