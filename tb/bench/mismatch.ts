import { allX, describeNibble, type Logic, unknownBits } from '../../model/kernel/logic';
import type { Part } from '../../model/parts/part';
import { DATA_PIN } from '../../model/parts/pins';
import { COUNTING_BITS, REGISTER_NAMES } from '../../model/parts/registers';
import type { Finding } from '../verdict/report';
import { levelText, nibblesText } from '../vector/format';
import type { Step } from '../vector/step';
import { expectedOf, matches } from './bench';

export type Mismatch = Required<Pick<Finding, 'message' | 'expected' | 'seen'>>;

/** Says how the values that a step sampled differ from those that it states. Of a burst it names only the wrong ones. */
export function describeMismatch(part: Part, step: Step, values: readonly Logic[]): Mismatch {
  const patterns = expectedOf(step);
  const said = (subject: string, seen: string, expected: string): Mismatch => ({
    message: `${subject} ${seen}, expected ${expected}`,
    expected,
    seen,
  });
  if (step.kind === 'stdp')
    return said('STD.P is', values[0] === 0 ? 'low' : values[0] === 1 ? 'open' : 'X', step.level);
  const pin = DATA_PIN[part.bus];
  if (step.kind === 'expect') return said(`${pin} is`, levelText(pin, values[0]), levelText(pin, step.expected));
  if (step.kind !== 'read') return said('received', nibblesText(values), nibblesText(patterns));
  // Highest register first, so that a number reads as it is written.
  const wrong = [...values.keys()].filter((i) => !matches(patterns[i], values[i])).reverse();
  const at = (i: number): number => (step.address + i) & 0xf;
  // A digit whose other bits are not compared is still shown as a digit.
  const digitBits = (i: number): number =>
    unknownBits(patterns[i]) === (0xf & ~COUNTING_BITS[at(i)]) ? allX(COUNTING_BITS[at(i)] ?? 0xf) : allX(0xf);
  const shown = (of: readonly Logic[]): string => wrong.map((i) => describeNibble(of[i] & digitBits(i))).join(' ');
  return said(`read ${wrong.map((i) => REGISTER_NAMES[at(i)]).join(' ')} =`, shown(values), shown(patterns));
}
