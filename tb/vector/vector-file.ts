import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import type { Part } from '../../model/parts/part';
import { textChunks } from '../support/text-file';
import { parseStep } from './parse-step';
import type { Step } from './step';

const LONGEST_LINE = 1 << 20;
/** This many steps are checked before any is played; a longer file is checked as it streams. */
const STEPS_READ_AHEAD = 20_000;
/** Long files repeat few lines, and a step does not change once it is made. */
const MOST_REMEMBERED_LINES = 20_000;

/** Some consecutive steps, each with its line number. */
export interface Batch {
  readonly steps: Step[];
  readonly lines: number[];
}

/** Reads a `.vec` file in bounded memory. */
export class VectorFile {
  readonly part: Part;
  private chosenPart: Part | undefined;
  private readonly remembered: Map<string, Step | null> = new Map();
  private readonly ahead: Batch[] = [];
  private readonly rest: Generator<Batch>;
  private line = 0;
  private inFrame = false;

  /** `forcedPart` wins over the file's own, and that over `defaultPart`. `chunks` is the text, if it does not come from `path`. */
  constructor(
    readonly path: string,
    private readonly forcedPart?: Part,
    chunks: Iterable<string> = textChunks(path),
    private readonly defaultPart?: Part,
  ) {
    this.chosenPart = forcedPart;
    this.rest = this.read(chunks);
    let steps = 0;
    for (let next; steps < STEPS_READ_AHEAD && !(next = this.rest.next()).done; steps += next.value.steps.length)
      this.ahead.push(next.value);
    if (steps === 0 || !this.chosenPart) throw new InputError(`${path}: has no steps`);
    this.part = this.chosenPart;
  }

  /** Can be walked once. */
  *batches(): Generator<Batch> {
    yield* this.ahead.splice(0);
    yield* this.rest;
  }

  private *read(chunks: Iterable<string>): Generator<Batch> {
    let unfinished = '';
    for (const chunk of chunks) {
      const text = unfinished + chunk;
      // A CR at the very end may be the first half of a CRLF.
      const held = text.endsWith('\r') ? '\r' : '';
      const lines = text.includes('\r') ? text.slice(0, text.length - held.length).split(/\r\n?|\n/) : text.split('\n');
      unfinished = lines.pop() + held;
      yield this.parseLines(lines);
      if (unfinished.length > LONGEST_LINE)
        throw new InputError(`${this.path}: line ${this.line + 1}: is longer than ${LONGEST_LINE} characters`);
    }
    yield this.parseLines([unfinished]);
  }

  private parseLines(texts: readonly string[]): Batch {
    const batch: Batch = { steps: [], lines: [] };
    try {
      for (const text of texts) {
        this.line++;
        let step = this.remembered.get(text);
        if (step === undefined) step = this.parseLine(text);
        if (step === null) continue;
        if (this.chosenPart?.bus === 'serial') this.checkFraming(step);
        batch.steps.push(step);
        batch.lines.push(this.line);
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${this.path}: line ${this.line}: ${error.message}`) : error;
    }
    return batch;
  }

  private parseLine(text: string): Step | null {
    if (text.includes('\0')) throw new InputError('this is not a text file');
    const words = text.split('#', 1)[0].trim().split(/\s+/);
    if (words[0].toLowerCase() === 'part') return this.choosePart(words.slice(1).join(' '));
    if (words[0] === '') return null;
    this.chosenPart ??= this.defaultPart;
    if (!this.chosenPart)
      throw new InputError(
        'no part is named before the first step; add a line such as "part RTC-72421", or give --part',
      );
    const step = parseStep(words, this.chosenPart);
    // A slice would keep its whole chunk alive, so the key is a copy.
    if (this.remembered.size < MOST_REMEMBERED_LINES && text.length < 200)
      this.remembered.set([...text].join(''), step);
    return step;
  }

  private choosePart(name: string): null {
    const part = findPart(name.slice(0, 60));
    if (!this.forcedPart && this.chosenPart && part.name !== this.chosenPart.name)
      throw new InputError(`the part is already ${this.chosenPart.name}`);
    this.chosenPart ??= part;
    return null;
  }

  private checkFraming(step: Step): void {
    const needsFrame =
      step.kind === 'send' || step.kind === 'bits' || step.kind === 'receive' || (step.kind === 'frame' && !step.open);
    const makesFrame =
      step.kind === 'read' || step.kind === 'write' || step.kind === 'bus' || (step.kind === 'frame' && step.open);
    if (needsFrame && !this.inFrame) throw new InputError('no frame is open; put "frame open" before this');
    if (makesFrame && this.inFrame) throw new InputError('a frame is still open; put "frame close" before this');
    if (step.kind === 'frame') this.inFrame = step.open;
  }
}
