import { join } from 'node:path';
import { ROOT, type Row, rtcTb, type Stopwatch, withinBudget } from './measure';

const EXAMPLES = join(ROOT, 'docs/examples');

export function* hostRows(watch: Stopwatch): Generator<Row> {
  const sources = ['glue.c', 'rtc6242.c'].map((name) => join(EXAMPLES, 'c-driver', name));
  watch.run(['cc', '-O2', '-I', join(ROOT, 'tb/include'), ...sources, '-o', 'driver']);
  const [ours] = watch.compare(rtcTb('host', '--part', 'RTC-72421', '--', './driver'));
  yield withinBudget('`host`, the whole sweep of the C example', ours, 20);
}
