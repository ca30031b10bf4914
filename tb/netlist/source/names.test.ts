import { expect, test } from 'vitest';
import type { Netlist } from '../netlist';
import { nameOfBits } from './names';

const netlist = { netnames: { 'core.hour': { bits: [2, 3, 4, 5] } } } as unknown as Netlist;

test.each([
  [[0, 1, 2, 3], 'hour'],
  [[1, 2, 3], 'hour[3:1]'],
  [[2], 'hour[2]'],
  [[0, 2], undefined],
])('bits %j of a variable are named %s, so that a value beside the name is true', (indices, name) => {
  const bits = indices.map((index) => ({ scope: 'core.', name: 'hour', index, width: 4 }));
  expect(nameOfBits(bits, netlist)).toBe(name);
});
