import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { Part } from '../../../model/parts/part';
import { standardDescription } from '../../dut/dut-file';
import { DUT_FILE_VERSION } from '../../dut/schema';
import { gatherSources } from '../../dut/sources';
import type { Port } from '../../dut/design';
import type { DutRequest } from '../../dut/request';
import { withDesign } from '../choose-engine';
import { type GuessedPins, guessParallelPins, guessSerialPins, guessStdp, undecided } from './guess-pins';
import { guessRate } from './guess-rate';
import { PortPool, reference } from './port-pool';

const CRYSTAL = '.*32(k|768).* xt(al)?(in|ce|en)? osc(ce|en)? tick';

type Json = Record<string, unknown>;

/** The contents of a DUT file that is to stand in `folder`, with the name of its top. */
export async function draftDutFile(request: DutRequest, part: Part, folder: string): Promise<Json & { top: string }> {
  const sources = await gatherSources({ ...request, dut: undefined }, standardDescription(request));
  const design = await withDesign(sources, request.top, request.sim, (found) => found);
  const code = design.dependencies.map((path) => readFileSync(path, 'latin1').replace(/(\/\/|--).*/g, '')).join('\n');
  const pool = new PortPool(design.ports);
  const stdp = guessStdp(pool, /'[bh]?z|"z+"/i.test(code));
  const crystal = pool.control(CRYSTAL);
  const settleBus = guessBus(pool, part);
  const clock = pool.control('clk clock (sys|core|m|p|h|a)cl(oc)?k cl(oc)?k.* .*clk');
  const rate = clock && !crystal ? guessRate(design, code) : undefined;
  const reset = reference(pool.control('rst reset (sys|a|s|p|h)(rst|reset) por res'));
  const supply = guessSupply(pool);
  const enables = guessEnables(pool);
  const { pins, tie, bus } = settleBus();
  const isSquare =
    crystal && /cl(oc)?k|xt(al)?(_?in?)?$|osc$/i.test(crystal.port.name) && !/en|ce/i.test(crystal.port.name);
  const paths = (list: readonly string[]): string[] =>
    list.map((path) => relative(folder, path).replaceAll('\\', '/') || '.');
  return {
    version: DUT_FILE_VERSION,
    part: part.name,
    sources: paths(request.sources),
    top: design.top,
    simulator: request.sim,
    defines: unlessEmpty(design.defines),
    params: unlessEmpty({ ...rate?.params, ...design.params }),
    includes: request.include && paths(request.include),
    clock: clock && { port: reference(clock), clocksPerSecond: rate?.clocksPerSecond },
    crystal: crystal && { port: reference(crystal), shape: clock && isSquare ? 'square' : undefined },
    reset,
    bus: bus ?? (clock && { type: design.ports.some(({ direction }) => direction === 'inout') ? 'pins' : 'strobes' }),
    pins: { ...pins, stdp },
    supply,
    tie: unlessEmpty({ ...tie, ...enables, ...guessConstants(pool, pins.cs0_n !== null) }),
  };
}

const unlessEmpty = (object: Json): Json | undefined =>
  Object.values(object).some((value) => value !== undefined) ? object : undefined;

/** A handshake means that only an adapter can work the bus. */
function guessBus(pool: PortPool, part: Part): () => GuessedPins & { bus?: Json } {
  const isHandshake = ({ name, direction }: Port): boolean =>
    direction === 'output' && /(^|_)p?(ready|rdy|ack|dtack|done|waitrequest)(_|$)/i.test(name);
  if (!pool.remaining.some(isHandshake)) {
    const settle = part.bus === 'parallel' ? guessParallelPins(pool) : guessSerialPins(pool);
    return () => {
      const guessed = settle();
      return { ...guessed, bus: guessed.movesNibbles ? { type: 'nibble-serial', sample: 'before' } : undefined };
    };
  }
  const outputs = pool.remaining.filter(({ direction }) => direction === 'output').map(({ name }) => name);
  const inputs: Record<string, number> = {};
  const isForAdapter = ({ name, direction }: Port): boolean =>
    direction === 'input' && !/cl(oc)?k|rst|reset|^por_?n?$|good|^vdd/i.test(name);
  for (let guess; (guess = pool.take('.*', isForAdapter));)
    inputs[guess.port.name] = /_n$/i.test(guess.port.name) ? 1 : 0;
  return () => ({
    pins: {},
    tie: {},
    bus: { type: 'adapter', module: undecided('the file of your adapter'), inputs, outputs },
  });
}

function guessSupply(pool: PortPool): Json | undefined {
  const vdd = pool.take(
    'v(dd|cc)(mv)?',
    ({ direction, type, width }) => direction === 'input' && (type === 'real' || width > 12),
  );
  const inVolts = vdd?.port.type === 'real' && !/mv$/i.test(vdd.port.name);
  return unlessEmpty({
    vdd: vdd && { port: vdd.port.name, unit: inVolts ? 'volts' : 'millivolts' },
    powerGood: reference(pool.control('(power|pwr|p|vdd|vcc)(good|ok) pg vdd vcc')),
    backupGood: reference(pool.control('(backup|v?batt?(ery)?)(good|ok)')),
  });
}

function guessEnables(pool: PortPool, names: string = 'en enable cl(oc)?ken(able)? cen'): Json {
  const tie: Json = {};
  for (let guess; (guess = pool.control(names));) tie[guess.port.name] = guess.activeLow ? 0 : 1;
  return tie;
}

/** CE is a clock enable only where something else selects the chip. */
function guessConstants(pool: PortPool, hasSelect: boolean): Json {
  const tie = hasSelect ? guessEnables(pool, 'ce') : {};
  for (const { name, direction } of pool.remaining) {
    if (direction === 'input') tie[name] = undecided('a constant, or give this input a role and delete this entry');
  }
  return tie;
}
