import { allX, allZ, Z } from '../../../model/kernel/logic';
import { CE, CF, MASK, MI1, READ_MODE, S1, STOP, WRITE_MODE, Y1 } from '../../../model/parts/registers';
import type { Step } from '../../vector/step';
import { type Scenario, scenario } from '../scenario';
import { countingOnly, digitsOf, exerciseBus, inFrame, range, TIME_A } from './shared';

const bits = (text: string): Step => ({ kind: 'bits', bits: [...text].map(Number) });

export const SERIAL_SCENARIOS: readonly Scenario[] = [
  scenario('serial/lowest-bit-goes-first', { covers: ['SER-1'], needs: ['frames'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await inFrame(rtc, [WRITE_MODE, MI1], () =>
      rtc.play(rtc.has('bits') ? bits('1000') : { kind: 'send', values: [1] }),
    );
    await inFrame(rtc, [READ_MODE, MI1], () => rtc.check({ kind: 'receive', expected: [1, countingOnly(MI1 + 1, 3)] }));
  }),

  scenario('serial/address-wraps', { covers: ['SER-2'], needs: ['frames'] }, async (rtc) => {
    const stopped = rtc.procedures.runningF | STOP;
    await rtc.stopAt(TIME_A);
    await rtc.write(CE, 0b1011, stopped, 7, 2);
    await rtc.expect(S1, [7, countingOnly(S1 + 1, 2)], () => 'written in a frame that began at CE');
    await rtc.expect(CF, [stopped, 7, countingOnly(S1 + 1, 2)], () => 'read in a frame that began at CF');
  }),

  scenario(
    'serial/address-wraps-again-and-again',
    { covers: ['SER-2'], needs: ['frames'], level: 'full' },
    async (rtc) => {
      const expected = [
        ...digitsOf(TIME_A).map((digit, address) => countingOnly(address, digit)),
        ...new Array(3).fill(allX(0xf)),
      ];
      await rtc.stopAt(TIME_A);
      await inFrame(rtc, [READ_MODE, S1], async () => {
        for (const round of range(1, 9))
          await rtc.check({ kind: 'receive', expected }, () => `in round ${round} of one frame`);
      });
    },
  ),

  scenario('serial/other-modes-are-ignored', { covers: ['SER-3'], needs: ['frames'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    for (const mode of range(0, 15).filter((value) => value !== WRITE_MODE && value !== READ_MODE)) {
      // Either a write to Y1, or a whole write frame if the chip waits for a good mode.
      await inFrame(rtc, [mode, Y1, 1], () => rtc.play({ kind: 'send', values: [WRITE_MODE, Y1, 2] }));
      await rtc.expect(Y1, [6, 9], () => `after a frame with mode ${mode.toString(16).toUpperCase()}`);
      await inFrame(rtc, [mode, WRITE_MODE, Y1, 4], async () => undefined);
      if (!rtc.has('float') || !rtc.has('bits')) continue;
      await inFrame(rtc, [mode, Y1], () => rtc.check({ kind: 'receive', expected: [allZ(0xf)] }));
    }
    await rtc.expectTime(TIME_A, 'after frames with other modes the time is');
    await rtc.expect(CE, MASK);
  }),

  scenario('serial/partial-nibble-is-dropped', { covers: ['SER-4'], needs: ['bits'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    for (const cut of ['0', '01', '010']) {
      await inFrame(rtc, [WRITE_MODE, Y1, cut.length], () => rtc.play(bits(cut)));
      await rtc.expect(Y1, [cut.length, 9], () => `one whole nibble and ${cut.length} more bits were written`);
      await inFrame(rtc, [WRITE_MODE], () => rtc.play(bits(cut)));
      await rtc.expect(Y1, [cut.length, 9], () => 'the frame before ended within its address');
    }
  }),

  scenario('serial/ce-low-ignores-the-clock', { covers: ['SER-5'], needs: ['bits'] }, async (rtc) => {
    const halfClockNs = rtc.accessNs / 4;
    await rtc.stopAt(TIME_A);
    await rtc.write(Y1, 6);
    // A whole write of Y1=1, which is also data for Y10 if the last frame is not over.
    for (const bit of '110001011000') {
      for (const [pin, value] of [
        ['data', Number(bit)],
        ['clk', 1],
        ['clk', 0],
      ] as const) {
        await rtc.waitNs(halfClockNs);
        await rtc.pin(pin, value);
      }
    }
    await rtc.pin('data', Z);
    await rtc.waitNs(halfClockNs);
    await rtc.expectTime(TIME_A, 'after clocks with CE low the time is');
  }),

  scenario('serial/clock-may-idle-high', { covers: ['SER-6'], needs: ['bits'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'bus', mode: 'idle-high' });
    await exerciseBus(rtc);
  }),

  scenario('serial/either-idle-level-at-the-limits', { covers: ['SER-6'], needs: ['bits', 'timing'] }, async (rtc) => {
    await rtc.stopAt(TIME_A);
    await rtc.play({ kind: 'timing', preset: 'limits' });
    for (const [value, mode] of (['idle-high', 'idle-low', 'idle-high', 'idle-low'] as const).entries()) {
      await rtc.write(Y1, value);
      if (value >= 2) await rtc.wait('1us');
      await rtc.play({ kind: 'bus', mode });
      await rtc.expect(Y1, value);
    }
  }),
];
