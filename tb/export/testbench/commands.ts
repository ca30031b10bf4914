import { relative } from 'node:path';
import { toNsText, type Time } from '../../../model/kernel/time';
import type { Design } from '../../dut/design';
import { preprocessorFlags } from '../../simulators/verilog-sources';
import { TOP } from './player';

/** The words of each command, to be run in the testbench's folder. */
export type Commands = string[][];

const VERILATOR_FLAGS = [
  // Inlining a module into one with another time unit would rescale its delays.
  ...['--binary', '--timing', '-fno-inline', '-DRTC_TB_NO_FATAL'],
  ...['-Wno-fatal', '-Wno-lint', '-Wno-style', '-Wno-UNOPTFLAT', '-Wno-BLKANDNBLK', '-Wno-PROCASSWIRE'],
];
const GHDL_LENIENCE = ['-fsynopsys', '-fexplicit', '-frelaxed', '--mb-comments'];

const sourcesFrom = (folder: string, { files }: Design): string[] =>
  files.map((path) => relative(folder, path).replace(/^-/, './-'));

export function verilogCommands(design: Design, folder: string): Commands {
  const own = [...preprocessorFlags(design), ...(design.flags[design.simulator] ?? [])];
  const files = [`${TOP}.v`, ...sourcesFrom(folder, design)];
  if (design.simulator === 'verilator') {
    const flags = [...VERILATOR_FLAGS, ...design.dialect, ...own];
    return [['verilator', ...flags, '--top-module', TOP, ...files], [`obj_dir/V${TOP}`]];
  }
  return [
    ['iverilog', ...design.dialect, ...own, '-s', TOP, '-o', `${TOP}.vvp`, ...files],
    ['vvp', '-n', `${TOP}.vvp`],
  ];
}

/** `stopTime` is for VHDL-93, in which a testbench that passes cannot end the run. */
export function vhdlCommands(design: Design, folder: string, stopTime?: Time): Commands {
  const flags = [...design.dialect, ...GHDL_LENIENCE, ...(design.flags.ghdl ?? [])];
  const stop = stopTime ? [`--stop-time=${toNsText(stopTime)}ns`] : [];
  return [
    ['ghdl', '-i', ...flags, ...sourcesFrom(folder, design), `${TOP}.vhd`],
    ['ghdl', '-m', ...flags, TOP],
    ['ghdl', '-r', ...flags, TOP, '--ieee-asserts=disable', ...stop],
  ];
}
