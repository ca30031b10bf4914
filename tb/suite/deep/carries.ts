import * as R from '../../../model/parts/registers';
import { type Rtc, SECOND } from '../rtc';
import { inFrame, isParallel, isSerial, range } from '../scenarios/shared';
import { controlText, hold, momentOf, readAll, setControl, timeText } from './host';
import { inBatches, type Sweep, sweep } from './sweep';

/** The last second before each kind of carry. */
const EVES = [
  ...[
    '12:34:08',
    '12:34:29',
    '12:34:59',
    '12:39:59',
    '00:59:59',
    '09:59:59',
    '11:59:59',
    '12:59:59',
    '19:59:59',
    '21:59:59',
  ].map((time) => `24-06-15 ${time}`),
  ...[
    '24-06-08',
    '24-06-19',
    '23-02-28',
    '24-02-28',
    '24-02-29',
    '10-02-28',
    '00-02-28',
    '24-04-30',
    '24-07-30',
    '24-08-31',
    '24-09-30',
    '24-11-30',
    '23-12-31',
    '39-12-31',
    '99-12-31',
  ].map((date) => `${date} 23:59:59`),
].map(momentOf);

/** Each period as a pulse and as an interrupt, and masked. */
const CONTROLS = [...range(0, 7).map((index) => index << 1), 0b0111, 0b1101];

const aSecond = (rtc: Rtc): Promise<void> => rtc.waitNs(1.02 * SECOND);

async function inStandby(rtc: Rtc): Promise<void> {
  await rtc.cs1(0);
  await aSecond(rtc);
  await rtc.cs1(1);
}

async function keptByHold(rtc: Rtc, end: () => Promise<void>): Promise<void> {
  await hold(rtc);
  await aSecond(rtc);
  await end();
}

interface Way extends Partial<Sweep> {
  readonly id: string;
  readonly story: string;
  carry(rtc: Rtc): Promise<unknown>;
}

const WAYS: readonly Way[] = [
  { id: 'plain', story: 'by itself', carry: aSecond },
  { id: 'in-standby', story: 'in standby', when: isParallel, needs: ['cs1'], carry: inStandby },
  { id: 'by-adjust', story: 'by ADJ', uses: ['adjust'], carry: (rtc) => rtc.adjust() },
  {
    id: 'by-release',
    story: 'on the release of HOLD',
    uses: ['hold'],
    carry: (rtc) => keptByHold(rtc, () => rtc.release()),
  },
  {
    id: 'by-standby',
    story: 'as CS1 clears HOLD',
    when: isParallel,
    needs: ['cs1'],
    uses: ['hold'],
    carry: (rtc) => keptByHold(rtc, () => rtc.cs1(0).then(() => rtc.cs1(1))),
  },
  {
    ...{ id: 'after-stop', story: 'after a STOP', uses: ['stop'] },
    async carry(rtc) {
      await rtc.wait('400ms');
      await rtc.writeF(R.STOP);
      await aSecond(rtc);
      await rtc.writeF(0);
      await rtc.wait('620ms');
    },
  },
  {
    id: 'in-a-frame',
    story: 'while CE is high',
    when: isSerial,
    needs: ['frames'],
    carry: (rtc) => inFrame(rtc, [R.WRITE_MODE, R.CE], () => aSecond(rtc)),
  },
  ...(
    [
      ['plain', 'by itself', aSecond],
      ['by-adjust', 'by ADJ', (rtc: Rtc) => rtc.write(R.CD, R.ADJ)],
    ] as const
  ).map(([id, story, carry]): Way => ({
    ...{ id: `${id}-without-calendar`, story: `${story} with CAL/HW=0`, when: isSerial, uses: ['cal-hw', 'adjust'] },
    async carry(rtc) {
      await rtc.write(R.CD, 0);
      await carry(rtc);
      await rtc.waitNs(rtc.settleNs);
      await readAll(rtc);
      await rtc.writeD(0);
    },
  })),
];

const RELIES_ON = ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY', 'ADJ', 'STDP', 'IRQ', 'MASK', 'CS', 'RAM', 'FLAG'];

export const CARRIES: readonly Sweep[] = [
  ...WAYS.map(({ id, story, carry, ...traits }) =>
    sweep(`carries/${id}`, { ...traits, reliesOn: RELIES_ON }, ({ trial, device }) => {
      const modes = device.traits.omits.has('12-hour') ? [true] : [true, false];
      const cases = modes.flatMap((hours24) =>
        CONTROLS.flatMap((control) => EVES.map((eve) => ({ control, time: timeText(eve, hours24) }))),
      );
      return inBatches(
        trial,
        cases,
        ({ control, time }) => `${time} is carried ${story}, with ${controlText(control)}`,
        async (rtc, { control, time }) => {
          await rtc.setTime(time);
          await setControl(rtc, control);
          await carry(rtc);
          await rtc.waitNs(rtc.settleNs);
          await readAll(rtc);
          await rtc.write(R.CE, R.MASK);
        },
      );
    }),
  ),
  sweep('carries/adjust-at-every-second', { uses: ['adjust'], reliesOn: RELIES_ON }, ({ trial, device }) => {
    const start = momentOf('23-12-31 00:00:00');
    // Every second in the last minute of the day, and one of each half in every other minute.
    const seconds = [
      ...range(0, 1439).flatMap((minute) => [0, 30].map((half) => 60 * minute + half + (minute % 30))),
      ...range(86_340, 86_399),
    ];
    const hours24 = (index: number): boolean => (index >> 5) % 2 === 0 || device.traits.omits.has('12-hour');
    const times = seconds.map((second, index) => timeText(start + 1000 * second, hours24(index)));
    return inBatches(
      trial,
      times,
      (time) => `ADJ is set at ${time}`,
      async (rtc, time) => {
        await rtc.setTime(time);
        await rtc.adjust();
        await rtc.read(R.S1, R.DIGIT_COUNT);
      },
    );
  }),
];
