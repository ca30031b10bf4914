import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../model/input-error';
import { formatTime, toNsText } from '../../model/kernel/time';
import { findPart } from '../../model/parts';
import { describeDut } from '../../tb/rtl';
import { checkerName, makeChecker } from '../../tb/export/checker/make-checker';
import type { ExportedFile } from '../../tb/export/exported-file';
import { saveFiles } from '../../tb/export/save-files';
import { makeTestbench } from '../../tb/export/testbench/make-testbench';
import { emulatorsOf, makeVectors } from '../../tb/export/vectors/make-vectors';
import type { VectorSuite } from '../../tb/export/vectors/vector';
import { vectorFiles } from '../../tb/export/vectors/vector-files';
import { printable } from '../../tb/report/wording';
import { outputNotes, protectInput } from '../../tb/support/output-file';
import { count, shellCommand } from '../../tb/support/phrases';
import type { Selection } from '../../tb/suite/run-suite';
import { collect, forceOption, jsonOption, partOption, requiredPartOption } from '../options';
import { addRtlOptions, type RtlOptions } from '../rtl-options';
import { groupBy } from '../../tb/support/group-by';

interface Options extends RtlOptions, Selection {
  part?: string;
  out: string;
  json?: boolean;
}

/** Saves the files, and prints `facts` as JSON or else `lines`. */
function finish(options: Options, files: readonly ExportedFile[], facts: object, lines: readonly string[]): void {
  const paths = saveFiles(files, options.out);
  if (options.json) console.log(JSON.stringify({ files: paths, ...facts }));
  else console.log([`Wrote ${paths.join(' and ')}.`, ...outputNotes.values(), ...lines].map(printable).join('\n'));
}

function contents({ vectors, leftOut }: Pick<VectorSuite, 'vectors' | 'leftOut'>): { facts: object; lines: string[] } {
  const reasons = [...groupBy(leftOut, ({ reason }) => reason)];
  return {
    facts: { vectors: vectors.map(({ name }) => name), leftOut },
    lines: [
      `${count(vectors.length, 'vector')}; ${count(leftOut.length, 'scenario')} left out.`,
      ...reasons.flatMap(([reason, group]) => [`Left out (${reason}):`, ...group.map(({ name }) => `  ${name}`)]),
    ],
  };
}

async function exportVectors(options: Options & { part: string }): Promise<void> {
  const part = findPart(options.part);
  const suite = await makeVectors(emulatorsOf(part), options);
  if (suite.vectors.length === 0)
    throw new InputError(`there is no vector to write; ${suite.leftOut[0].name}: ${suite.leftOut[0].reason}`);
  const { facts, lines } = contents(suite);
  finish(options, vectorFiles(suite, part), { part: part.name, ...facts }, lines);
}

async function exportTestbench(sources: string[], options: Options): Promise<void> {
  if (sources.length === 0 && options.dut === undefined) throw new InputError("give the clone's sources, or --dut");
  const part = options.part === undefined ? undefined : findPart(options.part);
  const dut = await describeDut({ ...options, sources, part }, true);
  dut.design.dependencies.forEach(protectInput);
  const testbench = await makeTestbench(dut, options.out, options);
  const { files, commands, checks, duration } = testbench;
  const { facts, lines } = contents(testbench);
  finish(options, files, { part: dut.part.name, ...facts, checks, simulatedNs: toNsText(duration), commands }, [
    ...lines,
    `It makes ${count(checks, 'check')} in ${formatTime(duration)}. Run it in ${options.out}, for example with:`,
    ...commands.map((words) => `  ${shellCommand(words)}`),
  ]);
}

function exportChecker(options: Options & { part: string }): void {
  const part = findPart(options.part);
  const module = checkerName(part);
  finish(options, [makeChecker(part)], { part: part.name, module }, [`Put the module ${module} beside the chip.`]);
}

function parseFolder(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('Name a folder; "." is the present one.');
}

const withOutput = (command: Command): Command =>
  command
    .option('--out <dir>', 'the folder to write to', parseFolder, 'out')
    .addOption(forceOption())
    .addOption(jsonOption());

const withSelection = (command: Command): Command =>
  command
    .addOption(new Option('--level <level>', 'how much of the suite').choices(['quick', 'full']).default('full'))
    .option('--only <glob>', 'take only the scenarios with such a name or requirement; may be repeated', collect);

export function define(command: Command): void {
  const vectors = command.command('vectors').description('the suite as .vec and JSON, for emulators in any language');
  withOutput(withSelection(vectors.addOption(requiredPartOption()))).action(exportVectors);

  const testbench = command
    .command('testbench')
    .description('a self-checking Verilog or VHDL testbench for a clone, which needs no Node')
    .argument('[sources...]', 'Verilog, SystemVerilog or VHDL files');
  withOutput(withSelection(addRtlOptions(testbench.addOption(partOption())))).action(exportTestbench);

  const checker = command.command('checker').description("a Verilog module that checks a part's bus timing");
  withOutput(checker.addOption(requiredPartOption())).action(exportChecker);
}
