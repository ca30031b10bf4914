import { Random } from '../../model/kernel/random';
import { LineProgram } from '../support/line-program';
import { didYouMean } from '../support/nearest';
import { count } from '../support/phrases';
import { timeText } from './calendar-time';
import type { Call, Driver, Reply } from './driver';
import { BusMisuse, type DriverBus } from './driver-bus';

/** A driver that makes this many lines without waiting for an answer is not polling the chip. */
const MOST_UNANSWERED_LINES = 20_000;
/** A program may send a few reads before it takes their answers. */
const MOST_LINES_AHEAD = 1_000;
/** How many made-up values an endless call gets to come to its end. */
const MOST_ESCAPE_READS = 2_000;

const NIBBLE = '([0-9a-f])';
/** A faulty driver returns any number, which is a wrong time and not a bad line. */
const FIELD = '-?[0-9a-f]{1,3}';
const TIME = new RegExp(`^${FIELD}-${FIELD}-${FIELD} ${FIELD}:${FIELD}:${FIELD}$`);

interface Step {
  /** For a message. */
  readonly usage: string;
  readonly pattern: RegExp;
  /** Whether the program waits for a value. */
  readonly isAnswered?: true;
  play(bus: DriverBus, ...words: string[]): number | void;
}

const hex = (digit: string): number => parseInt(digit, 16);
const step = (usage: string, pattern: string, play: Step['play']): Step => ({
  usage,
  pattern: new RegExp(`^${pattern}$`),
  play,
});
const answered = (...parameters: Parameters<typeof step>): Step => ({ ...step(...parameters), isAnswered: true });

const STEPS: ReadonlyMap<string, Step> = new Map(
  Object.entries({
    r: answered('"r A", with one hex digit', NIBBLE, (bus, address) => bus.read(hex(address))),
    w: step('"w A V", with one hex digit each', `${NIBBLE} ${NIBBLE}`, (bus, address, value) =>
      bus.write(hex(address), hex(value)),
    ),
    wait: step('"wait NS", with a whole number', '(\\d+)', (bus, ns) => bus.wait(Number(ns))),
    frame: step('"frame open" or "frame close"', '(open|close)', (bus, how) => bus.frame(how === 'open')),
    send: step('"send V", with one hex digit', NIBBLE, (bus, value) => bus.send(hex(value))),
    receive: answered('"receive" alone', '', (bus) => bus.receive()),
    pin: step('"pin", then ce, clk or data, then 0, 1 or z', '(ce|clk|data) ([01z])', (bus, pin, level) =>
      bus.pin(pin as 'ce' | 'clk' | 'data', level === 'z' ? level : (Number(level) as 0 | 1)),
    ),
    sample: answered('"sample" alone', '', (bus) => bus.sample()),
  }),
);
const ENDINGS: readonly string[] = ['done', 'failed', 'unsupported'];

/** A driver in any language, behind the line protocol of docs/hosts.md. */
export class ProgramDriver implements Driver {
  readonly name: string;
  readonly replayArguments: readonly string[];
  private readonly program: LineProgram;
  private unanswered = 0;
  /** The step that the program has sent last. */
  private last: Step | undefined;

  constructor(command: readonly string[]) {
    this.program = new LineProgram(command);
    this.name = this.program.name;
    this.replayArguments = ['--', ...command];
  }

  async call(call: Call, bus: DriverBus): Promise<Reply> {
    const { program } = this;
    await program.expectSilence('the call had ended');
    program.ask(call.name === 'set' ? `set ${timeText(call.time)} ${call.time.weekday}` : call.name);
    this.unanswered = 0;
    for (;;) {
      const [keyword, ...words] = await program.next();
      if (ENDINGS.includes(keyword)) return this.reply(call, keyword, words.join(' '));
      this.play(bus, this.parse(keyword, words));
    }
  }

  /** The protocol cannot cancel a call, so the program is fed values until it leaves its loop: 0 first, for BUSY. */
  async abandon(): Promise<boolean> {
    const random = new Random(1);
    for (let reads = 0; reads < MOST_ESCAPE_READS;) {
      if (this.last!.isAnswered) {
        const highest = ++reads < MOST_ESCAPE_READS / 2 ? 0 : this.last === STEPS.get('sample') ? 1 : 0xf;
        this.program.send(random.integer(0, highest).toString(16));
      }
      // Such values may well make it crash, which is then no fault of its own.
      const [keyword, ...words] = await this.program.next().catch(() => []);
      if (keyword === undefined) return false;
      if (ENDINGS.includes(keyword)) return true;
      this.parse(keyword, words);
    }
    return false;
  }

  close(): Promise<void> {
    return this.program.close();
  }

  private play(bus: DriverBus, fields: readonly string[]): void {
    try {
      const value = this.last!.play(bus, ...fields);
      if (typeof value === 'number') this.program.send(value.toString(16));
    } catch (error) {
      throw error instanceof BusMisuse ? this.program.badLine(error.message) : error;
    }
  }

  private parse(keyword: string, words: readonly string[]): string[] {
    const { program } = this;
    const found = (this.last = STEPS.get(keyword));
    if (!found) {
      const hint = didYouMean(keyword.slice(0, 20), [...STEPS.keys(), ...ENDINGS]);
      throw program.badLine(`that is not a line of the protocol, and other text belongs on standard error${hint}`);
    }
    const fields = found.pattern.exec(words.join(' '));
    if (!fields) throw program.badLine(`write ${found.usage}`);
    this.unanswered = found.isAnswered ? 0 : this.unanswered + 1;
    if (this.unanswered > MOST_UNANSWERED_LINES)
      throw program.failure(`floods its output, with ${count(MOST_UNANSWERED_LINES, 'line')} and no read`);
    if (found.isAnswered && program.backlog > MOST_LINES_AHEAD)
      throw program.failure('floods its output, without waiting for the answers');
    return fields.slice(1);
  }

  private reply({ name }: Call, keyword: string, rest: string): Reply {
    if (keyword === 'done' && name === 'get') {
      if (!TIME.test(rest)) throw this.program.badLine('write the time, as in "done 24-06-15 13:30:00"');
      return { kind: 'done', time: rest };
    }
    if (keyword === 'failed') return { kind: 'failed', message: rest.slice(0, 200) || undefined };
    if (rest !== '') throw this.program.badLine(`write "${keyword}" alone`);
    return keyword === 'done' ? { kind: 'done' } : { kind: 'unsupported' };
  }
}
