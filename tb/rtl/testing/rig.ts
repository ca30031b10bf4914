import { onTestFinished } from 'vitest';
import { Board } from '../../../model/board';
import { type Logic, toBitText } from '../../../model/kernel/logic';
import { toNsText } from '../../../model/kernel/time';
import { DATA_PIN, PINS } from '../../../model/parts/pins';
import { HostTimeline } from '../../bfm/host-timeline';
import { ParallelMaster } from '../../bfm/parallel-master';
import { SerialMaster } from '../../bfm/serial-master';
import { compileDut, describeDut, type DutRequest } from '..';
import type { EngineName } from '../../dut/request';

export const PROGRAMS: Record<EngineName, string> = {
  builtin: process.execPath,
  icarus: 'iverilog',
  verilator: 'verilator',
  ghdl: 'ghdl',
};

/** Compiles a DUT. Each `start` plugs it into a board of its own, until the end of the test. */
export async function rig(request: Partial<DutRequest>, internals = false) {
  const dut = await describeDut({ sources: [], ...request });
  const device = await compileDut(dut, { internals });
  const start = async (internalsPath?: string) => {
    const board = new Board(dut.part);
    const host = new HostTimeline(board);
    const pins =
      dut.part.bus === 'serial' ? new SerialMaster(host, dut.traits.firstReadEdge) : new ParallelMaster(host);
    pins.setTiming(dut.traits.busTiming ?? {});
    const traffic: string[] = [];
    const note =
      (name: string) =>
      (...values: unknown[]) =>
        void traffic.push([name, ...values].join(' '));
    const observer = {
      select: note('select'),
      readBegan: note('began'),
      read: note('read'),
      readAbandoned: note('abandoned'),
      write: note('write'),
    };
    /** The device's own drive: `time data stdp`. */
    const drives: string[] = [];
    board.device.onDrive = () => {
      const [data, stdp] = [PINS[DATA_PIN[dut.part.bus]], PINS.stdp].map((pin) =>
        toBitText(pin.of(board.device.value), pin.width),
      );
      drives.push(`${toNsText(board.scheduler.now)} ${data} ${stdp}`);
    };
    const plugged = await device.plug({ board, host, traffic: observer, internalsPath });
    onTestFinished(plugged.close);
    const master = plugged.master ?? pins;
    const read = async (address: number, count = 1) => {
      const values: Logic[] = [];
      await master.read(address, count, (value) => values.push(value));
      await host.settle();
      return values;
    };
    const write = async (address: number, ...values: number[]) => master.write(address, values);
    const runTo = (ns: number) => {
      host.advanceNs(ns - Number(toNsText(host.cursor)));
      return host.settle();
    };
    return { board, host, master, traffic, drives, read, write, runTo, close: plugged.close };
  };
  return { dut, device, start };
}
