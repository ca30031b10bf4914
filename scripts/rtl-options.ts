import { type Command, Option } from 'commander';
import { type RtlOptions, ENGINE_NAMES } from '../tb/dut/request';
import { collect } from './options';

export type { RtlOptions };

/** The flags that say how to read a design, which `init` needs too. */
export function addSourceOptions(command: Command): Command {
  return command
    .addOption(new Option('--sim <name>', 'what runs the design (default: the first that fits)').choices(ENGINE_NAMES))
    .option('--top <name>', 'the top module or entity (default: the one that nothing instantiates)')
    .option('--define <K=V>', 'define a Verilog macro; may be repeated', collect)
    .option('--param <K=V>', "set one of the top's parameters or generics; may be repeated", collect)
    .option('--include <dir>', 'a folder of Verilog include files; may be repeated', collect);
}

export function addRtlOptions(command: Command): Command {
  return addSourceOptions(command.option('--dut <file>', "a DUT file, which describes the clone's sources and ports"));
}
