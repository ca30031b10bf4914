import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { findPart } from '../../model/parts';
import { UNDECIDED } from '../../tb/dut/dut-file';
import { type Draft, draftDutFile } from '../../tb/rtl/draft/draft';
import { writeOutput } from '../../tb/support/output-file';
import { forceOption, jsonOption, requiredPartOption } from '../options';
import { addSourceOptions, type RtlOptions } from '../rtl-options';

const LINE_WIDTH = 100;
const TRIALS: Readonly<Record<NonNullable<Draft['trial']> | 'untried', string>> = {
  'keeps time':
    'Connected so, the clone reads back a time and counts seconds. Check the roles that this does not show.',
  'reads back':
    'Connected so, the clone reads back a time. Its counting is not confirmed, so check the clock and "tie".',
  fails: 'No connection that was tried made the clone read back a time, so check each role.',
  untried: 'Its roles could not be tried on the clone, so check them.',
};

interface Options extends RtlOptions {
  part: string;
  out: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<sources...>', 'Verilog, SystemVerilog or VHDL files')
    .addOption(requiredPartOption())
    .option('--dut <file>', 'the file to write (default: TOP.dut.json)')
    .option('--out <dir>', 'the folder for the default file', '.')
    .addOption(forceOption());
  addSourceOptions(command).addOption(jsonOption()).action(init);
}

async function init(sources: string[], options: Options): Promise<void> {
  const folder = options.dut === undefined ? options.out : dirname(options.dut);
  const part = findPart(options.part);
  const { file: draft, trial, adapter } = await draftDutFile({ ...options, sources, part }, part, resolve(folder));
  const path = options.dut ?? join(folder, `${draft.top}.dut.json`);
  writeOutput(path, `${compactJson(draft, '')}\n`);
  // One that is there may be finished, so not even --force replaces it.
  const skeleton = adapter && join(folder, adapter.name);
  const isNew = skeleton !== undefined && !existsSync(skeleton);
  if (isNew) writeOutput(skeleton, adapter!.text);

  const undecided = undecidedIn(draft, []);
  if (options.json)
    return console.log(JSON.stringify({ file: path, top: draft.top, undecided, trial, adapter: skeleton }));
  console.log(`Wrote ${path}. ${TRIALS[trial ?? 'untried']}`);
  if (skeleton)
    console.log(
      `Its bus needs an adapter: ${isNew ? `wrote the skeleton ${skeleton}` : `${skeleton} is there already, and stays as it is`}.`,
    );
  if (undecided.length > 0) console.log('Fill in:');
  for (const { key, hint } of undecided) console.log(`  ${key}: ${hint}`);
  console.log(`Then run: rtc-tb verify --dut ${/\s/.test(path) ? JSON.stringify(path) : path}`);
}

/** Keeps on one line what fits there. */
function compactJson(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const items = entries.map(
    ([key, item]) => (isList ? '' : `${JSON.stringify(key)}: `) + compactJson(item, `${indent}  `),
  );
  const line = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  if (indent !== '' && line.length < LINE_WIDTH && !line.includes('\n')) return line;
  return `${line[0]}\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}${line.at(-1)}`;
}

function undecidedIn(value: unknown, keys: string[]): { key: string; hint: string }[] {
  const mark = `${UNDECIDED}: `;
  if (typeof value === 'string')
    return value.startsWith(mark) ? [{ key: keys.join('.'), hint: value.slice(mark.length) }] : [];
  return Object.entries(value ?? {}).flatMap(([key, item]) => undecidedIn(item, [...keys, key]));
}
