// lsps, swap, lsvg, lparstat -i, WLM, oslevel and errpt.
import { sum } from '../../../base/numbers.ts';
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { LEVEL_NAMES } from '../../../tunables/levels.ts';
import { type Capture, EXACT, INDIRECT, ROUNDED } from '../capture.ts';
import { copied, toNumber } from './clean.ts';
import { isCount, noteAll } from './possible.ts';
import type { Recogniser } from './recogniser.ts';

const MOST_NAMES = 100;
const pagesOf = (size: string, unit = 'M'): number =>
  isCount(Number(size)) ? Number(size) * PAGES_PER_MB * (unit === 'G' ? 1024 : 1) : Number.NaN;

export function lspsRecogniser(capture: Capture): Recogniser {
  let group = 'rootvg';

  function report(pagingSpace: number, pagingUsed: number): boolean {
    if (!(pagingUsed <= pagingSpace)) return false;
    noteAll(capture, 'lsps', { pagingSpace, pagingUsed }, INDIRECT);
    capture.saw('lsps');
    return true;
  }

  function spaceRow([, name, disk, inGroup, amount, unit, percent, active]: string[]): boolean {
    const size = pagesOf(amount, unit);
    if (!(size > 0) || Number(percent) > 100 || capture.pagingSpaces.size > MOST_NAMES) return false;
    const used = Math.round((size * Number(percent)) / 100);
    const place = { disk: copied(disk), group: copied(inGroup) };
    capture.pagingSpaces.set(copied(name), { size, used, ...place, active: active === 'yes' });
    const inUse = [...capture.pagingSpaces.values()].filter((space) => space.active);
    capture.saw('lsps');
    return inUse.length === 0 || report(sum(inUse.map((space) => space.size)), sum(inUse.map((space) => space.used)));
  }

  return {
    read(line) {
      group = /^VOLUME GROUP: ?(\S+)/.exec(line)?.[1] ?? group;
      const partition = /PP SIZE: ?(\d{1,6}) megabyte/.exec(line);
      if (partition && group === 'rootvg') {
        capture.note('lsvg', 'partition', pagesOf(partition[1]), EXACT);
        capture.saw('lsvg');
        return true;
      }
      if (!/\d ?[MG]B/.test(line)) return false;
      const [, size, unit, percent] = /(?:^|Percent Used )(\d+) ?([MG])B ?(\d+) ?%$/.exec(line) ?? [];
      if (size) return report(pagesOf(size, unit), (pagesOf(size, unit) * Number(percent)) / 100);
      const rows = [...line.matchAll(/(?<!\S)(\S+) (\S+) (\S+) (\d+)([MG])B (\d+) (yes|no) (?:yes|no)\b/g)];
      return rows.length > 0 && rows.every(spaceRow);
    },
    claims: (line) => /^-?\d+MB ?-?\d*%?$|\dMB.* (yes|no) /.test(line) && 'lsps',
  };
}

/** swap -s counts 4 KB blocks, and calls the whole of paging space allocated. */
export function swapRecogniser(capture: Capture): Recogniser {
  const devices = new Map<string, [total: number, free: number]>();

  function report(pagingSpace: number, free: number, rank: number): boolean {
    if (!(isCount(pagingSpace) && pagingSpace > 0 && free <= pagingSpace)) return false;
    noteAll(capture, 'swap', { pagingSpace, pagingUsed: pagingSpace - free }, rank);
    capture.saw('swap');
    return true;
  }

  return {
    read(line) {
      const totals = /^allocated ?= ?(\d+) blocks,? used ?= ?(\d+) blocks,? free ?= ?(\d+) blocks/.exec(line);
      const [all, used, free] = totals?.slice(1).map(Number) ?? [];
      if (totals) return Math.abs(used + free - all) <= all / 100 && report(all, free, INDIRECT);
      const [, name, ...sizes] = /^\/dev\/(\S+) \d+, ?\d+ (\d+) ?([MG])B (\d+) ?([MG])B$/.exec(line) ?? [];
      const [total, spare] = [pagesOf(sizes[0], sizes[1]), pagesOf(sizes[2], sizes[3])];
      if (!(spare <= total) || devices.size > MOST_NAMES) return false;
      const rows = [...devices.set(copied(name), [total, spare]).values()];
      return report(sum(rows.map((row) => row[0])), sum(rows.map((row) => row[1])), ROUNDED);
    },
    claims: (line) => /^allocated ?=.* blocks|^\/dev\/\S+ \d+, ?\d.*[MG]B$/.test(line) && 'swap',
  };
}

const LPARSTAT =
  /^(Node Name|Type|Entitled Capacity|Online Virtual CPUs|Online Memory|Memory Mode|Target Memory Expansion Size) ?: ?(\S+)(?: ([MG])B)?/;

