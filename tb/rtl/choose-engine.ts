import { InputError } from '../../model/input-error';
import type { Design, Sources } from '../dut/design';
import { withStructFields } from '../dut/packed-structs';
import type { EngineName } from '../dut/request';
import { Unsupported } from '../netlist/netlist';
import { readVerilogDesign, readVhdlDesign } from '../netlist/read-design';
import { elaborate, UnknownName } from '../simulators/elaborate';
import { nameNearest } from '../support/nearest';

/** `simulator` is any engine but the built-in one. */
export type Wanted = EngineName | 'simulator' | undefined;

/** The cause of a refusal may be a misspelt parameter, and only a reading without any shows the right names. */
async function mustHaveParameters(sources: Sources, top: string | undefined): Promise<void> {
  if (sources.language === 'vhdl' || Object.keys(sources.params).length === 0) return;
  const design = await readVerilogDesign({ ...sources, params: {} }, top).catch(() => undefined);
  const names = design?.parameters.map(({ name }) => name) ?? [];
  const unknown = design && Object.keys(sources.params).find((name) => !names.includes(name));
  if (unknown)
    throw new UnknownName(`${design.top} has no parameter "${unknown}"${nameNearest(unknown, names)}`, unknown);
}

/**
 * Elaborates the sources for the built-in engine if it can run them as a simulator would, and else for a simulator.
 * `connect` may still refuse a netlist by throwing Unsupported.
 */
export async function withDesign<T>(
  sources: Sources,
  top: string | undefined,
  wanted: Wanted,
  connect: (design: Design) => T,
): Promise<T> {
  const use = (design: Design): T => connect(withStructFields(design));
  if (wanted && wanted !== 'builtin')
    return use(await elaborate(sources, top, wanted === 'simulator' ? undefined : wanted));
  const inGhdl = sources.language === 'vhdl' ? await elaborate(sources, top) : undefined;
  let reason: string;
  try {
    return use(await (inGhdl ? readVhdlDesign(inGhdl) : readVerilogDesign(sources, top)));
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    reason = error.message;
  }
  const refuse = async (error?: unknown): Promise<never> => {
    if (error && (error instanceof UnknownName || !(error instanceof InputError))) throw error;
    await mustHaveParameters(sources, top);
    const refusal = `the built-in engine cannot run this design: ${reason}`;
    throw new InputError(error ? `${refusal}\n\n${(error as InputError).message}` : refusal);
  };
  const design = wanted ? await refuse() : (inGhdl ?? (await elaborate(sources, top).catch(refuse)));
  return use({
    ...design,
    notes: [...(design.notes ?? []), `It runs in a simulator, not in the built-in engine: ${reason}.`],
  });
}
