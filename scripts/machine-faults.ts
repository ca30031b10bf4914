import { fstatSync, writeFileSync } from 'node:fs';
import { cannotBeWritten } from '../tb/support/output-file';
import { COULD_NOT_JUDGE } from './exit-status';

/** Ends the command with one line and status 2 if what it prints is lost. */
export function guardStandardStreams(): void {
  const { stdout, stderr } = process;
  // Node takes a short write to a file for a whole one, so the last bytes that fit would hide a full disk.
  if (fstatSync(stdout.fd).isFile()) {
    stdout._write = (chunk: Buffer, _, done): void => {
      try {
        writeFileSync(stdout.fd, chunk);
      } catch (error) {
        return done(error as Error);
      }
      done();
    };
  }
  let lost: Error | undefined;
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early.
    if (error.code !== 'EPIPE') lost ??= error;
  });
  // There is nowhere to tell of it, and the verdict does not depend on it.
  stderr.on('error', () => undefined);
  process.on('exit', () => {
    if (!lost) return;
    process.exitCode = COULD_NOT_JUDGE;
    stderr.write(`rtc-tb: standard output ${cannotBeWritten(lost)}\n`);
  });
}
