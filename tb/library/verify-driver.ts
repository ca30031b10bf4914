import { InputError } from '../../model/input-error';
import { runHost } from '../host/run-host';
import type { Report } from '../verdict/report';
import { checkOptions } from './arguments';
import type { DriverOptions } from './driver';
import { FunctionDriver } from './function-driver';
import { artifactsOf, partOf } from './target';

/** Sweeps a driver across the carry. A faulty one gives a report whose verdict is `fail`; only bad input rejects. */
export async function verifyDriver(options: DriverOptions): Promise<Report> {
  checkOptions('verifyDriver', options);
  const { driver, only, gapsNs, seed = 1, strict } = options;
  if (!driver) throw new InputError('verifyDriver: the option "driver" is missing');
  const part = partOf(options);
  return runHost(new FunctionDriver(driver), { part, only, gapsNs, seed, strict, artifacts: artifactsOf(options) });
}
