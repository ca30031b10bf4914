import { expect, test } from 'vitest';
import { scratch } from '../../support/testing/cli';
import { started } from '../testing/play';

const { cli, file } = scratch();

/** At 65 degrees the crystal is 56 ppm slow. */
function measured(steps: string) {
  file('warm.vec', `part 72421; temp 65; ${started()} ${steps}`.replaceAll(';', '\n'));
  expect(cli(['run', 'warm.vec']).status).toBe(0);
  return cli(['check', 'out/warm.vcd', '--part', '72421', '--json']).json().frequency;
}

test.each([
  ['64 Hz pulses', 'write CE 0; wait 2s', 'STD.P', 0.01],
  ['one-second pulses', 'write CE 4; wait 5.5s', 'STD.P', 0.01],
  [
    'polls around two carries',
    `wait 990ms; ${'read S1; wait 1ms;'.repeat(20)} wait 1000s; ${'read S1; wait 1ms;'.repeat(100)}`,
    'time reads',
    3,
  ],
  ['a read every hour for two days', 'wait 3600.37s; read S1;'.repeat(48), 'time reads', 6],
])('check measures the error from %s', (_, steps, from, within) => {
  const frequency = measured(steps);
  expect(frequency.from).toBe(from);
  expect(frequency.uncertaintyPpm).toBeLessThan(within);
  expect(Math.abs(frequency.ppm + 56)).toBeLessThanOrEqual(frequency.uncertaintyPpm + 0.001);
});

test('it gives no figure where the pins show too little, or across a stop', () => {
  expect(measured('read S1; wait 3s; read S1')).toBeUndefined();
  expect(measured('write CE 4; wait 1.5s; write CF 6; wait 100ms; write CF 4; wait 1s; read S1')).toBeUndefined();
});
