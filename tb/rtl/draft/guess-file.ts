import type { Part } from '../../../model/parts/part';
import type { Design, Port } from '../../dut/design';
import { MISTER_PORT_BITS } from '../../dut/wiring/wire-load';
import { MAX_ADAPTER_PORT_BITS } from '../../dut/wiring/wire-up';
import type { Choices } from './choices';
import { type GuessedPins, guessParallelPins, guessSerialPins, guessStdp, undecided } from './guess-pins';
import type { NetlistRoles } from './netlist-roles';
import { type Guess, isInputBit, PortPool, reference, saysActiveLow } from './port-pool';

const CRYSTAL = '.*32(k|768).* xt(al)?(in|ce|en)? osc(ce|en)? tick';
const CLOCK = 'clk clock (sys|core|m|p|h|a)cl(oc)?k cl(oc)?k.* .*clk';
const RESET = 'rst reset (sys|a|s|p|h)(rst|reset) por res';
const ENABLE = 'en enable cl(oc)?ken(able)? cen';

export type Json = Record<string, unknown>;

/** What is known of a clone before any guess. */
export interface Evidence {
  readonly design: Design;
  readonly part: Part;
  /** The sources without their comments. */
  readonly code: string;
  readonly netlist?: NetlistRoles;
  /** An input that a trial has shown to be the 32.768 kHz enable. */
  readonly crystal?: string;
}

/** The keys of a DUT file that connect the ports. */
export interface GuessedFile {
  readonly clock?: { readonly port: string };
  readonly crystal?: Json;
  readonly reset?: string;
  readonly bus?: Json;
  readonly pins: Json;
  readonly load?: string;
  readonly supply?: Json;
  readonly tie: Json;
  /** No key of the file: the inputs that are in `tie` for want of any role. */
  readonly spare: readonly string[];
}

export const unlessEmpty = (object: Json): Json | undefined =>
  Object.values(object).some((value) => value !== undefined) ? object : undefined;

/** A struct counts as its fields. */
export const portsOf = ({ ports }: Design): Port[] => ports.flatMap((port): readonly Port[] => port.fields ?? [port]);

/** A handshake means that only an adapter can work the bus. */
export const hasHandshake = (design: Design): boolean =>
  portsOf(design).some(
    ({ name, direction }) =>
      direction === 'output' && /(^|[_.])p?(ready|rdy|ack|dtack|done|waitrequest)(_|$)/i.test(name),
  );

