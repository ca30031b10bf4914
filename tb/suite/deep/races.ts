import { FLAG_TAIL_NS, PULSE_NS, TICK_NS } from '../../../model/parts/family';
import * as R from '../../../model/parts/registers';
import type { DeviceTraits } from '../../bench/device';
import type { Feature } from '../../verdict/features';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { range } from '../scenarios/shared';
import { canHold, guarded, hold, momentOf, readAll, setControl, timeText } from './host';
import { type Action, ACTIONS } from './race-actions';
import { type Sweep, sweep, type SweepContext } from './sweep';

/** Something that the chip does by itself, placed from a carry. */
interface Event {
  readonly id: string;
  readonly name: string;
  /** The last second before that carry. */
  readonly time?: string;
  readonly hours12?: true;
  readonly control: number;
  readonly afterNs?: number;
  /** The oscillator ticks around it, each of which is swept clock by clock. */
  readonly ticks?: readonly number[];
  /** Also swept, more coarsely, for as long as a carry may take. */
  readonly wide?: true;
  readonly uses?: readonly Feature[];
  /** The interrupt of an earlier event is left pending. */
  readonly pending?: true;
  /** What sets it off, and how long before. */
  readonly cause?: { readonly ns: number; play(rtc: Rtc): Promise<void>; prepare?(rtc: Rtc): Promise<void> };
  /** The RTC-4513 lacks it, or it adds too little where each access is several times the work. */
  readonly parallelOnly?: true;
  readonly suits?: (action: Action) => boolean;
}

/** Clocks from the inner event to the change that a read shows, and those that a carry may take to ripple. */
const CLOCKS_BEFORE = 12;
const CLOCKS_AFTER = 4;
const RIPPLE_CLOCKS = 14;
/** Of a long access, only the end acts on the chip. */
const MOST_ACCESS_CLOCKS = 28;
const WIDE_NS = 250 * US;
const SOME_TIME = '24-06-15 12:34:56';
const PERIOD_64_HZ_NS = 2 * PULSE_NS;

const interrupt = (period: R.Period): number => R.periodBits(period) | R.ITRPT;
const plain = { control: interrupt('second') };
const isSimple = ({ before, early }: Action): boolean => !before && !early;

const EVENTS: readonly Event[] = [
  { id: 'second', name: 'a carry', ...plain, wide: true },
  { id: 'ticks-before', parallelOnly: true, name: 'the ticks before a carry', ...plain, ticks: [-2, -1] },
  { id: 'ticks-after', name: 'the ticks after a carry', ...plain, ticks: [1, 2] },
  { id: 'end-of-busy', name: 'the end of BUSY', ...plain, ticks: [3, 4, 5, 6], parallelOnly: true, uses: ['busy'] },
  { id: 'pending', name: 'a carry with an interrupt pending', ...plain, pending: true },
  {
    id: 'half-minute',
    suits: ({ uses }) => uses !== undefined,
    name: 'the carry into second 30',
    time: '24-06-15 12:34:29',
    control: R.periodBits('second'),
  },
  {
    id: 'minute',
    name: 'the carry into the minutes',
    time: '24-06-15 12:39:59',
    control: interrupt('minute'),
    wide: true,
  },
  { id: 'hour', name: 'the carry into the hours', time: '24-06-15 19:59:59', control: R.periodBits('hour') },
  {
    id: 'day',
    name: 'midnight',
    time: '24-02-28 23:59:59',
    hours12: true,
    control: interrupt('hour'),
    uses: ['12-hour'],
  },
  {
    id: 'month',
    parallelOnly: true,
    name: 'the end of a month',
    time: '23-09-30 23:59:59',
    control: R.periodBits('minute'),
  },
  { id: 'year', name: 'the end of the century', time: '99-12-31 23:59:59', control: interrupt('hour'), wide: true },
  { id: '64-hz', name: 'a 1/64 s event', control: interrupt('1/64 s'), afterNs: PERIOD_64_HZ_NS },
  { id: 'pulse', name: 'a 1/64 s pulse', control: R.periodBits('1/64 s'), afterNs: PERIOD_64_HZ_NS },
  {
    id: 'end-of-pulse',
    name: 'the end of a pulse',
    control: R.periodBits('second'),
    afterNs: PULSE_NS,
    ticks: [-1, 0],
  },
  {
    id: 'end-of-flag',
    parallelOnly: true,
    name: "the end of a pulse's flag",
    control: R.periodBits('second'),
    afterNs: PULSE_NS + FLAG_TAIL_NS,
    suits: isSimple,
  },
  {
    ...{
      id: 'end-of-adjust',
      name: 'the end of ADJ',
      time: '24-06-15 12:59:44',
      control: interrupt('minute'),
      afterNs: 8 * PERIOD_64_HZ_NS,
    },
    ...{ ticks: [0, 1, 2, 3], uses: ['adjust'], cause: { ns: TICK_NS / 2, play: (rtc) => rtc.writeD(R.ADJ) } },
    suits: (action) => isSimple(action) && !action.digits && !action.uses,
  },
  {
    ...{
      id: 'kept-carry',
      name: 'the carry that HOLD has kept',
      time: '24-06-30 23:59:59',
      control: interrupt('minute'),
      afterNs: 8 * PERIOD_64_HZ_NS,
    },
    ...{ ticks: [-0.5, 0, 1], uses: ['hold'], cause: { ns: TICK_NS / 2, prepare: hold, play: (rtc) => rtc.writeD(0) } },
    // CS1 may not fall so soon after an access.
    suits: (action) => isSimple(action) && action.needs !== 'cs1',
  },
];

