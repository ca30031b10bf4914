import { InputError } from '../../model/input-error';
import { type Child, startChild } from './children';
import { quoteUpTo, shellCommand } from './phrases';
import { patienceSeconds, startWatchdog } from './watchdog';

const LONGEST_LINE = 1000;
const SHOWN_CHARACTERS = 80;
/** Reading pauses above this, so that a program which prints without end costs no memory. */
const MOST_QUEUED_LINES = 10_000;
/** How long a program gets to end by itself, and to have its last lines read once it has ended. */
const GRACE_MS = 500;

const quote = (line: string): string => quoteUpTo(SHOWN_CHARACTERS, line);

/** A user's program that exchanges lines on its standard input and output. Its standard error is passed on. */
export class LineProgram {
  readonly name: string;
  private readonly child: Child;
  private readonly ended: Promise<void>;
  private lines: string[] = [];
  private taken = 0;
  private unfinished = '';
  private lastLine: string | undefined;
  private request = '';
  /** Why no further line will come. */
  private end: string | undefined;
  private wake: (() => void) | undefined;

  constructor(command: readonly string[]) {
    this.name = shellCommand(command);
    this.child = startChild({ program: command[0], args: command.slice(1), folder: process.cwd() });
    const child = this.child.process;
    child.stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    child.stderr.on('data', (bytes: Buffer) => process.stderr.write(bytes));
    this.ended = new Promise((resolve) => {
      const ends = (how: string): void => {
        this.stop(how);
        resolve();
      };
      child.once('error', ({ code, message }: NodeJS.ErrnoException) =>
        ends(`could not be started: ${code === 'ENOENT' ? 'there is no such program' : message}`),
      );
      child.once('exit', (status, signal) => {
        const how = signal ? `died of ${signal}` : `ended with status ${status}`;
        // What it has started may hold the pipes open.
        this.child.kill();
        const timer = setTimeout(() => ends(how), GRACE_MS);
        child.once('close', () => {
          clearTimeout(timer);
          ends(how);
        });
      });
    });
  }

  /** How many lines it has printed that have not been taken. */
  get backlog(): number {
    return this.lines.length - this.taken;
  }

  /** Rejects if it has printed a line out of turn. Lines before the first request count as its answer. */
  async expectSilence(cause: string): Promise<void> {
    if (this.backlog === 0 || this.request === '') return;
    await this.next();
    throw this.badLine(cause);
  }

  /** A line that opens an exchange, after any that need no answer. Errors name it. */
  ask(line: string, earlierLines: string = ''): void {
    this.request = line;
    this.lastLine = undefined;
    this.send(earlierLines + line);
  }

  send(line: string): void {
    this.child.process.stdin.write(`${line}\n`);
  }

  /** The words of the next line that is not blank, in lower case. Rejects if the program ends or hangs first. */
  async next(): Promise<string[]> {
    if (this.backlog === 0) await this.arrival();
    this.lastLine = this.lines[this.taken++];
    return this.lastLine.toLowerCase().split(/\s+/);
  }

  /** The error for the line that was taken last. */
  badLine(cause: string): InputError {
    this.child.kill();
    return new InputError(`${this.name}: during "${this.request}" it printed ${quote(this.lastLine ?? '')}: ${cause}`);
  }

  failure(what: string): InputError {
    this.child.kill();
    if (this.child.process.pid === undefined) return new InputError(`${this.name}: ${what}`);
    const line = this.backlog > 0 ? undefined : this.unfinished.trim();
    const last = line
      ? `; it left the line ${quote(line)} unfinished`
      : this.lastLine === undefined
        ? ''
        : `; its last line was ${quote(this.lastLine)}`;
    return new InputError(`${this.name}: during "${this.request}" it ${what}${last}`);
  }

  /** Ends its input, which asks it to end. Never rejects, and leaves no process behind. */
  async close(): Promise<void> {
    const { stdin, stdout, stderr } = this.child.process;
    const timer = setTimeout(() => this.child.kill(), GRACE_MS);
    stdin.end();
    this.end ??= 'was closed';
    stdout.resume();
    await this.ended;
    clearTimeout(timer);
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
  }

  private async arrival(): Promise<void> {
    [this.lines, this.taken] = [[], 0];
    this.child.process.stdout.resume();
    const stopWatchdog = startWatchdog(() =>
      this.stop(`printed no line for ${patienceSeconds()} s, so it hangs or does not flush its output`),
    );
    while (this.backlog === 0 && this.end === undefined) await new Promise<void>((resolve) => (this.wake = resolve));
    stopWatchdog();
    if (this.backlog === 0) throw this.failure(this.end!);
  }

  private receive(text: string): void {
    if (this.end !== undefined) return;
    const lines = (this.unfinished + text).split('\n');
    this.unfinished = lines.pop()!;
    // `trim` also drops a byte-order mark and a carriage return.
    for (const line of lines) if (line.trim() !== '') this.lines.push(line.trim());
    if (this.unfinished.length > LONGEST_LINE) this.stop(`printed over ${LONGEST_LINE} characters with no line end`);
    if (this.backlog > MOST_QUEUED_LINES) this.child.process.stdout.pause();
    this.wake?.();
  }

  private stop(why: string): void {
    this.end ??= why;
    this.wake?.();
  }
}
