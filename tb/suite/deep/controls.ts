import { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import type { Device } from '../../bench/device';
import { MS, type Rtc, US } from '../rtc';
import { inFrame, isSerial, range } from '../scenarios/shared';
import { EVES } from './eves';
import { anyBusMode, getInStep, hold, readAll, setControl, timeText } from './host';
import { type Sweep, sweep, type SweepContext } from './sweep';

const INTERRUPTS = [
  'no interrupt pending',
  'an interrupt pending',
  'an interrupt behind MASK',
  'MASK',
  'pulses',
] as const;
const HOLDS = ['no HOLD', 'HOLD', 'a carry kept by HOLD'] as const;

/** Every state that the control registers can be in. */
interface Situation {
  readonly interrupt: (typeof INTERRUPTS)[number];
  readonly held: (typeof HOLDS)[number];
  /** STOP and RESET. */
  readonly halted: number;
}

interface Deed {
  readonly name: string;
  /** It leaves the digits undefined or busy for a while. */
  readonly adjusts?: boolean;
  play(rtc: Rtc, random: Random): Promise<unknown>;
}

const hex = (value: number): string => value.toString(16).toUpperCase();

function deedsOf({ traits: { has, omits } }: Device, serial: boolean): Deed[] {
  const writes = (address: number, values: readonly number[]): Deed[] =>
    values.map((value) => ({
      name: `${R.REGISTER_NAMES[address]} is written with ${hex(value)}`,
      adjusts: address === R.CD && (value & R.ADJ) !== 0,
      play: (rtc) => rtc.write(address, value),
    }));
  const deed = (name: string, can: boolean, play: Deed['play']): Deed[] => (can ? [{ name, play }] : []);
  const standBy =
    (ns: number): Deed['play'] =>
    (rtc) =>
      rtc
        .cs1(0)
        .then(() => rtc.waitNs(ns))
        .then(() => rtc.cs1(1));
  return [
    ...writes(R.CD, range(0, 15)),
    ...writes(R.CE, range(0, 15)),
    ...writes(
      R.CF,
      range(0, 7).filter((value) => value & R.HOURS_24 || !omits.has('12-hour')),
    ),
    ...deed('a second passes', true, (rtc) => rtc.wait('1s')),
    ...deed('CS1 is low for a moment', !serial && has.has('cs1'), standBy(0)),
    ...deed('CS1 is low for a second', !serial && has.has('cs1'), standBy(1000 * MS)),
    ...deed('the crystal stands still', has.has('crystal'), async (rtc) => {
      await rtc.condition('crystal', 0);
      await rtc.wait('20ms');
      await rtc.condition('crystal', 1);
      await rtc.wait('1s');
    }),
    ...deed('another device is accessed', !serial && has.has('cs0'), async (rtc, random) => {
      await rtc.play({ kind: 'select', on: false });
      await rtc.write(R.W, ...range(1, 5).map(() => random.integer(0, 15)));
      await rtc.read(R.W, 5);
      await rtc.play({ kind: 'select', on: true });
    }),
    ...deed('a frame has an unknown mode', serial && has.has('frames'), (rtc, random) =>
      inFrame(
        rtc,
        [random.pick(range(0, 15).filter((mode) => mode !== R.READ_MODE && mode !== R.WRITE_MODE)), R.CD],
        () => rtc.play({ kind: 'send', values: range(1, 5).map(() => random.integer(0, 15)) }),
      ),
    ),
    ...deed('a frame ends inside a nibble', serial && has.has('bits'), (rtc, random) =>
      inFrame(rtc, [R.WRITE_MODE, random.integer(R.W, R.CF)], () =>
        rtc.play({ kind: 'bits', bits: range(1, random.integer(1, 3)).map(() => random.integer(0, 1)) }),
      ),
    ),
  ];
}

/** The next carry, or the one that HOLD keeps, is that of some eve. Returns CE. */
async function enter(rtc: Rtc, { interrupt, held, halted }: Situation, random: Random): Promise<number> {
  await rtc.setTime(timeText(random.pick(EVES) - 2000, random.integer(0, 2) > 0 || rtc.omits('12-hour')));
  await anyBusMode(rtc, random);
  await getInStep(rtc);
  const isPending = interrupt === 'an interrupt pending' || interrupt === 'an interrupt behind MASK';
  const period = R.periodBits(isPending ? 'second' : random.pick(R.PERIODS.slice(interrupt === 'pulses' ? 0 : 1)));
  const control = period | (interrupt === 'pulses' ? 0 : R.ITRPT);
  if (isPending) await setControl(rtc, control);
  await rtc.wait('1s');
  if (!isPending) await setControl(rtc, control);
  if (interrupt.includes('MASK')) await rtc.write(R.CE, control | R.MASK);
  if (held !== 'no HOLD') await (rtc.part.bus === 'serial' ? rtc.hold() : hold(rtc));
  if (held === 'a carry kept by HOLD') await rtc.wait('1s');
  await rtc.waitNs(random.integer(0, 16 * MS));
  if (halted !== 0) await rtc.writeF(halted).then(() => rtc.waitNs(rtc.settleNs));
  return control;
}

async function leave(rtc: Rtc, control: number, random: Random): Promise<void> {
  const steps = [() => rtc.writeD(0), () => rtc.writeF(0), () => rtc.write(R.CE, control)];
  while (steps.length > 0) {
    await steps.splice(random.integer(0, steps.length - 1), 1)[0]();
    await rtc.waitNs(rtc.settleNs);
  }
  await readAll(rtc);
  await rtc.clearFlag();
  await rtc.wait('1s');
  await readAll(rtc);
}

async function everyDeed({ trial, device, part, seed }: SweepContext, held: Situation['held']): Promise<void> {
  const random = new Random(seed);
  const { omits } = device.traits;
  const halts = [0, R.STOP, R.RESET, R.STOP | R.RESET].filter((bits) => !(bits & R.RESET && omits.has('reset')));
  for (const situation of halts.flatMap((halted) => INTERRUPTS.map((interrupt) => ({ interrupt, held, halted })))) {
    const halt = ['', ', RESET', ', STOP', ', STOP, RESET'][situation.halted];
    for (const deed of deedsOf(device, isSerial(part))) {
      await trial(`with ${situation.interrupt}${halt} and ${held}, ${deed.name}`, async (rtc) => {
        const control = await enter(rtc, situation, random);
        await deed.play(rtc, random);
        await rtc.waitNs(rtc.settleNs + 100 * US);
        // The RTC-4513 would lose its interrupt to a read of CD.
        if (!isSerial(part) || random.integer(0, 1) === 0 || deed.adjusts) await rtc.read(R.CD, 3);
        if (!deed.adjusts && (held !== 'no HOLD' || situation.halted === 0)) await rtc.read(R.S1, R.D1);
        if (random.integer(0, 2) === 0) await rtc.wait('1s');
        await leave(rtc, control, random);
      });
    }
  }
}

export const CONTROLS: readonly Sweep[] = HOLDS.map((held, index) =>
  sweep(
    `controls/${['without-hold', 'under-hold', 'with-a-kept-carry'][index]}`,
    {
      uses: index === 0 ? ['stop'] : ['stop', 'hold'],
      reliesOn: ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY', 'ADJ', 'RESET', 'STDP', 'IRQ', 'MASK', 'CS', 'RAM', 'FLAG'],
    },
    (context) => everyDeed(context, held),
  ),
);
