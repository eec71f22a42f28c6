// The prompt lines of a terminal log: which machine, and which command, the lines below are of.
import type { Capture } from '../capture.ts';
import { copied } from './clean.ts';

const NAME = String.raw`[A-Za-z][\w.-]*`;
/** `user@host:/dir#`, `[user@host dir]$`, `host:/dir>`, `host#`, or the mark alone. */
const PROMPT = new RegExp(
  String.raw`^(?:[[(]?[\w.-]+@(${NAME})[^#$>]{0,80}|[[(]?(${NAME})(?:[\])]?:? ?[/~][^\s#$>]*|:\w+[^\s#$>]*)?[\])]? ?)?[#$>] ?(?:sudo )?(?:/[\w/]+/)?([a-z]\w*(?: .*)?)$`,
);
const ABOUT_MEMORY = /^(?:vmstat(?! -[if]\b)|svmon|lsps|swap|(?:vmo|ioo)(?! -h)|vmtune|amepat|pstat -s|sar -r)(?: |$)/;
/** What these print may be of any machine. */
const FROM_ELSEWHERE = /^(?:[srd]sh|cat|more|less|pg|head|tail|e?grep)(?: |$)/;
const MOST_HOSTS = 5;

interface Prompts {
  read(text: string): void;
  finish(): void;
}

export function promptReader(capture: Capture): Prompts {
  let [host, understood, hasFigures]: [string | undefined, number, boolean] = [undefined, 0, false];

  function finish(): void {
    const { command, hosts } = capture;
    const wasRead = capture.understood > understood;
    if (wasRead && host && !FROM_ELSEWHERE.test(command) && hosts.size < MOST_HOSTS) hosts.add(host);
    if (!wasRead && hasFigures && ABOUT_MEMORY.test(command))
      capture.couldNotRead(`Nothing was read of the output of "${command}".`);
    capture.command = '';
  }

  return {
    read(text) {
      const [, afterUser, alone, command] = (/[#$>]/.test(text) && PROMPT.exec(text)) || [];
      // A script may have put a # before every line, so a setting or a heading is no command.
      if (!command || /^\w+ (?:=|-?\d+[KMG]? \d+[KMG]? \d)|^(?:kthr|r b|size|memory|pg|work|pin|in) /.test(command)) {
        hasFigures ||= /\d/.test(text);
        return;
      }
      finish();
      const name = afterUser ?? (alone === 'root' || /^(?:ba|k)sh\b/.test(alone ?? '') ? undefined : alone);
      [host, understood, hasFigures] = [name && copied(name), capture.understood, false];
      capture.command = copied(command, 100);
    },
    finish,
  };
}
