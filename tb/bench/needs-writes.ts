import { InputError } from '../../model/input-error';

export const READ_ONLY = 'the device is read-only';

/** A run asked a read-only device for what takes a write. A scenario is then skipped, with `reason`. */
export class NeedsWrites extends InputError {
  constructor(readonly reason: string = READ_ONLY) {
    super(`this step cannot be played: ${reason}`);
  }
}
