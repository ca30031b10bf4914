import { expect, test } from 'vitest';
import { didYouMean, nameNearest } from './nearest';

test('a tie goes to the word that starts alike', () => {
  expect(didYouMean('M1', ['S1', 'S10', 'MI1', 'H1', 'MO1'])).toBe('; did you mean "MI1"?');
});

test('a word that resembles none gets no guess, unless the nearest is asked for', () => {
  expect(didYouMean('a', ['rst', 'clock'])).toBe('');
  expect(nameNearest('a', ['rst', 'clock'])).toBe('; did you mean "rst"?');
});
