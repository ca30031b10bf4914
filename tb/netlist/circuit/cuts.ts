import { type Cell, isNet, type NetBit, outputPort, type Signal } from '../netlist';
import { BITWISE_CELLS, REGISTER_CELLS } from './cell-types';

/**
 * The nets at which a word starts anew, because some cell uses the bits from there on apart from those below. A
 * register becomes one field for each such piece: the low bits of a divider then repeat, whatever the high bits hold.
 */
export function findCuts(cells: readonly Cell[]): Set<NetBit> {
  const [below, above, drivers] = [new Map<NetBit, NetBit>(), new Map<NetBit, NetBit>(), new Map<NetBit, Cell>()];
  for (const cell of cells) {
    for (const [i, bit] of outputOf(cell).entries()) {
      drivers.set(bit, cell);
      if (i === 0) continue;
      below.set(bit, outputOf(cell)[i - 1]);
      above.set(outputOf(cell)[i - 1], bit);
    }
  }
  const cuts = new Set<NetBit>();
  for (const cell of cells) {
    for (const signal of Object.values(cell.connections)) {
      for (const [i, bit] of signal.entries()) {
        if (below.has(bit) && below.get(bit) !== signal[i - 1]) cuts.add(bit);
        if (above.has(bit) && above.get(bit) !== signal[i + 1]) cuts.add(above.get(bit)!);
      }
    }
  }
  // The multiplexers before a piece are cut alike. The loop also visits what it adds.
  for (const bit of cuts) {
    const cell = drivers.get(bit)!;
    if (!(cell.type in BITWISE_CELLS) && !REGISTER_CELLS.includes(cell.type)) continue;
    const output = outputOf(cell);
    for (const lanes of [cell.connections.A, cell.connections.B, cell.connections.D]) {
      for (let i = output.indexOf(bit); i < (lanes?.length ?? 0); i += output.length) {
        if (isNet(lanes[i]) && (drivers.get(lanes[i])?.type ?? '') in BITWISE_CELLS) cuts.add(lanes[i]);
      }
    }
  }
  return cuts;
}

export const outputOf = (cell: Cell): Signal => cell.connections[outputPort(cell)!] ?? [];
