import { allX } from '../../../model/kernel/logic';
import * as R from '../../../model/parts/registers';
import type { Device } from '../../bench/device';
import { MS, type Rtc, SECOND } from '../rtc';
import { digitsOf, inFrame, isParallel, isSerial, range, TIME_A, TIME_B } from '../scenarios/shared';
import { canHold, controlText, getInStep, hold, momentOf, readAll, setControl, timeText } from './host';
import { hasFailed, type Sweep, sweep, type SweepContext } from './sweep';

/** Where a counter of seconds or of ticks would wrap, or just have. */
const SHORT_WAITS = [2, 3, 4, 5, 8, 9, 10, 16, 17, 32, 33, 60, 61, 64, 65, 128, 256, 257];
const LONG_WAITS = [1024, 3600, 8192];
/** Only where idle time costs nothing. It passes 2^32 ticks, and two midnights. */
const LONGEST_WAIT = 140_000;
const START = '23-12-31 22:58:30';
const EACH_SECOND = R.periodBits('second') | R.ITRPT;

interface State extends Partial<Sweep> {
  readonly id: string;
  readonly story: string;
  readonly controls?: readonly number[];
  /** An interrupt is pending as it begins. */
  readonly pending?: true;
  /** Calls `wait` while it lasts. */
  around(rtc: Rtc, wait: () => Promise<void>, control: number): Promise<unknown>;
}

const between =
  (begin: (rtc: Rtc, control: number) => Promise<unknown>, end: typeof begin, looks: boolean = true): State['around'] =>
  async (rtc, wait, control) => {
    await begin(rtc, control);
    await wait();
    if (looks) await readAll(rtc);
    await end(rtc, control);
  };
const run = (rtc: Rtc): Promise<void> => rtc.writeF(0);
const idle: State['around'] = (_, wait) => wait();

const STATES: readonly State[] = [
  { id: 'idle', story: 'an idle bus', around: idle, controls: [R.MASK, R.periodBits('minute')] },
  {
    id: 'interrupt',
    story: 'a pending interrupt',
    around: idle,
    pending: true,
    controls: R.PERIODS.map((period) => R.periodBits(period) | R.ITRPT),
  },
  { id: 'hold', story: 'HOLD', uses: ['hold'], around: between(hold, (rtc) => rtc.release()) },
  { id: 'stop', story: 'STOP', uses: ['stop'], around: between((rtc) => rtc.writeF(R.STOP), run) },
  {
    id: 'reset',
    story: 'RESET',
    uses: ['reset'],
    when: isParallel,
    around: between((rtc) => rtc.writeF(R.RESET), run),
  },
  {
    id: 'reset',
    story: 'RESET',
    uses: ['reset'],
    when: isSerial,
    needs: ['frames'],
    around: (rtc, wait) =>
      inFrame(rtc, [R.WRITE_MODE, R.CF, rtc.procedures.runningF | R.RESET], wait).then(() => run(rtc)),
  },
  {
    id: 'mask',
    story: 'MASK',
    around: between(
      (rtc, control) => rtc.write(R.CE, control | R.MASK),
      (rtc, control) => rtc.write(R.CE, control),
    ),
  },
  {
    id: 'standby',
    story: 'standby',
    when: isParallel,
    needs: ['cs1'],
    around: between(
      (rtc) => rtc.cs1(0),
      (rtc) => rtc.cs1(1),
      false,
    ),
  },
  {
    id: 'open-frame',
    story: 'an open frame',
    when: isSerial,
    needs: ['frames'],
    around: (rtc, wait) =>
      inFrame(rtc, [R.WRITE_MODE, R.W], () => wait().then(() => rtc.play({ kind: 'send', values: [4] }))),
  },
  {
    ...{ id: 'paused-nibble', story: 'a pause inside a nibble', when: isSerial, needs: ['bits'] },
    around: (rtc, wait) =>
      inFrame(rtc, [R.WRITE_MODE, R.W], () =>
        rtc
          .play({ kind: 'bits', bits: [0, 0] })
          .then(wait)
          .then(() => rtc.play({ kind: 'bits', bits: [1, 0] })),
      ),
  },
  {
    ...{ id: 'paused-read', story: 'a pause in a read', when: isSerial, needs: ['frames'] },
    around: (rtc, wait) =>
      inFrame(rtc, [R.READ_MODE, R.CE], () =>
        wait().then(() => rtc.play({ kind: 'receive', expected: new Array(8).fill(allX(0xf)) })),
      ),
  },
];

/** `analog` marks the reference model. */
const areDaysFree = async ({ logic, traits }: Device): Promise<boolean> =>
  (await logic?.idlesForDays()) ?? traits.has.has('analog');

async function outlast({ trial, device }: SweepContext, state: State): Promise<void> {
  const isFree = await areDaysFree(device);
  const waits = [...SHORT_WAITS, ...LONG_WAITS, ...(isFree ? [LONGEST_WAIT] : [])];
  const variants =
    state.controls?.map((control) => [control, state.pending] as const) ??
    ([
      [EACH_SECOND, false],
      [EACH_SECOND, true],
    ] as const);
  for (const [index, [control, pending]] of variants.entries()) {
    // Hours are costly, so only the last variant lasts that long.
    for (const seconds of waits.filter(
      (some) => index === variants.length - 1 || some < (isFree ? LONGEST_WAIT : LONG_WAITS[0]),
    )) {
      await trial(`${state.story} lasts ${seconds} s, with ${controlText(control)}`, async (rtc) => {
        const hours24 = index % 2 === 0 || rtc.omits('12-hour');
        await rtc.setTime(timeText(momentOf(pending ? '23-12-31 22:59:57' : START), hours24));
        await getInStep(rtc);
        await setControl(rtc, control);
        if (pending) await rtc.wait('2s');
        await state.around(rtc, () => rtc.waitNs(seconds * SECOND), control);
        await rtc.waitNs(rtc.settleNs);
        await readAll(rtc);
        await rtc.clearFlag();
        await rtc.wait('1s');
        await readAll(rtc);
      });
    }
  }
}

