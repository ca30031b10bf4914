import { OutputFile } from '../../support/output-file';
import type { OutputForm } from '../../support/output-forms';

const BUFFER_BYTES = 1 << 18;
const HEADROOM_BYTES = 1 << 12;

/** A file written through a buffer. Callers may fill `bytes` themselves, up to 4 KB after each `makeRoom`. */
export class ByteFile {
  readonly bytes: Buffer = Buffer.allocUnsafe(BUFFER_BYTES + HEADROOM_BYTES);
  length = 0;
  private readonly file: OutputFile;

  constructor(path: string, form?: OutputForm) {
    this.file = new OutputFile(path, { form });
  }

  makeRoom(): void {
    if (this.length > BUFFER_BYTES) this.flush();
  }

  text(text: string): void {
    const size = Buffer.byteLength(text);
    if (this.length + size > BUFFER_BYTES) this.flush();
    if (size > BUFFER_BYTES) this.file.write(text);
    else this.length += this.bytes.write(text, this.length);
  }

  close(): void {
    this.flush();
    this.file.close();
  }

  private flush(): void {
    this.file.write(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
