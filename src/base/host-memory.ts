// Too little memory on the computer that runs the simulator.
import { messageOf, UserError } from './errors.ts';
import type { Host } from './host.ts';

/** No engine has a class for it, and from another thread only the words arrive. V8's come first. */
const REFUSALS = [
  /^(Uncaught RangeError: )?Array buffer allocation failed$/,
  /^(Failed to execute .*: )?(Data cannot be cloned, out of memory|Unable to deserialize cloned data)\.$/,
  /^Worker (terminated due to reaching memory limit|initialization failure)/,
  /^(uncaught exception: |\w+Error: )?out of memory$/i,
];

const isOutOfMemory = (error: unknown): boolean => REFUSALS.some((words) => words.test(messageOf(error)));

export const SMALLER_MACHINE = 'close other programs, or give the machine less memory';

export class ShortOfMemory extends UserError {
  constructor(what: string, remedy = SMALLER_MACHINE) {
    super(`there is too little host memory for ${what}; ${remedy}`);
  }
}

/** A refusal of memory as an error for the user; any other error as it is. */
export const explained = (error: unknown, what = 'this', remedy?: string): unknown =>
  isOutOfMemory(error) ? new ShortOfMemory(what, remedy) : error;

/** Asks first, since an engine that is refused its last few bytes aborts. `allocate` must change nothing if it fails. */
export function withRoom<T>(host: Host, bytes: number, what: string, allocate: () => T, remedy?: string): T {
  if (!host.hasRoom(bytes)) throw new ShortOfMemory(what, remedy);
  try {
    return allocate();
  } catch (error) {
    throw explained(error, what, remedy);
  }
}
