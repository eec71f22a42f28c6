// Who has the memory: svmon -P, ps and ipcs.

import { PAGE, PAGES_PER_LARGE_PAGE } from '../../../base/sizes.ts';
import { lookup } from '../../../base/text.ts';
import type { Capture } from '../capture.ts';
import { programOf } from '../programs.ts';
import { copied, toNumber } from './clean.ts';
import { isCount, SLACK } from './possible.ts';
import type { Recogniser } from './recogniser.ts';
import { pagesIn, unitNamed } from './svmon.ts';

const AMOUNT = String.raw`(\d[\d.,]*[KMGT]?)`;
const FOUR_AMOUNTS = Array(4).fill(AMOUNT).join(' ');
const PROCESS = new RegExp(String.raw`^(\d+) (\D\S*) ${FOUR_AMOUNTS}(?: [YN])*$`);
/** Before 5.3 there is no page size, and an address range may follow. */
const SEGMENT = new RegExp(String.raw`^(\w+) \S+ work (.*?) ?(?:\b(s|m|sm|L|-) )?${FOUR_AMOUNTS}(?: \d+\.\..*)?$`);

/** A process's totals include the kernel's and shared segments, so its own count instead where all are listed. */
export function svmonProcessRecogniser(capture: Capture): Recogniser {
  let unit = 1;
  let isListing = false;
  let current: { pid: number; name: string; total: number; listed: number; size: number; pagedOut: number } | undefined;

  function processRow([row, id, command, ...amounts]: string[]): boolean {
    const [pagedOut, size] = amounts.slice(2).map((word) => pagesIn(word, unit));
    if (!amounts.every((word) => isCount(pagesIn(word, 1))) || pagedOut > SLACK * size) return false;
    const [pid, name] = [Number(id), copied(command)];
    current = { pid, name, total: size, listed: 0, size: 0, pagedOut: 0 };
    capture.consumer('svmon -P', String(pid), { pid, name, size, pagedOut, withShared: true });
    const [, is64] = /\d ([YN])(?: [YN]){1,2}$/.exec(row.replace(/(?<=\d)[KMGT] /g, ' ')) ?? [];
    Object.assign(programOf(capture.programs, pid), is64 && { bits: is64 === 'Y' ? 64 : 32 });
    capture.saw('svmon -P');
    return true;
  }

  function segmentRow([row, id, description, pageSize = 's', ...amounts]: string[]): boolean {
    const each = unit === 1 ? (lookup({ m: 16, L: PAGES_PER_LARGE_PAGE }, pageSize) ?? 1) : unit;
    const [pagedOut, size] = amounts.slice(2).map((word) => pagesIn(word, each));
    if (!current || !isCount(size) || !isCount(pagedOut)) return false;
    const { pid, name } = current;
    current.listed += size;
    const [program, esid] = [programOf(capture.programs, pid), copied(row.split(' ', 2)[1])];
    if (/shmat|shared memory/.test(description))
      program.sharedSegments = (program.sharedSegments ?? new Set()).add(esid);
    if (/shmat|shared memory/.test(description))
      capture.consumer('svmon -P', `segment ${copied(id)}`, { name, shared: true, size, pagedOut });
    else if (!/kernel|shared.lib.* (text|code)/.test(description)) {
      current.size += size;
      current.pagedOut += pagedOut;
    }
    if (current.listed >= 0.9 * current.total) {
      const own = { size: current.size, pagedOut: current.pagedOut };
      capture.consumer('svmon -P', String(pid), { pid, name, ...own, withShared: false });
    }
    return true;
  }

  return {
    read(line, words) {
      if (words[0] === 'Unit:') unit = unitNamed(words[1]) ?? 1;
      if (/^Pid ?Command/.test(line)) [isListing, current] = [true, undefined];
      const process = PROCESS.exec(line);
      // The three flags at its end show a process's row even without the heading.
      if (process && (isListing || / [YN] [YN] [YN]$/.test(line))) return processRow(process);
      const segment = words[2] === 'work' && SEGMENT.exec(line);
      return segment ? segmentRow(segment) : false;
    },
    claims: (line) => isListing && /^\d+ ?[a-z]\S* (?!work|clnt|pers|mmap)[\d. -]+( [YN])+$/i.test(line) && 'svmon -P',
  };
}

const PS_V =
  /^(?<pid>\d+) \S+ [A-Z] [\d:]+:\d\d \d+ (?<size>\d+) (?<resident>\d+) (?<limit>\w+) \d+ (?<text>\d+) \d+[.,]\d \d+[.,]\d (?<command>\S+)/;
const PS_U =
  /^\S+ (?<pid>\d+) \d+[.,]\d \d+[.,]\d (?<size>\d+) \d+ \S+ [A-Z] (?:[\d:]{8}|\S+ \d+) [\d:]+:\d\d (?<command>\S+)/;

/** A row of ps v or ps u has a shape of its own, so it is known without its heading, as after sort or grep. */
export function psRecogniser(capture: Capture): Recogniser {
  return {
    read(line, words) {
      const row = words.length >= 11 && (PS_V.exec(line) ?? PS_U.exec(line))?.groups;
      if (!row) return false;
      const [size, resident, text] = [row.size, row.resident, row.text].map(toNumber);
      const screen = row.resident ? 'ps v' : 'ps u';
      if (!isCount(size) || (row.resident && !(isCount(resident) && isCount(text)))) return false;
      capture.consumer(screen, String(Number(row.pid)), {
        pid: Number(row.pid),
        name: copied(row.command.replace(/.*\/(?=.)/, '')),
        size: size / 4,
        ...(row.resident && { pagedOut: Math.min(size, Math.max(0, size - resident + text)) / 4 }),
        withShared: false,
      });
      Object.assign(programOf(capture.programs, Number(row.pid)), row.limit && { rssLimit: toNumber(row.limit) / 4 });
      capture.saw(screen);
      return true;
    },
    claims: (line) => /^\d+ ?\S+ [A-Y] \d+:\d\d ?-?\d+ -?\d/.test(line) && 'ps v',
  };
}

export function ipcsRecogniser(capture: Capture): Recogniser {
  let heading: string[] = [];
  const isSegment = (line: string): boolean => heading.includes('SEGSZ') && /^m ?\d+ ?0x/.test(line);
  return {
    read(line, words) {
      // Lines that nothing took come again joined, and the heading of an empty section is one of those.
      if (line.startsWith('T ID KEY MODE')) heading = words.slice(words.lastIndexOf('T'));
      if (!isSegment(line)) return false;
      const cells = line.replace(/^m(?=\d)/, 'm ').split(' ');
      const cell = (name: string): string => cells[heading.indexOf(name)] ?? '';
      if (!isCount(toNumber(cell('SEGSZ')))) return false;
      const segment = {
        name: copied(cell('OWNER')),
        shared: true,
        size: toNumber(cell('SEGSZ')) / PAGE,
        ...(cell('NATTCH') === '0' && { unattached: [toNumber(cell('ID'))] }),
      };
      capture.consumer('ipcs', `shmid ${copied(cell('ID'))}`, segment);
      capture.saw('ipcs');
      return true;
    },
    claims: (line) => isSegment(line) && 'ipcs',
  };
}
