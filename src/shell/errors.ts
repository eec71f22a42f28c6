// The ways in which a command does not simply end with a status.
import { UserError } from '../base/errors.ts';

/** Ends the script, or the subshell that it happens in. */
export class ShellError extends UserError {}

/** Ends the whole command line, through every subshell: going on could take for ever, or give a wrong result. */
export class Refusal extends ShellError {
  /** The name that its message starts with. */
  readonly by: string;

  constructor(message: string, status = 2, by = 'ksh') {
    super(message, status);
    this.by = by;
  }
}

/** Commands know nothing of the shell, and refuse in these words. AIX's own "not supported on…" is a plain failure. */
export const refuses = ({ message }: UserError): boolean =>
  /\b(is|are) not (simulated|modelled|supported(?! on ))/.test(message);

export class LimitError extends Refusal {}

export const unsupported = (what: string): Refusal =>
  new Refusal(`${what} is not supported in this shell; aixsim exec --sandbox runs scripts under the real ksh`);

/** exit, return, break and continue, on their way out to what they end. */
export class Jump extends Error {
  readonly kind: 'exit' | 'return' | 'break' | 'continue';
  value: number;

  constructor(kind: Jump['kind'], value: number) {
    super(`${kind} has nothing to leave`);
    this.kind = kind;
    this.value = value;
  }
}
