const DEFAULT_SECONDS = 20;
const CHECKS = 20;

/** How long a simulator or an adapter may go without any progress. */
export function patienceSeconds(): number {
  const seconds = Number(process.env.RTC_TB_HANG_SECONDS);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}

/**
 * Calls `onHang` unless the returned function is called in time. It counts timer ticks instead of reading a clock,
 * so a suspended or blocked process is not charged for the time in which it could not listen.
 */
export function startWatchdog(onHang: () => void): () => void {
  let checks = 0;
  const timer = setInterval(() => ++checks === CHECKS && onHang(), (1000 * patienceSeconds()) / CHECKS);
  return () => clearInterval(timer);
}
