import { dieOf, ENDING_SIGNALS } from '../tb/support/signal-exit';

/**
 * Runs `work`, which should report what it has as soon as `stop` is aborted; the reason is a phrase for that report.
 * The process then dies of the signal, which is how a shell knows to end its script too.
 */
export async function untilInterrupted(work: (stop: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  // A second signal changes nothing: npm passes on the Ctrl-C that the terminal has sent already.
  const onSignal = (signal: NodeJS.Signals): void => controller.abort(`interrupted by ${(received ??= signal)}`);
  for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!received) throw error;
    console.error(`rtc-tb: ${(error as Error).message}`);
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  }
  // Work that was abandoned may have started tools since, and their keeper ends them on the signal.
  if (received && process.listenerCount(received) > 0) process.emit(received, received);
  if (received) dieOf(received);
}