/** When things happen in every trial of an event. Devices are deterministic, so it is found once. */
interface Timing {
  /** When the carry shows in S1, to the clock. */
  readonly carryNs: number;
  readonly stepNs: number;
}

const stepOf = ({ clock, accessNs }: DeviceTraits): number =>
  Math.min(clock?.ns ?? Infinity, clock ? accessNs / 4 : accessNs / 16);

/** The carry that is raced is the third: the first shows the scoreboard the phase, and HOLD may keep the second. */
async function begin(rtc: Rtc, { time = SOME_TIME, hours12 }: Event, leadInNs: number): Promise<void> {
  await rtc.waitNs(leadInNs);
  await rtc.setTime(timeText(momentOf(time) - 2000, !hours12));
  await rtc.play({ kind: 'timing', preset: 'limits' });
}

/** From the start of a read of S1 to about where the chip takes the value. */
async function samplingDelay(rtc: Rtc): Promise<number> {
  const started = rtc.elapsedNs;
  if (!rtc.has('frames') || rtc.part.bus === 'parallel') return rtc.read(R.S1).then(() => rtc.elapsedNs - started);
  await rtc.play({ kind: 'frame', open: true });
  await rtc.play({ kind: 'send', values: [R.READ_MODE, R.S1] });
  const ns = rtc.elapsedNs - started;
  await rtc.play({ kind: 'frame', open: false });
  return ns;
}

async function findTiming({ trial, device }: SweepContext, event: Event, leadInNs: number): Promise<Timing> {
  const stepNs = stepOf(device.traits);
  const units = Number((event.time ?? SOME_TIME).at(-1));
  let [low, high, delayNs] = [0, 0, 0];
  await trial('the clock is set', async (rtc) => {
    await begin(rtc, event, leadInNs);
    [low, high] = [rtc.elapsedNs + 1.98 * SECOND, rtc.elapsedNs + 3.02 * SECOND];
    delayNs = await samplingDelay(rtc);
  });
  while (high - low > stepNs / 2) {
    const middle = Math.floor((low + high) / 2);
    await trial(`S1 is read close to ${event.name}`, async (rtc) => {
      await begin(rtc, event, leadInNs);
      await rtc.until(middle);
      const [seen] = await rtc.read(R.S1);
      if (seen === units || seen === units - 1) low = middle;
      else high = middle;
    });
  }
  return { carryNs: high + delayNs, stepNs };
}

