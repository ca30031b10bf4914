import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atExit, temporaryRoot } from './children';
import { blameFullFolder, makeTemporary } from './temporary-space';

/** A temporary folder for a compiler's work. */
export class WorkDirectory {
  constructor(readonly folder: string) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Returns the file's path. */
  write(name: string, content: string | Uint8Array): string {
    writeFileSync(this.path(name), content);
    return this.path(name);
  }
}

const makeFolder = (): string => makeTemporary(temporaryRoot(), () => mkdtempSync(join(temporaryRoot(), 'rtc-tb-')));
const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

export async function inWorkDirectory<T>(work: (directory: WorkDirectory) => Promise<T>): Promise<T> {
  const folder = makeFolder();
  const forget = atExit(() => remove(folder));
  try {
    return await work(new WorkDirectory(folder));
  } catch (error) {
    throw blameFullFolder(temporaryRoot(), error);
  } finally {
    forget();
    remove(folder);
  }
}

/** A temporary folder that is removed when this process ends. */
export function lastingFolder(): string {
  const folder = makeFolder();
  atExit(() => remove(folder));
  return folder;
}
