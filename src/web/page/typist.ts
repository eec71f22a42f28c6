// Types the buttons' commands into the shell, as a person would.
import type { Reply, Request } from '../../link/protocol.ts';
import { clearNotice, notify } from './elements.ts';

export class Typist {
  private enter: ((line: string) => void) | undefined;
  private hasProgram = false;
  private typed: string | undefined;
  /** Whether the command that runs now is one that a button typed. */
  private isWaiting = false;

  constructor(private readonly busy: (isBusy: boolean) => void) {}

  get hasShell(): boolean {
    return this.enter !== undefined;
  }

  /** A shell has opened, or with nothing, has ended. */
  sitAt(enter: Typist['enter']): void {
    this.enter = enter;
    this.hasProgram = false;
    this.typed = undefined;
    this.wait(false);
  }

  sent(request: Request): void {
    if (request.type !== 'line') return;
    this.wait(request.text === this.typed);
    this.typed = undefined;
  }

  heard(reply: Reply): void {
    if (reply.type === 'screen') this.hasProgram = reply.frame !== undefined;
    if (reply.type === 'exit') this.wait(false);
  }

  /** A command that the user began is interrupted. One that a button began is left to finish. */
  type(line: string): void {
    if (!this.enter) notify('There is no shell to type in. Enter in the terminal boots the machine again.', 'passing');
    else if (this.hasProgram)
      notify(
        `A program has the screen, so "${line}" was not typed. Leave it first: q, or in vi, Esc and :q.`,
        'passing',
      );
    else if (this.isWaiting)
      notify(`The last command is still running, so "${line}" was not typed. Ctrl-C stops it.`, 'passing');
    else {
      clearNotice('passing');
      this.typed = line;
      this.enter(line);
    }
  }

  private wait(isWaiting: boolean): void {
    this.isWaiting = isWaiting;
    this.busy(isWaiting);
  }
}
