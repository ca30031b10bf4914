// Apart from children.ts, so that a command without a simulator loads no more and keeps the default signal actions.

let lastWords: ((signal: NodeJS.Signals) => void) | undefined;

/** `action` runs if a signal ends a process that has started a tool, once the tools are killed. */
export function beforeDyingOfSignal(action: (signal: NodeJS.Signals) => void): void {
  lastWords = action;
}

export function dieOf(signal: NodeJS.Signals): void {
  try {
    lastWords?.(signal);
  } finally {
    process.kill(process.pid, signal);
  }
}
