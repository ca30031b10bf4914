import { formatTime, fromNs } from '../../model/kernel/time';
import { CRYSTAL_HZ } from '../../model/parts/family';
import { secondsBetween, secondsOf, secondsOfText, SECONDS_IN_A_DAY, timeAt, timeText } from './calendar-time';
import type { TimeToSet } from './calendar-time';
import { type CallEvents, type ChipState, stateText } from './chip-probe';
import type { Call, CallName, Reply } from './driver';
import type { CallRule } from './rules';

/** One call as it went. Times are in ns since power-on. */
export interface CallRecord {
  readonly call: Call;
  readonly reply: Reply | { readonly kind: 'endless'; readonly message: string };
  readonly beganNs: number;
  readonly endedNs: number;
  readonly before: ChipState;
  readonly atEnd: ChipState;
  /** Once a late STOP or an adjustment is over. */
  readonly after: ChipState;
  readonly events: CallEvents;
  readonly controlsLeft: readonly string[];
  readonly oscillatorStopped: boolean;
}

export interface CallFault {
  readonly rule: CallRule | 'access-while-busy';
  readonly call: CallName;
  readonly ns: number;
  readonly message: string;
  /** Faults with the same subject and call are taken to have one cause, whatever their rule. */
  readonly subject?: string;
  readonly expected?: string;
  readonly seen?: string;
}

type Fault = Omit<CallFault, 'call' | 'ns'> & { readonly ns?: number };

/** A clock that is further off than this has lost or gained a count. */
const HALF_A_SECOND = 0.5;
/** RESET throws away the fraction of the second, which every datasheet's power-on procedure does too. */
const RESET_MAY_LOSE_SECONDS = 1.05;
const MOST_LOST_SECONDS = 10;

function judgeResult({ before, atEnd }: CallRecord, seen: string): Fault[] {
  const first = before.seconds!;
  const span = atEnd.seconds === undefined ? 0 : secondsBetween(first, atEnd.seconds);
  const returned = secondsOfText(seen);
  const offset = returned === undefined ? -1 : secondsBetween(first, returned);
  if (offset >= 0 && offset <= Math.max(0, span)) return [];
  const held = (text: (state: ChipState) => string): string =>
    [before, ...(span > 0 ? [atEnd] : [])].map(text).join(' and then ');
  const expected = held(({ seconds }) => timeText(timeAt(seconds!))).replace('and then', span > 1 ? 'to' : 'or');
  return [
    { rule: 'wrong-time', message: `get returns ${seen} while the chip holds ${held(stateText)}`, expected, seen },
  ];
}

/** A carry that comes during the call may be counted after the new time is in, as HOLD does it. */
function judgeStored({ before, after }: CallRecord, time: TimeToSet): Fault[] {
  const [expected, wanted, seen] = [timeText(time), secondsOf(time)!, stateText(after)];
  const carries = Math.floor(before.fraction + after.elapsed - before.elapsed);
  const ahead = after.seconds === undefined ? -1 : secondsBetween(wanted, after.seconds);
  if (ahead < 0 || ahead > carries) {
    const note = seen.includes('?') ? '; a change of 24/12, TEST or a timing violation has left digits undefined' : '';
    return [{ rule: 'wrong-time', message: `set ${expected} leaves the chip at ${seen}${note}`, expected, seen }];
  }
  const weekday = (time.weekday + Math.floor(((wanted % SECONDS_IN_A_DAY) + ahead) / SECONDS_IN_A_DAY)) % 7;
  if (after.weekday === weekday) return [];
  const message = `set ${expected} with weekday ${time.weekday} leaves W at ${after.weekday ?? 'x'}`;
  return [{ rule: 'wrong-weekday', message, expected: String(weekday), seen: String(after.weekday ?? 'x') }];
}

/** Whether the chip has counted on as if there had been no call. */
function judgeKept({ call: { name }, before, after, events }: CallRecord): Fault[] {
  const counted = after.seconds === undefined ? NaN : secondsBetween(before.seconds!, after.seconds);
  const lost = after.elapsed - before.elapsed - (counted + after.fraction - before.fraction);
  const allowed = name === 'init' && events.wroteReset ? RESET_MAY_LOSE_SECONDS : HALF_A_SECOND;
  const amount = (): string => formatTime(fromNs(Math.round(lost * 1e3) * 1e6 || Math.round(lost * 1e6) * 1e3));
  if (lost > -HALF_A_SECOND && lost < allowed) {
    const how = events.wroteReset ? 'RESET' : 'STOP';
    return lost * CRYSTAL_HZ > 1
      ? [{ rule: 'clock-slip', message: `${name} sets the clock back by ${amount()}, with ${how}` }]
      : [];
  }
  const change = `from ${stateText(before)} to ${stateText(after)}`;
  // A driver may take a chip in the other mode for one that was never set. One that keeps the date means to convert.
  const keptDate = stateText(after).slice(0, 8) === stateText(before).slice(0, 8);
  if (name === 'init' && events.changedMode && !keptDate)
    return [{ rule: 'time-not-kept', message: `init changes the hour mode, and with it the time ${change}` }];
  if (lost > 0 && lost < MOST_LOST_SECONDS)
    return [{ rule: 'lost-second', subject: 'kept time', message: `${name} makes the chip lose ${amount()}` }];
  return [{ rule: 'wrong-time', subject: 'kept time', message: `${name} changes the chip's time ${change}` }];
}

function faultsOf(record: CallRecord): Fault[] {
  const { call, reply, events, controlsLeft } = record;
  const { name } = call;
  if (reply.kind === 'endless')
    return [{ rule: 'endless-call', ns: record.beganNs, message: `${name} has not ended ${reply.message}` }];
  const faults: Fault[] = [];
  if (events.duringCarry)
    faults.push({
      rule: 'access-while-busy',
      ns: events.duringCarry.ns,
      message: `${name} ${events.duringCarry.text}`,
    });
  if (events.lostInterruptNs !== undefined) {
    const message = `${name} writes IRQ=0 with HOLD, and so clears a pending interrupt that the driver has enabled; write IRQ=1`;
    faults.push({ rule: 'lost-interrupt', ns: events.lostInterruptNs, message });
  }
  if (controlsLeft.length > 0)
    faults.push({ rule: 'control-left', message: `${name} leaves ${controlsLeft.join(', ')}` });
  if (reply.kind === 'failed' && !record.oscillatorStopped) {
    const said = reply.message === undefined ? '' : `: ${reply.message}`;
    faults.push({ rule: 'call-failed', message: `${name} reports an error although the chip works${said}` });
  }
  if (call.name === 'set') return reply.kind === 'done' ? [...faults, ...judgeStored(record, call.time)] : faults;
  if (name === 'get' && reply.kind === 'done') faults.push(...judgeResult(record, reply.time!));
  return [...faults, ...judgeKept(record)];
}

/** The harm that one call has done. The chip must have held a possible time before it. */
export const judgeCall = (record: CallRecord): CallFault[] =>
  faultsOf(record).map((fault) => ({ ns: record.endedNs, ...fault, call: record.call.name }));
