import type { Chunks } from './byte-source';

/** Long runs of one value are skipped so many bytes at a time. */
const BLOCK_BYTES = 512;

/** Samples of a fixed size, and a quick way past those that repeat the last one taken. */
export class SampleStream {
  /** The last sample taken. */
  readonly value: Buffer;
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  private hasValue = false;

  constructor(
    private readonly chunks: Chunks,
    private readonly size: number,
  ) {
    this.value = Buffer.alloc(size);
  }

  /** How many whole samples are at hand. */
  get available(): number {
    return Math.floor((this.bytes.length - this.at) / this.size);
  }

  /** False at the end. */
  async fill(): Promise<boolean> {
    while (this.available === 0) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      this.bytes = this.at === this.bytes.length ? value : Buffer.concat([this.bytes.subarray(this.at), value]);
      this.at = 0;
    }
    return true;
  }

  /** How many of the next `most` samples repeat the last one. */
  repeats(most: number): number {
    const { bytes, at, size, value } = this;
    if (!this.hasValue || most === 0) return 0;
    for (let i = 0; i < size; i++) if (bytes[at + i] !== value[i]) return 0;
    const end = at + most * size;
    for (let next = at + size; next < end;) {
      const blockEnd = Math.min(next + BLOCK_BYTES, end);
      if (next > at + size && bytes.compare(bytes, next - size, blockEnd - size, next, blockEnd) === 0) next = blockEnd;
      for (; next < blockEnd; next++) if (bytes[next] !== bytes[next - size]) return Math.floor((next - at) / size);
    }
    return most;
  }

  skip(count: number): void {
    this.at += count * this.size;
  }

  /** Moves past one sample. True if it differs from the last. */
  take(): boolean {
    const isNew = this.repeats(1) === 0;
    for (let i = 0; i < this.size; i++) this.value[i] = this.bytes[this.at++];
    this.hasValue = true;
    return isNew;
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }
}
