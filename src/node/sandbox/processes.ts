// The script's own processes, as AIX's ps would name them: without the programs that stand between.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { OwnProcess } from '../../link/protocol.ts';
import { readDrift } from './drift.ts';
import { OWN, PROC, SHIM } from './layout.ts';

const TICK_MS = 10;

function read(pid: string) {
  try {
    const fields = readFileSync(`${PROC}/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    const words = readFileSync(`${PROC}/${pid}/cmdline`, 'utf8').replace(/\0+$/, '').split('\0');
    return words[0] ? [{ pid: Number(pid), ppid: Number(fields[1]), began: Number(fields[19]) * TICK_MS, words }] : [];
  } catch {
    // It has ended.
    return [];
  }
}

const isFront = ([program, script = '']: string[]): boolean =>
  script === `${OWN}/shim.cjs` || (/\/(da|ba)?sh$/.test(program) && /^\/(\.aixsim|(usr\/)?s?bin)\//.test(script));

function asTyped(words: string[]): string[] {
  if (isFront(words)) return asTyped(words.slice([SHIM, `${OWN}/shim.cjs`].includes(words[1]) ? 2 : 1));
  const [program = '', ...args] = words;
  if (/ksh(93)?$/.test(program) && args[0] === '-E') return ['ksh', ...args.slice(1)];
  if (args[1] === '-MAixsim') return ['perl', ...args.slice(2)];
  return [/^\/(\.aixsim|(usr\/)?\.?s?bin1?)\//.test(program) ? basename(program) : program, ...args];
}

export function ownProcesses(): OwnProcess[] {
  const { toMachine, now } = readDrift();
  const booted = Date.now() - 1000 * Number.parseFloat(readFileSync(`${PROC}/uptime`, 'utf8'));
  const all = readdirSync(PROC)
    .filter((name) => /^\d+$/.test(name) && name !== '1')
    .flatMap(read)
    .filter(({ words }) => !(words[1] === '-c' && words[3] === 'aixsim'))
    .sort((a, b) => a.pid - b.pid);
  const byPid = new Map(all.map((one) => [one.pid, one]));
  // A front and what it starts are one command.
  const isHelper = (ppid: number): boolean => {
    const parent = byPid.get(ppid);
    return parent !== undefined && isFront(parent.words);
  };
  return all
    .filter(({ ppid }) => !isHelper(ppid))
    .map(({ pid, ppid, began, words }) => {
      const typed = asTyped(words);
      return {
        pid,
        ppid: byPid.has(ppid) ? ppid : undefined,
        name: basename(typed[0]),
        text: typed.join(' ').replace(/\p{Cc}/gu, ' '),
        age: Math.max(0, now - toMachine(booted + began)) / 1000,
      };
    });
}
