import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../model/input-error';
import { allX } from '../../../model/kernel/logic';
import { Instant, type Time } from '../../../model/kernel/time';
import type { Capability } from '../../bench/device';
import { modelDevice } from '../../bench/model-device';
import { globMatcher } from '../../bench/waivers';
import type { Design } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import { ghdl } from '../../simulators/ghdl';
import { withPlainPaths } from '../../simulators/plain-paths';
import { CompileError } from '../../support/tool';
import type { Selection } from '../../suite/run-suite';
import type { Step } from '../../vector/step';
import type { ExportedFile } from '../exported-file';
import { makeVectors } from '../vectors/make-vectors';
import type { Audience, LeftOut, Vector } from '../vectors/vector';
import { type Commands, verilogCommands, vhdlCommands } from './commands';
import { SCRIPT_FILE, TOP } from './player';
import { scriptOf } from './script';
import { verilogPlayer } from './verilog-player';
import { vhdlPlayer } from './vhdl-player';

/** What fixed steps with known levels can make use of. */
const USABLE: readonly Capability[] = ['stdp', 'cs1', 'frames', 'bits', 'ale', 'timing'];
const VHDL_2008 = ['--std=08'];

export interface Testbench {
  readonly files: ExportedFile[];
  readonly commands: Commands;
  readonly vectors: readonly Vector[];
  readonly leftOut: readonly LeftOut[];
  readonly checks: number;
  readonly duration: Time;
}

function audienceOf({ part, traits }: Dut): Audience {
  const has = new Set(USABLE.filter((capability) => traits.has.has(capability)));
  // Scenarios run at relaxed timing, which a device's own figure leaves out.
  const accessNs = Math.max(traits.accessNs, modelDevice(part).traits.accessNs);
  return {
    parts: [part],
    traits: { ...traits, has, accessNs },
    kinds: ['write', 'read', 'wait', 'stdp', 'pin', 'bus', 'timing', 'interval'],
  };
}

/** A waived requirement is not checked, and a vector that is waived or has nothing else to check is left out. */
function waive(vector: Vector, { traits }: Dut): Vector | LeftOut {
  const waiverOf = (name?: string): { reason: string } | undefined =>
    traits.waivers.find(({ match }) => name !== undefined && globMatcher(match)(name));
  const waived = new Set(vector.covers.filter(waiverOf));
  const waiver = waiverOf(vector.name) ?? (waived.size === vector.covers.length && waiverOf(vector.covers[0]));
  if (waiver) return { name: vector.name, reason: `waived: ${waiver.reason}` };
  const steps = vector.steps.flatMap((step): Step | [] => {
    if (!waived.has(step.comment ?? '')) return step;
    return step.kind === 'read' ? { ...step, expected: step.expected.map(() => allX(0xf)) } : [];
  });
  return { ...vector, steps };
}

async function compilesAs2008(design: Design): Promise<boolean> {
  try {
    await ghdl.inspect(withPlainPaths(design), VHDL_2008, design.top);
    return true;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}

/** Overridden and recoded sources go into the testbench's folder, since the cache does not last. */
function withOwnCopies(design: Design, folder: string): { design: Design; copies: ExportedFile[] } {
  const paths = Object.keys(design.originals ?? {});
  const nameOf = (path: string): string =>
    design.files.includes(path) ? `copy-${design.files.indexOf(path)}-of-${basename(path)}` : basename(path);
  const files = design.files.map((path) => (paths.includes(path) ? join(folder, nameOf(path)) : path));
  const includes = design.includes.filter((included) => !paths.some((path) => dirname(path) === included));
  const copies = paths.map((path) => {
    const bytes = readFileSync(path);
    return { name: nameOf(path), text: bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1') };
  });
  return { design: { ...design, files, includes }, copies };
}

/** A testbench in the DUT's language that needs only a simulator. `folder` is where its files will be. */
export async function makeTestbench(dut: Dut, folder: string, selection: Selection): Promise<Testbench> {
  if (dut.bus.type === 'adapter') {
    throw new InputError(
      `${dut.label}: bus.type: an adapter is JavaScript, which a testbench without Node cannot run; ` +
        'put an HDL wrapper with chip selects and strobes around the clone, and describe that',
    );
  }
  const suite = await makeVectors(audienceOf(dut), selection);
  const all = [...suite.vectors.map((vector) => waive(vector, dut)), ...suite.leftOut];
  const [vectors, leftOut] = [all.filter((it) => 'steps' in it), all.filter((it) => 'reason' in it)];
  if (vectors.length === 0)
    throw new InputError(`${dut.label}: the testbench would check nothing; ${leftOut[0].name}: ${leftOut[0].reason}`);

  const { text, checks, duration } = await scriptOf(dut, vectors);
  const { design, copies } = withOwnCopies(dut.design, resolve(folder));
  const withPlayer = (player: ExportedFile, commands: Commands): Testbench => ({
    files: [player, { name: SCRIPT_FILE, text }, ...copies],
    ...{ commands, vectors, leftOut, checks, duration },
  });
  if (design.language === 'verilog')
    return withPlayer({ name: `${TOP}.v`, text: verilogPlayer(dut, checks) }, verilogCommands(design, resolve(folder)));
  const is2008 = await compilesAs2008(dut.design);
  const commands = is2008
    ? vhdlCommands({ ...design, dialect: VHDL_2008 }, resolve(folder))
    : vhdlCommands(design, resolve(folder), new Instant(duration).addNs(1000));
  return withPlayer({ name: `${TOP}.vhd`, text: vhdlPlayer(dut, checks, is2008) }, commands);
}
