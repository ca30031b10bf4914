import { type Rule, RULES } from '../check/rules';
import type { Finding } from '../verdict/report';

interface HostRule {
  readonly severity: Finding['severity'];
  readonly text: string;
}

const harm = (text: string): HostRule => ({ severity: 'error', text });
const risk = (text: string): HostRule => ({ severity: 'warning', text });

/** What only `host` can judge, since it knows what a call is for and what the chip holds. */
export const CALL_RULES = {
  'wrong-time': harm('`get` returns the time, `set` stores it, and no other call changes it.'),
  'wrong-weekday': harm('`set` stores the weekday that it is given.'),
  'control-left': harm('A call leaves HOLD, STOP and RESET clear; on the RTC-4513 also CE low and CAL/HW set.'),
  'torn-time': harm('A carry during a call does not spoil the time that is read or written.'),
  'lost-second': harm('The chip loses no second in a call.'),
  'call-failed': harm('A call reports an error only when the oscillator has stopped.'),
  'endless-call': harm('A call ends, also when the oscillator has stopped.'),
  'lost-interrupt': harm('A write for HOLD does not clear an interrupt that the driver has enabled.'),
  'clock-slip': risk('`init` and `get` do not hold back the fraction of the second.'),
  'time-not-kept': risk('An `init` that changes the hour mode keeps the time.'),
} as const satisfies Record<string, HostRule>;

export type CallRule = keyof typeof CALL_RULES;

/** Whether a checker's rule concerns how the registers are used, rather than the pins. */
export const isProtocolRule = (rule: string): boolean => (RULES as Record<string, Rule>)[rule]?.protocol === true;
