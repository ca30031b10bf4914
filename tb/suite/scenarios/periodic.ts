import { PULSE_NS } from '../../../model/parts/family';
import { MI1, type Period, S1, STOP } from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { digitsOf } from './shared';

export const PIN = { needs: ['stdp'], grainNs: 500 * US } as const;
export const PERIOD_64_HZ_NS = SECOND / 64;
/** The longest that a first or disturbed pulse, or the wait for one, can be. */
export const ONE_PERIOD_NS = PERIOD_64_HZ_NS + 3 * MS;

type Mode = 'pulse' | 'interrupt';

/** Runs STD.P at 64 Hz up to the start of a pulse that nothing has disturbed, and returns its time. */
export async function steadyPulse(rtc: Rtc): Promise<number> {
  await rtc.setTime('12:00:00');
  await rtc.select('1/64 s', 'pulse');
  let fellNs = 0;
  for (let i = 0; i < 3; i++) {
    await rtc.expectEdge('open', ONE_PERIOD_NS, 'a 64 Hz pulse should have ended');
    fellNs = await rtc.expectEdge('low', ONE_PERIOD_NS, 'a 64 Hz pulse is due');
  }
  return fellNs;
}

/** The edge must come at this time, give or take the device's response. */
async function expectEdgeAt(
  rtc: Rtc,
  level: 'low' | 'open',
  dueNs: number,
  doubtNs: number,
  what: string,
): Promise<number> {
  await rtc.expectSteady(level === 'low' ? 'open' : 'low', dueNs - doubtNs, `too early for ${what}`);
  return rtc.expectEdge(level, 2 * doubtNs, `it is past the time for ${what}`);
}

async function endEvent(rtc: Rtc, mode: Mode): Promise<void> {
  if (mode === 'interrupt') await rtc.clearFlag();
  await rtc.expectEdge('open', mode === 'pulse' ? ONE_PERIOD_NS : 0, `the ${mode} should be over`);
}

/** Where a write to the digits may raise an event, that is cleared before the clock runs again. */
async function jumpQuietly(rtc: Rtc, time: string): Promise<void> {
  await rtc.stopAt(time);
  if (!rtc.part.behaviour.digitWriteIsSilent) {
    await rtc.waitNs(rtc.responseNs);
    await rtc.clearFlag();
  }
  await rtc.writeF(0);
}

/** With the period chosen far from its event, so that nothing real is cleared with what the choice may set off. */
async function armThenJump(rtc: Rtc, period: Period, mode: Mode, time: string): Promise<void> {
  await rtc.setTime('12:10:10');
  await rtc.select(period, mode);
  await jumpQuietly(rtc, time);
  await rtc.waitNs(rtc.settleNs);
}

function slowEvent(period: 'minute' | 'hour', mode: Mode, level?: 'full'): Scenario {
  const [id, before, quiet] =
    period === 'minute' ? ['STDP-3', '12:34:59', '12:34:29'] : ['STDP-4', '12:59:59', '12:29:59'];
  const covers = mode === 'pulse' ? [id, 'STDP-5'] : [id];
  return scenario(`stdp/${mode}-each-${period}`, { covers, ...PIN, level }, async (rtc) => {
    await armThenJump(rtc, period, mode, before);
    const fellNs = await rtc.expectEdge('low', SECOND + 2 * MS, `a second has passed since ${before}`);
    await rtc.waitNs(rtc.settleNs);
    await rtc.expect(S1, [0, 'x000', period === 'minute' ? 5 : 0], () => `STD.P has just gone low, after ${before}`);
    if (mode === 'pulse') await rtc.about('STDP-5').expectSteady('low', fellNs + 2 * MS, 'a pulse has just begun');
    await endEvent(rtc, mode);
    if (level !== 'full') return;
    await jumpQuietly(rtc, quiet);
    await rtc
      .about(id)
      .expectSteady('open', rtc.elapsedNs + 1010 * MS, `no ${period} ends in the second after ${quiet}`);
  });
}

function secondEvent(mode: Mode, level?: 'full'): Scenario {
  const covers = mode === 'pulse' ? ['STDP-2', 'STDP-5'] : ['STDP-2'];
  return scenario(`stdp/${mode}-each-second`, { covers, ...PIN, level }, async (rtc) => {
    await rtc.setTime('12:00:00');
    await rtc.select('second', mode);
    await rtc.expectEdge('open', ONE_PERIOD_NS, 'the first pulse should be over');
    const firstNs = await rtc.expectEdge('low', SECOND + 2 * MS, 'a second has passed');
    await rtc.waitNs(rtc.settleNs);
    const [seconds] = await rtc.read(S1);
    await endEvent(rtc, mode);
    if (level !== 'full')
      return void (await rtc.expect(
        S1,
        seconds === 2 ? 2 : 1,
        () => 'STD.P has gone low for the first time since 12:00:00',
      ));
    await rtc.expectSteady('open', firstNs + SECOND - 2 * MS - rtc.accessNs, 'the next second has not come');
    await rtc.expect(S1, seconds, () => 'just before STD.P is due');
    const fellNs = await expectEdgeAt(rtc, 'low', firstNs + SECOND, 400 * US + rtc.latencyNs, 'the next second');
    await rtc.waitNs(rtc.settleNs);
    await rtc.expect(S1, (seconds + 1) & 0xf, () => 'STD.P has just gone low');
    if (mode === 'pulse')
      await expectEdgeAt(rtc.about('STDP-5'), 'open', fellNs + PULSE_NS, rtc.responseNs, 'the end of the pulse');
  });
}

