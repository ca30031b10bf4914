import type { Port } from '../../dut/design';
import type { Choices } from './choices';
import type { NetlistRoles } from './netlist-roles';

export interface Guess {
  readonly port: Port;
  /** Whether its name says that it is active low. */
  readonly activeLow: boolean;
}

const DECORATION = /^(i|o|io|in|out|rtc|cpu|bus|host)_|_(i|o|io|in|out|pin|pad|rtc)$/g;
const ACTIVE_LOW = [/^(.+?)_?n$/, /^n_?(.+)$/, /^(.+?)_?[bl]$/, /^_(.+)$/];

/** A prefix that so many ports share names their bus. */
const PORTS_OF_A_BUS = 4;

export const isInputBit = ({ direction, width, type }: Port): boolean =>
  direction === 'input' && width === 1 && type !== 'real' && type !== 'other';
export const saysActiveLow = ({ name }: Port): boolean =>
  /_n[io]?(_|$)|(^|\.)n_/i.test(name) || /(^|\.)n[A-Z]|[A-Z]n$/.test(name);

/** The ports that have no role yet. */
export class PortPool {
  private free: Port[];

  private readonly prefixes: readonly string[];

  constructor(
    ports: readonly Port[],
    readonly choices: Choices,
    readonly netlist?: NetlistRoles,
  ) {
    this.free = [...ports];
    const prefixes = ports.flatMap(({ name }) => /^[a-z\d]+_/.exec(name.toLowerCase()) ?? []);
    this.prefixes = prefixes.filter((prefix) => prefixes.filter((other) => other === prefix).length >= PORTS_OF_A_BUS);
  }

  get remaining(): readonly Port[] {
    return this.free;
  }

  /**
   * Removes the port whose name, without decoration, underscores and an active-low mark, is one of `names`.
   * Earlier names win, and each is a regular expression.
   */
  take(names: string, fits: (port: Port) => boolean): Guess | undefined {
    for (const name of names.split(' ')) {
      const isMeant = (word: string | undefined): boolean =>
        new RegExp(`^(${name})$`).test(word?.replaceAll('_', '') ?? '');
      for (const port of this.free.filter(fits)) {
        const whole = port.name
          .replace(/.*\./, '')
          .replace(/^([io])(?=[A-Z])/, '$1_')
          .toLowerCase();
        const bare = whole.slice(this.prefixes.find((prefix) => whole.startsWith(prefix))?.length);
        const words = [whole, bare, whole.replace(DECORATION, ''), whole.replace(/_([io])?n([io])?$/, '_n')];
        const activeLow = !words.some(isMeant);
        if (activeLow && !words.some((word) => ACTIVE_LOW.some((mark) => isMeant(mark.exec(word)?.[1])))) continue;
        this.free = this.free.filter((other) => other !== port);
        return { port, activeLow };
      }
    }
    return undefined;
  }

  /** Removes the port that fits, whatever its name, if no other does. */
  takeOnly(fits: (port: Port) => boolean): Guess | undefined {
    const fitting = this.free.filter(fits);
    return fitting.length === 1 ? this.claim(fitting[0]) : undefined;
  }

  /** Removes one of the ports that fit and that the design uses, for a trial to judge. Narrower ones come first. */
  guess(fits: (port: Port) => boolean): Guess | undefined {
    const port = this.choices.guess(this.candidates(fits));
    return port && this.claim(port);
  }

  /** Like `guess`, for a role that usually needs no port. */
  perhaps(fits: (port: Port) => boolean): Guess | undefined {
    const port = this.choices.prefer(undefined, ...this.candidates(fits));
    return port && this.claim(port);
  }

  /** With the polarity that its name gives, unless a trial shows otherwise. */
  eitherWay(guess: Guess | undefined): Guess | undefined {
    return guess && { ...guess, activeLow: this.choices.prefer(guess.activeLow, !guess.activeLow) };
  }

  /** A one-bit input. */
  control(names: string): Guess | undefined {
    return this.take(names, isInputBit);
  }

  private candidates(fits: (port: Port) => boolean): Port[] {
    const isUsed = (port: Port): boolean => port.direction !== 'input' || this.netlist?.usedBits(port).length !== 0;
    return this.free.filter((port) => fits(port) && isUsed(port)).sort((a, b) => a.width - b.width);
  }

  private claim(port: Port): Guess {
    this.free = this.free.filter((other) => other !== port);
    return { port, activeLow: saysActiveLow(port) };
  }
}

/** How a DUT file names the port for a signal of the given polarity. */
export const reference = (guess: Guess | undefined, activeLow: boolean = false): string | undefined =>
  guess && `${guess.activeLow === activeLow ? '' : '!'}${guess.port.name}`;
