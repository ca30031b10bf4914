import { InputError } from '../../../model/input-error';
import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import type { Session } from '../../bench/session';
import { parseClockTime } from '../../bfm/clock-time';
import type { Design } from '../../dut/design';
import { standardDescription } from '../../dut/dut-file';
import type { RtlDevice } from '../../dut/rtl-device';
import { dutFileSchema, MAX_CLOCK_HZ } from '../../dut/schema';
import { compileDut } from '../compile-dut';
import { connector } from '../describe-dut';
import { inSession, putDigits, readsBack } from '../read-back';

/** The rate of a trial's clock, at which a clock takes a whole number of nanoseconds. */
export const TRIAL_HZ = 20_000_000;
const CLOCK_NS = 1e9 / TRIAL_HZ;
const NOON = parseClockTime('24-06-15 12:00:00 W3').digits;
/** The least that a DUT file takes. */
const FEWEST_CLOCKS = 256;
/** A fractional divider's seconds differ by a clock, so the rate is the mean of several. */
const SECONDS_MEASURED = 2;

/** A complete draft on the clone. */
export class Trial {
  private constructor(
    private readonly part: Part,
    private readonly device: RtlDevice,
    /** By `performance.now()`. A divider that the engine cannot skip would take minutes. */
    private readonly deadline: number,
  ) {}

  /** Resolves to nothing if `verify` would refuse the draft. */
  static async of(draft: object, design: Design, part: Part, deadline: number): Promise<Trial | undefined> {
    const request = { sources: design.files };
    const file = dutFileSchema.safeParse(JSON.parse(JSON.stringify(draft))).data;
    try {
      const dut = file && connector(request, { ...standardDescription(request), file }, part, design.folder)(design);
      return dut && new Trial(part, await compileDut(dut), deadline);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  async readsBack(): Promise<boolean> {
    return (await inSession(this.part, this.device, readsBack)) === true;
  }

  /** For a clone that takes its time from a crystal. */
  async counts(): Promise<boolean> {
    const stepped = await this.secondsAfter(2.5e9);
    return stepped === 2 || stepped === 3;
  }

  /** For a clone that divides its clock: by how much, to the clock. Nothing if the seconds do not step. */
  async clocksPerSecond(): Promise<number | undefined> {
    // The first second may be a part of one.
    let most = FEWEST_CLOCKS;
    while ((await this.secondsAfter(most * CLOCK_NS)) === 0) {
      if (most > MAX_CLOCK_HZ || performance.now() > this.deadline) return undefined;
      most *= 2;
    }
    const first = await this.clockOfStep(1, 0, most);
    const second = first && (await this.clockOfStep(2, first, 2 * first + FEWEST_CLOCKS * 2));
    if (!first || !second) return undefined;
    const near = first + SECONDS_MEASURED * (second - first);
    const last = await this.clockOfStep(1 + SECONDS_MEASURED, near - FEWEST_CLOCKS / 2, near + 2);
    const rate = last && Math.round((last - first) / SECONDS_MEASURED);
    return rate && rate >= FEWEST_CLOCKS && rate <= MAX_CLOCK_HZ ? rate : undefined;
  }

  /** The shortest wait after which the seconds have stepped so often. It is above `low`, and likely at most `high`. */
  private async clockOfStep(step: number, low: number, high: number): Promise<number | undefined> {
    const reached = async (clocks: number): Promise<boolean> => (await this.secondsAfter(clocks * CLOCK_NS)) >= step;
    while (!(await reached(high))) {
      if (high > step * MAX_CLOCK_HZ || performance.now() > this.deadline) return undefined;
      [low, high] = [high, high + 2 * (high - low)];
    }
    while (high - low > 1) {
      if (performance.now() > this.deadline) return undefined;
      const middle = Math.floor((low + high) / 2);
      if (await reached(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  /** How often the seconds step in this time, from a fresh start. */
  private async secondsAfter(ns: number): Promise<number> {
    const count = async (session: Session): Promise<number> => {
      await putDigits(session, NOON, [R.S1, R.S10]);
      const [before] = await session.read(R.S1);
      await session.waitNs(ns);
      const [after] = await session.read(R.S1);
      return before <= 9 && after <= 9 ? (after - before + 10) % 10 : 0;
    };
    return (await inSession(this.part, this.device, count)) ?? 0;
  }
}
