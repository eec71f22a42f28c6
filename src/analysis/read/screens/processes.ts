// Who has the memory: svmon -P, ps v and ipcs.

import { PAGE, PAGES_PER_LARGE_PAGE } from '../../../base/sizes.ts';
import { lookup } from '../../../base/text.ts';
import type { Capture } from '../capture.ts';
import { toNumber } from './clean.ts';
import type { Recogniser } from './recogniser.ts';
import { pagesIn, unitNamed } from './svmon.ts';

/** A table's row, by the names in its heading. */
const cellsOf =
  (heading: string[], words: string[]) =>
  (name: string): string =>
    words[heading.indexOf(name)];

/** A process's totals include the kernel's and shared segments, so its own segments count instead where they are listed. */
export function svmonProcessRecogniser(capture: Capture): Recogniser {
  let unit = 1;
  let heading: string[] = [];
  let current: { pid: number; name: string; size: number; pagedOut: number } | undefined;
  return (line, words) => {
    if (words[0] === 'Unit:') unit = unitNamed(words[1]) ?? 1;
    if (line.startsWith('Pid Command Inuse')) heading = words;
    if (heading.length === 0) return false;
    const cell = cellsOf(heading, words);
    if (
      words.length === heading.length &&
      /^\d+$/.test(words[0]) &&
      pagesIn(cell('Virtual'), unit) >= 0 &&
      !/^\d/.test(words[1])
    ) {
      const [pid, name] = [Number(words[0]), words[1].slice(0, 64)];
      current = { pid, name, size: 0, pagedOut: 0 };
      capture.consumer('svmon -P', words[0], {
        pid,
        name,
        size: pagesIn(cell('Virtual'), unit),
        pagedOut: pagesIn(cell('Pgsp'), unit) || 0,
        withShared: true,
      });
    } else if (current && words[2] === 'work' && /^(s|m|sm|L)$/.test(words.at(-5) ?? '')) {
      const each = unit === 1 ? (lookup({ m: 16, L: PAGES_PER_LARGE_PAGE }, words.at(-5) ?? '') ?? 1) : unit;
      const [pagedOut, size] = words.slice(-2).map((word) => pagesIn(word, each) || 0);
      if (/shmat|shared memory/.test(line))
        capture.consumer('svmon -P', `segment ${words[0]}`, { name: current.name, shared: true, size, pagedOut });
      else if (!/kernel|shared.lib.* (text|code)/.test(line))
        current = { ...current, size: current.size + size, pagedOut: current.pagedOut + pagedOut };
      capture.consumer('svmon -P', String(current.pid), { ...current, withShared: false });
    } else return false;
    capture.saw('svmon -P');
    return true;
  };
}

export function psRecogniser(capture: Capture): Recogniser {
  let heading: string[] = [];
  return (line, words) => {
    if (/^PID TTY STAT TIME PGIN SIZE/.test(line)) heading = words;
    const cell = cellsOf(heading, words);
    if (heading.length === 0 || words.length < heading.length || !/^\d+:\d\d$/.test(cell('TIME'))) return false;
    const [size, resident, text] = ['SIZE', 'RSS', 'TRS'].map((name) => toNumber(cell(name)) / 4);
    const name = cell('COMMAND')
      .replace(/.*\/(?=.)/, '')
      .slice(0, 64);
    capture.consumer('ps v', words[0], {
      pid: Number(words[0]) || 0,
      name,
      size,
      pagedOut: Math.max(0, size - resident + text) || 0,
      withShared: false,
    });
    capture.saw('ps v');
    return true;
  };
}

export function ipcsRecogniser(capture: Capture): Recogniser {
  let heading: string[] = [];
  return (line, words) => {
    if (line.startsWith('T ID KEY MODE')) heading = words;
    if (words[0] !== 'm' || !heading.includes('SEGSZ') || !words[2]?.startsWith('0x')) return false;
    const cell = cellsOf(heading, words);
    capture.consumer('ipcs', `shmid ${cell('ID')}`, {
      name: (cell('OWNER') ?? '').slice(0, 64),
      shared: true,
      size: toNumber(cell('SEGSZ')) / PAGE,
    });
    capture.saw('ipcs');
    return true;
  };
}
