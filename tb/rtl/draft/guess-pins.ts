import { UNDECIDED } from '../../dut/dut-file';
import { sliceText } from '../../dut/wiring/port-allocator';
import { MISTER_PORT_BITS } from '../../dut/wiring/wire-load';
import { MAX_ADAPTER_PORT_BITS } from '../../dut/wiring/wire-up';
import { type Port, sequence } from '../../dut/design';
import { type Guess, isInputBit, type PortPool, reference } from './port-pool';

const WIDEST_BUS = MAX_ADAPTER_PORT_BITS;

export const undecided = (hint: string): string => `${UNDECIDED}: ${hint}`;

export interface GuessedPins {
  readonly pins: Record<string, unknown>;
  /** The parts of wide inputs that the chip has no use for. */
  readonly tie: Record<string, number>;
  readonly bus?: Record<string, unknown>;
  readonly load?: string;
}

const isOutputBit = (port: Port): boolean => port.direction !== 'input' && port.width === 1;
const lowBits = ({ port }: Guess, width: number): string =>
  port.width > width ? sliceText(port, sequence(width)) : port.name;

type Fits = (port: Port) => boolean;
type GuessedData = Pick<GuessedPins, 'tie'> & { data: unknown; movesNibbles?: boolean };

const carries =
  (direction: Port['direction'], fitsWidth: (width: number) => boolean): Fits =>
  (port) =>
    port.direction === direction && port.type !== 'real' && port.type !== 'other' && fitsWidth(port.width);
const isInputBus = carries('input', (width) => width >= 4 && width <= WIDEST_BUS);

function undecidedAmong(pool: PortPool, role: string, fits: Fits): string {
  const names = pool.remaining.filter(fits).map(({ name }) => name);
  return undecided(names.length > 0 ? `${role}; perhaps ${names.join(' or ')}` : role);
}

/** `hasRivals` says that another pin still lacks a port, and might be meant by the only input left. */
function guessData(pool: PortPool, pinWidth: number): (hasRivals: boolean, isReadOnly?: boolean) => GuessedData {
  const shared = pool.take(
    'd data dat db dq sd[ai]o? s?io .*',
    carries('inout', (width) => width >= pinWidth),
  );
  if (shared) return () => ({ data: lowBits(shared, pinWidth), tie: {} });
  const namedIn = pool.take(
    'd(ata?|b)?in? w(r|rite)?d(ata?)? d(ata?)?w(r|rite)? sd?in? mosi d data',
    carries('input', (width) => width >= pinWidth),
  );
  const namedOut = pool.take(
    'd(ata?|b)?o(ut)? r(d|ead)?d(ata?)? d(ata?)?r(d|ead)? sd?o(ut)? miso q d data',
    carries('output', (width) => width >= pinWidth),
  );
  const enable = pool.take('(d|data?|db|sdo|do|dout)?(oe|oen|outen|drive) (do|dout|d|data)en', isOutputBit);
  return (hasRivals, isReadOnly) => {
    const fitsIn = carries('input', (width) => (width >= 4 && width <= WIDEST_BUS) || width === pinWidth);
    const input =
      namedIn ?? (isReadOnly ? undefined : ((hasRivals ? undefined : pool.takeOnly(fitsIn)) ?? pool.guess(fitsIn)));
    const width = input && input.port.width >= 4 ? 4 : pinWidth;
    const fitsOut = carries('output', (other) => other === width || (other >= 4 && (width === 4 || !input)));
    const output = namedOut ?? pool.takeOnly(fitsOut) ?? pool.guess(fitsOut);
    const spare = input ? sequence(input.port.width).slice(width) : [];
    return {
      data: {
        in: input ? lowBits(input, width) : isReadOnly ? undefined : undecidedAmong(pool, 'the data input', fitsIn),
        out: output ? lowBits(output, width) : undecidedAmong(pool, 'the data output', fitsOut),
        enable: width === pinWidth ? reference(enable) : undefined,
      },
      tie: input && spare.length > 0 ? { [sliceText(input.port, spare)]: 0 } : {},
      movesNibbles: width !== pinWidth,
    };
  };
}

/** `canFloat` tells whether the sources mention Z at all. */
export function guessStdp(pool: PortPool, canFloat: boolean): unknown {
  const stdp = pool.take('stdp(low|oe|pull)', isOutputBit);
  if (stdp) return reference(stdp, true);
  const own = pool.take('stdp std tp', isOutputBit);
  const pin = own ? own.port.name : reference(pool.take('irq int(r|errupt)?', isOutputBit), true);
  if (pin === undefined) return null;
  return (canFloat && !pin.includes('.')) || pin.startsWith('!') ? pin : { port: pin, pushPull: true };
}

