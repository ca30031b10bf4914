import { InputError } from '../../../model/input-error';
import { asUtf8, type Chunks, fileChunks, gunzip, peek, STANDARD_INPUT, untilStopped } from './byte-source';
import { adviceForName, adviceForStart } from './closed-formats';
import { openCsv } from './csv';
import { fstChunks, isFst } from './fst';
import { openSigrokSession } from './sigrok-session';
import type { Trace, TraceOptions, TraceText } from './trace';
import { openVcd } from './vcd';
import { ZipArchive } from './zip-archive';

const MAGIC_BYTES = 16;
const SNIFFED_BYTES = 4096;

const ZIP_START = 'PK\x03\x04';

/**
 * Opens a VCD, FST or CSV file, plain or gzipped, or a sigrok session, for as long as `use` runs.
 * The content tells the format; the name only explains a file that cannot be read.
 */
export async function withTrace<T>(path: string, options: TraceOptions, use: (trace: Trace) => Promise<T>): Promise<T> {
  const name = path === STANDARD_INPUT ? 'standard input' : path;
  const closers: (() => unknown)[] = [];
  const open = (source: Chunks, count: number): Promise<[Buffer, Chunks]> => {
    const { stop } = options;
    // A source that still waits for its pipe cannot be closed.
    closers.unshift(() => stop?.aborted || source.return());
    return peek(stop ? untilStopped(source, stop) : source, count);
  };
  const openTrace = async ([head, chunks]: [Buffer, Chunks]): Promise<Trace> => {
    let cut = false;
    const zipped = head[0] === 0x1f && head[1] === 0x8b;
    if (zipped) {
      const unpacked = gunzip(chunks, name, () => (cut = true));
      [head, chunks] = await open(unpacked, MAGIC_BYTES);
    }
    const expectPlainFile = (format: string): void => {
      if (zipped || path === STANDARD_INPUT)
        throw new InputError(`${name}: ${format} can be read only from a plain file`);
    };
    if (head.toString('latin1', 0, ZIP_START.length) === ZIP_START) {
      expectPlainFile('a zip archive, such as a sigrok session,');
      const archive = await ZipArchive.open(path);
      closers.unshift(() => archive.close());
      return openSigrokSession(archive, options);
    }
    if (isFst(head)) {
      expectPlainFile('FST');
      [head, chunks] = await open(fstChunks(path), MAGIC_BYTES);
    }
    const advice = adviceForStart(head);
    if (advice) throw new InputError(`${name}: is ${advice}`);
    [head, chunks] = await open(asUtf8(head, chunks), SNIFFED_BYTES);
    return openText(head, { name, chunks, wasCut: () => cut }, options);
  };
  try {
    const trace = await openTrace(await open(fileChunks(path), MAGIC_BYTES)).catch((error: unknown) => {
      const advice = error instanceof InputError && adviceForName(path);
      throw advice ? new InputError(`${name}: is ${advice}`) : error;
    });
    return await use(trace);
  } finally {
    for (const close of closers) await close();
  }
}

async function openText(head: Buffer, text: TraceText, options: TraceOptions): Promise<Trace> {
  const start = head.toString('latin1', 0, SNIFFED_BYTES);
  if (head.length < SNIFFED_BYTES && start.trim() === '') throw new InputError(`${text.name}: is empty`);
  if (/^[ \t]*\$[a-z]/im.test(start)) return openVcd(text, options);
  if (start.includes('\0'))
    throw new InputError(`${text.name}: is a binary file, and not VCD, FST, CSV or a sigrok session`);
  return openCsv(text, options);
}
