// The real terminal.
import type { Tty, TtyListener } from '../ui/tty.ts';

const BRACKETED_PASTE = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
const SHOW_CURSOR = '\x1b[?25h';

function enterRawMode(): void {
  // Node skips a mode that it believes is set, and the host's shell may have changed it.
  process.stdin.setRawMode(false).setRawMode(true);
  process.stdout.write(BRACKETED_PASTE.on);
}

function leaveRawMode(): void {
  process.stdout.write(BRACKETED_PASTE.off + SHOW_CURSOR);
  process.stdin.setRawMode(false);
}

function take({ typed, resized, suspended, resumed, lost }: TtyListener): () => void {
  const { stdin, stdout } = process;
  const stop = async (): Promise<void> => {
    await suspended();
    leaveRawMode();
    process.kill(process.pid, 'SIGSTOP');
  };
  const goOn = (): void => {
    enterRawMode();
    resumed();
  };
  enterRawMode();
  stdin.setEncoding('utf8').on('data', typed).on('end', lost).on('error', lost).resume();
  stdout.on('resize', resized).on('error', lost);
  process.on('SIGTSTP', stop).on('SIGCONT', goOn);
  return () => {
    process.off('SIGTSTP', stop).off('SIGCONT', goOn);
    stdin.off('data', typed).pause();
    stdout.off('resize', resized);
    leaveRawMode();
  };
}

export function openTty(): Tty {
  const { stdin, stdout, stderr, env } = process;
  return {
    streams: { stdin, stdout, stderr },
    coloured: !env.NO_COLOR && env.TERM !== 'dumb',
    size: () => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 }),
    write: (text) => void stdout.write(text),
    take,
  };
}
