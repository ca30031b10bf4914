import type { Command } from 'commander';
import { mergeReports } from '../../tb/verdict/merge';
import { readReport } from '../../tb/verdict/read-report';
import { addReportOptions, finishWithReport, type ReportOptions } from '../output';

export function define(command: Command): void {
  addReportOptions(command)
    .argument('<reports...>', "each shard's report.json")
    .action((files: string[], options: ReportOptions) =>
      finishWithReport(mergeReports(files.map((file) => ({ file, report: readReport(file) }))), options),
    );
}
