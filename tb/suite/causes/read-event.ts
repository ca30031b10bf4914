// Most scenarios about events need much of the event logic on their way. So the state that the chip was in says more
// of what is wrong than the requirement that was being checked.
import { highBits } from '../../../model/kernel/logic';
import * as R from '../../../model/parts/registers';
import type { Evidence, Reading } from './reading';
import { EVENT_SUBJECTS, subjectOf } from './subjects';

/** A flag that is set this soon after it was cleared was not cleared. */
const AT_ONCE_NS = 600e3;
const BASIC = ['STDP-1', 'STDP-5', 'IRQ-1', 'IRQ-5'];
const CARRY_OF_PERIOD = { '1/64 s': [], second: [], minute: ['minute-carry'], hour: ['minute-carry', 'hour-carry'] };

/** Reads a failed check of STD.P or of the IRQ flag. */
export function readEvent({ requirement, miss, history }: Evidence): Reading {
  const { step, values } = miss;
  const control = history.written[R.CE];
  const onPin = step.kind === 'stdp';
  const isSet = onPin
    ? step.level === 'open'
    : step.kind === 'read' && (highBits(values[(R.CD - step.address) & 0xf]) & R.IRQ) !== 0;
  const [signal, active, idle] = onPin ? ['STD.P', 'low', 'open'] : ['the IRQ flag', 'set', 'clear'];
  const isPulse = !(control & R.ITRPT);
  const period = R.periodOf(control);
  const subject = subjectOf(requirement)?.id ?? '';
  if (isSet && control & R.MASK)
    return { subject: 'mask', title: onPin ? 'STD.P is low while MASK is 1' : 'The IRQ flag is set while MASK is 1' };

  const reliesOn = [
    'rate',
    'divider',
    'stored-seconds',
    ...CARRY_OF_PERIOD[period],
    ...(period === 'hour' ? ['stored-minutes'] : []),
    period !== '1/64 s' && 'periods',
    isPulse && 'pulse',
    // A divider that runs on under STOP goes on raising events.
    isSet && (history.written[R.CF] & R.STOP) !== 0 && 'stop-fraction',
  ];
  if (isSet && !isPulse && history.sinceClearNs < AT_ONCE_NS && /^(STDP-[16]|IRQ-[127])$/.test(requirement))
    return { subject: 'clear', title: `Clearing the IRQ flag leaves ${signal} ${active}`, reliesOn: ['rate'] };
  if (BASIC.includes(requirement) && isPulse) {
    const title = `In pulse mode, ${signal} is ${isSet ? active : idle} when it should be ${isSet ? idle : active}`;
    return { subject: 'pulse', title, reliesOn };
  }
  if (BASIC.includes(requirement) || subject === 'periods') {
    const what = isSet ? `${active} when none is due` : `not ${active} when one is due`;
    const lacks = isSet || subject === 'periods' ? [] : [onPin ? ('stdp' as const) : ('irq-flag' as const)];
    return { title: `With an event each ${period}, ${signal} is ${what}`, reliesOn, lacks };
  }
  if (EVENT_SUBJECTS.includes(subject) && subject !== 'mask') return { reliesOn };
  // The scenario is about something else, and sees that through the events.
  const events = ['ce', 'mask', 'clear', 'events', 'pending', 'flag-access', 'lasting-flag'];
  return { subject: `${subject}-events`, reliesOn: [...reliesOn, ...events, subject] };
}
