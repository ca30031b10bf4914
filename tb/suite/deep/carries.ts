import { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import { type Rtc, SECOND } from '../rtc';
import { inFrame, isParallel, isSerial, range } from '../scenarios/shared';
import { anyEve, EVES } from './eves';
import { anyBusMode, controlText, guarded, hold, momentOf, noisyDigitsAt, readAll, setControl, timeText } from './host';
import { inBatches, type Sweep, sweep, type SweepContext } from './sweep';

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

/** Each carry follows another of any kind, with no RESET between, so that whatever a clone remembers is stale. */
function mixed({ trial, device, part, seed }: SweepContext, index: number): Promise<void> {
  const random = new Random(seed + index);
  const { has, omits } = device.traits;
  const ways = WAYS.filter(
    ({ when, needs = [], uses = [] }) =>
      (when?.(part) ?? true) && needs.every((one) => has.has(one)) && !uses.some((one) => omits.has(one)),
  );
  const hours24 = index % 2 === 0 || omits.has('12-hour');
  const cases = range(1, 1200).map(() => ({
    way: random.pick([...ways, ways[0]]),
    eve: anyEve(random),
    control: random.pick(CONTROLS.slice(1)),
  }));
  const started = new WeakSet<Rtc>();
  return inBatches(
    trial,
    cases,
    ({ way, eve, control }) =>
      `${timeText(eve, hours24)} is set after another carry, and carried ${way.story}, with ${controlText(control)}`,
    async (rtc, { way, eve, control }) => {
      if (!started.has(rtc)) await rtc.setTime(timeText(eve - 30_000, hours24));
      started.add(rtc);
      await anyBusMode(rtc, random);
      const digits = noisyDigitsAt(rtc, eve, hours24, random);
      await rtc.write(R.CE, control);
      await guarded(rtc, () => rtc.writeDigits(digits), random.integer(0, 1) === 0);
      if (random.integer(0, 1) === 0) await setControl(rtc, control);
      await way.carry(rtc);
      await rtc.waitNs(rtc.settleNs);
      await readAll(rtc);
    },
  );
}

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
  ...[0, 1].map((index) =>
    sweep(`carries/mixed-${index + 1}`, { reliesOn: RELIES_ON }, (context) => mixed(context, index)),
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
