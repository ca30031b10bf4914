import type { Port } from '../../dut/design';

export interface Guess {
  readonly port: Port;
  /** Whether its name says that it is active low. */
  readonly activeLow: boolean;
}

const DECORATION = /^(i|o|io|in|out|rtc|cpu|bus|host)_|_(i|o|io|in|out|pin|pad)$/g;
const ACTIVE_LOW = [/^(.+?)_?n$/, /^n_?(.+)$/, /^(.+?)_?[bl]$/, /^_(.+)$/];

/** The ports that have no role yet. */
export class PortPool {
  private free: Port[];

  constructor(ports: readonly Port[]) {
    this.free = [...ports];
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
        const whole = port.name.replace(/^([io])(?=[A-Z])/, '$1_').toLowerCase();
        const words = [whole, whole.replace(DECORATION, ''), whole.replace(/_([io])?n([io])?$/, '_n')];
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
    return this.free.filter(fits).length === 1 ? this.take('.*', fits) : undefined;
  }

  /** A one-bit input. */
  control(names: string): Guess | undefined {
    return this.take(names, ({ direction, width, type }) => direction === 'input' && width === 1 && type !== 'real');
  }
}

/** How a DUT file names the port for a signal of the given polarity. */
export const reference = (guess: Guess | undefined, activeLow: boolean = false): string | undefined =>
  guess && `${guess.activeLow === activeLow ? '' : '!'}${guess.port.name}`;
