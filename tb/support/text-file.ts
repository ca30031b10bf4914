import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../model/input-error';
import { protectInput } from './output-file';

const CHUNK_BYTES = 1 << 16;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  ENOTDIR: 'a part of the path is not a folder',
};

export function openForReading(path: string): number {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}`);
  }
  protectInput(path);
  if (!fstatSync(descriptor).isDirectory()) return descriptor;
  closeSync(descriptor);
  throw new InputError(`${path}: is a folder, not a file`);
}

/** Tells UTF-16 by its byte-order mark, or else by the zero half of a first ASCII character. */
export function detectEncoding([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** How many bytes at the end begin a UTF-8 character and do not finish it. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

const warned = new Set<string>();

/**
 * Decodes UTF-8 that comes in pieces. Nothing in a file tells one legacy code page from another, so a line that is not
 * UTF-8 is read in the commonest, and a warning shows how it came out.
 */
export class TextReader {
  private held: Buffer = Buffer.alloc(0);
  private isStart = true;

  constructor(private readonly name: string) {}

  /** As `TextDecoder`'s: without `stream` the text ends here. */
  decode(piece: Uint8Array = new Uint8Array(), { stream = false }: { stream?: boolean } = {}): string {
    const all = Buffer.concat([this.held, piece]);
    const bytes = all.subarray(0, all.length - (stream ? unfinishedBytes(all) : 0));
    this.held = all.subarray(bytes.length);
    const text = isUtf8(bytes) ? bytes.toString() : this.lineByLine(bytes);
    const wasStart = this.isStart;
    this.isStart &&= text === '';
    return wasStart ? text.replace(/^\uFEFF/, '') : text;
  }

  private lineByLine(bytes: Buffer): string {
    const legacy = new TextDecoder('windows-1252');
    const lines = bytes.toString('latin1').split(/(?<=\n|\r(?!\n))/);
    const decodeLine = (raw: string, index: number): string => {
      const line = Buffer.from(raw, 'latin1');
      if (isUtf8(line)) return line.toString();
      // Without `stream`, some releases of Node take this code page for Latin-1.
      const text = legacy.decode(line, { stream: true });
      // A binary file is refused by its reader.
      if (!warned.has(this.name) && !bytes.includes(0)) this.warn(text, this.isStart ? `:${index + 1}` : '');
      return text;
    };
    return lines.map(decodeLine).join('');
  }

  private warn(line: string, place: string): void {
    warned.add(this.name);
    const [word] = /[!#-+\--~]{0,20}[^\p{ASCII}][^\s",]{0,20}/u.exec(line) ?? [''];
    process.stderr.write(
      `rtc-tb: warning: ${this.name}${place}: not UTF-8, so read as Windows-1252; ` +
        `if "${word.replace(/\p{Cc}/gu, '?')}" is wrong, save the file as UTF-8\n`,
    );
  }
}

function decoderFor(path: string, head: Uint8Array): Pick<TextReader, 'decode'> {
  const encoding = detectEncoding(head);
  return encoding === 'utf-8' ? new TextReader(path) : new TextDecoder(encoding);
}

/** A user's text file in pieces, without its byte-order mark. */
export function* textChunks(path: string): Generator<string> {
  const descriptor = openForReading(path);
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    let decoder: Pick<TextReader, 'decode'> | undefined;
    for (let length; (length = readSync(descriptor, buffer)) > 0;) {
      const bytes = buffer.subarray(0, length);
      decoder ??= decoderFor(path, bytes);
      yield decoder.decode(bytes, { stream: true });
    }
    if (decoder) yield decoder.decode();
  } finally {
    closeSync(descriptor);
  }
}

export function readText(path: string): string {
  return [...textChunks(path)].join('');
}
