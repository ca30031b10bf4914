import { type IdentifierTable, mixHash, UNDECLARED } from './identifier-table';
import { MAX_TIME_DIGITS, MAX_YEARS } from './limits';
import { LOGIC_OF_DIGIT, NOT_A_DIGIT } from './logic-digits';
import { quote } from './quote';
import * as tokenWindow from './token-window';
import type { TraceSink } from './trace';
import { LOW_DIGITS, type VcdClock } from './vcd-clock';

// Local copies, since an imported constant is a property look-up once compiled to CommonJS.
const { SPACE, LINE_FEED } = tokenWindow;
const DIGIT_0 = 0x30;
const LETTER_B = 0x62;
const LOWER_CASE = 0x20;

/** What a word is, by its first byte. */
const [OTHER, SCALAR, VECTOR, REAL, TEXT, TIMESTAMP] = [0, 1, 2, 3, 4, 5];
const WORD_KINDS = Uint8Array.from(LOGIC_OF_DIGIT, (logic, byte) => {
  const kinds: Record<string, number> = { b: VECTOR, r: REAL, s: TEXT, '#': TIMESTAMP };
  return logic === NOT_A_DIGIT ? (kinds[String.fromCharCode(byte).toLowerCase()] ?? OTHER) : SCALAR;
});

const VALUE_BLOCKS = ['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$enddefinitions'];

/** `open`: the last word is valid, but nothing follows it. */
export type Ending = 'whole' | 'open' | 'cut';

/** Reads the values of a VCD. A change of a channel that is not watched costs no allocation and no call. */
export class VcdScanner {
  private readonly view: DataView;
  /** A watched channel has had a value at the present time. */
  private stepIsDue = false;
  /** The command whose `$end` is still to come. */
  private block = '';
  private skipsBlock = false;
  private cutIn?: 'timestamp' | 'step';

  constructor(
    private readonly window: tokenWindow.TokenWindow,
    private readonly identifiers: IdentifierTable,
    private readonly clock: VcdClock,
    private readonly isWatched: Uint8Array,
    private readonly sink: TraceSink,
    private readonly strayWords: ReadonlySet<string>,
  ) {
    this.view = new DataView(window.bytes.buffer, window.bytes.byteOffset, window.bytes.length);
  }

  /** Consumes the window, except for a value whose identifier lies beyond it. */
  scan(): void {
    for (;;) {
      if (!this.skipsBlock && !this.scanChanges()) return;
      const word = this.window.word();
      if (word === undefined) return;
      this.command(word);
    }
  }

  /** A time step that was cut in two is dropped, since half of its changes could look like a fault. */
  finish(containerWasCut: boolean): Ending {
    const { window } = this;
    const lacksIdentifier = window.at < window.limit;
    const lacksEnd = this.skipsBlock || this.block === '$dumpvars' || containerWasCut;
    if (lacksIdentifier || containerWasCut) this.cutIn ??= 'step';
    if (this.cutIn !== 'step') this.endStep();
    return this.cutIn || lacksEnd ? 'cut' : window.atOpenEnd ? 'open' : 'whole';
  }

  /** The hot loop. True if it stopped at a word that is neither a timestamp nor a value. */
  private scanChanges(): boolean {
    const { window, view, identifiers, isWatched } = this;
    const { bytes, limit, atOpenEnd } = window;
    let { at, line } = window;
    let atOtherWord = false;
    while (at < limit) {
      const first = bytes[at];
      if (first <= SPACE && first !== 0) {
        if (first === LINE_FEED) line++;
        at++;
        continue;
      }
      const kind = WORD_KINDS[first];
      if (kind === OTHER) {
        if (first === 0) throw this.errorAt(line, 'a zero byte; the file is damaged');
        atOtherWord = true;
        break;
      }
      if (kind === TIMESTAMP) {
        window.line = line;
        at = this.timestamp(at + 1);
        continue;
      }

      let valueEnd = at + 1;
      if (kind !== SCALAR) {
        // Four bytes at a time, while none of them is below 0x21.
        for (let four; (((four = view.getInt32(valueEnd, true)) - 0x21212121) & ~four & 0x80808080) === 0;) {
          valueEnd += 4;
        }
        while (bytes[valueEnd] > SPACE) valueEnd++;
      }
      let idFrom = valueEnd;
      let linesBetween = 0;
      for (; idFrom < limit && bytes[idFrom] <= SPACE; idFrom++) if (bytes[idFrom] === LINE_FEED) linesBetween++;
      if (idFrom === limit) break;
      let idEnd = idFrom;
      let hash = 0;
      for (let byte; (byte = bytes[idEnd]) > SPACE; idEnd++) hash = mixHash(hash, byte);

      const channel = identifiers.find(hash, bytes, idFrom, idEnd);
      if (atOpenEnd && (channel === UNDECLARED || (isWatched[channel] && identifiers.beginsAnother(channel)))) {
        this.cutIn = 'step';
      } else if (channel === UNDECLARED) {
        throw this.errorAt(line, `${quote(bytes.toString('utf8', at, idEnd))} is not a value of a declared signal`);
      } else if (isWatched[channel] !== 0) {
        window.line = line;
        this.deliver(kind, channel, kind === SCALAR ? at : at + 1, valueEnd);
      }
      line += linesBetween;
      at = idEnd;
    }
    window.at = at;
    window.line = line;
    return atOtherWord;
  }

