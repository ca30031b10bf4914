import type { Freedoms } from '../../model/core/freedoms';

/** The requirements about which a legal chip with these settings rightly gets a warning. */
export const warningsOf = ({ clampsDigits, pulseEndsUnderStop }: Freedoms): string[] => [
  ...(clampsDigits ? ['REG-3', 'HOUR-5'] : []),
  ...(pulseEndsUnderStop ? ['STOP-3'] : []),
];
