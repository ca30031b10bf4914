import { type Logic, toBitText, toNibbleText } from '../../model/kernel/logic';
import { formatDuration } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { DATA_PIN, type PinName, PINS } from '../../model/parts/pins';
import { REGISTER_NAMES, W } from '../../model/parts/registers';
import type { Step } from './step';

export const nibblesText = (values: readonly Logic[]): string => values.map((value) => toNibbleText(value)).join(' ');
export const levelText = (pin: PinName, value: Logic): string =>
  PINS[pin].width === 4 ? toNibbleText(value) : toBitText(value, 1);

const oneLine = (text: string): string => text.replace(/[\r\n]+/g, ' ');

function words(step: Step, part: Part): string {
  switch (step.kind) {
    case 'write':
      return `write ${REGISTER_NAMES[step.address]} ${nibblesText(step.values)}`;
    case 'read':
      return `read ${REGISTER_NAMES[step.address]} ${nibblesText(step.expected).replace(/^x$/, '')}`.trimEnd();
    case 'load': {
      const [second, minute, hour, day, month, year] = [0, 2, 4, 6, 8, 10].map(
        (i) => `${step.digits[i + 1]}${step.digits[i]}`,
      );
      return `load ${year}-${month}-${day} ${hour}:${minute}:${second} W${step.digits[W]}`;
    }
    case 'wait':
      return `wait ${formatDuration(step.duration)}`;
    case 'stdp':
      return `stdp ${step.level}`;
    case 'pin':
      return `pin ${step.pin} ${levelText(step.pin, step.value)}`;
    case 'expect':
      return `expect ${DATA_PIN[part.bus]} ${levelText(DATA_PIN[part.bus], step.expected)}`;
    case 'condition':
      if (step.name === 'crystal') return `crystal ${step.value ? 'run' : 'stop'}`;
      return step.name === 'cs1' ? `pin cs1 ${+step.value.toFixed(6)}V` : `${step.name} ${+step.value.toFixed(6)}`;
    case 'bus':
      return `bus ${step.mode}`;
    case 'select':
      return `select ${step.on ? 'on' : 'off'}`;
    case 'timing':
      return `timing ${step.preset}`;
    case 'interval':
      return `timing ${step.rule} ${step.ns}`;
    case 'frame':
      return `frame ${step.open ? 'open' : 'close'}`;
    case 'send':
      return `send ${nibblesText(step.values)}`;
    case 'bits':
      return `bits ${step.bits.join('')}`;
    case 'receive':
      return `receive ${nibblesText(step.expected)}`;
  }
}

/** One line of a `.vec` file, without its end. */
export function formatStep(step: Step, part: Part): string {
  const text = `${step.warns ? 'warn ' : ''}${words(step, part)}`;
  return step.comment ? `${text.padEnd(36)} # ${oneLine(step.comment)}` : text;
}

export function formatVector(part: Part, steps: readonly Step[], heading: readonly string[] = []): string {
  const lines = [
    ...heading.map((line) => `# ${oneLine(line)}`),
    `part ${part.name}`,
    ...steps.map((step) => formatStep(step, part)),
  ];
  return `${lines.join('\n')}\n`;
}
