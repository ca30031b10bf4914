import type { Command } from 'commander';
import { ChannelLog, hasNumberedChannels } from '../../tb/capture/channel-log';
import { describeProposal, proposeMap } from '../../tb/capture/propose-map';
import { withTrace } from '../../tb/trace/read/open';
import { type ListedSignal, listSignals } from '../../tb/trace/read/signal-list';
import { jsonOption } from '../options';

/** A list shows no times, so a table that lacks its sample rate needs none. */
const ANY_PERIOD_AS = 10n ** 10n;

function table(signals: readonly ListedSignal[]): string {
  const row = (width: string, changes: string, name: string): string =>
    `${width.padStart(6)} ${changes.padStart(10)}  ${name}`;
  const rows = signals.map(({ name, range = '', width, kind, changes }) =>
    row(kind === 'bits' ? String(width) : kind, String(changes), name + range),
  );
  return [row('width', 'changes', 'name'), ...rows].join('\n');
}

export function define(command: Command): void {
  command
    .argument('<capture>', 'a VCD, FST, CSV or sigrok .sr file; - for standard input')
    .addOption(jsonOption())
    .action((path: string, { json }: { json?: boolean }) =>
      withTrace(path, { samplePeriodAs: ANY_PERIOD_AS }, async (trace) => {
        const log = hasNumberedChannels(trace.signals) ? new ChannelLog(trace) : undefined;
        const signals = await listSignals(trace, log);
        const proposal = log && proposeMap(log.finish());
        const { samplePeriodNs, inferredPeriodNs, warnings } = trace;
        const listing = { signals, samplePeriodNs, inferredPeriodNs, proposal, warnings };
        if (json) return console.log(JSON.stringify(listing, null, 2));
        console.log(table(signals));
        if (proposal) console.log(`\n${describeProposal(proposal)}`);
        for (const warning of warnings) console.error(`warning: ${warning}`);
      }),
    );
}
