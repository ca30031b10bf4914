import type { Peer } from '../../../model/kernel/processes';
import { fromNs, isBefore, toNsText, ZERO } from '../../../model/kernel/time';
import type { Dut } from '../../dut/dut';
import { InputPlan } from '../../dut/run/input-plan';
import type { OutputChange } from '../../dut/run/output-feed';
import { fieldText } from '../../dut/wiring/layout';

/** The DUT file for a module of random-hdl.ts. */
export const portsOnly = (source: string, adapter: string, timeBase: object) =>
  JSON.stringify({
    ...{ version: 1, part: 'MSM6242B', sources: [source], ...timeBase },
    bus: { type: 'adapter', module: adapter, inputs: { x: 0, control: 0, pick: 0 }, outputs: ['y'] },
  });

export type Setting = [ns: number, input: string, value: number];

/** Plays settings, and gives each change of `y` as `ns value`. */
export async function traceOf<T extends Peer>(
  dut: Dut,
  settings: Setting[],
  start: (plan: InputPlan, feed: never) => T,
) {
  const { inputs, outputs } = dut.wiring.master;
  const plan = new InputPlan(dut);
  for (const [ns, input, value] of settings) plan.set(fromNs(ns), inputs[input], value);
  const values = new Map<string, string>();
  const add = (change: OutputChange) => !!values.set(toNsText(change.time), fieldText(change.outputs, outputs.y));
  const peer = start(plan, { add } as never);
  const end = fromNs(settings.at(-1)![0]);
  for (let now = ZERO; isBefore(now, end);) now = await peer.runTo(end, false);
  const later = [...values].filter(([ns]) => Number(ns) >= settings[0][0]);
  const changes = later.filter(([, value], i) => value !== later[i - 1]?.[1]).slice(1);
  return { peer, trace: changes.map((change) => change.join(' ')) };
}
