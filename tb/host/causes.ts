import { isError } from '../bench/outcome';
import type { Cause, Finding } from '../verdict/report';
import type { CallName } from './driver';
import type { CallRule } from './rules';

interface Wording {
  title(call: CallName): string;
  readonly hint?: string;
}

/** The most basic first. A broken bus limit comes before all of these. */
const WORDING: Readonly<Partial<Record<CallRule | 'access-while-busy', Wording>>> = {
  'wrong-time': {
    title: (call) =>
      ({ init: 'init changes the time', get: 'get gives a wrong time', set: 'set stores a wrong time' })[call],
  },
  'wrong-weekday': {
    title: () => 'set does not store the weekday',
    hint: 'If the driver has no use for W, turn the rule off with --off wrong-weekday.',
  },
  'control-left': { title: (call) => `${call} does not leave the chip running` },
  'access-while-busy': {
    title: () => 'Digits are accessed during BUSY',
    hint: 'Set HOLD and read BUSY. While it is 1, clear HOLD, wait 62 us and try again.',
  },
  'torn-time': {
    title: (call) => `A carry tears the time in ${call}`,
    hint: 'Keep HOLD set over all the digits, repeat a read that met a carry, or write under STOP and RESET.',
  },
  'lost-second': {
    title: (call) => `${call} makes the clock lose time`,
    hint: 'HOLD keeps only one carry, and RESET restarts the second.',
  },
  'call-failed': {
    title: (call) => `${call} fails on a working chip`,
    hint: 'BUSY may last 190 us, however fast the CPU is.',
  },
  'endless-call': {
    title: (call) => `${call} never ends`,
    hint: 'Clear HOLD between two looks at BUSY, and give up after about 1 ms.',
  },
  'lost-interrupt': { title: (call) => `${call} loses an interrupt` },
};

export interface CauseFound {
  readonly subject: string;
  readonly call: CallName;
  readonly finding: Finding;
  readonly scenarios: string[];
  readonly blocks: string[];
}

export const titleOf = ({ call, finding: { rule } }: CauseFound): string =>
  WORDING[rule as CallRule]?.title(call) ?? `${call} breaks ${rule}`;

export function causesOf(found: readonly CauseFound[]): Cause[] {
  const rank = ({ finding }: CauseFound): number => Object.keys(WORDING).indexOf(finding.rule);
  return found
    .filter(({ finding }) => isError(finding))
    .sort((a, b) => rank(a) - rank(b))
    .map((cause) => {
      const { subject, finding, scenarios, blocks } = cause;
      const account = `${finding.message} (${finding.context})`;
      return {
        title: titleOf(cause),
        subject,
        account,
        hint: WORDING[finding.rule as CallRule]?.hint,
        scenarios,
        blocks,
        suspects: [],
      };
    });
}
