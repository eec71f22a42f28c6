// Limits and address spaces: ulimit, lsuser, /etc/security/limits, maxuproc, LDR_CNTRL, procmap, and whose processes they are.
import type { Capture } from '../capture.ts';
import { type ProgramSeen, programOf } from '../programs.ts';
import { copied } from './clean.ts';

type Reader = (line: string, words: string[]) => void;

const MOST_USERS = 5000;
const USER = /^[A-Za-z_][\w.-]{0,31}$/;

const pagesOf = (word: string, perPage: number): number =>
  word === 'unlimited' || word === '-1' ? Number.POSITIVE_INFINITY : Number(word) / perPage;

function limitsReader(capture: Capture): Reader {
  const { programs } = capture;
  let stanza: string | undefined;

  function note(screen: string, user: string, text: string): void {
    for (const [, name, value] of text.matchAll(/(?:^| )(data|data_hard) ?= ?(-1|\d{1,15})(?= |$)/g)) {
      if (programs.users.size < MOST_USERS)
        programs.users.set(copied(user), { ...programs.users.get(user), [name]: pagesOf(value, 8) });
      capture.saw(screen);
    }
  }

  return (line, words) => {
    if (/^[\w.-]+:$/.test(line)) stanza = USER.test(line.slice(0, -1)) ? line.slice(0, -1) : undefined;
    if (line.includes('data')) {
      const [, kilobytes] = /^data ?(?:\(kbytes\)|seg size \(kbytes, -d\)) (unlimited|\d{1,15})$/.exec(line) ?? [];
      if (kilobytes) {
        programs.shell[/^ulimit.* -a?H/.test(capture.command) ? 'data_hard' : 'data'] = pagesOf(kilobytes, 4);
        capture.saw('ulimit -a');
      } else if (/^data(_hard)? ?=/.test(line)) {
        if (stanza) note('/etc/security/limits', stanza, line);
      } else if (USER.test(words[0]) && words[0] !== 'chuser' && /^\w+=/.test(words[1] ?? ''))
        note('lsuser', words[0], line);
    }
    if (words[0] === 'maxuproc' && /^[1-9]\d{0,6}$/.test(words[1] ?? '')) {
      programs.maxuproc = Number(words[1]);
      capture.saw('lsattr');
    }
  };
}

/** The environment of ps eww may be wrapped over many lines, below its process's row. */
function ldrCntrlReader(capture: Capture): Reader {
  let pid: number | undefined;
  return (line) => {
    const row = /^(\d+) (?:\S+ [A-Z] [\d:]+ |LDR_CNTRL=)/.exec(line);
    if (row) pid = Number(row[1]);
    else if (!/=\S* \S*=/.test(line)) pid = undefined;
    const [, value] = /(?:^| )LDR_CNTRL=["']?([\w=@]+)/.exec(line) ?? /^(MAXDATA=0x\w+(?:@[\w=]+)*)$/.exec(line) ?? [];
    if (!value) return;
    (pid === undefined ? capture.programs.shell : programOf(capture.programs, pid)).ldrCntrl = copied(value, 200);
    capture.saw('LDR_CNTRL');
  };
}

function procmapReader(capture: Capture): Reader {
  let current: { pid: number; name: string; program?: ProgramSeen } | undefined;
  return (line) => {
    const [, pid, path] = /^(\d+) ?: (\S+)/.exec(line) ?? [];
    if (pid) current = { pid: Number(pid), name: copied(path.replace(/.*\/(?=.)/, '')) };
    const row = current && /^([\da-f]+) (?:[\da-f]+ )?(\d+)K (read\/\w+|[r-][w-][x-] \w+ \S+)(?: (\S+))?/.exec(line);
    if (!current || !row) return;
    const [, start, kilobytes, kind, object = ''] = row;
    current.program ??= Object.assign(programOf(capture.programs, current.pid), { name: current.name, data: 0 });
    const { program } = current;
    const address = Number.parseInt(start, 16);
    const segment = Math.floor(address / 2 ** 28);
    if (segment > 0) program.bits = segment > 15 ? 64 : (program.bits ?? 32);
    const isOwn = kind === 'read/write' && object.replace(/.*\//, '') === current.name;
    if (isOwn || / (HEAP|MAINDATA)$/.test(kind)) {
      program.data = (program.data ?? 0) + Number(kilobytes) / 4;
      program.heapSegment ??= segment;
    } else if (/ (SHM|MMAP)\w*$/.test(kind) && segment < 16) {
      program.sharedSegments ??= new Set();
      const last = Math.min(15, (address + 1024 * Number(kilobytes) - 1) / 2 ** 28);
      for (let one = segment; one <= last; one++) program.sharedSegments.add(one.toString(16));
    }
    capture.saw('procmap');
  };
}

/** ps -ef, ps aux, and ps -o with the user and the process ID first. */
function ownersReader(capture: Capture): Reader {
  const { programs } = capture;
  let listed: Map<string, number> | undefined;
  return (line, [user, pid]) => {
    if (/^(R?USER|UID) PID\b/.test(line)) listed = new Map();
    else if (!listed || !USER.test(user) || !/^\d+$/.test(pid ?? '')) listed = line.includes('<') ? listed : undefined;
    else if (programs.counts.size < MOST_USERS) {
      const name = copied(user);
      listed.set(name, (listed.get(name) ?? 0) + 1);
      programs.counts.set(name, Math.max(programs.counts.get(name) ?? 0, listed.get(name) ?? 0));
      programOf(programs, Number(pid)).user = name;
      capture.saw('ps');
    }
  };
}

/** It sees every line once, since ps's rows are also another screen's. */
export function programsReader(capture: Capture): { read: Reader } {
  const readers = [limitsReader, ldrCntrlReader, procmapReader, ownersReader].map((create) => create(capture));
  return {
    read(line, words) {
      for (const read of readers) read(line, words);
    },
  };
}
