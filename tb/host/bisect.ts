/** Narrows the gap between a value at which `holds` is false and one at which it is true. Gives the last false one. */
export async function bisect(
  outside: number,
  inside: number,
  precision: number,
  holds: (value: number) => Promise<boolean>,
): Promise<number> {
  while (Math.abs(inside - outside) > Math.max(precision, 1)) {
    const middle = Math.trunc((inside + outside) / 2);
    if (await holds(middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}
