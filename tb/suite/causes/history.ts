import { allX, type Logic } from '../../../model/kernel/logic';
import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import type { Step } from '../../vector/step';

/** What the host had done to the chip by some moment. */
export interface History {
  /** The last value written to each register; X if there was none. */
  readonly written: readonly Logic[];
  /** Since the digits were last written, or the clock started after that. */
  readonly sinceSetNs: number;
  /** Since the IRQ flag was last cleared. */
  readonly sinceClearNs: number;
  /** The subjects that those steps have relied on. */
  readonly used: ReadonlySet<string>;
}

/** A RESET this early finds the divider nearly clear, whether or not it clears it. */
const FRESH_NS = 20e6;

function subjectsOfWrite(address: number, value: number, atNs: number): (string | false)[] {
  if (address === R.CD) return [...(value & R.HOLD ? ['hold', 'hold-bit'] : []), (value & R.ADJ) !== 0 && 'adjust'];
  return address === R.CF ? [(value & R.RESET) !== 0 && atNs > FRESH_NS && 'reset-fraction'] : [];
}

function subjectOfStep(step: Step): string | false {
  if (step.kind === 'bus') return step.mode === 'ale' && 'ale';
  if (step.kind === 'timing') return step.preset === 'limits' && 'bus-timing';
  if (step.kind === 'pin') return step.pin === 'cs1' && 'standby';
  return step.kind === 'frame' && 'frames';
}

/** `startsNs` has the time of each step that the scenario played. */
export function historyOf(part: Part, steps: readonly Step[], startsNs: readonly number[], untilNs: number): History {
  const written = new Array<Logic>(16).fill(allX(0xf));
  const used = new Set<string | false>();
  const clearsByReading = part.behaviour.irqClearedBy === 'reading-CD';
  let [setNs, clearNs, readNs] = [0, -Infinity, -Infinity];
  let isSelected = true;
  for (const [index, step] of steps.entries()) {
    const atNs = startsNs[index] as number | undefined;
    if (atNs === undefined) continue;
    if (atNs > untilNs) break;
    // The read that went wrong has not cleared what it saw.
    clearNs = Math.max(clearNs, readNs);
    used.add(subjectOfStep(step));
    if (step.kind === 'load') {
      written.splice(0, step.digits.length, ...step.digits);
      setNs = atNs;
    }
    if (step.kind === 'select') isSelected = step.on;
    if (step.kind === 'read' && clearsByReading && ((R.CD - step.address) & 0xf) < step.expected.length) readNs = atNs;
    if (step.kind !== 'write' || !isSelected) continue;
    for (const [offset, value] of step.values.entries()) {
      const address = (step.address + offset) & 0xf;
      const starts = address === R.CF && (written[R.CF] & ~value & R.STOP) !== 0;
      if (address < R.DIGIT_COUNT || starts) setNs = atNs;
      if (address === R.CD && !clearsByReading && !(value & R.IRQ)) clearNs = atNs;
      for (const subject of subjectsOfWrite(address, value, atNs)) used.add(subject);
      written[address] = value;
    }
  }
  return {
    written,
    sinceSetNs: untilNs - setNs,
    sinceClearNs: untilNs - clearNs,
    used: new Set([...used].filter((subject) => subject !== false)),
  };
}
