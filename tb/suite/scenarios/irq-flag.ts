// The periodic events as the IRQ flag shows them, which is all that a device without STD.P shows.
import { fromBitText, highBits } from '../../../model/kernel/logic';
import { PULSE_NS } from '../../../model/parts/family';
import { CD, CE, HOLD, IRQ, ITRPT, MASK, type Period, S1, STOP } from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { otherWrites } from './interrupt';
import { ONE_PERIOD_NS, PERIOD_64_HZ_NS, writeTimes } from './periodic';
import { isParallel } from './shared';

const FLAG = { uses: ['irq-flag'] } as const;
const FAST = { ...FLAG, grainNs: 500 * US } as const;
/** For scenarios that stop the clock, so that no new event can hide what became of the last. */
const STOPPING = { uses: ['irq-flag', 'stop'] } as const;
const POLL_NS = 250 * US;

const SLOW_PERIODS = [
  { period: 'second', id: 'STDP-2', ends: '12:34:28', goesOn: [] },
  { period: 'minute', id: 'STDP-3', ends: '12:34:59', goesOn: ['12:34:29', '12:59:58'] },
  { period: 'hour', id: 'STDP-4', ends: '12:59:59', goesOn: ['12:29:59', '12:58:59', '12:59:49'] },
] as const;

/** How far from a time that polls have found the next events may be. */
const doubtNs = (rtc: Rtc): number => POLL_NS + 2 * rtc.accessNs + rtc.settleNs;

/** Runs events at 64 Hz, and returns the time of one that has just set the flag. */
async function fastEvent(rtc: Rtc, mode: 'pulse' | 'interrupt'): Promise<number> {
  await rtc.setTime('12:00:00');
  await rtc.select('1/64 s', mode);
  let eventNs = 0;
  // The first may have come during the set-up. A poll of the RTC-4513 may clear one unseen, so each gets two periods.
  for (let i = 0; i < 2; i++) {
    await rtc.waitNs(rtc.settleNs);
    // A pulse is left to run out, since a flag that is decoded from the divider would come back at once.
    if (mode === 'pulse' && i > 0) await rtc.until(eventNs + PULSE_NS + rtc.part.behaviour.flagTailNs + rtc.settleNs);
    else await rtc.clearFlag();
    eventNs = await rtc.findFlag(POLL_NS, 2 * ONE_PERIOD_NS, `a 64 Hz ${mode} is due`);
  }
  await rtc.waitNs(rtc.settleNs);
  return eventNs;
}

/** Leaves an interrupt pending under STOP. It is not read, since that would clear it on the RTC-4513. */
async function stoppedInterrupt(rtc: Rtc): Promise<void> {
  await rtc.setTime('12:00:00');
  await rtc.select('1/64 s', 'interrupt');
  await rtc.waitNs(ONE_PERIOD_NS + rtc.latencyNs);
  await rtc.writeF(STOP);
  await rtc.waitNs(rtc.settleNs);
}

function fastEvents(name: string, count: number, level?: 'full'): Scenario {
  return scenario(`irq/${name}`, { covers: ['STDP-1'], ...FAST, level }, async (rtc) => {
    const firstNs = await fastEvent(rtc, 'interrupt');
    for (let event = 1; event <= count; event++) {
      const dueNs = firstNs + event * PERIOD_64_HZ_NS;
      const marginNs = doubtNs(rtc) + event * 5 * US;
      await rtc.clearFlag();
      await rtc.until(dueNs - marginNs);
      if (!(await rtc.expectFlag(false, 'the flag was cleared, and the next 1/64 s is not over'))) return;
      await rtc.until(dueNs + marginNs);
      if (!(await rtc.expectFlag(true, '1/64 s has passed since the last event'))) return;
    }
  });
}