/** Looks at the flag just before and just after each event. */
async function watch({ trial, device }: SweepContext): Promise<void> {
  const isFree = await areDaysFree(device);
  const spans = [
    ['1/64 s', 1 / 64, 300],
    ['second', 1, 300],
    ['minute', 60, 130],
    ['hour', 3600, isFree ? 26 : 3],
  ] as const;
  for (const [period, seconds, events] of spans) {
    for (const control of [R.periodBits(period) | R.ITRPT, R.periodBits(period)]) {
      await trial(`${controlText(control)} is watched for ${events} periods`, async (rtc) => {
        await rtc.setTime(timeText(momentOf('24-02-28 10:59:58'), (control & R.ITRPT) !== 0 || rtc.omits('12-hour')));
        await getInStep(rtc);
        await setControl(rtc, control);
        const started = rtc.elapsedNs;
        for (let event = 0; event < events && !hasFailed(rtc); event++) {
          for (const share of seconds > 1 ? [-8, 8] : [0]) {
            await rtc.until(started + (event * seconds + share) * SECOND + 4 * MS);
            await rtc.read(R.CD, 9);
            if (control & R.ITRPT) await rtc.clearFlag();
          }
        }
      });
    }
  }
}

/** Frames of over 4,096 bits, and frames that go round the registers. */
async function longFrames({ trial }: SweepContext): Promise<void> {
  const rounds = range(1, 70);
  await trial('a read frame goes on for thousands of bits', async (rtc) => {
    await rtc.stopAt(TIME_A);
    await inFrame(rtc, [R.READ_MODE, R.S1], async () => {
      for (let left = rounds.length; left > 0; left--)
        await rtc.play({ kind: 'receive', expected: new Array(16).fill(allX(0xf)) });
    });
  });
  for (const isHeld of [false, true]) {
    await trial(`a read frame spans a carry and its interrupt${isHeld ? ', under HOLD' : ''}`, async (rtc) => {
      await rtc.setTime(TIME_A);
      await getInStep(rtc);
      await setControl(rtc, EACH_SECOND);
      if (isHeld && canHold(rtc)) await rtc.hold();
      await rtc.wait('500ms');
      await inFrame(rtc, [R.READ_MODE, R.S1], async () => {
        await rtc.wait('300ms');
        await rtc.play({ kind: 'receive', expected: new Array(32).fill(allX(0xf)) });
      });
    });
  }
  for (const count of [2, 5, 9, 17, 33, 70]) {
    await trial(`a write frame goes round the registers ${count} times`, async (rtc) => {
      await rtc.stopAt(TIME_A);
      const { idleD, runningF } = rtc.procedures;
      await inFrame(rtc, [R.WRITE_MODE, R.S1], async () => {
        for (const round of rounds.slice(-count)) {
          const digits = digitsOf(
            round === 70
              ? TIME_B
              : `${round % 10}4-0${1 + (round % 9)}-11 1${round % 10}:0${round % 7}:${10 + (round % 50)} W1`,
          );
          await rtc.play({ kind: 'send', values: [...digits, idleD, R.MASK, runningF | R.STOP] });
        }
      });
      await readAll(rtc);
    });
  }
  for (const mode of range(0, 15).filter((other) => other !== R.READ_MODE && other !== R.WRITE_MODE)) {
    await trial(`a frame has the mode ${mode}`, async (rtc) => {
      await rtc.stopAt(TIME_A);
      for (const next of [R.S1, R.WRITE_MODE, R.READ_MODE])
        await inFrame(rtc, [mode, next], () => rtc.play({ kind: 'send', values: [1, 1, 1, R.WRITE_MODE, 1, 1] }));
      await readAll(rtc);
    });
  }
  await trial('a frame with an unknown mode goes on for thousands of bits', async (rtc) => {
    await rtc.stopAt(TIME_A);
    await inFrame(rtc, [0, 0], () => rtc.play({ kind: 'send', values: new Array(1100).fill(R.WRITE_MODE) }));
    await readAll(rtc);
  });
}

const RELIES_ON = ['HOUR', 'MODE', 'CAL', 'STDP', 'IRQ', 'MASK'];

export const ENDURANCE: readonly Sweep[] = [
  ...STATES.map((state) => {
    const { needs, uses, when } = state;
    const own = { hold: ['HOLD', 'BUSY'], reset: ['RESET'], standby: ['CS'] }[state.id] ?? [];
    return sweep(`long/${state.id}`, { needs, uses, when, reliesOn: [...RELIES_ON, ...own] }, (context) =>
      outlast(context, state),
    );
  }),
  sweep('long/periods', { reliesOn: RELIES_ON }, watch),
  sweep('long/frames', { when: isSerial, needs: ['frames'] }, longFrames),
];
