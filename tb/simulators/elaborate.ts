import { readFileSync } from 'node:fs';
import { InputError } from '../../model/input-error';
import { nameNearest } from '../support/nearest';
import { type Design, findNamed, type Sources } from '../dut/design';
import type { SimulatorName } from '../dut/request';
import { ghdl } from './ghdl';
import { icarus } from './icarus';
import { installHint } from '../support/install-hint';
import { inUsersPaths, withoutLinks, withPlainPaths } from './plain-paths';
import type { Inspection, Root, Simulator } from './simulator';
import { CompileError } from '../support/tool';
import { verilator } from './verilator';

/** In order of preference: Icarus Verilog starts at once and has X and Z. */
export const SIMULATORS: Readonly<Record<SimulatorName, Simulator>> = { icarus, verilator, ghdl };

/** The design lacks the top or a parameter. Only the caller knows where the user wrote the name. */
export class UnknownName extends InputError {
  constructor(
    message: string,
    readonly parameter?: string,
  ) {
    super(message);
  }
}

export const cannotCompile = ({ title }: Simulator, error: CompileError, sources: Sources): string =>
  `${title} cannot compile the design:\n${inUsersPaths(error.message, sources)}`;

/**
 * Has the first simulator that can compile the sources find the top and its ports.
 * If none can, the error is the first one's.
 */
export async function elaborate(sources: Sources, top?: string, wanted?: SimulatorName): Promise<Design> {
  if (wanted && SIMULATORS[wanted].language !== sources.language) {
    throw new InputError(
      `${SIMULATORS[wanted].title} cannot simulate ${sources.language === 'vhdl' ? 'VHDL' : 'Verilog'}`,
    );
  }
  const fitting = Object.values(SIMULATORS).filter(({ language }) => language === sources.language);
  const candidates = wanted ? [SIMULATORS[wanted]] : fitting;
  const installed = candidates.filter((simulator) => simulator.isInstalled());
  const refusals: string[] = [];
  for (const [index, simulator] of installed.entries()) {
    const result = await elaborateIn(simulator, sources, top);
    if (!(result instanceof CompileError))
      return { ...result, fallbacks: installed.slice(index + 1).map(({ name }) => name) };
    refusals.push(
      index === 0
        ? cannotCompile(simulator, result, sources)
        : `${simulator.title} refuses it too; --sim ${simulator.name} shows why.`,
    );
  }
  if (top !== undefined) mustBeDeclared(sources, top);
  const missing = candidates
    .filter((simulator) => !installed.includes(simulator))
    .map(({ title, packages }) => `${title} is not installed: ${installHint(packages)}`);
  throw new InputError([...refusals, ...missing].join('\n\n'));
}

/** Resolves to the refusal under the newest language revision if none fits. */
export async function elaborateIn(
  simulator: Simulator,
  sources: Sources,
  top?: string,
): Promise<Design | CompileError> {
  let refusal = new CompileError('');
  for (const dialect of simulator.dialects(sources)) {
    try {
      const found = await inspect(simulator, sources, dialect, top);
      return {
        ...sources,
        ...found,
        dependencies: found.dependencies.map(withoutLinks),
        simulator: simulator.name,
        dialect,
      };
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      refusal = error;
    }
  }
  return refusal;
}

async function inspect(simulator: Simulator, sources: Sources, dialect: string[], named?: string): Promise<Inspection> {
  const plain = withPlainPaths(sources);
  const top = named ?? onlyRoot(await simulator.findRoots(plain, dialect), sources);
  const checked = (inspection: Inspection): Inspection => {
    const unknown = Object.keys(sources.params).find(
      (name) => !findNamed(inspection.parameters, name, sources.language),
    );
    if (unknown === undefined) return inspection;
    const names = inspection.parameters.map(({ name }) => name);
    throw new UnknownName(`${top} has no parameter "${unknown}"${nameNearest(unknown, names)}`, unknown);
  };
  try {
    return checked(await simulator.inspect(plain, dialect, top));
  } catch (error) {
    // The cause may be a misspelt parameter, and only a compile without any shows the right names.
    if (error instanceof CompileError && Object.keys(sources.params).length > 0) {
      await simulator.inspect({ ...plain, params: {} }, dialect, top).then(checked, () => undefined);
    }
    throw error;
  }
}

/** A root without ports is somebody's testbench. */
function onlyRoot(roots: readonly Root[], { files, language }: Sources): string {
  const candidates = roots.filter(({ hasPorts }) => hasPorts).map(({ name }) => name);
  if (candidates.length === 1) return candidates[0];
  const unit = language === 'vhdl' ? 'entity' : 'module';
  if (candidates.length > 1) throw new InputError(`the top ${unit} could be ${candidates.join(' or ')}; give --top`);
  const advice = roots.length > 0 ? `; leave out the testbench ${roots[0].name}, or give --top` : '';
  throw new InputError(`${files.join(', ')}: no top ${unit} with ports${advice}`);
}

function mustBeDeclared({ files, language }: Sources, top: string): void {
  const code = files.map((path) => readFileSync(path, 'latin1')).join('\n');
  const units = [...code.matchAll(/^\s*(?:module|entity)\s+([\w$]+)/gim)].map(([, name]) => ({ name }));
  if (findNamed(units, top, language)) return;
  const names = units.map(({ name }) => name);
  throw new UnknownName(`the sources have no top "${top}"${nameNearest(top, names)}`);
}
