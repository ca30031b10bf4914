import { closeSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../model/input-error';
import { openForReading } from '../support/text-file';
import type { Sources } from './design';
import type { DutRequest } from './request';
import { readSourceTree } from './directives';
import { placeOverrides } from './overrides';
import { withCopies } from './source-copies';
import { readSource } from './source-text';
import type { Blame, Description, Place } from './dut-file';

const isVhdl = (path: string): boolean => /\.vh(d|dl|o)$/i.test(path);
const languageOf = (path: string): Sources['language'] => (isVhdl(path) ? 'vhdl' : 'verilog');
const isBlank = (path: string): boolean => readSource(path, languageOf(path)).code.trim() === '';

/** A path of the DUT file, which may have been written on Windows. */
export const resolveFrom = (folder: string, path: string): string => resolve(folder, path.replaceAll('\\', '/'));

export function mustBeReadable(path: string, place: Place, blame: Blame): string {
  try {
    closeSync(openForReading(path));
    return path;
  } catch (error) {
    throw error instanceof InputError ? blame(place, error.message) : error;
  }
}

/** Joins the DUT file and the command line. */
export async function gatherSources(request: DutRequest, { file, blame }: Description): Promise<Sources> {
  const folder = request.dut === undefined ? process.cwd() : dirname(resolve(request.dut));
  for (const path of request.sources) closeSync(openForReading(path));
  const listed = file.sources.map((path, i) => mustBeReadable(resolveFrom(folder, path), ['sources', i], blame));
  const files = [...new Set([...listed, ...request.sources.map((path) => resolve(path))])];
  if (files.length === 0) throw new InputError('no HDL sources: name them on the command line or in the DUT file');
  const json = files.find((path) => /\.json$/i.test(path));
  if (json) throw new InputError(`${json}: is not HDL; give a DUT file with --dut`);
  // One empty file among others may be a stub, and does no harm.
  if (files.every(isBlank)) throw new InputError(`${files.join(', ')}: is empty, or holds only comments`);
  if (files.some(isVhdl) && !files.every(isVhdl)) {
    throw new InputError('the sources mix VHDL and Verilog, which none of the simulators can run together');
  }

  const includes = [
    ...file.includes.map((path) => resolveFrom(folder, path)),
    ...(request.include ?? []).map((path) => resolve(path)),
  ];
  for (const [i, path] of includes.entries()) {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) continue;
    const cause = `${path}: no such folder`;
    throw i < file.includes.length ? blame(['includes', i], cause) : new InputError(`--include ${cause}`);
  }

  const defines = settings('define', file.defines, request.define, blame);
  if (isVhdl(files[0]) && Object.keys(defines).length > 0) {
    throw new InputError('VHDL has no macros to define; set a generic with --param or "params"');
  }
  const sources: Sources = {
    language: languageOf(files[0]),
    files,
    includes: [...new Set([...includes, ...files.map((path) => dirname(path))])],
    defines,
    params: settings('param', file.params, request.param, blame),
    flags: file.flags,
    folder,
  };
  const tree = readSourceTree(sources);
  const overrides = placeOverrides(file.overrides, tree, sources.language === 'vhdl', blame);
  return withCopies({ ...sources, notes: [...tree.warnings, ...overrides.map(({ note }) => note)] }, tree, overrides);
}

function settings(
  kind: 'define' | 'param',
  inFile: Readonly<Record<string, string | number | boolean>>,
  inFlags: readonly string[] = [],
  blame: Blame,
): Record<string, string> {
  const fault = (name: string, value: string): string | undefined => {
    if (!/^[A-Za-z_][\w$]*$/.test(name)) return `"${name}" is not a name`;
    return /\p{Cc}/u.test(value) ? 'a value cannot hold a line break or another control character' : undefined;
  };
  const result: Record<string, string> = {};
  for (const [name, value] of Object.entries(inFile)) {
    const cause = fault(name, String(value));
    if (cause) throw blame([`${kind}s`, name], cause);
    result[name] = String(value);
  }
  for (const flag of inFlags) {
    const [name, value = kind === 'define' ? '1' : undefined] = flag.split(/=(.*)/s);
    const cause = value === undefined ? 'write NAME=VALUE' : fault(name, value);
    if (cause || value === undefined) throw new InputError(`--${kind} ${flag}: ${cause}`);
    result[name] = value;
  }
  return result;
}
