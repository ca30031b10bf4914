import { Random } from '../../../model/kernel/random';

export function chooser(seed: number) {
  const random = new Random(seed);
  const int = (low: number, high: number) => random.integer(low, high);
  const pick = <T>(items: readonly T[]) => items[int(0, items.length - 1)];
  const bits = (width: number) => Array.from({ length: width }, () => int(0, 1)).join('');
  return { int, pick, bits };
}

const WIDTHS = [1, 1, 2, 3, 4, 5, 8, 13, 16, 24, 30, 31, 32, 33, 47, 48, 49, 53, 64, 70, 100];
const BINARY = '+ - * & | ^ ~^ == != === !== < <= > >= && ||'.split(' ');
const UNARY = '- ~ ! & | ^ ~^ ~& ~| +'.split(' ');
const times = <T>(count: number, make: (index: number) => T) => Array.from({ length: count }, (_, i) => make(i));

/** A module with every operator and kind of state, and no X. `y` shows the 32-bit piece of its results that `pick` names. */
export function randomLogic(seed: number) {
  const { int, pick, bits } = chooser(seed);
  const operands: { name: string; width: number }[] = [];
  const results: typeof operands = [];
  const lines: string[] = [];
  const constant = (width = pick(WIDTHS)) =>
    `${width}'${pick(['', 's'])}b${pick([bits(width), bits(Math.min(width, 3)), '1'.repeat(width), '1'.padEnd(int(1, width), '0')])}`;
  const declare = (kind: string, name: string, value: (width: number) => string, width = pick(WIDTHS)) => {
    lines.push(`${kind} ${pick(['', 'signed'])} [${width - 1}:0] ${name} = ${value(width)};`);
    return { name, width };
  };
  const leaf = (): string => {
    const { name, width } = pick(operands);
    const low = int(0, width - 1);
    return pick([name, name, name, `${name}[${int(low, width - 1)}:${low}]`, `$signed(${name})`, constant()]);
  };
  const small = (width = int(1, 7)) => `x[${int(0, 24)}+:${width}]`;
  const bit = () => pick([small(1), `(${leaf()} < ${leaf()})`, `^${pick(operands).name}`]);
  const term = (depth = 2): string => {
    const [a, b] = times(2, () => () => (depth > 1 && int(0, 1) ? term(depth - 1) : leaf()));
    const makers = [
      ...times(4, () => () => `${a()} ${pick(BINARY)} ${b()}`),
      () => `${pick(UNARY)}${a()}`,
      () => `${a()} ${pick(['<<', '>>', '<<<', '>>>'])} ${pick([small(), small(), leaf()])}`,
      () => `${a()} ${pick(['/', '%'])} ${pick([`(${b()} | 2'sd1)`, `8'sd${1 << int(0, 5)}`, `12'd${int(1, 999)}`])}`,
      () => `${bit()} ? ${a()} : ${b()}`,
      () => `{${leaf()}, ${leaf()}}`,
      () => `{${int(1, 3)}{${leaf()}}}`,
      () => `wide[${small(6)}+:${int(1, 30)}]`,
      () => `${small()} ** ${small(2)}`,
      () => `words[${small(3)} + 4'd2]`,
    ];
    return `(${pick(makers)()})`;
  };

  lines.push(`reg [99:0] wide = ${constant(100)};`, 'always @(posedge clk) wide <= {wide, x[12:0]};');
  const memoryWidth = pick(WIDTHS);
  lines.push(`reg [${memoryWidth - 1}:0] words [2:9];`);
  lines.push(`initial begin ${times(8, (i) => `words[${i + 2}] = ${constant(memoryWidth)};`).join(' ')} end`);
  operands.push(...times(5, (i) => declare('wire', `in${i}`, () => `wide >> ${int(0, 20)}`)));
  operands.push(...times(3, (i) => declare('reg', `count${i}`, constant)));
  lines.push(...times(3, (i) => `always @(posedge clk) count${i} <= count${i} ${pick(['+', '-'])} ${int(1, 5)};`));
  const registers = times(9, (i) => declare('reg', `r${i}`, constant));
  operands.push(...registers.slice(0, 6));
  for (let i = 0; i < 40; i++) {
    results.push(declare('wire', `w${i}`, () => term()));
    if (i % 4 === 0) operands.push(results[i]);
  }
  const low = int(0, memoryWidth - 1);
  lines.push(
    `always @(posedge clk) if (${small(2)}) r0 <= ${term()};`,
    // In Icarus a net's first 0 is a falling edge.
    'reg began = 0; always @(posedge clk) began <= 1;',
    `always @(negedge clk) if (began) r1 <= ${term()};`,
    `always @(posedge clk or posedge control[0]) if (control[0]) r2 <= ${constant()}; else r2 <= ${term()};`,
    `always @(posedge control[1]) r3 <= ${term()};`,
    `always @(posedge clk) case (${small(3)}) 0: r4 <= ${term()}; 1, 5: r4[0] <= ${bit()}; 6: r4 <= ${term()}; endcase`,
    `always @(posedge clk) casez (${small(3)}) 3'b1?0: r5 <= ${term()}; 3'b??1: r5[${small(2)} % ${registers[5].width}] <= ${bit()}; endcase`,
    `always @* if (control[2]) r6 = ${term()};`,
    `always @(negedge count0[0]) if (began) r7 <= r7 + ${small()};`,
    `always @(posedge clk or posedge control[3]) if (control[3]) r8 <= ${small()}; else r8 <= r8 + 1;`,
    `always @(posedge clk) begin if (${bit()}) words[${small(3)} + 4'd2] <= ${term()};`,
    `  if (${bit()}) words[${small(2)} + 4'd3][${int(low, memoryWidth - 1)}:${low}] <= ${term()}; end`,
    `wire [7:0] shared = x[3] ? ${leaf()} : 8'bz;`,
    `assign shared = x[3] ? 8'bz : ${leaf()};`,
  );
  results.push(...registers, { name: 'shared', width: 8 });
  const pieces = results.flatMap(({ name, width }) =>
    times(Math.ceil(width / 32), (i) => `${name}[${Math.min(32 * i + 31, width - 1)}:${32 * i}]`),
  );
  const text = `module top (input clk, input [31:0] x, input [3:0] control, input [7:0] pick, output [31:0] y);
${lines.join('\n')}
assign y = ${pieces.map((piece, i) => `pick == ${i} ? ${piece} :`).join('\n')} 0;
endmodule\n`;
  return { text, pieces };
}

/** Dividers of many styles, each behind the clock or an earlier one. `y` counts the wraps of the one that `pick` names. */
export function randomDividers(seed: number, count: number = 3) {
  const { int, pick } = chooser(seed);
  const dividers = times(count, (i) => {
    const [n, width, source] = [`n${i}`, int(7, 13), i === 0 || int(0, 2) === 0 ? 'tick' : `wrap${int(0, i - 1)}`];
    const [limit, step] = [int(2, 2 ** width - 1), int(1, 60)];
    const styles = [
      [`${n} == ${limit}`, `${n} <= wrap${i} ? 0 : ${n} + 1`, width],
      [`${n} == 0`, `${n} <= wrap${i} ? ${limit} : ${n} - 1`, pick([width, 32, 64])],
      [`${n} + ${step} >= ${limit + 60}`, `${n} <= ${n} + ${step} - (wrap${i} ? ${limit + 60} : 0)`, width + 1],
      [`&${n}[${width - 3}:0]`, `${n} <= ${n} + 1`, width],
      [`${n} > ${n} + 40'd${int(1e6, 2e9)}`, `${n} <= ${n} + 40'd${int(1e6, 2e9)}`, 40],
      [`${n} % ${int(3, 99)} == 2`, `${n} <= ${n} >= ${limit} ? 0 : ${n} + 1`, width],
      [`${n} >= x[${width - 1}:0]`, `${n} <= wrap${i} ? 0 : ${n} + 1`, width],
    ];
    const [wraps, counts, bits] = styles[(3 * seed + i) % styles.length];
    return `reg [${Number(bits) - 1}:0] ${n} = 0, copy${i} = 0;
wire step${i} = ${source} && !control[${i % 4}], wrap${i} = step${i} && ${wraps};
reg [15:0] wraps${i} = 0;
reg half${i} = 0, quarter${i} = 0;
always @(posedge clk) begin
  copy${i} <= ${n};
  if (step${i}) ${counts};
  if (wrap${i}) begin wraps${i} <= wraps${i} + 1; half${i} <= !half${i}; end
end
always @(negedge half${i}) quarter${i} <= !quarter${i};`;
  });
  const shown = times(count, (i) => `pick == ${i} ? {quarter${i}, wraps${i}} : pick == ${count + i} ? copy${i} :`);
  return `module top (input clk, tick, input [31:0] x, input [3:0] control, input [7:0] pick, output [31:0] y);
${dividers.join('\n')}
assign y = ${shown.join('\n')} 0;
endmodule\n`;
}
