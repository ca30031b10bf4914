import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** Waking a thread takes longer than most of what an adapter or the bench does between two messages. */
const SPIN_MS = 0.3;
const MOST_RESTS = 256;
const TEXT_BYTES = 1 << 14;
const HEAD_BYTES = 4;
/** The head is one of these, or else the length of the text. */
const [EMPTY, ON_PORT] = [0, -1];

export const mailboxMemory = (): SharedArrayBuffer => new SharedArrayBuffer(HEAD_BYTES + TEXT_BYTES);

/** Carries one message at a time to another thread. JSON in shared memory is several times quicker than the port. */
export class Mailbox<Message> {
  private readonly head: Int32Array;
  private readonly text: Buffer;
  private rests = 0;
  private nextRests = 0;

  constructor(
    memory: SharedArrayBuffer,
    private readonly port: MessagePort,
  ) {
    this.head = new Int32Array(memory, 0, 1);
    this.text = Buffer.from(memory, HEAD_BYTES);
  }

  get isFull(): boolean {
    return Atomics.load(this.head, 0) !== EMPTY;
  }

  /** `isPlain`: JSON would give it back as it is. */
  put(message: Message, isPlain: boolean = true): void {
    const json = isPlain ? JSON.stringify(message) : undefined;
    const fits = json !== undefined && 3 * json.length <= TEXT_BYTES;
    if (!fits) this.port.postMessage(message);
    Atomics.store(this.head, 0, fits ? this.text.write(json) : ON_PORT);
    Atomics.notify(this.head, 0);
  }

  /** Blocks, and returns whether a message has come in time. */
  awaits(ms: number): boolean {
    if (this.spin()) return true;
    // The notice of an earlier message may come late, and wake this thread for nothing.
    while (Atomics.wait(this.head, 0, EMPTY, ms) === 'ok');
    return this.isFull;
  }

  take(): Message {
    const length = Atomics.exchange(this.head, 0, EMPTY);
    if (length === ON_PORT) return receiveMessageOnPort(this.port)!.message;
    return JSON.parse(this.text.toString('utf8', 0, length));
  }

  /** Waits a moment without sleeping. Where that keeps failing, as on a busy machine, it rarely tries. */
  private spin(): boolean {
    if (this.rests-- > 0) return false;
    const end = performance.now() + SPIN_MS;
    while (!this.isFull) {
      if (performance.now() < end) continue;
      this.rests = this.nextRests;
      this.nextRests = Math.min(2 * this.nextRests + 1, MOST_RESTS);
      return false;
    }
    this.nextRests = 0;
    return true;
  }
}