export function lparstatRecogniser(capture: Capture): Recogniser {
  const screen = 'lparstat -i';
  let type = '';
  let online = Number.NaN;

  /** Online Memory was the true size, and not what programs see. */
  function expand(): void {
    capture.expanded = true;
    capture.screens.get(screen)?.delete('memory');
    capture.note(screen, 'trueMemory', online, INDIRECT);
  }

  return {
    read(line) {
      const [, label, value, unit] = LPARSTAT.exec(line) ?? [];
      if (!label || (/^Type|Mode$/.test(label) && !/^(Shared|Dedicated)/.test(value))) return false;
      const threads = Number(/SMT-(\d)/.exec(type)?.[1] ?? (type.includes('SMT') ? 2 : 1));
      const pages = pagesOf(value, unit);
      if (label === 'Node Name') capture.host ??= copied(line.slice(line.indexOf(':') + 1).trim(), 200);
      else if (label === 'Type') type = value;
      else if (label === 'Online Virtual CPUs') capture.note(screen, 'cpus', toNumber(value) * threads, INDIRECT);
      else if (label === 'Entitled Capacity') {
        if (type.startsWith('Shared')) capture.note(screen, 'entitlement', toNumber(value), ROUNDED);
      } else if (label === 'Memory Mode') {
        if (value.includes('Expanded')) expand();
        else capture.expanded = false;
      } else if (!(pages > 0)) return value === '-';
      else {
        if (label === 'Online Memory') online = pages;
        else expand();
        capture.note(screen, 'memory', pages, INDIRECT);
      }
      capture.saw(screen);
      return true;
    },
    claims: (line) => /^Online Memory ?:/.test(line) && screen,
  };
}

/** wlmcntrl -q, lsclass -f and wlmstat. */
export function wlmRecogniser(capture: Capture): Recogniser {
  let stanza: string | undefined;
  let heading: string[] = [];

  function note(screen: string, name: string, share: { limit: number } | { used: number }): boolean {
    if (!Object.values(share).every((percent) => percent >= 0 && percent <= 100)) return false;
    if (capture.classes.size > 10 * MOST_NAMES) return false;
    capture.classes.set(copied(name), { ...capture.classes.get(name), ...share });
    capture.saw(screen);
    return true;
  }

  return {
    read(line, words) {
      const state = /^(?:1495-\d+ )?WLM is (running|stopped|not running)(.*)/.exec(line);
      if (state) {
        // In passive mode it counts, and enforces nothing.
        capture.wlmActive = state[1] === 'running' && !state[2].includes('passive');
        capture.saw('wlmcntrl -q');
        return true;
      }
      if (/^[\w.]+:$/.test(line)) stanza = line.slice(0, -1);
      const limit = /^memoryhardmax ?= ?(\S+)$/.exec(line)?.[1];
      if (limit) {
        const name = stanza;
        stanza = undefined;
        return name !== undefined && note('lsclass -f', name, { limit: toNumber(limit) });
      }
      if (words[0] === 'CLASS' && words.includes('MEM')) heading = words;
      else if (words[0] === 'TOTAL') heading = [];
      else if (words.length === heading.length && /^[A-Za-z][\w.]*$/.test(words[0]) && /^[\d.-]+$/.test(words[1]))
        return note('wlmstat', words[0], { used: toNumber(words[heading.indexOf('MEM')]) });
      return false;
    },
    claims: (line, words) =>
      line.startsWith('memoryhardmax')
        ? 'lsclass -f'
        : heading.length > 0 && capture.classes.has(words[0]) && 'wlmstat',
  };
}

/** Takes a level in any of its spellings: 7100-03-04-1441, 7.1.0.0. */
export function noteLevel(capture: Capture, text: string): boolean {
  const match = /^(\d)(\d)00-\d\d(-\d\d(-\d{4})?)?$/.exec(text) ?? /^(\d)\.(\d)\.\d{1,2}\.\d{1,3}$/.exec(text);
  const level = LEVEL_NAMES.find((name) => name === `${match?.[1]}.${match?.[2]}`);
  capture.level = level ?? capture.level;
  return level !== undefined;
}

export function levelRecogniser(capture: Capture): Recogniser {
  return {
    read(line) {
      const inFile = /^AIX_level ?= ?"(.*)"/.exec(line)?.[1];
      if (inFile !== undefined && capture.level !== undefined) return true;
      if (!noteLevel(capture, inFile ?? line.replace(/^.*\boslevel(?: -[sr])? /, ''))) return false;
      if (!inFile && capture.level) capture.oslevels.add(capture.level);
      capture.saw(inFile ? 'tunables file' : 'oslevel');
      return true;
    },
  };
}

export function errptRecogniser(capture: Capture): Recogniser {
  let kill: { program?: string; when?: string } | undefined;
  let expected: 'identifier' | 'program' | undefined;
  return {
    read(line) {
      const wanted = expected;
      expected = undefined;
      const [, stamp] = /^C5C09FFA ?(\d{10}) /.exec(line) ?? [];
      const [, field, value] = /^(LABEL|IDENTIFIER): ?(\S+)/.exec(line) ?? [];
      if (stamp)
        capture.kills.set(stamp + capture.kills.size, {
          when: stamp.replace(/(..)(..)(..)(..)(..)/, 'on 20$5-$1-$2 at $3:$4'),
        });
      else if (field === 'IDENTIFIER' && wanted === 'identifier') return true;
      else if (field) {
        kill = /PGSP_KILL|C5C09FFA/.test(value) ? {} : undefined;
        if (!kill) return false;
        capture.kills.set(String(capture.kills.size), kill);
        if (field === 'LABEL') expected = 'identifier';
      } else if (kill && line.startsWith('Date/Time:')) kill.when = `on ${copied(line.slice(10).trim(), 50)}`;
      else if (kill && line === 'PROGRAM') expected = 'program';
      else if (kill && wanted === 'program') kill.program = copied(line);
      else return false;
      capture.saw('errpt');
      return true;
    },
  };
}
