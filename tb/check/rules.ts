import type { Finding, Side } from '../verdict/report';

export interface Rule {
  readonly side: Side;
  readonly severity: Finding['severity'];
  readonly text: string;
  /** Whether it concerns how a host uses the registers, rather than the pins. */
  readonly protocol?: true;
}

const device = (text: string): Rule => ({ side: 'device', severity: 'error', text });
const host = (text: string): Rule => ({ side: 'host', severity: 'error', text });
const forbidden = (text: string): Rule => ({ ...host(text), protocol: true });
const risky = (text: string): Rule => ({ ...forbidden(text), severity: 'warning' });

/** Every rule that is not a timing limit. */
export const RULES = {
  'rd-wr-overlap': host('/RD and /WR are never low together while the chip is selected.'),
  'unknown-input': host('An input that decides an access is 0 or 1.'),
  contention: host(
    'Host and device never drive the data pins together. The side that came too early or left too late is blamed.',
  ),
  'supply-range': host('The chip is accessed only within its operating supply range.'),
  'absolute-maximum': host('VDD and CS1 stay within their absolute maximum ratings.'),
  'temperature-range': { ...host("The temperature stays within the part's operating range."), severity: 'warning' },
  'cs1-level': host('CS1 is at most 1/5 or at least 4/5 of VDD during an access.'),

  'data-drive': device('The device drives the data pins only for a read that selects it.'),
  'open-drain': device('The device never drives STD.P high.'),
  'read-value': device('A register from S1 to W holds a value that the writes and the elapsed time allow.'),
  'control-value': device('The control bits read as they were last written or cleared.'),
  'busy-flag': device('BUSY is 1 without HOLD, and with HOLD only if it was set near a carry.'),
  'adjust-flag': device("The ADJ bit is back at 0 within the part's time."),
  'irq-flag': device('The IRQ flag follows STD.P and the periodic events.'),
  'stdp-masked': device('STD.P is open while MASK is 1.'),
  'stdp-event': device('STD.P goes low at each periodic event, and at no other time.'),
  'stdp-release': device('STD.P opens when it is cleared or its pulse is over, and at no other time.'),
  expect: device('A value that a scenario or a vector file states is the one seen.'),

  'access-while-busy': forbidden('S1 to W are not accessed after BUSY has read 1.'),
  'access-during-adjust': forbidden(
    'S1 to W are not written, nor on the parallel parts read, until the 30-second adjustment is over.',
  ),
  'read-during-adjust': risky('S1 to W of the RTC-4513 are not read until the 30-second adjustment is over.'),
  'unguarded-read': risky('A read of several digits near a carry uses HOLD, a second read or a flag.'),
  'unguarded-write': risky('A write to a digit of a running clock uses HOLD, with a check of BUSY.'),
  'hold-too-long': risky('HOLD is released within a second.'),
  'hold-retry': risky("After BUSY has read 1, HOLD stays 0 for the part's retry time."),
  'irq-cleared': risky('A write to CD for HOLD or ADJ has the IRQ bit at 1.'),
  'irq-not-cleared': risky('For interrupts, the IRQ flag is cleared after t0, t1 or ITRPT/STND has changed.'),
  'hour-mode-ignored': risky('24/12 is changed in the way that the part needs.'),
  'hours-not-rewritten': risky('H1 to W are written again after 24/12 has changed.'),
  'impossible-date': risky('An access leaves a possible date and time.'),
  'test-mode': risky('TEST stays 0.'),
  'fr-ignored': risky('A read that shows fr is repeated.'),
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;
