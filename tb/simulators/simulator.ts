import type { Design, Sources } from '../dut/design';
import type { Dut } from '../dut/dut';
import type { SimulatorName } from '../dut/request';
import type { Command } from '../support/children';
import type { Packages } from '../support/install-hint';
import type { WorkDirectory } from '../support/work-directory';

/** A module or entity that nothing instantiates. */
export interface Root {
  readonly name: string;
  readonly hasPorts: boolean;
}

export type Inspection = Pick<Design, 'top' | 'ports' | 'parameters' | 'dependencies' | 'delays'>;

/** How to turn a DUT into a program that serves protocol.ts. */
export interface Recipe {
  /** Whatever decides the result besides the design itself: generated text, flags, the tool's version. */
  readonly ingredients: readonly string[];
  /** The simulator's clock overflows after this. */
  readonly longestSeconds: number;
  /** Returns the paths of the files to keep. */
  build(directory: WorkDirectory): Promise<string[]>;
  /** `kept` is the folder that holds those files now. */
  command(kept: string, internalsPath?: string): Omit<Command, 'folder'>;
}

/** Its methods reject with a CompileError where the tool refuses the sources. */
export interface Simulator {
  readonly name: SimulatorName;
  readonly title: string;
  readonly language: Sources['language'];
  readonly packages: Packages;
  isInstalled(): boolean;
  /** Flags for each language revision that is worth a try, oldest first. */
  dialects(sources: Sources): string[][];
  findRoots(sources: Sources, dialect: readonly string[]): Promise<Root[]>;
  inspect(sources: Sources, dialect: readonly string[], top: string): Promise<Inspection>;
  /** The best first. */
  recipes(dut: Dut, internals: boolean): Promise<Recipe[]>;
}
