export type { Dut } from '../dut/dut';
export type { DutRequest } from '../dut/request';
export type { RtlDevice } from '../dut/rtl-device';
export { compileDesign, compileDut } from './compile-dut';
export { describeDut } from './describe-dut';
