// Where Windows differs.
import { codeOf, UserError } from '../base/errors.ts';

const BUSY = ['EPERM', 'EACCES', 'EBUSY'];
const BUSY_TRIES = 40;
const BUSY_PAUSE_MS = 50;

export const isWindows = (): boolean => process.platform === 'win32';

/** A Unix socket is kept private by its folder, which a named pipe has not, and the command files are sh scripts. */
export function refuseOnWindows(subcommand: string): void {
  if (isWindows()) throw new UserError(`${subcommand} needs Unix sockets and sh, which Windows lacks; use WSL for it`);
}

/** These name devices in every folder, whatever follows a dot. */
export const isDeviceName = (name: string): boolean =>
  isWindows() && /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);

/** Windows refuses to replace a file while a reader or a virus scanner has it open, which is seldom for long. */
export function whenNotBusy(action: () => void): void {
  for (let tries = 1; ; tries++) {
    try {
      action();
      return;
    } catch (error) {
      if (!isWindows() || !BUSY.includes(codeOf(error) ?? '') || tries === BUSY_TRIES) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, BUSY_PAUSE_MS);
    }
  }
}
