import { type Bit, render, type Syntax } from '../../dut/wiring/bit';
import type { Connection } from '../../dut/wiring/port-allocator';
import { findNamed, indexAt, type Port, sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import { realLiteral, vhdlLiteral } from '../../dut/literals';

const SYNTAX: Syntax = {
  constant: (bit) => `'${bit.toUpperCase()}'`,
  indexed: (name, index) => `${name}(${index})`,
  not: 'not ',
  and: ' and ',
  or: ' or ',
};

const text = (bit: Bit): string => render(bit, SYNTAX);
export const vectorType = (width: number): string => `std_logic_vector(${width - 1} downto 0)`;

/**
 * The signal of an inout pad is a pair: what the DUT drives, and what the host drives. Conversions in the port map
 * keep the two apart on the way out, and resolve them on the way in. The host drives only 0, 1, X or Z.
 * GHDL 5 and 6 call a conversion while they elaborate, and cannot call IEEE's `resolved` then.
 */
const HELPERS = `subtype pair is std_logic_vector(0 to 1);
  function from_dut(value : std_ulogic) return pair is begin return (value, 'Z'); end;
  function to_dut(both : pair) return std_ulogic is
    constant d : std_ulogic := both(0);
    constant h : std_ulogic := both(1);
  begin
    if h = 'Z' then if d = '-' then return 'X'; else return d; end if; end if;
    if d = 'U' then return d; end if;
    if d = h or d = 'Z' or d = 'W' or d = 'L' or d = 'H' then return h; end if;
    return 'X';
  end;
  function high_if(condition : boolean) return std_ulogic is
  begin
    if condition then return '1'; else return '0'; end if;
  end;`;

interface Attachment {
  readonly signals: readonly string[];
  readonly statements: readonly string[];
  readonly associations: readonly string[];
}

/** Arrays are associated bit by bit, which fits any array type without naming it. */
const formal = (port: Port, position: number): string =>
  port.range ? `${port.name}(${indexAt(port, position)})` : port.name;

const asInteger = (bits: readonly Bit[]): string =>
  `to_integer(to_01(unsigned'(${bits.map((bit, i) => `${bits.length - 1 - i} => ${text(bit)}`).join(', ')})))`;

const TO_PORT: Readonly<Record<string, (value: string) => string>> = {
  bit: (value) => `to_bit(${value})`,
  boolean: (value) => `std_ulogic'(${value}) = '1'`,
};
const FROM_PORT: Readonly<Record<string, (value: string) => string>> = {
  logic: (value) => `to_x01(${value})`,
  bit: (value) => `to_stdulogic(${value})`,
  boolean: (value) => `high_if(${value})`,
};

function attachNumber({ id, port, levels, real, watched }: Connection): Attachment {
  const pad = `pad_${id}`;
  let statement = `level_${id} <= std_logic_vector(to_unsigned(${pad}, ${port.width}));`;
  if (typeof real === 'number') statement = `${pad} <= ${realLiteral(real)};`;
  else if (real) statement = `${pad} <= real(${asInteger(real.millivolts)}) / ${real.divisor}.0;`;
  else if (port.direction === 'input') statement = `${pad} <= ${asInteger(levels as Bit[])};`;
  const start = port.type === 'real' ? 'real := 0.0' : port.subtype === 'integer' ? 'integer := 0' : port.subtype;
  return {
    signals: [`${pad} : ${start}`],
    statements: watched || port.direction === 'input' ? [statement] : [],
    associations: [`${port.name} => ${pad}`],
  };
}

function attachBit({ id, port, levels, enables, watched }: Connection, i: number): Attachment {
  const pad = `pad_${id}_${i}`;
  const [level = 'x', enable = '0'] = [levels[i], enables[i]];
  const shared = port.direction === 'inout' && port.type === 'logic';
  const own = shared ? `${pad}(0)` : pad;
  const statements: string[] = [];
  if (shared) statements.push(`${pad}(1) <= ${text(level)} when std_ulogic'(${text(enable)}) = '1' else 'Z';`);
  if (port.direction === 'input') {
    // Going through a signal would cost a delta cycle on every clock edge.
    if (port.type === 'logic' && typeof level === 'object' && level.op === 'net') {
      return { signals: [], statements, associations: [`${formal(port, i)} => ${text(level)}`] };
    }
    statements.push(`${pad} <= ${TO_PORT[port.type]?.(text(level)) ?? text(level)};`);
  } else if (watched) {
    statements.push(`level_${id}(${i}) <= ${FROM_PORT[port.type](own)};`);
    const floats = watched === 'open-drain' ? `${own} = 'Z' or ${own} = 'H'` : `${own} = 'Z'`;
    if (port.type === 'logic') statements.push(`driven_${id}(${i}) <= not high_if(${floats});`);
  }
  return {
    signals: [`${pad} : ${shared ? 'pair := "ZZ"' : port.type === 'logic' ? 'std_logic' : port.type}`],
    statements,
    associations: [shared ? `from_dut(${formal(port, i)}) => to_dut(${pad})` : `${formal(port, i)} => ${pad}`],
  };
}

const isUsed = ({ watched, levels, real }: Connection): boolean => !!watched || levels.length > 0 || real !== undefined;
const wholeName = ({ port }: Connection): string => port.name.split('.')[0];

/** If one field of a record is associated, all must be. */
function attach(connection: Connection, all: readonly Connection[]): Attachment[] {
  const { id, port, watched } = connection;
  if (!all.some((other) => wholeName(other) === wholeName(connection) && isUsed(other))) return [];
  const views = [
    `level_${id} : ${vectorType(port.width)}`,
    `driven_${id} : ${vectorType(port.width)} := (others => '1')`,
  ];
  const isNumber = port.type === 'real' || port.type === 'integer';
  return [
    { signals: watched ? views : [], statements: [], associations: [] },
    ...(isNumber ? [attachNumber(connection)] : sequence(port.width).map((i) => attachBit(connection, i))),
  ];
}

/** The DUT as instance `dut` and the glue around it, for an architecture that has `inputs`, `clk`, `tick` and `outputs`. */
export function vhdlWiring({ design, wiring }: Dut): { declarations: string[]; statements: string[] } {
  const attachments = wiring.connections.flatMap((connection) => attach(connection, wiring.connections));
  const generics = Object.entries(design.params).map(
    ([name, value]) => `${name} => ${vhdlLiteral(findNamed(design.parameters, name, 'vhdl')!, value)}`,
  );
  return {
    declarations: [
      HELPERS,
      ...wiring.enables.flatMap((_, i) => [`signal phase_${i} : natural := 0;`, `signal enable_${i} : std_logic;`]),
      ...attachments.flatMap(({ signals }) => signals.map((signal) => `signal ${signal};`)),
    ],
    statements: [
      ...wiring.enables.flatMap(({ every, phase }, i) => [
        `phase_${i} <= (phase_${i} + 1) mod ${every} when rising_edge(clk);`,
        `enable_${i} <= high_if(phase_${i} = ${phase});`,
      ]),
      ...attachments.flatMap(({ statements }) => statements),
      `dut : entity work.${design.top}`,
      ...(generics.length > 0 ? [`  generic map (${generics.join(', ')})`] : []),
      `  port map (\n      ${attachments.flatMap(({ associations }) => associations).join(',\n      ')});`,
      ...wiring.outputs.map((bit, i) => `outputs(${i}) <= ${text(bit)};`),
    ],
  };
}
