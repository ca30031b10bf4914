import { InputError } from '../../model/input-error';
import { allX, bothHalves, floatingBits, highBits, type Logic, lowBits, Slice, X, Z } from '../../model/kernel/logic';
import { bitAt } from '../trace/read/logic-digits';
import { nameOf } from '../trace/read/signal-name';
import type { Signal } from '../trace/read/trace';
import { type Connection, describeConnection, isSignalBit, type Target } from './wiring';

/** Carries one bit of a signal to one bit of a word. */
export interface Tap {
  readonly signal: Signal;
  readonly position: number;
  readonly inverted: boolean;
  readonly words: Int32Array;
  readonly choice: number;
  readonly bit: number;
}

export interface Placement {
  readonly target: Target;
  readonly slice: Slice;
  readonly connection: Connection;
}

const LISTED_CHOICES = 12;

/** Some pins as one word. Each further signal that fits a pin fills a word of its own, to be compared with the first. */
export class ProbedWord {
  readonly taps: Tap[] = [];
  private readonly words: Int32Array;

  /** `rest` gives the bits that no placement covers. */
  constructor(
    private readonly placements: readonly Placement[],
    rest: Logic,
  ) {
    const choices = Math.max(1, ...placements.flatMap(({ connection }) => connection.map((sources) => sources.length)));
    const words = (this.words = new Int32Array(choices).fill(allX(0x7fff)).fill(rest, 0, 1));
    for (const { slice, connection } of placements) {
      connection.forEach((sources, index) => {
        const bit = slice.offset + index;
        sources.forEach((source, choice) => {
          const level = isSignalBit(source) ? X : source === 'none' ? 0 : source;
          words[choice] = new Slice(bit, 1).replace(words[choice], level);
          if (isSignalBit(source)) this.taps.push({ ...source, words, choice, bit });
        });
      });
    }
  }

  /** Where a port shows only what it drives, the same net elsewhere gives the level. Nothing if the choices disagree. */
  value(): Logic | undefined {
    const { words } = this;
    let value = words[0];
    for (let choice = 1; choice < words.length; choice++) {
      const other = words[choice];
      if (opposedBits(value, other) !== 0) return undefined;
      const filled = bothHalves(floatingBits(value) & (highBits(other) | lowBits(other)));
      value = (value & ~filled) | (other & filled);
    }
    return value;
  }

  /** Lists the signals for each pin on which they disagree at present. */
  disagreement(place: string, when: string): InputError {
    const words = [...this.words];
    const [high, low] = [highBits, lowBits].map((bits) => words.reduce((all, word) => all | bits(word), 0));
    const lists = this.placements
      .filter(({ slice }) => (high & low & slice.bits) !== 0)
      .map(({ target, connection }) => {
        const count = Math.max(...connection.map((sources) => sources.length));
        const shown = Array.from({ length: Math.min(count, LISTED_CHOICES) }, (_, choice) => choice);
        const lines = shown.map((choice) => `  --map ${target}=${describeConnection(connection, choice)}`);
        return lines.join('\n') + (count > shown.length ? `\n  and ${count - shown.length} more` : '');
      });
    return new InputError(
      `${place}: more than one signal fits a pin, and they differ at ${when}. ` +
        `Name the chip's instance with --scope, or choose among:\n${lists.join('\n')}`,
    );
  }
}

const opposedBits = (a: Logic, b: Logic): number => (highBits(a) & lowBits(b)) | (lowBits(a) & highBits(b));

/** Returns what is wrong with the value, if anything is. */
export function applyValue(taps: readonly Tap[], digits: Uint8Array, from: number, to: number): string | undefined {
  const { signal } = taps[0];
  for (let extra = signal.width; extra < to - from; extra++) {
    if (bitAt(digits, from, to, extra) === 1)
      return `${nameOf(signal)} has a value of more than its ${signal.width} bits`;
  }
  for (let i = 0; i < taps.length; i++) {
    const { position, inverted, words, choice, bit } = taps[i];
    const level = bitAt(digits, from, to, position);
    const value = inverted && level !== X && level !== Z ? level ^ 1 : level;
    words[choice] = (words[choice] & ~(X << bit)) | (value << bit);
  }
  return undefined;
}
