/** What a clone may leave out on purpose. Its requirements are then not tested, and the report says so. */
export const FEATURES = [
  ...['hold', 'busy', 'adjust', 'stop', 'reset', '12-hour', 'leap-year', 'weekday', 'stdp', 'irq-flag'],
  ...['unused-bits', 'ram', 'fo', 'fr', 'cal-hw', 'test'],
] as const;
export type Feature = (typeof FEATURES)[number];
