import { InputError } from '../../model/input-error';

/** A run asked a read-only device for what takes a write. A scenario is then skipped, with `reason`. */
export class NeedsWrites extends InputError {
  constructor(readonly reason: string = 'the device is read-only') {
    super(`this step cannot be played: ${reason}`);
  }
}
