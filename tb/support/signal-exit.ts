// Apart from children.ts, so that a command without a simulator loads no more.

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const lastActions = new Set<(signal: NodeJS.Signals) => void>();

/** `action` runs if a signal that was caught ends the process, unless the returned function is called first. */
export function beforeDyingOfSignal(action: (signal: NodeJS.Signals) => void): () => void {
  lastActions.add(action);
  return () => lastActions.delete(action);
}

export function dieOf(signal: NodeJS.Signals): void {
  try {
    for (const action of lastActions) action(signal);
  } finally {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
}

/** Resolves when `work` does or, to nothing, as soon as `stop` is aborted. The work itself is left running. */
export function unlessStopped<T>(work: Promise<T>, stop: AbortSignal | undefined): Promise<T | undefined> {
  if (!stop) return work;
  return new Promise((resolve, reject) => {
    const abandon = (): void => resolve(undefined);
    if (stop.aborted) abandon();
    stop.addEventListener('abort', abandon);
    void work.then(resolve, reject).finally(() => stop.removeEventListener('abort', abandon));
  });
}
