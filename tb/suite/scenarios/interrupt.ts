import { PULSE_NS } from '../../../model/parts/family';
import {
  ADJ,
  CD,
  CE,
  CF,
  DIGIT_COUNT,
  HOLD,
  IRQ,
  ITRPT,
  MASK,
  MI1,
  periodBits,
  RESET,
  S1,
  STOP,
} from '../../../model/parts/registers';
import { MS, type Rtc, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { ONE_PERIOD_NS, PERIOD_64_HZ_NS, PIN, steadyPulse } from './periodic';
import { isSerial } from './shared';

const SET = 'x1xx';
const CLEAR = 'x0xx';
const INTERRUPTS = periodBits('1/64 s') | ITRPT;

/** Leaves an interrupt pending that came just now, so that the next event is 1/64 s away. Returns its time. */
async function freshInterrupt(rtc: Rtc): Promise<number> {
  await rtc.setTime('12:00:00');
  await rtc.select('1/64 s', 'interrupt');
  await rtc.expectEdge('low', ONE_PERIOD_NS, 'a 64 Hz interrupt is due');
  await rtc.waitNs(rtc.settleNs);
  await rtc.clearFlag();
  // A device that cannot be cleared fails its own scenario; here it only has to show a pending interrupt.
  await rtc.awaitStdp('open', MS);
  const fellNs = await rtc.expectEdge('low', ONE_PERIOD_NS, 'a 64 Hz interrupt is due');
  await rtc.waitNs(rtc.settleNs);
  return fellNs;
}

async function setMask(rtc: Rtc, control: number): Promise<void> {
  await rtc.write(CE, control);
  await rtc.waitNs(rtc.responseNs);
}

/** The writes that leave a pending 64 Hz interrupt alone. */
export function otherWrites(rtc: Rtc): [what: string, address: number, value: number][] {
  const { idleD, runningF } = rtc.procedures;
  return [
    ['MI1', MI1, 5],
    ['CE, unchanged,', CE, INTERRUPTS],
    ['ADJ', CD, idleD | ADJ],
    ['HOLD=1', CD, idleD | HOLD],
    ['HOLD=0', CD, idleD],
    ['STOP', CF, runningF | STOP],
    ['RESET', CF, runningF | RESET],
    ['CF for a running clock', CF, runningF],
  ];
}

export const INTERRUPT_SCENARIOS: readonly Scenario[] = [
  scenario('irq/event-sets-the-flag', { covers: ['IRQ-1'], uses: ['stop'] }, async (rtc) => {
    await rtc.stopAt('12:00:00');
    await rtc.select('1/64 s', 'interrupt');
    await rtc.expect(CD, CLEAR, () => 'the flag was cleared, and the clock is stopped');
    await rtc.writeF(0);
    await rtc.waitNs(ONE_PERIOD_NS + rtc.latencyNs);
    await rtc.expect(CD, SET, () => 'a 64 Hz interrupt has come');
  }),

  scenario('irq/writing-0-clears-it', { covers: ['IRQ-2', 'IRQ-4', 'IRQ-9'], ...PIN, uses: ['stdp'] }, async (rtc) => {
    await freshInterrupt(rtc);
    await rtc.read(CD);
    await rtc.about('IRQ-9').expect(CD, SET, () => 'CD was read while an interrupt was pending');
    await rtc.write(CD, IRQ);
    await rtc.waitNs(rtc.responseNs);
    await rtc.about('IRQ-4').expect(CD, SET, () => '1 was written to a flag that was set');
    await rtc.expectStdp('low', '1 was written to a flag that was set');
    await rtc.clearFlag();
    await rtc.about('IRQ-2').expectStdp('open', '0 was written to the flag');
    await rtc.expect(CD, CLEAR, () => '0 was written to the flag');
    await rtc.write(CD, IRQ);
    await rtc.waitNs(rtc.responseNs);
    await rtc.about('IRQ-4').expect(CD, CLEAR, () => '1 was written to a flag that was clear');
    await rtc.expectStdp('open', '1 was written to a flag that was clear');
  }),

  scenario('irq/writing-0-with-hold-clears-it', { covers: ['IRQ-2'], ...PIN, uses: ['stdp', 'hold'] }, async (rtc) => {
    await freshInterrupt(rtc);
    await rtc.write(CD, HOLD | IRQ);
    await rtc.read(CD);
    await rtc.write(CD, HOLD);
    await rtc.waitNs(rtc.responseNs);
    await rtc.expectStdp('open', '0 was written to the flag together with HOLD=1');
  }),

  scenario('irq/outlasts-other-writes', { covers: ['IRQ-10'], ...PIN }, async (rtc) => {
    await freshInterrupt(rtc);
    for (const [what, address, value] of otherWrites(rtc)) {
      await rtc.write(address, value);
      await rtc.expectSteady('low', rtc.elapsedNs + rtc.settleNs, `${what} was written while an interrupt was pending`);
    }
  }),

  scenario('irq/writing-0-ends-a-pulse', { covers: ['IRQ-3'], ...PIN, uses: ['stdp'] }, async (rtc) => {
    const fellNs = await steadyPulse(rtc);
    await rtc.until(fellNs + MS);
    await rtc.clearFlag();
    await rtc.expect(CD, CLEAR, () => '0 was written to the flag during a pulse');
    await rtc.expectSteady('open', fellNs + PERIOD_64_HZ_NS - MS, '0 was written to the flag during a pulse');
    await rtc.expectEdge('low', 2 * MS, 'the pulse after a cancelled one is due');
  }),

  scenario('irq/flag-follows-a-pulse', { covers: ['IRQ-5', 'IRQ-1'], ...PIN, uses: ['stdp'] }, async (rtc) => {
    const fellNs = await steadyPulse(rtc);
    await rtc.until(fellNs + PULSE_NS + rtc.part.behaviour.flagTailNs + 4 * rtc.responseNs);
    await rtc.expect(CD, CLEAR, () => 'a pulse is over, and the next has not begun');
    await rtc.until(fellNs + PERIOD_64_HZ_NS + PULSE_NS - MS - 2 * rtc.accessNs);
    await rtc.about('IRQ-1').expect(CD, SET, () => 'near the end of a pulse');
  }),

  scenario('irq/events-are-not-queued', { covers: ['IRQ-6'], ...PIN }, async (rtc) => {
    const fellNs = await freshInterrupt(rtc);
    await rtc.until(fellNs + 2 * PERIOD_64_HZ_NS + 2 * MS);
    await rtc.clearFlag();
    await rtc.expectSteady(
      'open',
      fellNs + 3 * PERIOD_64_HZ_NS - MS,
      'an interrupt was cleared after two more events had come',
    );
  }),

  scenario('irq/reading-cd-clears-it', { covers: ['IRQ-7', 'IRQ-8', 'IRQ-9'], uses: ['stop'] }, async (rtc) => {
    await rtc.setTime('12:00:00');
    await rtc.select('1/64 s', 'interrupt');
    await rtc.waitNs(ONE_PERIOD_NS + rtc.latencyNs);
    await rtc.writeF(STOP);
    await rtc.waitNs(rtc.settleNs);
    await rtc.writeD(0);
    await rtc.waitNs(rtc.responseNs);
    if (rtc.has('stdp')) await rtc.about('IRQ-8').expectStdp('low', '0 was written to the flag');
    await rtc.read(S1, DIGIT_COUNT);
    await rtc.read(CE, 2);
    await rtc
      .about('IRQ-9')
      .expect(CD, SET, () => 'an interrupt came; then 0 was written to the flag, and all registers but CD were read');
    await rtc.waitNs(rtc.responseNs);
    if (rtc.has('stdp')) await rtc.about('IRQ-7').expectStdp('open', 'CD has been read');
    await rtc.about('IRQ-7').expect(CD, CLEAR, () => 'CD has been read before');
    await rtc.writeD(IRQ);
    await rtc.about('IRQ-8').expect(CD, CLEAR, () => '1 was written to the flag');
  }),

  scenario(
    'irq/reading-cd-clears-it-in-a-pulse',
    { covers: ['IRQ-7'], ...PIN, uses: ['stdp'], when: isSerial },
    async (rtc) => {
      await rtc.until((await steadyPulse(rtc)) + MS);
      await rtc.clearFlag();
      await rtc.expect(CD, CLEAR, () => 'CD has been read before in this pulse');
    },
  ),

  scenario(
    'irq/flag-reads-beside-the-other-bits',
    { covers: ['IRQ-1'], uses: ['stop', 'hold'], level: 'full' },
    async (rtc) => {
      await rtc.setTime('12:00:00');
      await rtc.select('1/64 s', 'interrupt');
      for (const bits of rtc.part.behaviour.hasBusy ? [IRQ | HOLD, IRQ] : [0b11, 0b01, 0b00, 0b10]) {
        await rtc.write(CD, bits);
        await rtc.waitNs(ONE_PERIOD_NS + rtc.latencyNs);
        await rtc.writeF(STOP);
        await rtc.waitNs(rtc.settleNs);
        await rtc.expect(CD, `x1x${bits & HOLD}`, () => 'a 64 Hz interrupt has come');
        if (rtc.part.behaviour.hasBusy) await rtc.write(CD, bits & ~IRQ);
        await rtc.waitNs(rtc.responseNs);
        await rtc.expect(CD, `x0x${bits & HOLD}`, () => 'the interrupt has been cleared');
        await rtc.write(CF, rtc.procedures.runningF);
      }
    },
  ),

  scenario('mask/keeps-stdp-open', { covers: ['MASK-1'], needs: ['stdp'] }, async (rtc) => {
    await rtc.setTime('12:00:00');
    for (const mode of ['pulse', 'interrupt'] as const) {
      await rtc.select('1/64 s', mode, MASK);
      await rtc.expectSteady('open', rtc.elapsedNs + 35 * MS, `MASK is 1 in ${mode} mode`);
      await rtc.expect(CD, CLEAR, () => `MASK is 1 in ${mode} mode`);
    }
  }),

  scenario('mask/opens-a-low-stdp', { covers: ['MASK-1'], ...PIN }, async (rtc) => {
    await freshInterrupt(rtc);
    await setMask(rtc, INTERRUPTS | MASK);
    await rtc.expectStdp('open', 'MASK was set while an interrupt was pending');
    // On the parallel parts the scoreboard warns of a flag that shows.
    if (isSerial(rtc.part)) await rtc.expect(CD, CLEAR, () => 'MASK was set while an interrupt was pending');
    else await rtc.read(CD);
    await rtc.until((await steadyPulse(rtc)) + MS);
    await setMask(rtc, MASK);
    await rtc.expectStdp('open', 'MASK was set during a pulse');
  }),

  scenario('mask/event-is-lost', { covers: ['MASK-2'], ...PIN }, async (rtc) => {
    const fellNs = await freshInterrupt(rtc);
    await rtc.clearFlag();
    await setMask(rtc, INTERRUPTS | MASK);
    await rtc.until(fellNs + PERIOD_64_HZ_NS + 2 * MS);
    await setMask(rtc, INTERRUPTS);
    await rtc.expectSteady('open', fellNs + 2 * PERIOD_64_HZ_NS - MS, 'the only event came while MASK was 1');
    await rtc.expectEdge('low', 2 * MS, 'the first event after MASK=0 is due');
  }),

  scenario('mask/pending-interrupt-returns', { covers: ['MASK-3'], ...PIN }, async (rtc) => {
    await freshInterrupt(rtc);
    await setMask(rtc, INTERRUPTS | MASK);
    await rtc.waitNs(500 * US);
    await setMask(rtc, INTERRUPTS);
    await rtc.expectStdp('low', 'an interrupt was pending before MASK went to 1 and back');
  }),
];
