import { type Logic, X, Z } from '../../../model/kernel/logic';

export const NOT_A_DIGIT = -1;

/** For a reader that has a level and no text: the digit of level `n` is at `n`. */
export const LEVEL_DIGITS: Uint8Array = Buffer.from('01');

const DIGITS: readonly [string, Logic][] = [
  ['0lL', 0],
  ['1hH', 1],
  ['zZ', Z],
  ['xXuUwW-', X],
];

/** By ASCII code: Verilog's four states and VHDL's nine. */
export const LOGIC_OF_DIGIT: Int32Array = new Int32Array(256).fill(NOT_A_DIGIT);
for (const [characters, value] of DIGITS) {
  for (const character of characters) LOGIC_OF_DIGIT[character.charCodeAt(0)] = value;
}

/** The bit `position` places from the right. A short value is extended with 0, or with its leading X or Z. */
export function bitAt(digits: Uint8Array, from: number, to: number, position: number): Logic {
  if (position < to - from) return LOGIC_OF_DIGIT[digits[to - 1 - position]];
  const leading = from === to ? X : LOGIC_OF_DIGIT[digits[from]];
  return leading === 1 ? 0 : leading;
}