/** A wider port than the chip's holds the registers at some base, which a decoder in the netlist shows. */
function addressOf({ choices, netlist }: PortPool, { port }: Guess): unknown {
  if (port.width === 4) return port.name;
  const [lowest = 0] = netlist?.usedBits(port) ?? [];
  const strides = [...new Set([2 ** lowest, 1, 2, 4])];
  return {
    port: port.name,
    base:
      choices.guess([...new Set([...(netlist?.decodedAddresses(port) ?? []), 0])]) ?? undecided('the address of S1'),
    stride: choices.guess(strides) ?? undecided('from one register to the next'),
  };
}

/** Takes the ports that their names give away. Call the result once all other roles have theirs: it goes by what is left. */
export function guessParallelPins(pool: PortPool): () => GuessedPins {
  const settleData = guessData(pool, 4);
  const namedAddress = pool.take('a add?r(ess)? ab ad reg(addr|sel)? rs', isInputBus);
  const cs0 = pool.control('cs0');
  const selects = {
    cs1: reference(pool.control('cs1')) ?? null,
    cs0_n: cs0?.port.name ?? reference(pool.eitherWay(pool.control('cs sel(ect)? chipsel(ect)?')), true) ?? null,
    ale: reference(pool.control('ale')) ?? null,
  };
  const namedRead = pool.control('rd read re oe ior (rd|read)(en|stb)');
  const direction = (): Guess | undefined => {
    const guess = pool.control('rw rnw');
    return guess && { ...guess, activeLow: true };
  };
  const namedWrite = pool.control('wr write we iow (wr|write)(en|stb)') ?? direction();
  return () => {
    const address = namedAddress ?? pool.guess(isInputBus);
    // With no port left that could bring data, the time can only come from the host.
    const hostTime = carries('input', (width) => width === MISTER_PORT_BITS);
    const load = namedWrite || pool.remaining.some(isInputBus) ? undefined : pool.takeOnly(hostTime)?.port.name;
    const { data, tie } = settleData(!address, load !== undefined);
    const write = load ? undefined : pool.eitherWay(namedWrite ?? pool.guess(isInputBit));
    const read = pool.eitherWay(namedRead ?? pool.perhaps(isInputBit));
    const pins = {
      ...selects,
      a: address ? addressOf(pool, address) : undecidedAmong(pool, 'the address', isInputBus),
      d: data,
      rd_n: reference(read, true) ?? null,
      wr_n: load
        ? null
        : (reference(write, true) ??
          undecidedAmong(pool, 'the write strobe, or use a bus of type "adapter"', isInputBit)),
    };
    return { pins, tie, load };
  };
}

/** In two steps, like `guessParallelPins`. `hasClock` says that the system clock is taken already. */
export function guessSerialPins(pool: PortPool, hasClock: boolean): () => GuessedPins {
  // Beside parallel data, or a reset, a plain "clk" is the system's.
  const isSynchronous = pool.remaining.some((port) => isInputBus(port) || /rst|reset/i.test(port.name));
  const settleData = guessData(pool, 1);
  const namedCe = pool.control('ce cs sel(ect)? ss');
  const namedClk = pool.control('scl?k ck ser(ial)?cl?k strobe stb');
  const plainClocks = pool.remaining.filter(({ name }) => /cl(oc)?k/i.test(name)).length;
  const plainClk = namedClk || (isSynchronous && plainClocks < 2 && !hasClock) ? undefined : pool.control('clk clock');
  return () => {
    const ce = pool.eitherWay(namedCe ?? pool.guess(isInputBit));
    const clk = pool.eitherWay(namedClk ?? plainClk ?? pool.guess(isInputBit));
    const { data, tie, movesNibbles } = settleData(!ce || !clk);
    const pins = {
      ce: reference(ce) ?? undecidedAmong(pool, 'the chip enable', isInputBit),
      clk: reference(clk) ?? undecidedAmong(pool, 'the serial clock', isInputBit),
      data,
    };
    const bus = movesNibbles ? { type: 'nibble-serial', sample: pool.choices.prefer('before', 'after') } : undefined;
    return { pins, tie, bus };
  };
}
