import { allX, allZ, type Logic } from '../../../../model/kernel/logic';
import { Instant, parseDuration, toNsText } from '../../../../model/kernel/time';
import { findPart } from '../../../../model/parts';
import { type PinName, PINS } from '../../../../model/parts/pins';
import type { Finding } from '../../../verdict/report';
import { Waveform, type WaveformOptions } from '../waveform';

export const FLOATING = allZ(0xf);

/** Drives a waveform as a bench would, with a plain register file for a chip. */
export class Rig {
  readonly now = new Instant();
  readonly waveform: Waveform;
  readonly registers: Logic[] = Array(16).fill(allX(0xf));
  readonly chip = { register: (address: number) => this.registers[address] };
  private levels: Logic = 0;

  constructor(basePath: string, options: Partial<WaveformOptions> = {}) {
    const { part = findPart('72421') } = options;
    this.waveform = new Waveform({ part, now: this.now, basePath, keep: 'always', ...options });
    if (part.bus === 'serial') this.set(0, { ce: 0, clk: 0, data: allZ(1), stdp: 1 });
    else this.set(0, { cs1: 1, cs0_n: 1, ale: 1, a: 0, d: FLOATING, rd_n: 1, wr_n: 1, stdp: 1 });
  }

  set(afterNs: number, values: Partial<Record<PinName, Logic>>) {
    this.now.addNs(afterNs);
    for (const pin in values) this.levels = PINS[pin as PinName].replace(this.levels, values[pin as PinName]!);
    this.waveform.pins(this.levels);
  }

  wait(duration: string) {
    this.now.add(parseDuration(duration));
  }

  /** Takes 400 ns, with the strobe low from 200 to 320. */
  access(kind: 'read' | 'write', address: number, value: Logic) {
    const strobe = kind === 'read' ? 'rd_n' : 'wr_n';
    this.set(150, { cs0_n: 0, a: address });
    this.set(50, { [strobe]: 0, d: value });
    this.set(120, { [strobe]: 1 });
    this.registers[address] = value;
    this.waveform.transaction(kind, address, value, this.chip);
    this.set(80, { cs0_n: 1, d: FLOATING });
  }

  find(rule: string, fields: Partial<Finding> = {}) {
    const timeNs = toNsText(this.now);
    const finding: Finding = { rule, severity: 'error', side: 'host', timeNs, message: rule, count: 1, ...fields };
    this.waveform.finding(finding);
    return finding;
  }
}
