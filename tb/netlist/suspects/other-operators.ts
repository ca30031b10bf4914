import { type Cell, isNet, type Netlist } from '../netlist';
import { isProcessCell } from './graph';

/** What a cell would give with another operator. */
export interface OtherResult {
  readonly nets: readonly number[];
  readonly text: string;
}

export const SIGNS: Readonly<Record<string, string | undefined>> = {
  ...{ $logic_and: '&&', $logic_or: '||', $and: '&', $or: '|', $xor: '^', $ne: '!=', $mux: '?:' },
  ...{ $add: '+', $sub: '-', $shl: '<<', $shr: '>>', $reduce_and: '&', $reduce_or: '|' },
  ...{ $eq: '==', $lt: '<', $le: '<=', $gt: '>', $ge: '>=' },
};

const MISTAKEN_FOR: Readonly<Record<string, readonly string[] | undefined>> = {
  ...{
    $add: ['$sub'],
    $sub: ['$add'],
    $shl: ['$shr'],
    $shr: ['$shl'],
    $reduce_and: ['$reduce_or'],
    $reduce_or: ['$reduce_and'],
  },
  ...{ $lt: ['$le', '$ge'], $le: ['$lt', '$ge', '$eq'], $gt: ['$ge', '$le'], $ge: ['$gt', '$le', '$eq'], $eq: ['$ge'] },
};

/** Adds, beside each operator of the source, those that it is easily mistaken for. `others` is by its lowest output. */
export function withOtherOperators(netlist: Netlist): { netlist: Netlist; others: Map<number, OtherResult[]> } {
  const cells: Record<string, Cell> = { ...netlist.cells };
  const signals = Object.values(cells).flatMap(({ connections }) => Object.values(connections));
  const nets = [...signals, ...Object.values(netlist.netnames).map(({ bits }) => bits)].flat().filter(isNet);
  let lastNet = nets.reduce((most, net) => Math.max(most, net), 1);
  const others = new Map<number, OtherResult[]>();
  for (const [name, { type, parameters, connections }] of Object.entries(netlist.cells)) {
    const types = isProcessCell({ name }) ? [] : (MISTAKEN_FOR[type] ?? []);
    const results = types.map((other) => {
      const Y = connections.Y.map(() => ++lastNet);
      cells[`rtc_tb_other_${lastNet}`] = { type: other, parameters, connections: { ...connections, Y } };
      return { nets: Y, text: `with ${SIGNS[other]} for ${SIGNS[type]}` };
    });
    if (results.length > 0) others.set(connections.Y[0] as number, results);
  }
  return { netlist: { ...netlist, cells }, others };
}
