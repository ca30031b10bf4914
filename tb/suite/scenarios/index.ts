import type { Scenario } from '../scenario';
import { ADJUST_SCENARIOS } from './adjust';
import { ADJUST_EVENT_SCENARIOS } from './adjust-events';
import { BOARD_SCENARIOS } from './board';
import { BUS_SCENARIOS } from './bus';
import { CALENDAR_SCENARIOS } from './calendar';
import { CORNER_SCENARIOS } from './corners';
import { COUNTING_SCENARIOS } from './counting';
import { HOLD_SCENARIOS } from './hold';
import { INTERRUPT_SCENARIOS } from './interrupt';
import { IRQ_FLAG_SCENARIOS } from './irq-flag';
import { PERIODIC_SCENARIOS } from './periodic';
import { PROCEDURE_SCENARIOS } from './procedures';
import { RAM_FLAG_SCENARIOS } from './ram-flags';
import { RATE_SCENARIO } from './rate';
import { REGISTER_SCENARIOS } from './registers';
import { SERIAL_SCENARIOS } from './serial';
import { STANDBY_SCENARIOS } from './standby';
import { STOP_RESET_SCENARIOS } from './stop-reset';

/** The basics come first, since the report lists failures in this order. */
export const SCENARIOS: readonly Scenario[] = [
  RATE_SCENARIO,
  ...REGISTER_SCENARIOS,
  ...BUS_SCENARIOS,
  ...SERIAL_SCENARIOS,
  ...COUNTING_SCENARIOS,
  ...CALENDAR_SCENARIOS,
  ...HOLD_SCENARIOS,
  ...ADJUST_SCENARIOS,
  ...STOP_RESET_SCENARIOS,
  ...PERIODIC_SCENARIOS,
  ...INTERRUPT_SCENARIOS,
  ...IRQ_FLAG_SCENARIOS,
  ...ADJUST_EVENT_SCENARIOS,
  ...RAM_FLAG_SCENARIOS,
  ...STANDBY_SCENARIOS,
  ...PROCEDURE_SCENARIOS,
  ...BOARD_SCENARIOS,
  ...CORNER_SCENARIOS,
];
