// The one rule for every output: a file that rtc-tb did not write, or that was edited since, is replaced only with
// --force, and an input of the command never.

import type { Hash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../model/input-error';
import type { OutputForm } from './output-forms';
import { dropEmptyRecord, recordDigest, recordedDigest, startDigest, UNFINISHED } from './output-record';

const SAMPLE_BYTES = 1 << 12;
const CHUNK_BYTES = 1 << 20;
/** These may lead to a plain file, which is then the shell's to replace. */
const OPEN_STREAM = /^\/(dev\/(stdout|stderr|fd\/)|proc\/)/;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than allowed',
  ENOENT: 'nothing can be made there',
};

export function cannotBeWritten(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return `cannot be written: ${CAUSES[code] ?? message}`;
}

interface CommandState {
  force: boolean;
  readonly inputs: Set<string>;
  readonly adopted: Set<string>;
}

/** Unset in the library, whose process outlives a run, and which never forces. */
let command: CommandState | undefined;

/** What was done to spare the user's files, by the path that was written. */
export const outputNotes: Map<string, string> = new Map();

export function beginCommand(): void {
  command = { force: false, inputs: new Set(), adopted: new Set() };
}

export function forceOutputs(): void {
  if (command) command.force = true;
}

function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    // Any fault but a missing file is reported by the attempt to write.
    return undefined;
  }
}

/** The same for every name of one file. The time tells it from a later file that gets its number. */
export function fileIdentity(path: string): string {
  const stats = statOf(path);
  return stats?.ino ? `${stats.dev} ${stats.ino} ${stats.birthtimeMs}` : resolve(path);
}

/** Whatever is opened through text-file.ts is protected already. */
export function protectInput(path: string): void {
  command?.inputs.add(fileIdentity(path));
}

/** For a file without a record that other evidence shows to be an output. A copy is kept if it changes. */
export function adoptOutput(path: string): void {
  command?.adopted.add(fileIdentity(path));
}

