import { type Logic, lowBits } from '../../../model/kernel/logic';
import type { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { digitsAt, guarded, hold, timeText } from './host';

/** One thing that a legal host does. Unlike an operation of `--random`, it may leave HOLD, STOP or RESET on. */
export interface Move {
  readonly kind: (typeof KINDS)[number];
  /** Each kind makes of these what it needs. */
  readonly choice: number;
  readonly moment: number;
}

const KINDS = [
  ...[
    'set',
    'set',
    'digit',
    'digit',
    'field',
    'mode',
    'control',
    'control',
    'clear',
    'hold',
    'hold',
    'stop',
    'reset',
    'adjust',
  ],
  ...[
    'standby',
    'foreign',
    'calendar',
    'bus',
    'pause',
    'pause',
    'second',
    'second',
    'second',
    'carry',
    'carry',
    'minutes',
  ],
] as const;

/** Each number that {@link Player.contextsOf} gives is below this. */
export const CONTEXTS = 128;

export function anyMove(random: Random): Move {
  const often = (edges: readonly number[], highest: number, lowest: number = 0): number =>
    random.pick([...edges, ...edges, random.integer(lowest, highest), random.integer(lowest, highest)]);
  const [year, month] = [often([99, 0], 99), often([1, 11], 11)];
  const lastDay = new Date(Date.UTC(2000 + year, month + 1, 0)).getUTCDate();
  const moment = Date.UTC(
    2000 + year,
    month,
    often([lastDay, 28], lastDay, 1),
    often([23, 23, 11], 23),
    often([59, 59], 59),
    often([59, 58, 29], 59),
  );
  return { kind: random.pick(KINDS), choice: random.integer(0, 0xffffff), moment };
}

/** Plays moves, and remembers what they have left on. */
export class Player {
  private held = false;
  private controlF = 0;
  private calendarOff = false;
  private control: number = R.MASK;
  private digits: Logic[] = [];
  /** One more than the highest digit that the last look found changed. */
  private highestChange = 0;

  constructor(private readonly rtc: Rtc) {}

  /** A condition counts anew with each kind of move, each depth of carry, each CE, and each set of other controls. */
  contextsOf({ kind }: Move): number[] {
    const flags = [this.held, this.calendarOff, this.rtc.procedures.hours24].reduce(
      (bits, flag) => 2 * bits + Number(flag),
      this.controlF,
    );
    return [KINDS.indexOf(kind), 32 + this.highestChange, 64 + this.control, 96 + flags];
  }

  async finish(): Promise<void> {
    this.held = false;
    await this.writeD();
    await this.writeF(0);
    await this.rtc.waitNs(this.rtc.settleNs);
    await this.look();
    await this.pass(SECOND);
    await this.look();
  }

  async perform({ kind, choice: whole, moment }: Move): Promise<unknown> {
    const { rtc } = this;
    const { hours24 } = rtc.procedures;
    const choice = whole >> 2;
    const isParallel = rtc.part.bus === 'parallel';
    switch (kind) {
      case 'set':
        return this.writeDigits(() => rtc.writeDigits(digitsAt(moment, hours24)), choice);
      case 'digit': {
        const address = [R.S1, R.S10, R.MI1, R.MI10, R.W][choice % 5];
        return this.writeDigits(() => rtc.write(address, digitsAt(moment, hours24)[address]), choice >> 3);
      }
      case 'field': {
        // A day and its month go together, so that the date stays possible.
        const [first, end] = [
          [R.S1, R.MI1],
          [R.S1, R.H1],
          [R.S1, R.D1],
          [R.H1, R.D1],
          [R.D1, R.W],
        ][choice % 5];
        return this.writeDigits(() => rtc.write(first, ...digitsAt(moment, hours24).slice(first, end)), choice >> 3);
      }
      case 'mode':
        rtc.procedures.hours24 = choice % 2 === 0 || rtc.omits('12-hour');
        await rtc.writeF(R.STOP | R.RESET);
        await rtc.stopAt(timeText(moment, rtc.procedures.hours24));
        return this.writeF(0);
      case 'control':
        return rtc.write(R.CE, (this.control = choice % 3 === 0 ? this.control ^ R.MASK : (choice >> 2) & 0xe));
      case 'clear':
        return isParallel ? rtc.write(R.CD, this.held ? R.HOLD : 0) : rtc.read(R.CD);
      case 'hold':
        return rtc.omits('hold') ? undefined : this.setHold(!this.held);
      case 'stop':
        return rtc.omits('stop') ? undefined : this.writeF(this.controlF ^ R.STOP);
      case 'reset':
        if (rtc.omits('reset')) return;
        await this.writeF(this.controlF | R.RESET);
        return choice % 3 === 0 ? undefined : this.writeF(this.controlF & ~R.RESET);
      case 'adjust':
        if (rtc.omits('adjust') || this.held || this.controlF !== 0) return;
        await this.writeD(R.ADJ);
        return rtc.waitNs(rtc.part.behaviour.adjustMaxNs + rtc.latencyNs + US);
      case 'standby':
        if (!isParallel || !rtc.has('cs1')) return;
        await rtc.cs1(0);
        if (choice % 2 === 0) await rtc.write((choice >> 1) & 0xf, (choice >> 5) & 0xf);
        await this.pass([0, 20 * MS, SECOND, 3 * SECOND][(choice >> 9) % 4]);
        [this.held, this.controlF] = [false, this.controlF & ~R.RESET];
        return rtc.cs1(1);
      case 'foreign':
        if (!isParallel || !rtc.has('cs0')) return;
        await rtc.play({ kind: 'select', on: false });
        await (choice % 2 === 0 ? rtc.write((choice >> 1) & 0xf, (choice >> 5) & 0xf) : rtc.read((choice >> 1) & 0xf));
        return rtc.play({ kind: 'select', on: true });
      case 'calendar':
        this.calendarOff = !isParallel && !rtc.omits('cal-hw') && !this.calendarOff;
        return this.writeD();
      case 'bus':
        if (!rtc.has(isParallel ? 'ale' : 'bits')) return;
        return rtc.play({
          kind: 'bus',
          mode: (isParallel ? (['direct', 'ale'] as const) : (['idle-low', 'idle-high'] as const))[choice % 2],
        });
      case 'pause':
        return rtc.waitNs((choice % [100 * US, 4 * MS][choice % 2]) * [1, 5][choice % 2]);
      case 'second':
        return this.pass([0.5, 1, 1, 1, 2, 3][choice % 6] * SECOND + ((choice >> 3) % 8) * MS);
      case 'carry':
        // It ends while a pulse of that carry is still low.
        return this.held || this.controlF !== 0
          ? undefined
          : rtc.findCarry(100 * MS, SECOND).then(async (seenNs) => {
              if (seenNs === undefined) return;
              await rtc.until(seenNs + 890 * MS);
              await rtc.findCarry(6 * MS, 130 * MS);
            });
      case 'minutes':
        return this.pass([10, 31, 61, 130][choice % 4] * SECOND);
    }
  }

  /** 64 pulses a second are too many to watch for long. */
  private pass(ns: number): Promise<void> {
    return this.rtc.waitNs(this.control === 0 ? Math.min(ns, 1.1 * SECOND) : ns);
  }

  async look(): Promise<void> {
    // On the RTC-4513 a read of CD would clear each interrupt at once.
    const sparesFlag = this.rtc.part.bus === 'serial' && this.control % 4 === R.ITRPT;
    const digits = (await this.rtc.read(R.S1, sparesFlag ? R.DIGIT_COUNT : 16)).slice(0, R.W);
    this.highestChange = 1 + digits.findLastIndex((digit, address) => digit !== this.digits[address]);
    this.digits = digits;
  }

  private writeD(bits: number = 0): Promise<void> {
    const { rtc } = this;
    return rtc.write(R.CD, (rtc.procedures.idleD & ~(this.calendarOff ? R.CAL : 0)) | (this.held ? R.HOLD : 0) | bits);
  }

  private writeF(bits: number): Promise<void> {
    return this.rtc.writeF((this.controlF = bits));
  }

  private async setHold(on: boolean): Promise<void> {
    const { rtc } = this;
    this.held = on;
    if (on && rtc.part.behaviour.hasBusy && this.controlF === 0) return hold(rtc);
    await rtc.waitNs(rtc.settleNs);
    await this.writeD();
    await rtc.waitNs(rtc.settleNs);
    // With the divider halted, BUSY need not clear.
    if (on && rtc.part.behaviour.hasBusy && !rtc.omits('busy') && !(lowBits((await rtc.read(R.CD))[0]) & R.BUSY))
      await this.setHold(false);
  }

  private async writeDigits(write: () => Promise<void>, choice: number): Promise<void> {
    const { rtc } = this;
    if (this.held || this.controlF & R.STOP) return rtc.waitNs(rtc.settleNs).then(write);
    await guarded(rtc, write, choice % 2 === 0 && this.controlF === 0 && !this.calendarOff);
    this.controlF = 0;
  }
}
