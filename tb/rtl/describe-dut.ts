import { basename } from 'node:path';
import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import type { Part } from '../../model/parts/part';
import type { Dut } from '../dut/dut';
import { groupNs, planClocking } from '../dut/clocking';
import { type Description, readDutFile, standardDescription } from '../dut/dut-file';
import { defaultBus } from '../dut/schema';
import { gatherSources, mustBeReadable, resolveFrom } from '../dut/sources';
import { traitsOf } from '../dut/traits';
import { wireUp } from '../dut/wiring/wire-up';
import type { DutRequest } from '../dut/request';
import type { Design } from '../dut/design';
import { circuitOf } from '../netlist/compile';
import { hasNetlist } from '../netlist/read-design';
import { UnknownName } from '../simulators/elaborate';
import { withDesign } from './choose-engine';

/** Clocks between the end of the reset and the first access. */
const WAKING_CLOCKS = 4;
/** Lets delayed outputs leave the X with which they start. */
const WAKING_NS = 1000;

/** Checks what needs no design, and returns what wires one up. Both throw an InputError for what cannot work. */
export function connector(
  request: DutRequest,
  description: Description,
  part: Part,
  folder: string,
): (design: Design) => Dut {
  const label = basename(request.dut ?? request.sources[0] ?? '');
  const { file, blame } = description;
  let { controller } = file;
  let bus = file.bus ?? defaultBus(file.clock ? 'strobes' : 'pins');
  if (bus.type === 'adapter') {
    bus = { ...bus, module: mustBeReadable(resolveFrom(folder, bus.module), ['bus', 'module'], blame) };
  }
  if (controller?.type === 'adapter') {
    const module = mustBeReadable(resolveFrom(folder, controller.module), ['controller', 'module'], blame);
    controller = { ...controller, module };
  }
  const clocking = planClocking(description, bus);
  return (design) => {
    const wiring = wireUp(design, description, part, bus, clocking);
    const resetNs = Math.max(0, ...wiring.resets.map(({ ns }) => ns));
    const dut = {
      ...{ label, part, design, bus, controller, clocking, wiring },
      readyNs: resetNs + Math.max(WAKING_NS, WAKING_CLOCKS * groupNs(clocking)),
      traits: {
        ...traitsOf(file, part, bus, clocking, wiring),
        clock:
          clocking.kind === 'none'
            ? undefined
            : { ns: (clocking.group * (clocking.lowPs + clocking.highPs)) / 1000, phases: clocking.group },
      },
      replayArguments: replayArgumentsOf(request),
    };
    if (hasNetlist(design)) circuitOf(dut, design.netlist);
    return dut;
  };
}

/** Throws an InputError for anything in the request, the DUT file or the sources that cannot work. */
export async function describeDut(request: DutRequest, forSimulator: boolean = false): Promise<Dut> {
  const description = request.dut === undefined ? standardDescription(request) : readDutFile(request.dut);
  const { file, blame } = description;
  const { controller } = file;
  if (controller && !request.isController)
    throw blame(['controller'], 'this is a controller; judge it with rtc-tb host');
  if (!controller && request.isController)
    throw blame([], 'there is no "controller", which says how a call starts and ends; for a clone, use rtc-tb verify');
  const sources = await gatherSources(request, description);
  const part = request.part ?? partOf(description);
  const connect = connector(request, description, part, sources.folder);
  const asked = request.sim ?? file.simulator;
  const wanted = forSimulator && (asked ?? 'builtin') === 'builtin' ? 'simulator' : asked;
  return withDesign(sources, request.top ?? file.top, wanted, connect).catch((error: unknown) => {
    throw error instanceof UnknownName ? located(error, request, description) : error;
  });
}

function located({ message, parameter }: UnknownName, request: DutRequest, { blame }: Description): InputError {
  if (parameter === undefined) {
    return request.top === undefined ? blame(['top'], message) : new InputError(`--top ${request.top}: ${message}`);
  }
  const flag = request.param?.find((setting) => setting.startsWith(`${parameter}=`));
  return flag === undefined ? blame(['params', parameter], message) : new InputError(`--param ${flag}: ${message}`);
}

function partOf({ file, blame }: Description): Part {
  if (file.part === undefined) throw new InputError('name the chip with --part, or with "part" in a DUT file');
  try {
    return findPart(file.part);
  } catch (error) {
    throw blame(['part'], (error as Error).message);
  }
}

function replayArgumentsOf({ dut, sources, sim, top, define, param, include }: DutRequest): string[] {
  const flags = Object.entries({ dut, source: sources, sim, top, define, param, include });
  return flags.flatMap(([flag, values]) => [values ?? []].flat().flatMap((value) => [`--${flag}`, value]));
}
