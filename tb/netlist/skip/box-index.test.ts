import { expect, test } from 'vitest';
import { BoxIndex } from './box-index';

test('boxes that each bound another field are found, and are not copied without end', () => {
  const size = { boxes: 0, copies: 0 };
  const index = new BoxIndex(size);
  const boxes = [0, 1, 2, 3, 4, 5].flatMap((field) =>
    Array.from({ length: 100 }, (_, i) => ({ box: [field, i + 1, i + 1], effects: [] })),
  );
  for (const box of boxes) {
    index.add(box);
    expect(size.copies).toBeLessThanOrEqual(size.boxes ** 2);
  }
  for (const one of boxes) {
    const [field, value] = one.box;
    const state = new Float64Array(6);
    state[field] = value;
    expect(index.find(state)).toBe(one);
  }
});