function reading<T>(path: string, read: (descriptor: number) => T): T {
  const descriptor = fs.openSync(path, 'r');
  try {
    return read(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

const digestOf = (path: string): string =>
  reading(path, (descriptor) => {
    const [digest, buffer] = [startDigest(), Buffer.allocUnsafe(CHUNK_BYTES)];
    for (let length; (length = fs.readSync(descriptor, buffer)) > 0;) digest.update(buffer.subarray(0, length));
    return digest.digest('hex');
  });

const hasForm = (path: string, size: number, { start, end }: OutputForm): boolean =>
  reading(path, (descriptor) => {
    const buffer = Buffer.alloc(SAMPLE_BYTES);
    const from = (at: number): string => buffer.toString('utf8', 0, fs.readSync(descriptor, buffer, { position: at }));
    return start.test(from(0)) && (end?.test(from(Math.max(0, size - SAMPLE_BYTES))) ?? true);
  });

/** What is known of the output that is to be written. */
export interface Intended {
  readonly form?: OutputForm;
  readonly text?: string;
}

/** `unsure`: it looks like an output, but an edit would not show. */
type Standing = 'stream' | 'free' | 'unsure' | 'input' | 'edited' | 'foreign' | 'folder';

function standingOf(path: string, { form, text }: Intended): Standing {
  const stats = statOf(path);
  if (stats?.isDirectory()) return 'folder';
  if (OPEN_STREAM.test(path) || (stats && !stats.isFile())) return 'stream';
  if (command?.inputs.has(fileIdentity(path))) return 'input';
  if (!stats || stats.size === 0 || command?.force) return 'free';
  try {
    if (text !== undefined && stats.size === Buffer.byteLength(text) && fs.readFileSync(path, 'utf8') === text)
      return 'free';
    const recorded = recordedDigest(fs.realpathSync(path));
    if (recorded !== undefined && recorded !== UNFINISHED) return recorded === digestOf(path) ? 'free' : 'edited';
    if (command?.adopted.has(fileIdentity(path))) return 'unsure';
    if (!form || !hasForm(path, stats.size, recorded ? { start: form.start } : form)) return 'foreign';
    return form.backUp ? 'unsure' : 'free';
  } catch {
    return 'foreign';
  }
}

const REFUSALS: Partial<Record<Standing, string>> = {
  folder: 'is a folder, not a file',
  input: 'is an input of this command; inputs and outputs must be different files',
  edited: 'exists, and was edited since rtc-tb wrote it; replace it with --force, or write elsewhere',
  foreign: "exists, and is not rtc-tb's own unedited output; replace it with --force, or write elsewhere",
};

/** Why the file must stay, in words that follow its name. */
export const refusalOf = (path: string, intended: Intended = {}): string | undefined =>
  REFUSALS[standingOf(path, intended)];

/**
 * For files whose names rtc-tb chooses: `base`, or a longer one if a file there must stay. `endings` are those of the
 * files that belong together; the first is the one that a report names.
 */
export function freeBase(base: string, endings: Readonly<Record<string, Intended>>): string {
  const keptAt = (name: string): string | undefined =>
    Object.keys(endings).find((ending) => refusalOf(name + ending, endings[ending]));
  const kept = keptAt(base);
  if (kept === undefined) return base;
  let free = `${base}.rtc-tb`;
  for (let n = 2; keptAt(free) !== undefined; n++) free = `${base}.rtc-tb-${n}`;
  const written = free + Object.keys(endings)[0];
  if (command) outputNotes.set(written, `${base}${kept} is yours and was kept, so this run's is ${free}${kept}.`);
  return free;
}

function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    // With `recursive`, Node reports a read-only file system as a missing folder.
    fs.mkdirSync(folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  }
}

/** An output that is written in pieces. Every fault is an `InputError` that names it. */
export class OutputFile {
  private descriptor: number | undefined;
  private readonly digest: Hash = startDigest();
  /** Unset for a device or a pipe. */
  private realPath: string | undefined;
  private backUp: string | undefined;
  private failure: InputError | undefined;

  constructor(
    private readonly path: string,
    intended: Intended = {},
  ) {
    const standing = standingOf(path, intended);
    if (REFUSALS[standing]) throw new InputError(`${path} ${REFUSALS[standing]}`);
    this.attempt(() => {
      makeFolder(dirname(path));
      if (standing === 'unsure') {
        this.backUp = `${path}.bak`;
        for (let n = 2; fs.existsSync(this.backUp); n++) this.backUp = `${path}.bak${n}`;
        fs.copyFileSync(path, this.backUp, fs.constants.COPYFILE_EXCL);
      }
      this.descriptor = fs.openSync(path, standing === 'stream' ? 'a' : 'w');
      if (standing === 'stream') return;
      this.realPath = fs.realpathSync(path);
      recordDigest(this.realPath, UNFINISHED);
    });
  }

  write(data: string | Uint8Array): void {
    const { descriptor } = this;
    if (descriptor === undefined) throw this.failure ?? new Error(`${this.path} is closed`);
    this.attempt(() => fs.writeFileSync(descriptor, data));
    this.digest.update(data);
  }

  close(): void {
    const { descriptor, realPath, backUp, path } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    this.attempt(() => fs.closeSync(descriptor));
    const digest = this.digest.digest('hex');
    if (realPath) recordDigest(realPath, digest);
    if (backUp === undefined) return;
    if (digestOf(backUp) === digest) fs.rmSync(backUp);
    else if (command) outputNotes.set(path, `The earlier ${path} may have had edits, so it is kept as ${backUp}.`);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.abandon();
      throw (this.failure = new InputError(`${this.path}: ${cannotBeWritten(error)}`));
    }
  }

  /** The start of a report or a vector file could be taken for all of it. */
  private abandon(): void {
    try {
      if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
      if (this.realPath) discard(this.path);
    } catch {
      // The first fault is the one to report.
    }
    this.descriptor = undefined;
  }
}

/** Writes a whole output under the rule, making its folder. Returns `path`. */
export function writeOutput(path: string, text: string, form?: OutputForm): string {
  const file = new OutputFile(path, { form, text });
  file.write(text);
  file.close();
  return path;
}

/** Removes an earlier output, if the rule would let it be replaced without a copy. */
export function removeOutput(path: string, form?: OutputForm): void {
  if (fs.existsSync(path) && standingOf(path, { form }) === 'free') discard(path);
}

/** A link stays, and leads to an empty file. */
function discard(path: string): void {
  try {
    if (!fs.lstatSync(path).isSymbolicLink()) {
      fs.rmSync(path);
      return dropEmptyRecord(path);
    }
  } catch {
    // The folder may be read-only where the file is not.
  }
  fs.truncateSync(path);
}
