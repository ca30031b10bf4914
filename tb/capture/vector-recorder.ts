import { Board } from '../../model/board';
import { isCs1High } from '../../model/bus/parallel-pins';
import { allX, type Logic, unknownBits } from '../../model/kernel/logic';
import { difference, formatTime, fromNs, Instant, isBefore, type Time } from '../../model/kernel/time';
import { limitNs, type Part } from '../../model/parts/part';
import type { Condition } from '../../model/parts/pins';
import { REGISTER_NAMES } from '../../model/parts/registers';
import { HostTimeline } from '../bfm/host-timeline';
import { planCycle } from '../bfm/parallel-cycle';
import { ParallelMaster } from '../bfm/parallel-master';
import { SerialMaster } from '../bfm/serial-master';
import { timingAtLimits } from '../bfm/timing';
import type { Watcher } from '../verdict/watcher';
import { formatStep, formatVector, nibblesText } from '../vector/format';
import type { Step } from '../vector/step';

interface Access {
  readonly kind: 'read' | 'write';
  readonly address: number;
  readonly values: Logic[];
  readonly began: Time;
}

/** A longer frame is split, so that memory and lines stay bounded. */
const MOST_VALUES = 256;

/**
 * Writes the host's side of a capture as a vector file. What a read returns depends on a history that the
 * replay does not share, so reads are left to its scoreboard and the captured value is a comment.
 */
export class VectorRecorder implements Watcher {
  /** Plays each step on an empty board, so that a wait can leave out the time that the step takes. */
  private readonly host: HostTimeline;
  private readonly master: ParallelMaster | SerialMaster;
  /** From the start of a parallel cycle to the strobe's rise, which is when a transaction is seen. */
  private readonly leadNs: Record<Access['kind'], number> = { read: 0, write: 0 };
  /** The moment of the capture at which the replay starts. */
  private readonly origin: Instant = Instant.never();
  private readonly frameOpened: Instant = new Instant();
  private frame?: Access;
  private inFrame = false;
  private firstVdd?: number;

  constructor(
    private readonly part: Part,
    private readonly now: Time,
    private readonly writeText: (text: string) => void,
    source: string,
  ) {
    this.host = new HostTimeline(new Board(part));
    this.master = part.bus === 'serial' ? new SerialMaster(this.host) : new ParallelMaster(this.host);
    if (part.bus === 'parallel') {
      const leadOf = (write: boolean): number => planCycle(timingAtLimits(part), write, false).strobeRisesNs;
      this.leadNs = { read: leadOf(false), write: leadOf(true) };
    }
    writeText(formatVector(part, [], [`The accesses in ${source}, at the times they were captured.`]));
  }

  pins(pins: Logic): void {
    if (this.origin.happened) return;
    this.origin.set({ s: this.now.s, ns: Math.floor(this.now.ns) });
    if (this.part.bus === 'parallel' && !isCs1High(pins)) {
      this.select(false);
      // A replay starts with CS1 high, so it must get into standby by the rules.
      this.wait(fromNs(limitNs(this.part, 'tCDR')));
    }
    if (this.firstVdd !== undefined && this.firstVdd !== this.part.supply.nominalVolts) {
      this.condition('vdd', this.firstVdd);
    }
  }

  condition(name: Condition, value: number): void {
    if (name !== 'vdd') return;
    if (!this.origin.happened) {
      this.firstVdd = value;
      return;
    }
    if (!this.inFrame) this.waitUntil(this.now);
    this.put({ kind: 'condition', name, value });
  }

  select(high: boolean): void {
    if (this.part.bus === 'serial') {
      this.flush();
      this.inFrame = high;
      this.frameOpened.set(this.now);
    } else {
      this.waitUntil(this.now);
      this.put({ kind: 'pin', pin: 'cs1', value: Number(high) });
    }
  }

  transaction(kind: Access['kind'], address: number, value: Logic): void {
    if (kind === 'write' && unknownBits(value) !== 0) {
      this.flush();
      const what = `a write of ${nibblesText([value])} to ${REGISTER_NAMES[address]}`;
      return this.writeText(`# left out: ${what} at ${formatTime(this.now)}\n`);
    }
    const began = this.inFrame ? this.frameOpened : new Instant(this.now).addNs(-this.leadNs[kind]);
    this.frame ??= { kind, address, values: [], began };
    if (this.frame.values.push(value) === MOST_VALUES || !this.inFrame) this.flush();
  }

  /** Writes the frame that is under way. Call it at the end too. */
  flush(): void {
    if (!this.frame) return;
    const { kind, address, values, began } = this.frame;
    this.waitUntil(began);
    if (kind === 'write') {
      this.master.write(address, values);
      this.put({ kind, address, values });
    } else {
      this.master.read(address, values.length, () => {});
      this.put({ kind, address, expected: values.map(() => allX(0xf)), comment: `captured ${nibblesText(values)}` });
    }
    this.host.board.scheduler.runUntil(this.host.cursor);
    this.frame = undefined;
    this.frameOpened.set(this.now);
  }

  /** Where the replay has fallen behind a faster host, it stays behind, so that no later pause is shortened. */
  private waitUntil(time: Time): void {
    const due = difference(this.origin, { s: time.s, ns: Math.floor(time.ns) });
    const { cursor } = this.host;
    if (isBefore(cursor, due)) this.wait(difference(cursor, due));
    else this.origin.add(difference(cursor, due));
  }

  private wait(duration: Time): void {
    this.host.advance(duration);
    this.put({ kind: 'wait', duration });
  }

  private put(step: Step): void {
    this.writeText(`${formatStep(step, this.part)}\n`);
  }
}
