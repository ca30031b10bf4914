const DEFAULT_SECONDS = 20;
const CHECKS = 20;

/** How long a simulator or an adapter may go without any progress. */
export function patienceSeconds(): number {
  const seconds = Number(process.env.RTC_TB_HANG_SECONDS);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}

/** Each hang costs the whole of that time, so a run ends after this many. */
export const MOST_HANGS = 3;

/** Whether a scenario's reason is a watchdog's. Each such message has "for N s" in its first line. */
export const isHang = (reason: string = ''): boolean => reason.split('\n')[0].includes(` for ${patienceSeconds()} s`);

/**
 * Calls `onHang` unless the returned function is called in time. It counts timer ticks instead of reading a clock,
 * so a suspended or blocked process is not charged for the time in which it could not listen.
 */
export function startWatchdog(onHang: () => void): () => void {
  let checks = 0;
  const timer = setInterval(() => ++checks === CHECKS && onHang(), (1000 * patienceSeconds()) / CHECKS);
  return () => clearInterval(timer);
}
