/** How scenarios bring about what they need. Another way than the usual is taken only on a device where that fails. */
export interface Ways {
  /**
   * How digits are written: under STOP, each write under HOLD, each with STOP off, one register a frame, or through the
   * device's load port.
   */
  readonly setting: 'stop' | 'hold' | 'plain' | 'single' | 'load';
  /** What makes the day end: the carry after 23:59:59, an ADJ, or the carry after 11:59:59 PM. */
  readonly dayCarry: 'midnight' | 'adjust' | '12-hour';
}

export const USUAL_WAYS: Ways = { setting: 'stop', dayCarry: 'midnight' };
