import type { Part } from '../../../model/parts/part';
import type { Port } from '../../dut/design';

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

const find = (ports: readonly Port[], ...patterns: RegExp[]): Port | undefined =>
  patterns.flatMap((pattern) => ports.filter(({ name }) => pattern.test(name)))[0];

/** TypeScript that runs as it is, with a TODO at each guess. `idle` has the level of each input between accesses. */
export function adapterSkeleton(
  top: string,
  part: Part,
  ports: readonly Port[],
  idle: Readonly<Record<string, number>>,
  isClocked: boolean,
): string {
  const [inputs, outputs] = [true, false].map((isInput) => ports.filter(({ name }) => name in idle === isInput));
  const [inputBits, outputBits] = [inputs, outputs].map((side) => side.filter(({ width }) => width === 1));
  const [inputWords, outputWords] = [inputs, outputs].map((side) => side.filter(({ width }) => width >= 4));
  const address = part.bus === 'parallel' ? find(inputWords, /ad+r/i, /^(.*_)?(a|sel|reg|index)$/i) : undefined;
  const others = inputWords.filter((port) => port !== address);
  const dataIn = find(others, /dat|d_?in|wd/i, /./);
  const dataOut = find(outputWords, /dat|out|rd|^q$/i, /./);
  const pause = isClocked ? 'await ports.clock();' : 'await ports.wait(1000);';

  const set = (port: Port | undefined, value: string, role: string): string =>
    port ? `ports.set(${quoted(port.name)}, ${value}); // TODO: check that this is ${role}` : `// TODO: set ${role}`;
  const get = dataOut
    ? `return ports.get(${quoted(dataOut.name)}, 0xf); // TODO: check that this is the data, and valid by now`
    : 'return undefined; // TODO: get the data';
  const strobe = (own: RegExp, opposite: RegExp, action: string): string[] => {
    const fits = ({ name }: Port): boolean => !opposite.test(name.replace(own, ''));
    const request = find(inputBits.filter(fits), own, /req|stb|strobe|valid|start|go/i);
    if (!request) return [`// TODO: ${action}`, pause];
    const answers = outputBits.filter(({ name }) => /ack|ready|rdy|done/i.test(name));
    const answer = find(answers.filter(fits), own, /./);
    const level = (value: number): string => `ports.set(${quoted(request.name)}, ${value});`;
    return [
      `${level(1 - idle[request.name])} // TODO: check that a pulse here will ${action}`,
      answer ? `do ${pause} while (ports.get(${quoted(answer.name)}) !== 1); // TODO: check the handshake` : pause,
      level(idle[request.name]),
      pause,
    ];
  };
  const [writes, reads] = [/wr|(^|_)we/i, /(^|_)rd(?!y)|read(?!y)/i];
  const dataWrites = new RegExp(`^(?!ce|cs).*(${writes.source})`, 'i');
  const methods: Record<string, string[]> =
    part.bus === 'parallel'
      ? {
          'write(address, value)': [
            set(address, 'address', 'the address'),
            set(dataIn, 'value', 'the data'),
            ...strobe(writes, reads, 'start a write'),
          ],
          'read(address)': [set(address, 'address', 'the address'), ...strobe(reads, writes, 'start a read'), get],
        }
      : {
          'open()': ['// TODO: raise CE', pause],
          'send(nibble)': [set(dataIn, 'nibble', 'the data'), ...strobe(dataWrites, reads, 'send the nibble')],
          'receive()': [...strobe(reads, writes, 'fetch a nibble'), get],
          'close()': ['// TODO: lower CE', pause],
        };
  const list = (side: readonly Port[]): string =>
    side.map(({ name, width }) => (width > 1 ? `${name} (${width} bits)` : name)).join(', ');
  const [types, made] = part.bus === 'parallel' ? ['', ''] : [', FrameAdapter', '<FrameAdapter>'];
  return [
    `// Works the bus of ${top}. See "Adapters" in rtc-tb's docs/dut-file.md.`,
    `// Inputs: ${list(inputs)}`,
    `// Outputs: ${list(outputs)}`,
    `import type { AdapterFactory${types} } from 'rtc-tb';`,
    '',
    `const adapter: AdapterFactory${made} = (ports) => ({`,
    ...Object.entries(methods).flatMap(([head, body]) => [
      `  async ${head} {`,
      ...body.map((line) => `    ${line}`),
      '  },',
    ]),
    '});',
    '',
    'export default adapter;',
    '',
  ].join('\n');
}
