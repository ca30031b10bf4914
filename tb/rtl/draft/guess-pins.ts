import { UNDECIDED } from '../../dut/dut-file';
import { sliceText } from '../../dut/wiring/port-allocator';
import { type Port, sequence } from '../../dut/design';
import { type Guess, type PortPool, reference } from './port-pool';

export const undecided = (hint: string): string => `${UNDECIDED}: ${hint}`;

export interface GuessedPins {
  readonly pins: Record<string, unknown>;
  /** The parts of wide inputs that the chip has no use for. */
  readonly tie: Record<string, number>;
  readonly movesNibbles?: boolean;
}

const is = (direction: Port['direction']) => (port: Port) => port.direction === direction;
const isOutputBit = (port: Port): boolean => port.direction !== 'input' && port.width === 1;
const lowBits = ({ port }: Guess, width: number): string =>
  port.width > width ? sliceText(port, sequence(width)) : port.name;

type Fits = (port: Port) => boolean;
type GuessedData = Omit<GuessedPins, 'pins'> & { data: unknown };

const carries =
  (direction: Port['direction'], fitsWidth: (width: number) => boolean): Fits =>
  (port) =>
    port.direction === direction && port.type !== 'real' && port.type !== 'other' && fitsWidth(port.width);
const isInputBit = carries('input', (width) => width === 1);
const isInputBus = carries('input', (width) => width >= 4);

function undecidedAmong(pool: PortPool, role: string, fits: Fits): string {
  const names = pool.remaining.filter(fits).map(({ name }) => name);
  return undecided(names.length > 0 ? `${role}; perhaps ${names.join(' or ')}` : role);
}

/** `hasRivals` says that another pin still lacks a port, and might be meant by the only input left. */
function guessData(pool: PortPool, pinWidth: number): (hasRivals: boolean) => GuessedData {
  const shared = pool.take('d data dat db dq sd[ai]o? s?io .*', is('inout'));
  if (shared) return () => ({ data: lowBits(shared, pinWidth), tie: {} });
  const namedIn = pool.take('d(ata?|b)?in? w(r|rite)?d(ata?)? d(ata?)?w(r|rite)? sd?in? mosi d data', is('input'));
  const namedOut = pool.take(
    'd(ata?|b)?o(ut)? r(d|ead)?d(ata?)? d(ata?)?r(d|ead)? sd?o(ut)? miso q d data',
    is('output'),
  );
  const enable = pool.take('(d|data?|db|sdo|do|dout)?(oe|oen|outen|drive) (do|dout|d|data)en', isOutputBit);
  return (hasRivals) => {
    const fitsIn = carries('input', (width) => width >= 4 || width === pinWidth);
    const input = namedIn ?? (hasRivals ? undefined : pool.takeOnly(fitsIn));
    const width = input && input.port.width >= 4 ? 4 : pinWidth;
    const fitsOut = carries('output', (other) => other === width || (other >= 4 && (width === 4 || !input)));
    const output = namedOut ?? pool.takeOnly(fitsOut);
    const spare = input ? sequence(input.port.width).slice(width) : [];
    return {
      data: {
        in: input ? lowBits(input, width) : undecidedAmong(pool, 'the data input', fitsIn),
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
  return canFloat || pin.startsWith('!') ? pin : { port: pin, pushPull: true };
}

/** Takes the ports that their names give away. Call the result once all other roles have theirs: it goes by what is left. */
export function guessParallelPins(pool: PortPool): () => GuessedPins {
  const settleData = guessData(pool, 4);
  const address = pool.take('a add?r(ess)? ab ad reg(addr|sel)? rs', isInputBus);
  const wideAddress = { base: undecided('the address of S1'), stride: undecided('from one register to the next') };
  const selects = {
    cs1: reference(pool.control('cs1')) ?? null,
    cs0_n: pool.control('cs0')?.port.name ?? reference(pool.control('cs sel(ect)? chipsel(ect)?'), true) ?? null,
    ale: reference(pool.control('ale')) ?? null,
  };
  const read = reference(pool.control('rd read re oe (rd|read)(en|stb)'), true) ?? null;
  const write = reference(pool.control('wr write we (wr|write)(en|stb)'), true) ?? pool.control('rw rnw')?.port.name;
  return () => {
    const { data, tie } = settleData(!address);
    const pins = {
      ...selects,
      a: !address
        ? undecidedAmong(pool, 'the address', isInputBus)
        : address.port.width === 4
          ? address.port.name
          : { port: address.port.name, ...wideAddress },
      d: data,
      rd_n: read,
      wr_n: write ?? undecidedAmong(pool, 'the write strobe, or use a bus of type "adapter"', isInputBit),
    };
    return { pins, tie };
  };
}

/** In two steps, like `guessParallelPins`. */
export function guessSerialPins(pool: PortPool): () => GuessedPins {
  const settleData = guessData(pool, 1);
  const ce = reference(pool.control('ce cs sel(ect)? ss'));
  const clk = reference(pool.control('scl?k ck ser(ial)?cl?k strobe stb clk clock'));
  return () => {
    const { data, tie, movesNibbles } = settleData(!ce || !clk);
    const pins = {
      ce: ce ?? undecidedAmong(pool, 'the chip enable', isInputBit),
      clk: clk ?? undecidedAmong(pool, 'the serial clock', isInputBit),
      data,
    };
    return { pins, tie, movesNibbles };
  };
}
