/*
 * A harness reads commands on standard input, one a line: a letter, a time as seconds and nanoseconds, and bits.
 * It first runs to that time and lets the design settle. It answers on standard output, where MARKER sets its lines
 * apart from whatever the design prints: a letter, the time in nanoseconds rounded up, and the socket's outputs.
 * At the end of its input it stops.
 */

export const MARKER = '@rtc-tb@';

export const COMMAND = {
  /** Sets the socket's inputs. */
  set: 'i',
  /** Answers `reached`. */
  run: 'r',
  /** Like `run`, but stops at the next whole nanosecond if the outputs have changed since the last `reached`. */
  watch: 'w',
} as const;

export const ANSWER = {
  /** The outputs changed, and no input has been set at this time yet. */
  early: 'e',
  /** The outputs changed after an input was set at this time. */
  late: 'l',
  reached: 's',
} as const;

/** Rounds of zero-delay updates that HDL harnesses let pass. A longer chain is reported with the next command. */
export const SETTLING_ROUNDS = 12;
