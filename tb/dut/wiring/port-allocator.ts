import { type Design, findNamed, indexAt, type Port, type PortField, sequence } from '../design';
import { type Bit, net, not } from './bit';
import type { Blame, Description, Place } from '../dut-file';

/** Bits of a port, as the DUT file names them. */
export interface Selection {
  readonly port: Port;
  /** Least significant first. */
  readonly positions: readonly number[];
  readonly inverted: boolean;
  readonly place: Place;
}

/**
 * All that is attached to one port. For each watched port a socket declares the vectors `level_<id>`
 * and `driven_<id>`, which show what the device itself puts on it.
 */
export interface Connection {
  readonly id: number;
  readonly port: Port;
  /** By position. */
  readonly levels: (Bit | undefined)[];
  /** For an inout port: when each level is driven. */
  readonly enables: (Bit | undefined)[];
  /** For a real port: a constant, or millivolts to be divided. */
  real?: number | { readonly millivolts: readonly Bit[]; readonly divisor: number };
  watched?: 'plain' | 'open-drain';
}

/** Hands out the bits of the top's ports, and refuses what does not fit. */
export class PortAllocator {
  readonly connections: readonly Connection[];
  private readonly drivenFrom: Map<Port, Place[]> = new Map();

  constructor(
    private readonly design: Design,
    private readonly blame: Blame,
    readonly suggest: Description['suggest'],
  ) {
    this.connections = design.ports.map((port, id) => ({ id, port, levels: [], enables: [] }));
  }

  /** The port with a pin's own name, unless it serves something else. */
  unclaimed(name: string): Port | undefined {
    const free = this.design.ports.filter((port) => !this.drivenFrom.has(port) && !this.at(port).watched);
    return findNamed(free, name, 'verilog') ?? findNamed(free, name, 'vhdl');
  }

  select(text: string, place: Place, width?: number): Selection {
    const [, bang, name, from, to = from] = /^\s*([!~]?)\s*(.*?)\s*(?:\[(-?\d+)(?::(-?\d+))?\])?\s*$/s.exec(text)!;
    const { ports, language } = this.design;
    const named = ports.flatMap((whole) =>
      [{ ...whole, offset: 0 }, ...(whole.fields ?? [])].map((part) => ({ ...part, whole })),
    );
    const port = findNamed(named, name, language);
    if (!port) throw this.blame(place, this.unknownName(name, named));
    let positions = sequence(port.width);
    if (from !== undefined) {
      const [high, low] = [from, to].map((index) => positions.findIndex((at) => indexAt(port, at) === Number(index)));
      if (high < 0 || low < 0) throw this.blame(place, `"${text}" is outside ${sliceText(port, positions)}`);
      positions = sequence(Math.abs(high - low) + 1).map((i) => (high >= low ? low + i : low - i));
    }
    if (width !== undefined && positions.length !== width) {
      const fitting = named.filter((other) => other.width === width && other.direction === port.direction);
      const names = port.width > width ? [sliceText(port, sequence(width))] : fitting.map((other) => other.name);
      const cause = `"${text}" is ${positions.length} bit${positions.length > 1 ? 's' : ''} wide, not ${width}`;
      throw this.blame(place, cause + this.suggest(name, names));
    }
    return { port: port.whole, positions: positions.map((at) => port.offset + at), inverted: bang !== '', place };
  }

  drive(selection: Selection, levels: readonly Bit[], enables: readonly Bit[] = []): void {
    this.mustCarryBits(selection);
    const connection = this.claim(selection);
    for (const [i, position] of selection.positions.entries()) {
      connection.levels[position] = selection.inverted ? not(levels[i]) : levels[i];
      connection.enables[position] = enables[i] ?? '1';
    }
  }

  driveReal(selection: Selection, real: Connection['real']): void {
    this.claim(selection).real = real;
  }

  leaveOpen(selection: Selection): void {
    if (selection.port.direction === 'input') this.claim(selection);
  }

  watch(selection: Selection, how: Connection['watched'] = 'plain'): { level: Bit; driven: Bit }[] {
    const { port, positions, inverted, place } = selection;
    this.mustCarryBits(selection);
    if (port.direction === 'input') throw this.wrongDirection(port, place, 'output');
    const connection = this.at(port);
    connection.watched = how;
    return positions.map((position) => {
      const level = net(`level_${connection.id}`, position);
      return { level: inverted ? not(level) : level, driven: net(`driven_${connection.id}`, position) };
    });
  }

  /** Inputs, or parts of them, that nothing drives. */
  unconnected(): string[] {
    return this.design.ports.flatMap((port) => {
      const places = this.drivenFrom.get(port) ?? [];
      const parts: readonly PortField[] = port.direction === 'input' ? (port.fields ?? [{ ...port, offset: 0 }]) : [];
      return parts.flatMap((part) => {
        const free = sequence(part.width).filter((position) => !places[part.offset + position]);
        if (free.length === part.width) return [part.name];
        const starts = free.flatMap((position, i) => (free[i - 1] === position - 1 ? [] : [i]));
        return starts.map((start, i) => sliceText(part, free.slice(start, starts[i + 1])));
      });
    });
  }

  private unknownName(name: string, named: readonly Port[]): string {
    const { top, ports, language } = this.design;
    const names = named.map((other) => other.name);
    const [outer] = name.split('.');
    const fields = names.filter((other) => other.toLowerCase().startsWith(`${outer.toLowerCase()}.`));
    if (fields.length > 0) return `"${name}" is not a field; those of ${outer} are ${fields.join(', ')}`;
    if (!findNamed(ports, outer, language)) return `${top} has no port "${name}"${this.suggest(name, names)}`;
    return language === 'vhdl'
      ? `"${outer}" is not a record of bits, booleans and integers`
      : `the source shows no fields of "${outer}"; name its bits, as in ${outer}[3:0]`;
  }

  private at(port: Port): Connection {
    return this.connections[this.design.ports.indexOf(port)];
  }

  private claim({ port, positions, place }: Selection): Connection {
    if (port.direction === 'output') throw this.wrongDirection(port, place, 'input');
    const places = this.drivenFrom.get(port) ?? [];
    this.drivenFrom.set(port, places);
    for (const position of positions) {
      if (places[position]) throw this.blame(place, `"${port.name}" is already used by ${places[position].join('.')}`);
      places[position] = place;
    }
    return this.at(port);
  }

  private mustCarryBits({ port, place }: Selection): void {
    if (port.type === 'real') throw this.blame(place, `"${port.name}" is a real number, not bits`);
    if (port.type === 'other') throw this.blame(place, `"${port.name}" is not of a type that is made of bits`);
  }

  private wrongDirection(port: Port, place: Place, wanted: Port['direction']): Error {
    const names = this.design.ports.filter((other) => other.direction === wanted).map((other) => other.name);
    return this.blame(
      place,
      `"${port.name}" is an ${port.direction}, not an ${wanted}${this.suggest(port.name, names)}`,
    );
  }
}

export function sliceText(port: Port, positions: readonly number[]): string {
  const [low, high] = [positions[0], positions[positions.length - 1]].map((position) => indexAt(port, position));
  return `${port.name}[${low === high ? low : `${high}:${low}`}]`;
}