/** Lets one second end. The flag must be clear until it has, and then say whether the period ended with it. */
async function expectFlagAfter(rtc: Rtc, period: Period, time: string, ends: boolean): Promise<void> {
  const seconds = Number(time.at(-1));
  await rtc.stopAt(time);
  await rtc.select(period, 'interrupt');
  await rtc.writeF(0);
  await rtc.wait('40ms');
  const [control] = await rtc.read(CD);
  await rtc.waitNs(rtc.settleNs);
  // Wherever the divider is, a flag that was read before the seconds stepped has no cause.
  if ((await rtc.read(S1))[0] === seconds) {
    if (!rtc.checkLastRead(CD, [control], [fromBitText('x0xx')], `no ${period} has ended since ${time}`)) return;
  } else if (highBits(control) & IRQ && ends) {
    rtc.checkLastRead(CD, [control], [fromBitText('x1xx')], `the ${period} has ended`);
    return;
  }
  const carryNs = await rtc.findCarry(125 * MS, 2 * SECOND, seconds);
  await rtc.waitNs(rtc.settleNs);
  await rtc.expectFlag(
    ends,
    `with an interrupt each ${period}, the seconds have ${carryNs === undefined ? 'not ' : ''}stepped from ${time}`,
  );
}

export const IRQ_FLAG_SCENARIOS: readonly Scenario[] = [
  fastEvents('flag-at-64-hz', 3),
  fastEvents('flag-through-a-whole-second', 66, 'full'),

  ...SLOW_PERIODS.flatMap(({ period, id, ends, goesOn }) => [
    scenario(`irq/flag-each-${period}`, { covers: [id], ...FLAG }, (rtc) =>
      expectFlagAfter(rtc, period, '99-12-31 23:59:59', true),
    ),
    scenario(`irq/flag-only-each-${period}`, { covers: [id], ...FLAG, level: 'full' }, async (rtc) => {
      await expectFlagAfter(rtc, period, ends, true);
      for (const time of goesOn) await expectFlagAfter(rtc, period, time, false);
    }),
  ]),

  scenario('irq/flag-stays-until-it-is-cleared', { covers: ['STDP-6'], ...FAST, level: 'full' }, async (rtc) => {
    const startedNs = await rtc.startAt('12:00:00');
    await rtc.select('second', 'interrupt');
    await rtc.until(startedNs + 1900 * MS);
    await rtc.expectFlag(true, 'an interrupt came 0.9 s ago');
    await rtc.clearFlag();
    await rtc.expectFlag(false, 'the flag was cleared, and the next second has not come');
  }),

  scenario('irq/flag-outlasts-a-pulse-time', { covers: ['STDP-6', 'IRQ-6'], ...FAST }, async (rtc) => {
    const eventNs = await fastEvent(rtc, 'interrupt');
    await rtc.until(eventNs + 4 * PERIOD_64_HZ_NS - 2 * doubtNs(rtc));
    await rtc.expectFlag(true, 'three interrupts have come, the last over 10 ms ago');
    await rtc.until(eventNs + 6 * PERIOD_64_HZ_NS + doubtNs(rtc));
    await rtc.clearFlag();
    await rtc.until(eventNs + 7 * PERIOD_64_HZ_NS - doubtNs(rtc));
    await rtc.about('IRQ-6').expectFlag(false, 'an interrupt was cleared after more events had come');
  }),

  scenario('irq/only-writing-0-clears-the-flag', { covers: ['IRQ-2', 'IRQ-4', 'IRQ-9'], ...STOPPING }, async (rtc) => {
    for (const hold of rtc.omits('hold') ? [0] : [0, HOLD]) {
      await stoppedInterrupt(rtc);
      await rtc.read(S1, 16);
      await rtc.about('IRQ-9').expectFlag(true, 'every register was read while an interrupt was pending');
      for (const [id, bit, set] of [
        ['IRQ-4', IRQ, true],
        ['IRQ-2', 0, false],
        ['IRQ-4', IRQ, false],
      ] as const) {
        await rtc.write(CD, hold | bit);
        await rtc.waitNs(rtc.responseNs);
        await rtc.about(id).expectFlag(set, `${bit ? 1 : 0} was written to the flag, with HOLD=${hold}`);
      }
      await rtc.release();
    }
  }),

  scenario('irq/flag-outlasts-other-writes', { covers: ['IRQ-10'], ...FAST }, async (rtc) => {
    for (const [what, address, value] of otherWrites(rtc)) {
      const eventNs = await fastEvent(rtc, 'interrupt');
      await rtc.until(eventNs + PERIOD_64_HZ_NS + doubtNs(rtc));
      await rtc.write(address, value);
      await rtc.waitNs(rtc.settleNs);
      await rtc.expectFlag(true, `${what} was written while an interrupt was pending`);
      await rtc.writeF(0);
      await rtc.release();
    }
  }),

  scenario('irq/writing-digits-sets-no-flag', { covers: ['STDP-7'], ...STOPPING }, (rtc) =>
    writeTimes(rtc, (context) => rtc.expectFlag(false, context)),
  ),

  scenario(
    'irq/kept-carry-sets-the-flag',
    { covers: ['STDP-9'], uses: ['irq-flag', 'hold'], level: 'full' },
    async (rtc) => {
      await rtc.startAt('12:00:00');
      await rtc.select('second', 'interrupt');
      await rtc.hold();
      await rtc.wait('1.05s');
      await rtc.release();
      await rtc.expectFlag(true, 'a HOLD that kept a carry has been released');
    },
  ),

  scenario('stop/halts-the-interrupts', { covers: ['STOP-1'], ...STOPPING, when: isParallel }, async (rtc) => {
    await stoppedInterrupt(rtc);
    await rtc.clearFlag();
    await rtc.wait('35ms');
    await rtc.expectFlag(false, 'the flag was cleared 35 ms ago, under STOP');
  }),

  scenario('pulse/flag-comes-and-goes', { covers: ['IRQ-5', 'IRQ-1', 'IRQ-3'], ...FAST }, async (rtc) => {
    const eventNs = await fastEvent(rtc, 'pulse');
    const lookAt = (pulse: number, ns: number): Promise<void> => rtc.until(eventNs + pulse * PERIOD_64_HZ_NS + ns);
    // One look a pulse, since on the RTC-4513 it clears the flag.
    await lookAt(2, PULSE_NS - doubtNs(rtc));
    await rtc.about('IRQ-1').expectFlag(true, 'near the end of a pulse');
    await lookAt(3, PULSE_NS + rtc.part.behaviour.flagTailNs + rtc.settleNs);
    await rtc.about('IRQ-5').expectFlag(false, 'a pulse is over, and the next has not begun');
    if (!rtc.holdsTo('IRQ-3')) return;
    await lookAt(4, doubtNs(rtc));
    await rtc.clearFlag();
    await rtc.about('IRQ-3').expectFlag(false, '0 was written to the flag during a pulse');
  }),

  scenario('mask/keeps-the-flag-clear', { covers: ['MASK-1'], ...FLAG }, async (rtc) => {
    await rtc.setTime('12:00:00');
    for (const mode of ['pulse', 'interrupt'] as const) {
      await rtc.select('1/64 s', mode, MASK);
      for (let look = 0; look < 8; look++) {
        await rtc.wait('4ms');
        await rtc.expectFlag(false, `MASK is 1 in ${mode} mode`);
      }
    }
  }),

  scenario('mask/event-sets-no-flag-later', { covers: ['MASK-2'], ...FAST }, async (rtc) => {
    const eventNs = await fastEvent(rtc, 'interrupt');
    await rtc.clearFlag();
    await rtc.write(CE, ITRPT | MASK);
    await rtc.until(eventNs + PERIOD_64_HZ_NS + doubtNs(rtc));
    await rtc.write(CE, ITRPT);
    await rtc.until(eventNs + 2 * PERIOD_64_HZ_NS - doubtNs(rtc));
    await rtc.expectFlag(false, 'the only event came while MASK was 1');
    await rtc.until(eventNs + 2 * PERIOD_64_HZ_NS + doubtNs(rtc));
    await rtc.expectFlag(true, 'the first event after MASK=0 has come');
  }),

  scenario('mask/pending-flag-returns', { covers: ['MASK-3'], ...STOPPING }, async (rtc) => {
    await stoppedInterrupt(rtc);
    for (const control of [ITRPT | MASK, ITRPT]) {
      await rtc.write(CE, control);
      await rtc.waitNs(rtc.settleNs);
    }
    await rtc.expectFlag(true, 'an interrupt was pending before MASK went to 1 and back');
  }),
];
