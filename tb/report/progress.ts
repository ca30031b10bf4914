import { createColors } from 'picocolors';
import type { Finding, ScenarioResult } from '../verdict/report';
import { printable } from './wording';

const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';
/** In a log, a sign of life this often. */
const QUIET_MS = 10_000;

export interface Progress {
  /** A remark such as "compiling". */
  note(text: string): void;
  /** `errors` are printed at once, so that a long run shows them before its report. */
  done(result: ScenarioResult, errors?: readonly Finding[]): void;
  stop(): void;
}

export interface ProgressStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export const isTerminal = (stream: ProgressStream): boolean => stream.isTTY === true && process.env.TERM !== 'dumb';
export const wantsColour = (stream: ProgressStream): boolean => isTerminal(stream) && !process.env.NO_COLOR;

/** A bar that redraws itself on a terminal; elsewhere, an occasional plain line. */
export function progressOn(
  stream: ProgressStream,
  total: number,
  { failuresOnly = false }: { failuresOnly?: boolean } = {},
): Progress {
  const colours = createColors(wantsColour(stream));
  const redraws = isTerminal(stream);
  let finished = 0;
  let failed = 0;
  let lastLineAt = Date.now();

  const tally = (): string => `${finished}/${total}${failed > 0 ? `, ${failed} failed` : ''}`;
  const drawBar = (name = ''): void => {
    const filled = Math.round(BAR_WIDTH * Math.min(1, finished / Math.max(1, total)));
    const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${tally()}  ${printable(name).replace(/\s/g, ' ')}`;
    // A line that wraps cannot be cleared.
    stream.write(CLEAR_LINE + (failed > 0 ? colours.red : colours.green)(line.slice(0, (stream.columns || 80) - 1)));
  };
  return {
    note(text) {
      if (failuresOnly) return;
      stream.write(`${redraws ? CLEAR_LINE : ''}${colours.dim(printable(text))}\n`);
      if (redraws && finished > 0) drawBar();
    },
    done({ name, status, symptom }, [error] = []) {
      finished++;
      if (status === 'fail' || status === 'error') failed++;
      if (error) {
        const line = printable(`${name}  ${(symptom?.title ?? error.message).split('\n')[0]}`).replace(/\s/g, ' ');
        stream.write(`${redraws ? CLEAR_LINE : ''}${colours.red(status === 'error' ? 'ERROR' : 'FAIL')} ${line}\n`);
      }
      if (failuresOnly) return;
      if (redraws) return drawBar(name);
      if (Date.now() - lastLineAt < QUIET_MS) return;
      lastLineAt = Date.now();
      stream.write(`${tally()}\n`);
    },
    stop() {
      if (redraws) stream.write(CLEAR_LINE);
    },
  };
}