export function guessFile(evidence: Evidence, choices: Choices, withAdapter: boolean = false): GuessedFile {
  const { design, part, code, netlist } = evidence;
  const pool = new PortPool(portsOf(design), choices, netlist);
  const stdp = guessStdp(pool, /'[bh]?z|"z+"/i.test(code));
  const crystal = evidence.crystal ? takeEnable(pool, evidence.crystal) : pool.control(CRYSTAL);
  const isSquare =
    crystal &&
    !evidence.crystal &&
    /cl(oc)?k|xt(al)?(_?in?)?$|osc$/i.test(crystal.port.name) &&
    !/en|ce/i.test(crystal.port.name);
  const isCrystalClocked = crystal && netlist?.isClock(crystal.port);
  const dividing = isCrystalClocked ? undefined : pool.takeOnly((port) => netlist?.clocksDivider(port) === true);
  const settlePins = withAdapter
    ? undefined
    : part.bus === 'parallel'
      ? guessParallelPins(pool)
      : guessSerialPins(pool, Boolean(dividing || (netlist ? isCrystalClocked : isSquare)));
  const clock =
    dividing ??
    pool.control(CLOCK) ??
    (isCrystalClocked ? undefined : pool.takeOnly((port) => netlist?.isClock(port) === true));
  const supply = guessSupply(pool);
  const reset = guessReset(pool, withAdapter);
  const enables = guessEnables(pool, ENABLE);
  const { pins, tie, bus, load } = settlePins?.() ?? guessAdapter(pool);
  // CE is a clock enable only where something else selects the chip.
  const clockEnables = pins.cs0_n === null ? {} : guessEnables(pool, 'ce');
  const spare = guessConstants(pool);
  return {
    clock: clock && { port: reference(clock)! },
    crystal: crystal && { port: reference(crystal), shape: clock && isSquare ? 'square' : undefined },
    reset,
    bus: bus ?? (clock && { type: hasOwnPins(evidence, pins) ? 'pins' : 'strobes' }),
    pins: { ...pins, stdp },
    load,
    supply,
    tie: { ...tie, ...enables, ...clockEnables, ...spare },
    spare: Object.keys(spare),
  };
}

/** Only a design that is clocked by its strobe sees the datasheet's pulses whatever its own clock. */
function hasOwnPins({ design, netlist }: Evidence, pins: Json): boolean {
  const strobe = design.ports.find(({ name }) => name === (pins.wr_n ?? pins.clk));
  return typeof (pins.d ?? pins.data) === 'string' && strobe !== undefined && netlist?.isClock(strobe) === true;
}

function takeEnable(pool: PortPool, name: string): Guess {
  const { port } = pool.takeOnly((other) => other.name === name)!;
  return { port, activeLow: pool.netlist?.countingLevel(port) === 0 };
}

/** The netlist knows the polarity better than the name does. An adapter's load strobe also sets most registers. */
function guessReset(pool: PortPool, namedOnly: boolean): string | undefined {
  const levelOf = (port: Port): number | undefined => (isInputBit(port) ? pool.netlist?.resetLevel(port) : undefined);
  const reset = pool.control(RESET) ?? (namedOnly ? undefined : pool.takeOnly((port) => levelOf(port) !== undefined));
  if (!reset) return undefined;
  const level = levelOf(reset.port);
  const activeLow = level === undefined ? pool.choices.prefer(reset.activeLow, !reset.activeLow) : level === 0;
  return reference({ ...reset, activeLow });
}

/** Wider ports than an adapter can take are left to be tied. */
function guessAdapter(pool: PortPool): GuessedPins {
  const fits = ({ type, width }: Port): boolean =>
    type !== 'real' && type !== 'other' && width <= MAX_ADAPTER_PORT_BITS;
  const outputs = pool.remaining.filter((port) => port.direction !== 'input' && fits(port)).map(({ name }) => name);
  const inputs: Record<string, number> = {};
  for (let guess; (guess = pool.take('.*', (port) => port.direction === 'input' && fits(port)));)
    inputs[guess.port.name] = idleLevel(pool, guess.port);
  return { pins: {}, tie: {}, bus: { type: 'adapter', module: undefined, inputs, outputs } };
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

function guessEnables(pool: PortPool, names: string): Json {
  const tie: Json = {};
  for (let guess; (guess = pool.control(names));)
    tie[guess.port.name] = pool.netlist?.countingLevel(guess.port) ?? (guess.activeLow ? 0 : 1);
  return tie;
}

/** The level at which an input is least likely to get in the way. */
function idleLevel({ netlist }: PortPool, port: Port): number {
  return port.width > 1 ? 0 : (netlist?.countingLevel(port) ?? Number(saysActiveLow(port)));
}

/** A port too wide for any role is a time from the host, and does nothing while it stands still. */
function guessConstants(pool: PortPool): Json {
  const { choices, netlist } = pool;
  const tie: Json = {};
  for (const port of pool.remaining.filter(({ direction }) => direction === 'input')) {
    const level = idleLevel(pool, port);
    const mayMatter = port.width === 1 && netlist?.usedBits(port).length !== 0;
    const guessed = port.width > MAX_ADAPTER_PORT_BITS && port.width <= MISTER_PORT_BITS ? 0 : choices.guess([level]);
    tie[port.name] =
      guessed === undefined
        ? undecided('a constant, or give this input a role and delete this entry')
        : mayMatter
          ? choices.prefer(level, 1 - level)
          : guessed;
  }
  return tie;
}
