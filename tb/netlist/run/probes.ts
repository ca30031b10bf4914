import { fromNs, isBefore, type Time, ZERO } from '../../../model/kernel/time';
import type { Dut } from '../../dut/dut';
import { InputPlan } from '../../dut/run/input-plan';
import { UNNAMED } from '../circuit/lowering';
import type { Engine } from './engine';
import { NetlistPeer } from './netlist-peer';

/** An idle second that takes more plain edges than this is not nearly free. */
const CHEAP_SECOND = 30_000;
const CHEAP_HOUR = 900_000;
const MOST_WORK = 6_000_000;

const NOWHERE = { add: (): boolean => false };

async function runTo(peer: NetlistPeer, end: Time, mostWork: number = Infinity): Promise<Time> {
  const limit = peer.work + mostWork;
  let now = ZERO;
  while (isBefore(now, end) && peer.work < limit) now = await peer.runTo(end, false);
  return now;
}

/** The registers that the reset sequence leaves at whatever they began with. */
export async function unsetRegisters(engine: Engine, dut: Dut): Promise<string[]> {
  const { fields } = engine.circuit;
  if (fields.every(({ unset }) => unset === 0)) return [];
  const starts = [engine.initialState(), Float64Array.from(fields, ({ initial, unset }) => initial + unset)];
  const peers = starts.map((start) => new NetlistPeer(engine, new InputPlan(dut), NOWHERE, undefined, start));
  const [zeros, ones] = starts;
  let undefinedFields = fields.filter(({ unset }) => unset > 0);
  // A register that only takes on another's value may still differ when the reset ends, or only afterwards.
  for (const ns of [Math.max(0, ...dut.wiring.resets.map((reset) => reset.ns)), dut.readyNs]) {
    for (const peer of peers) await runTo(peer, fromNs(ns));
    undefinedFields = undefinedFields.filter(({ self }) => zeros[self.value] !== ones[self.value]);
  }
  // A register that only Yosys made is nothing that the author could give a value.
  const names = undefinedFields.map(({ name }) => name).filter((name) => name !== UNNAMED);
  return [...new Set(names.map((name) => name.replace(/\[\d+\]$/, '')))].sort();
}

/** Whether the design's idle time can be skipped, judged by its third second. It counts work, not time. */
export async function idlesCheaply(engine: Engine, dut: Dut): Promise<boolean> {
  const peer = new NetlistPeer(engine, new InputPlan(dut), NOWHERE);
  const [warm, end] = [fromNs(2e9), fromNs(3e9)];
  if (isBefore(await runTo(peer, warm, MOST_WORK), warm)) return false;
  const before = peer.work;
  await runTo(peer, end, CHEAP_SECOND);
  return peer.work - before < CHEAP_SECOND;
}

/** Whether even days are nearly free. They are not where each second's carry depends on all the digits. */
export async function idlesForDays(engine: Engine, dut: Dut): Promise<boolean> {
  const end = fromNs(3600e9);
  return !isBefore(await runTo(new NetlistPeer(engine, new InputPlan(dut), NOWHERE), end, CHEAP_HOUR), end);
}
