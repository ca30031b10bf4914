import { closeSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../model/input-error';
import { unlessStopped } from '../../support/signal-exit';
import { detectEncoding, openForReading } from '../../support/text-file';

/** A file's bytes. A piece is valid only until the next one is asked for. */
export type Chunks = AsyncGenerator<Buffer, void>;

export const STANDARD_INPUT = '-';

const FILE_CHUNK_BYTES = 1 << 18;
/** Deflate expands a thousandfold at most, so this bounds what one piece can turn into. */
const GZIP_SLICE_BYTES = 1 << 14;

export async function* fileChunks(path: string): Chunks {
  if (path === STANDARD_INPUT) return yield* process.stdin;
  const descriptor = openForReading(path);
  try {
    const buffer = Buffer.allocUnsafe(FILE_CHUNK_BYTES);
    for (let length; (length = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** The same bytes, ended early by `stop`. It gives the event loop turns, since only there is a signal handled. */
export async function* untilStopped(chunks: Chunks, stop: AbortSignal): Chunks {
  for (let next; !stop.aborted && (next = await unlessStopped(chunks.next(), stop)) && !next.done;) {
    yield next.value;
    await setImmediate();
  }
}

/** At least `count` first bytes, if there are as many, and all the bytes again from the start. */
export async function peek(chunks: Chunks, count: number): Promise<[head: Buffer, all: Chunks]> {
  let head = Buffer.alloc(0);
  while (head.length < count) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* all(): Chunks {
    yield head;
    yield* chunks;
  }
  return [head, all()];
}

/** Fed by hand, because a piped stream drops the text it still holds when it meets a cut. */
export async function* gunzip(chunks: Chunks, name: string, onCut: () => void): Chunks {
  const inflater = (await import('node:zlib')).createGunzip({ chunkSize: 1 << 16 });
  const output: Buffer[] = [];
  let failure: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  inflater.on('data', (piece: Buffer) => output.push(piece));
  inflater.on('error', (error) => (failure = error));
  inflater.on('close', () => wake());
  const until = (start: () => void): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      if (inflater.destroyed) resolve();
      else start();
    });
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length && !inflater.destroyed; at += GZIP_SLICE_BYTES) {
        await until(() => inflater.write(chunk.subarray(at, at + GZIP_SLICE_BYTES), () => wake()));
        yield* output.splice(0);
      }
      if (inflater.destroyed) break;
    }
    await until(() => inflater.end());
    yield* output.splice(0);
  } finally {
    inflater.destroy();
  }
  if (failure?.code === 'Z_BUF_ERROR') onCut();
  else if (failure) throw new InputError(`${name}: the gzip data is damaged (${failure.message})`);
}

const UTF8_MARK = Buffer.from('\ufeff');

/** The same text as UTF-8 with no byte-order mark. `head` is what `chunks` begins with. */
export async function* asUtf8(head: Buffer, chunks: Chunks): Chunks {
  const encoding = detectEncoding(head);
  if (encoding === 'utf-8') {
    let skip = head.subarray(0, UTF8_MARK.length).equals(UTF8_MARK) ? UTF8_MARK.length : 0;
    for await (const chunk of chunks) {
      yield chunk.subarray(skip);
      skip = 0;
    }
  } else {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  }
}
