import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { atExit } from './children';

/** A temporary folder for a compiler's work. */
export class WorkDirectory {
  constructor(readonly folder: string) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Returns the file's path. */
  write(name: string, text: string): string {
    writeFileSync(this.path(name), text);
    return this.path(name);
  }
}

export async function inWorkDirectory<T>(work: (directory: WorkDirectory) => Promise<T>): Promise<T> {
  // Verilator's makefiles cannot work in a folder whose path has a space.
  const parent = /\s/.test(tmpdir()) && process.platform !== 'win32' ? '/tmp' : tmpdir();
  const folder = mkdtempSync(join(parent, 'rtc-tb-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const forget = atExit(remove);
  try {
    return await work(new WorkDirectory(folder));
  } finally {
    forget();
    remove();
  }
}
