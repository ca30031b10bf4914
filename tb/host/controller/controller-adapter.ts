import type { CalendarTime, TimeToSet } from '../calendar-time';

/**
 * Makes the calls of an RTL controller through its ports. Leave out a call that it lacks. An adapter file's default
 * export makes one for each chip, after the controller's reset. A call that ends in an error resolves to `'failed'`.
 */
export interface ControllerAdapter {
  /** Resolves when the controller has done its work at boot. */
  init?(): Promise<void | 'failed'>;
  get?(): Promise<CalendarTime | 'failed'>;
  set?(time: TimeToSet): Promise<void | 'failed'>;
}