  private deliver(kind: number, channel: number, from: number, to: number): void {
    const { window, sink } = this;
    const { bytes } = window;
    this.stepIsDue = true;
    if (kind === TEXT) return sink.text(channel);
    if (kind === REAL) {
      const text = bytes.toString('latin1', from, to);
      const value = Number(text.replace(/inf(inity)?$/i, 'Infinity'));
      if (text === '' || (Number.isNaN(value) && !/nan/i.test(text)))
        throw window.error(`${quote(text)} is not a number`);
      return sink.real(channel, value);
    }
    if (kind === VECTOR) {
      if (bytes[from] === DIGIT_0 && (bytes[from + 1] | LOWER_CASE) === LETTER_B) from += 2;
      for (let i = from; i < to; i++) {
        if (LOGIC_OF_DIGIT[bytes[i]] !== NOT_A_DIGIT) continue;
        throw window.error(`${quote(bytes.toString('utf8', from, to))} is not a binary value`);
      }
    }
    sink.bits(channel, bytes, from, to);
  }

  /** Returns the end of the word. */
  private timestamp(from: number): number {
    const { bytes } = this.window;
    let to = from;
    let low = 0;
    for (let digit; (digit = bytes[to] - DIGIT_0) >= 0 && digit <= 9; to++) low = low * 10 + digit;
    if (bytes[to] > SPACE || to === from || to - from > MAX_TIME_DIGITS) return this.unusualTimestamp(from);
    if (to - from <= LOW_DIGITS) this.moveTo(0, low, 0, from, to);
    else this.moveTo(this.decimal(from, to - LOW_DIGITS), this.decimal(to - LOW_DIGITS, to), 0, from, to);
    return to;
  }

  private decimal(from: number, to: number): number {
    const { bytes } = this.window;
    let value = 0;
    for (let i = from; i < to; i++) value = value * 10 + (bytes[i] - DIGIT_0);
    return value;
  }

  private unusualTimestamp(from: number): number {
    const { bytes } = this.window;
    let to = from;
    while (bytes[to] > SPACE) to++;
    const text = bytes.toString('utf8', from, to);
    const [, whole, fraction] = /^(\d+)\.(\d+)$/.exec(text) ?? [];
    if (whole === undefined || whole.length > MAX_TIME_DIGITS) {
      this.refuse('timestamp', `${quote(`#${text}`)} is not a timestamp of up to ${MAX_TIME_DIGITS} digits`);
    } else {
      const [high, low] = [whole.slice(0, -LOW_DIGITS), whole.slice(-LOW_DIGITS)].map(Number);
      this.moveTo(high, low, Number(fraction.slice(0, LOW_DIGITS).padEnd(LOW_DIGITS, '0')), from, to);
    }
    return to;
  }

  private moveTo(high: number, low: number, fraction: number, from: number, to: number): void {
    const { clock } = this;
    const order = clock.compare(high, low, fraction);
    if (order === 0) return;
    if (order < 0 || clock.isTooLate(high, low)) {
      const stamp = this.window.bytes.toString('latin1', from - 1, to);
      const tooLate = `${stamp} is later than the limit of ${MAX_YEARS} years`;
      return this.refuse('timestamp', order < 0 ? `time goes backwards, from ${clock} to ${stamp}` : tooLate);
    }
    this.endStep();
    // Some writers never close $dumpvars.
    this.block = '';
    clock.high = high;
    clock.low = low;
    clock.fraction = fraction;
  }

  private endStep(): void {
    if (this.stepIsDue && this.block !== '$dumpoff') this.sink.step(this.clock.now());
    this.stepIsDue = false;
  }

  private command(word: string): void {
    const command = word.toLowerCase();
    if (command === '$end' || (this.skipsBlock && command.endsWith('$end'))) {
      // The X values under $dumpoff were never on a wire.
      if (this.block === '$dumpoff') this.stepIsDue = false;
      this.block = '';
      this.skipsBlock = false;
    } else if (this.skipsBlock || this.strayWords.has(word)) {
      return;
    } else if (VALUE_BLOCKS.includes(command)) {
      if (command === '$dumpoff') {
        this.endStep();
        this.sink.gap(this.clock.now());
      }
      this.block = command;
    } else if (/^\$(comment|attrbegin|attrend|vcdclose|timezero|date|version)$/.test(command)) {
      this.skipsBlock = true;
    } else if (/^\$(var|scope|upscope|timescale)$/.test(command)) {
      this.refuse('step', `${word} stands after the declarations have ended; are two files joined here?`);
    } else {
      const hint = /^p[a-z01?]+$/.test(command) ? '; extended VCD ($dumpports) is not read' : '';
      this.refuse('step', `${quote(word)} is not a timestamp, a value or a command${hint}`);
    }
  }

  /** A bad word is an error, unless it is what a cut left of a good one. */
  private refuse(cutIn: 'timestamp' | 'step', cause: string): void {
    if (!this.window.atOpenEnd) throw this.window.error(cause);
    this.cutIn = cutIn;
  }

  private errorAt(line: number, cause: string): Error {
    this.window.line = line;
    return this.window.error(cause);
  }
}