/** Writes times that look like carries to a stopped clock, under each slow period. */
export async function writeTimes(rtc: Rtc, expectNoEvent: (context: string) => Promise<boolean>): Promise<void> {
  for (const period of ['second', 'minute', 'hour'] as const) {
    await rtc.stopAt('12:10:10');
    await rtc.select(period, 'interrupt');
    for (const time of ['12:59:59', '13:00:00', '13:00:59', '13:01:00']) {
      await rtc.write(S1, ...digitsOf(time).slice(S1, MI1 + 4));
      await rtc.waitNs(rtc.settleNs);
      await expectNoEvent(`${time} was written, with an interrupt each ${period}`);
    }
  }
}

export const PERIODIC_SCENARIOS: readonly Scenario[] = [
  scenario('stdp/pulses-at-64-hz', { covers: ['STDP-1', 'STDP-5', 'STDP-8'], ...PIN }, async (rtc) => {
    const firstNs = await steadyPulse(rtc);
    for (let pulse = 0; pulse < 8; pulse++) {
      const fellNs = firstNs + pulse * PERIOD_64_HZ_NS;
      const doubtNs = rtc.responseNs + pulse * 5 * US;
      await expectEdgeAt(rtc.about('STDP-5'), 'open', fellNs + PULSE_NS, doubtNs, 'the end of a 7.8125 ms pulse');
      await expectEdgeAt(rtc.about('STDP-1'), 'low', fellNs + PERIOD_64_HZ_NS, doubtNs, 'the next 64 Hz pulse');
    }
  }),

  scenario('stdp/pulses-through-a-whole-second', { covers: ['STDP-1'], ...PIN, level: 'full' }, async (rtc) => {
    let fellNs = await steadyPulse(rtc);
    for (let pulse = 0; pulse < 66; pulse++) {
      await rtc.expectEdge('open', ONE_PERIOD_NS, 'a 64 Hz pulse should have ended');
      fellNs = await expectEdgeAt(rtc, 'low', fellNs + PERIOD_64_HZ_NS, rtc.settleNs, 'the next 64 Hz pulse');
    }
  }),

  scenario('stdp/interrupts-at-64-hz', { covers: ['STDP-1', 'STDP-6'], ...PIN }, async (rtc) => {
    await rtc.setTime('12:00:00');
    await rtc.select('1/64 s', 'interrupt');
    await rtc.expectEdge('low', ONE_PERIOD_NS, 'a 64 Hz interrupt is due');
    await rtc.waitNs(rtc.settleNs);
    await endEvent(rtc.about('STDP-6'), 'interrupt');
    const fellNs = await rtc.about('STDP-1').expectEdge('low', ONE_PERIOD_NS, 'a 64 Hz interrupt is due');
    await rtc.waitNs(rtc.settleNs);
    await endEvent(rtc.about('STDP-6'), 'interrupt');
    await expectEdgeAt(rtc.about('STDP-1'), 'low', fellNs + PERIOD_64_HZ_NS, rtc.settleNs, 'the next 64 Hz interrupt');
    await rtc.about('STDP-6').expectSteady('low', rtc.elapsedNs + 40 * MS, 'the interrupt has not been cleared');
  }),

  secondEvent('interrupt'),
  secondEvent('pulse', 'full'),
  slowEvent('minute', 'interrupt'),
  slowEvent('minute', 'pulse', 'full'),
  slowEvent('hour', 'pulse'),
  slowEvent('hour', 'interrupt', 'full'),

  ...(['second', 'minute', 'hour'] as const).map((period, i) =>
    scenario(
      `stdp/${period}-ends-at-midnight-too`,
      { covers: [`STDP-${i + 2}`], ...PIN, level: 'full' },
      async (rtc) => {
        await rtc.stopAt('99-12-31 23:59:59');
        await rtc.select(period, 'interrupt');
        await rtc.writeF(0);
        await rtc.expectEdge('low', SECOND + 2 * MS, 'a second has passed since 99-12-31 23:59:59');
        await rtc.waitNs(rtc.settleNs);
        await rtc.expect(S1, 0, () => 'STD.P has gone low for the first time since 23:59:59');
      },
    ),
  ),

  scenario('stdp/writing-digits-is-no-event', { covers: ['STDP-7'], ...PIN }, (rtc) =>
    writeTimes(rtc, (context) => rtc.expectStdp('open', context)),
  ),

  scenario('stdp/kept-carry-interrupts-on-release', { covers: ['STDP-9'], ...PIN, uses: ['hold'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.select('second', 'interrupt');
    await rtc.hold();
    await rtc.wait('1.05s');
    await rtc.release();
    await rtc.expectStdp('low', 'a HOLD that kept a carry has been released');
  }),

  scenario('stop/freezes-stdp', { covers: ['STOP-3'], ...PIN, uses: ['stdp'] }, async (rtc) => {
    await rtc.until((await steadyPulse(rtc)) + 2 * MS);
    for (const level of ['low', 'open'] as const) {
      await rtc.writeF(STOP);
      await rtc.expectSteady(level, rtc.elapsedNs + 35 * MS, `STOP was set while STD.P was ${level}`);
      await rtc.writeF(0);
      await rtc.expectEdge(level === 'low' ? 'open' : 'low', ONE_PERIOD_NS, 'the clock runs again');
      await rtc.wait('1ms');
    }
  }),
];
