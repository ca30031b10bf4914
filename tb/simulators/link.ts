import { SimulationError } from '../../model/kernel/simulation-error';
import { formatTime, type Time, ZERO } from '../../model/kernel/time';
import { type Child, type Command, startChild } from '../support/children';
import { ANSWER, MARKER } from './protocol';
import { patienceSeconds, startWatchdog } from '../support/watchdog';

const FLOOD_BYTES = 16 << 20;
const KEPT_CHARACTERS = 2000;
const KEPT_LINES = 12;
const ANSWER_LINE = /^(\w) (\d*?)(\d{1,9}) ([01xz]+)\r?$/;
/** Only outputs that keep changing without time passing give this many answers to one batch. */
const MAX_ANSWERS_AT_ONE_TIME = 100_000;

export interface Answer {
  readonly kind: string;
  readonly time: Time;
  readonly outputs: string;
}

/** The pipes to one running simulator. */
export class Link {
  private readonly child: Child;
  private readonly ended: Promise<void>;
  private pending: { resolve(answers: Answer[]): void; reject(error: Error): void } | undefined;
  private answers: Answer[] = [];
  private answersAtThisTime = 0;
  private reached: Time = ZERO;
  private unfinishedLine = '';
  private printed = '';
  private printedBytes = 0;
  private failure: SimulationError | undefined;

  constructor(
    private readonly title: string,
    command: Command,
  ) {
    this.child = startChild(command);
    const { process } = this.child;
    process.stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    process.stderr.setEncoding('utf8').on('data', (text: string) => this.keep(text));
    process.once('error', (error) => this.fail(`could not be started (${error.message})`));
    this.ended = new Promise((resolve) => {
      process.once('close', (status, signal) => {
        if (status === 0) this.fail('was stopped by the design ($finish, $stop or the like)');
        else this.fail(signal ? `died of ${signal}` : `ended with status ${status}`);
        resolve();
      });
    });
  }

  /** Sends commands of which the last, and only that, is answered by `reached`. */
  exchange(commands: string): Promise<Answer[]> {
    if (this.failure) return Promise.reject(this.failure);
    const stop = startWatchdog(() =>
      this.fail(`made no progress for ${patienceSeconds()} s; the design may have a zero-delay loop`),
    );
    this.child.process.stdin.write(commands);
    return new Promise<Answer[]>((resolve, reject) => (this.pending = { resolve, reject })).finally(stop);
  }

  /** `gently` lets the simulator finish its waveform file. */
  async close(gently: boolean): Promise<void> {
    const stop = startWatchdog(() => this.child.kill());
    if (gently) this.child.process.stdin.end();
    else this.child.kill();
    await this.ended;
    stop();
  }

  private receive(text: string): void {
    if (this.failure) return;
    const lines = (this.unfinishedLine + text).split('\n');
    this.unfinishedLine = lines.pop()!;
    for (const line of lines) {
      const start = line.lastIndexOf(MARKER);
      const fields = start < 0 ? null : ANSWER_LINE.exec(line.slice(start + MARKER.length));
      if (!fields || start > 0) this.keep(`${fields ? line.slice(0, start) : line}\n`);
      if (!fields) continue;
      this.accept({ kind: fields[1], time: { s: Number(fields[2]), ns: Number(fields[3]) }, outputs: fields[4] });
    }
    if (this.unfinishedLine.length > 1 << 16) {
      this.keep(this.unfinishedLine.slice(0, -(1 << 15)));
      this.unfinishedLine = this.unfinishedLine.slice(-(1 << 15));
    }
  }

  private accept(answer: Answer): void {
    const sameTime = answer.time.ns === this.reached.ns && answer.time.s === this.reached.s;
    this.answersAtThisTime = sameTime ? this.answersAtThisTime + 1 : 0;
    this.reached = answer.time;
    if (this.answersAtThisTime > MAX_ANSWERS_AT_ONE_TIME) return this.fail('is caught in a zero-delay loop');
    // Only the last of the values that an output takes on its way to settling counts.
    if (sameTime && this.answers.at(-1)?.kind === answer.kind) this.answers.pop();
    this.answers.push(answer);
    if (answer.kind !== ANSWER.reached) return;
    this.pending?.resolve(this.answers);
    this.answers = [];
    this.answersAtThisTime = 0;
  }

  private keep(text: string): void {
    this.printed = (this.printed + text).slice(-KEPT_CHARACTERS);
    this.printedBytes += text.length;
    if (this.printedBytes > FLOOD_BYTES) this.fail(`was stopped: the design printed over ${FLOOD_BYTES >> 20} MB`);
  }

  private fail(what: string): void {
    if (this.failure) return;
    const lines = (this.printed + this.unfinishedLine).trim().split('\n').slice(-KEPT_LINES);
    const said = lines[0] === '' ? '' : `:\n${lines.join('\n')}`;
    this.failure = new SimulationError(`after ${formatTime(this.reached)}, ${this.title} ${what}${said}`);
    this.child.kill();
    this.pending?.reject(this.failure);
  }
}
