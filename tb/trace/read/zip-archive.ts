import type { Entry, ZipFile } from 'yauzl';
import { InputError } from '../../../model/input-error';
import type { Chunks } from './byte-source';
import { MAX_ARCHIVE_MEMBERS, MAX_TOKEN_BYTES, MAX_UNPACKED_BYTES } from './limits';
import { quote } from './quote';

const damaged = (path: string, error: unknown): InputError =>
  error instanceof InputError
    ? error
    : new InputError(`${path}: the zip archive is damaged or cut off (${(error as Error).message})`);

/** A zip file whose members are streamed. yauzl stops a member that outgrows its stated size, so the limits hold. */
export class ZipArchive {
  private constructor(
    readonly path: string,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(path: string): Promise<ZipArchive> {
    const { default: yauzl } = await import('yauzl');
    let zip: ZipFile | undefined;
    try {
      zip = await yauzl.openPromise(path, { autoClose: false });
      if (zip.entryCount > MAX_ARCHIVE_MEMBERS) {
        throw new InputError(`${path}: has more members than the limit of ${MAX_ARCHIVE_MEMBERS}`);
      }
      const entries = new Map<string, Entry>();
      let bytes = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName, entry);
        bytes += entry.uncompressedSize;
      }
      if (bytes <= MAX_UNPACKED_BYTES) return new ZipArchive(path, zip, entries);
      throw new InputError(
        `${path}: unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 30} GiB; save a part of it, or export VCD`,
      );
    } catch (error) {
      zip?.close();
      throw damaged(path, error);
    }
  }

  get members(): string[] {
    return [...this.entries.keys()];
  }

  /** The members' bytes, one after the other. */
  async *chunks(members: readonly string[]): Chunks {
    // Node has it from 20.15 on.
    const { crc32 } = (await import('node:zlib')) as Partial<typeof import('node:zlib')>;
    try {
      for (const member of members) {
        const entry = this.entries.get(member) as Entry;
        let sum = 0;
        for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
          sum = crc32?.(chunk, sum) ?? 0;
          yield chunk;
        }
        if (crc32 && sum !== entry.crc32) throw new Error(`${quote(member)} has a wrong checksum`);
      }
    } catch (error) {
      throw damaged(this.path, error);
    }
  }

  async text(member: string): Promise<string> {
    if ((this.entries.get(member) as Entry).uncompressedSize > MAX_TOKEN_BYTES) {
      throw new InputError(`${this.path}: its ${member} is longer than the limit of ${MAX_TOKEN_BYTES} bytes`);
    }
    const pieces: Buffer[] = [];
    for await (const chunk of this.chunks([member])) pieces.push(chunk);
    return new TextDecoder().decode(Buffer.concat(pieces));
  }

  close(): void {
    this.zip.close();
  }
}
