// The library. Every name here has to keep working in later releases, so add to it only on purpose.

export { InputError } from '../model/input-error';
export type { ControllerAdapter } from './host/controller/controller-adapter';
export type { Adapter, AdapterFactory, FrameAdapter, Ports, ReadOnlyAdapter } from './dut/adapter';
export type { CalendarTime, Driver, DriverBus, DriverOptions, TimeToSet } from './library/driver';
export { formatReport } from './library/format-report';
export type { Host, Register } from './library/host';
export type { BenchOptions, SuiteOptions, Target, VerifyOptions } from './library/options';
export { createModel } from './library/reference-model';
export { registerSuite } from './library/register-suite';
export type { RtcModel } from './library/rtc-model';
export { runBench } from './library/run-bench';
export { verify } from './library/verify';
export { verifyDriver } from './library/verify-driver';
export type { Finding, Report, RequirementResult, RuleResult, ScenarioResult } from './verdict/report';
