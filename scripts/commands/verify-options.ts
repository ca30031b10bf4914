import type { Level } from '../../tb/suite/select';
import type { Report, ScenarioResult } from '../../tb/verdict/report';
import type { DeviceOptions } from '../device';
import type { OutputOptions } from '../output';
import type { Failures } from '../watch/last-failures';

export interface VerifyOptions extends DeviceOptions, OutputOptions {
  level?: Level;
  only?: string[];
  random?: number;
  jobs?: number;
  shard?: Report['shard'];
  keepAll?: boolean;
  failed?: boolean;
  watch?: boolean;
}

/** With one, the last failures are tried again before the suite runs. `before` is as the run before left them. */
export interface RunObserver {
  onRetry(result: ScenarioResult, before: Failures): void;
  afterRetries(): void;
  afterReport(report: Report, before: Failures | undefined): void;
}

export type Verify = (sources: string[], options: VerifyOptions, observer?: RunObserver) => Promise<void>;