/** Returns how long the action took. */
async function race(rtc: Rtc, event: Event, action: Action, carryNs: number, startNs: number): Promise<number> {
  const { control, afterNs = 0, cause } = event;
  const marginNs = 600 * US + 2 * rtc.latencyNs + 4 * rtc.accessNs;
  const peek = (atNs: number): Promise<unknown> => rtc.until(atNs).then(() => rtc.read(R.S1));
  const isAhead = action.isAhead && afterNs === 0;
  if (isAhead) await peek(carryNs - 2 * SECOND - marginNs);
  await peek(carryNs - 2 * SECOND + marginNs);
  if (event.pending) await setControl(rtc, control);
  await action.early?.(rtc, control);
  await rtc.until(carryNs - 30 * MS);
  if (!event.pending) await setControl(rtc, control);
  if (!isAhead) await peek(carryNs - 3 * marginNs);
  await cause?.prepare?.(rtc);
  if (afterNs > 0 && control === interrupt('1/64 s')) await rtc.until(carryNs + PULSE_NS).then(() => rtc.clearFlag());
  await rtc.until(startNs - (isAhead ? 8 : 1) * marginNs);
  await action.before?.(rtc, control);
  if (cause) await rtc.until(carryNs + afterNs - cause.ns).then(() => cause.play(rtc));

  await rtc.until(startNs);
  const started = rtc.elapsedNs;
  await action.act(rtc, control);
  const tookNs = rtc.elapsedNs - started;
  await action.atOnce?.(rtc, control);

  await rtc.waitNs(marginNs + WIDE_NS);
  await action.after?.(rtc, control);
  await rtc.waitNs(rtc.settleNs);
  await readAll(rtc);
  // An interrupt that comes twice shows after this clearing, and a pulse that does not end after the wait.
  if (control & R.ITRPT) await rtc.clearFlag();
  await rtc.waitNs(control & R.ITRPT ? MS : 20 * MS);
  await rtc.read(R.CD, 2);
  // A carry or a BUSY that the race has left behind shows at the next HOLD.
  if (action.uses && canHold(rtc) && rtc.part.bus === 'parallel') await guarded(rtc, async () => undefined);
  await rtc.write(R.CE, interrupt('second'));
  await peek(carryNs + SECOND - marginNs);
  await peek(carryNs + SECOND + marginNs);
  await rtc.read(R.CD, 4);
  return tookNs;
}

/** When the action starts, counted from the event. */
function offsetsOf(event: Event, action: Action, stepNs: number, tookNs: number, traits: DeviceTraits): number[] {
  const isSlowClock = (traits.clock?.ns ?? 0) > TICK_NS / 2;
  const ticks = event.ticks ?? (isSlowClock ? [-0.5, 0] : [0]);
  const length = Math.ceil(tookNs / stepNs);
  const within = action.long && event.id === 'second' ? length : Math.min(length, MOST_ACCESS_CLOCKS);
  const after = event.id === 'year' ? RIPPLE_CLOCKS : CLOCKS_AFTER;
  const fine = ticks.flatMap((tick) =>
    range(-CLOCKS_BEFORE, within + after).map((clock) => Math.round((tick * TICK_NS) / stepNs) + clock - length),
  );
  const coarse = event.wide ? range(-10, 10).map((place) => Math.round((place * WIDE_NS) / 10 / stepNs)) : [];
  return [...new Set([...fine, ...coarse])].map((step) => Math.round(step * stepNs));
}

async function explore(context: SweepContext, event: Event): Promise<void> {
  const { part, device, trial } = context;
  const { has, omits, clock } = device.traits;
  const actions = ACTIONS.filter(
    ({ when, needs, uses }) => (when?.(part) ?? true) && (!needs || has.has(needs)) && !(uses && omits.has(uses)),
  );
  // A RESET at another phase of the clone's enables may put its carry at another, too.
  const phases = event.id === 'second' ? Math.min(clock?.phases ?? 1, 4) : 1;
  for (const leadInNs of range(0, phases - 1).map((phase) => (phase * (clock?.ns ?? 0)) / phases)) {
    const { carryNs, stepNs } = await findTiming(context, event, leadInNs);
    for (const action of actions.filter((other) => event.suits?.(other) ?? true)) {
      let tookNs = 0;
      const attempt = (offsetNs: number): Promise<void> =>
        trial(`${action.name} just at ${event.name}`, async (rtc) => {
          await begin(rtc, event, leadInNs);
          tookNs = await race(rtc, event, action, carryNs, carryNs + (event.afterNs ?? 0) + offsetNs);
        });
      await attempt(0);
      for (const offsetNs of offsetsOf(event, action, stepNs, tookNs, device.traits)) await attempt(offsetNs);
    }
  }
}

export const RACES: readonly Sweep[] = EVENTS.map((event) =>
  sweep(
    `races/${event.id}`,
    {
      grainNs: 200 * US,
      uses: event.uses,
      when: (part) => !event.parallelOnly || part.bus === 'parallel',
      reliesOn: ['HOUR', 'CAL', 'HOLD', 'BUSY', 'ADJ', 'RESET', 'STDP', 'IRQ', 'MASK', 'CS', 'FLAG'],
    },
    (context) => explore(context, event),
  ),
);
