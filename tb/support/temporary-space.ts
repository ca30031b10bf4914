import { statfsSync } from 'node:fs';
import { InputError } from '../../model/input-error';
import { cannotBeWritten } from './output-file';

/** No tool's files fit in less. */
const LEAST_FREE_BYTES = 1 << 16;

const fault = (root: string, cause: string): InputError =>
  new InputError(`the temporary folder ${root} ${cause}; name another with TMPDIR`);

function isFull(root: string): boolean {
  try {
    const { bavail, bfree, bsize, blocks, ffree, files } = statfsSync(root);
    const free = (process.getuid?.() === 0 ? bfree : bavail) * bsize;
    // A file system without a limit reports a size of 0.
    return (blocks > 0 && free < LEAST_FREE_BYTES) || (files > 0 && ffree === 0);
  } catch {
    return false;
  }
}

/** Runs `make`, which makes a folder in `root`, if there is room for any work. */
export function makeTemporary(root: string, make: () => string): string {
  if (isFull(root)) throw fault(root, 'is full');
  try {
    return make();
  } catch (error) {
    throw fault(root, cannotBeWritten(error));
  }
}

/**
 * A tool that runs out of room tends to blame the design. This gives the true cause in place of `error`, and must be
 * called before the tool's files are removed.
 */
export function blameFullFolder(root: string, error: unknown): unknown {
  const saysSo = error instanceof Error && /ENOSPC|No space left on device/.test(error.message);
  return saysSo || isFull(root) ? fault(root, 'is full') : error;
}
