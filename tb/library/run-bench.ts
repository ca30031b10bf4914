import { RunFiles } from '../bench/artifacts';
import { Bench } from '../bench/bench';
import { runOnBench } from '../bench/outcome';
import { Session } from '../bench/session';
import { StepPlayer } from '../bench/step-player';
import { Waivers } from '../bench/waivers';
import { assembleReport } from '../bench/assemble';
import type { Report } from '../verdict/report';
import { formatVector } from '../vector/format';
import { checkOptions } from './arguments';
import type { Host } from './host';
import { lendHost } from './lend-host';
import type { BenchOptions } from './options';
import { withoutReplays } from './replays';
import { sessionHost } from './session-host';
import { artifactsOf, deviceOf, partOf } from './target';

/**
 * Runs `body` as the host of a just powered device, while all checkers watch. Their findings are in the report.
 * What `body` throws is passed on, after the waveform has been written and the simulator has ended.
 */
export async function runBench(options: BenchOptions, body: (rtc: Host) => Promise<void>): Promise<Report> {
  checkOptions('runBench', options);
  const { name = 'bench', strict } = options;
  const part = partOf(options);
  const device = await deviceOf(options, part);
  const artifacts = artifactsOf(options);
  const files = artifacts && new RunFiles(artifacts, part, device, name, 'always');
  const bench = new Bench({ part, device, strict, watch: files && ((now) => files.watch(now)) });
  const [session, player] = [new Session(bench), new StepPlayer(bench)];
  const save = (): Report['artifacts'] => files?.save({ text: formatVector(part, session.steps) });

  const outcome = await runOnBench(bench, name, () => lendHost(sessionHost(session, player), body)).catch((error) => {
    save();
    throw error;
  });
  const { result } = outcome;
  result.artifacts = save();
  const rules = outcome.rules.filter(({ rule, status }) => rule !== 'expect' || status !== 'not checked');
  if (result.status === 'pass' && result.transactions + player.checks === 0)
    Object.assign(result, { status: 'error', reason: 'no register was accessed, so nothing was checked' });
  const waivers = new Waivers(device.traits.waivers);
  waivers.apply(outcome);
  return withoutReplays(assembleReport('run', part, device, [{ ...outcome, rules }], waivers.results), options);
}
