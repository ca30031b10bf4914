import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../model/input-error';
import { didYouMean } from '../tb/support/nearest';
import { type Feature, FEATURES } from '../tb/verdict/features';
import { durationUpTo } from './options';

export interface EmulatorOptions {
  /** The words after `--`. */
  program?: string[];
  /** In ns. */
  latency?: number;
  omit?: Feature[];
}

/** `--` also just ends the flags, before files whose names may begin with a hyphen. */
const OPERAND_FILE = /\.(s?vh?|vh(d|dl|o)|vec)$/i;

function collectFeatures(list: string, earlier: Feature[] = []): Feature[] {
  const names = list.split(',').map((name) => name.trim().toLowerCase());
  const unknown = names.find((name) => !FEATURES.includes(name as Feature));
  if (unknown === undefined) return [...earlier, ...(names as Feature[])];
  throw new InvalidArgumentError(`The features are ${FEATURES.join(', ')}${didYouMean(unknown, FEATURES) || '.'}`);
}

/** Moves the words after `--` from the operands to the option `program`. */
function takeProgram(command: Command): void {
  const words = (command.parent as Command & { rawArgs: string[] }).rawArgs;
  const program = words.includes('--') ? words.slice(words.indexOf('--') + 1) : [];
  const operands = command.processedArgs[0] as string[];
  const isRequired = command.registeredArguments[0].required;
  if (program.length === 0 || program.length > operands.length || OPERAND_FILE.test(program[0])) return;
  if (isRequired && program.length === operands.length) return;
  if (program[0] === '') throw new InputError("the program's name after -- is empty");
  command.processedArgs[0] = operands.slice(0, -program.length);
  command.setOptionValue('program', program);
}

export function addEmulatorOptions(command: Command): Command {
  return command
    .usage(`${command.usage()} [-- EMULATOR...]`)
    .addOption(
      new Option('--latency <duration>', 'how much later than the chip an emulator may change').argParser(
        durationUpTo('1s'),
      ),
    )
    .option(
      '--omit <feature>',
      'what an emulator leaves out on purpose; takes a comma list and may be repeated',
      collectFeatures,
    )
    .hook('preAction', takeProgram);
}
