import type { Bus, Condition, PinName } from '../../model/parts/pins';

/** How well a name fits a pin. Where several do, only the best kind counts. */
export const [CERTAIN, USUAL, POSSIBLE] = [3, 2, 1];

export interface Spelling {
  readonly pin: PinName;
  readonly fit: number;
  /** Set where the name is that of one bit, as in A2. */
  readonly bit?: number;
  /** Other chips on a board are unlikely to have a pin of this name. */
  readonly distinctive: boolean;
}

const activeLow = (stems: string): string => `(?:n|not)(?:${stems})|(?:${stems})(?:n|b|l|bar)`;

/** Patterns are matched against {@link plain} names. */
const PATTERNS: Readonly<Record<Bus, readonly (readonly [PinName, number, string])[]>> = {
  parallel: [
    ['cs1', CERTAIN, 'cs1'],
    ['cs0_n', CERTAIN, activeLow('cs0')],
    ['cs0_n', USUAL, `cs0|${activeLow('cs')}`],
    ['cs0_n', POSSIBLE, `cs|${activeLow('ce')}`],
    ['ale', CERTAIN, 'ale'],
    ['a', CERTAIN, 'a'],
    ['a', USUAL, 'addr|adr|address|abus|addrbus'],
    ['a', POSSIBLE, 'ad'],
    ['d', CERTAIN, 'd'],
    ['d', USUAL, 'data|dat|db|dq|dio|dbus|databus'],
    ['d', POSSIBLE, 'ad'],
    ['rd_n', CERTAIN, activeLow('rd')],
    ['rd_n', USUAL, activeLow('read|oe|iord|ior')],
    ['rd_n', POSSIBLE, 'rd'],
    ['wr_n', CERTAIN, activeLow('wr')],
    ['wr_n', USUAL, activeLow('write|we|iowr|iow')],
    ['wr_n', POSSIBLE, 'wr'],
    ['stdp', CERTAIN, `stdp|${activeLow('stdp')}`],
  ],
  serial: [
    ['ce', CERTAIN, 'ce'],
    ['ce', POSSIBLE, 'cs'],
    // Beside an `sclk`, a `clk` is as likely to be the system's clock as the pin.
    ['clk', CERTAIN, 'clk|sclk|sck'],
    ['clk', USUAL, 'clock|ck'],
    ['data', CERTAIN, 'data'],
    ['data', USUAL, 'dat|dio|sio|sdio|sdata|io'],
    ['stdp', CERTAIN, `stdp|${activeLow('stdp')}`],
  ],
};

const MATCHERS = Object.fromEntries(
  Object.entries(PATTERNS).map(([bus, patterns]) => [
    bus,
    patterns.map(([pin, fit, pattern]) => {
      const bit = pin === 'a' || pin === 'd' ? '(?<bit>\\d{1,2})?' : '';
      return { pin, fit, expression: new RegExp(`^(?<own>rtc)?(?:${pattern})${bit}$`) };
    }),
  ]),
);

/** Lower case, with `n` for each way to write an overbar, and no direction marks or punctuation. */
function plain(name: string): string {
  return name
    .toLowerCase()
    .replace(/^(?:io|i|o|pin|pad|tb)_|_(?:io|i|o|pin|pad|tb|io?buf|obuf)$/g, '')
    .replace(/[/~!#*]/, 'n')
    .replace(/^n_?rtc/, 'rtcn')
    .replace(/[^\p{L}\d]/gu, '');
}

/** The pins that a signal's name could mean: `ad` means two. */
export function spellingsOf(name: string, bus: Bus): Spelling[] {
  const key = plain(name);
  return MATCHERS[bus].flatMap(({ pin, fit, expression }) => {
    const match = expression.exec(key);
    if (!match) return [];
    const { own, bit } = match.groups ?? {};
    const distinctive = own !== undefined || /cs[01]|stdp/.test(key);
    return [{ pin, fit, bit: bit === undefined ? undefined : Number(bit), distinctive }];
  });
}

/** Matched against plain names. The last of each is the name in our own dumps. */
const CONDITION_PATTERNS: Readonly<Record<Condition, RegExp>> = {
  vdd: /^(?:vcc|vdd)$/,
  cs1: /^(?:v?cs1|standbylevel)$/,
  temp: /^celsius$/,
  crystal: /^crystalruns$/,
  xt: /^externalhertz$/,
};

export const conditionsOf = (bus: Bus): Condition[] =>
  (Object.keys(CONDITION_PATTERNS) as Condition[]).filter((name) => bus === 'parallel' || name !== 'cs1');

/** What a real-valued signal of this name measures. */
export function conditionNamed(name: string, bus: Bus): Condition | undefined {
  const key = plain(name).replace(/^rtc|(?:volts?|voltage|v)$/g, '');
  return conditionsOf(bus).find((condition) => CONDITION_PATTERNS[condition].test(key));
}
