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

/** A user's text file in pieces, without its byte-order mark. */
export function* textChunks(path: string): Generator<string> {
  const descriptor = openForReading(path);
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for (let length; (length = readSync(descriptor, buffer)) > 0;) {
      const bytes = buffer.subarray(0, length);
      decoder ??= new TextDecoder(detectEncoding(bytes));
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
