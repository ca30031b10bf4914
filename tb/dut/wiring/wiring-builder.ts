import type { Design } from '../design';
import type { Bit } from './bit';
import type { Blame, Description } from '../dut-file';
import { type Field, inputBits, INPUTS, OUTPUTS, widthOf } from './layout';
import { PortAllocator, type Selection } from './port-allocator';
import type { DutFile } from '../schema';

/** What the parts of the wiring share while it is being made. */
export class WiringBuilder {
  readonly allocator: PortAllocator;
  readonly file: DutFile;
  readonly blame: Blame;
  inputWidth: number = widthOf(INPUTS);
  readonly masterOutputs: Bit[] = [];
  readonly master: { inputs: Record<string, Field & { idle: number }>; outputs: Record<string, Field> } = {
    inputs: {},
    outputs: {},
  };

  constructor(
    readonly design: Design,
    description: Description,
  ) {
    this.file = description.file;
    this.blame = description.blame;
    this.allocator = new PortAllocator(design, this.blame, description.suggest);
  }

  addInput(width: number): Field {
    this.inputWidth += width;
    return { offset: this.inputWidth - width, width };
  }

  addMasterInput(name: string, selection: Selection, idle: number): void {
    const field = this.addInput(selection.positions.length);
    this.allocator.drive(selection, inputBits(field));
    this.master.inputs[name] = { ...field, idle };
  }

  addMasterOutput(name: string, selection: Selection): void {
    const bits = this.allocator.watch(selection);
    this.master.outputs[name] = { offset: widthOf(OUTPUTS) + this.masterOutputs.length, width: bits.length };
    this.masterOutputs.push(...bits.map(({ level }) => level));
  }
}
