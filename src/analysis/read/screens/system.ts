// lsps, lparstat -i, oslevel, errpt and topas.
import { sum } from '../../../base/numbers.ts';
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { LEVEL_NAMES } from '../../../tunables/levels.ts';
import { type Capture, type Figure, INDIRECT, ROUNDED } from '../capture.ts';
import { toNumber } from './clean.ts';
import type { Recogniser } from './recogniser.ts';

export function lspsRecogniser(capture: Capture): Recogniser {
  const spaces = new Map<string, [size: number, used: number]>();
  const report = (size: number, used: number): boolean => {
    capture.note('lsps', 'pagingSpace', size, INDIRECT);
    capture.note('lsps', 'pagingUsed', used, INDIRECT);
    capture.saw('lsps');
    return true;
  };
  return (line) => {
    const total = /^(\d+)MB (\d+)%$/.exec(line);
    if (total)
      return report(Number(total[1]) * PAGES_PER_MB, (Number(total[1]) * PAGES_PER_MB * Number(total[2])) / 100);
    const row = /^(\S+) \S+ \S+ (\d+)MB (\d+) yes (yes|no) /.exec(line);
    if (!row || spaces.size > 100) return false;
    const size = Number(row[2]) * PAGES_PER_MB;
    spaces.set(row[1], [size, (size * Number(row[3])) / 100]);
    return report(sum([...spaces.values()].map(([one]) => one)), sum([...spaces.values()].map(([, used]) => used)));
  };
}

export function lparstatRecogniser(capture: Capture): Recogniser {
  let type = '';
  return (line) => {
    const [, label, value] =
      /^(Node Name|Type|Entitled Capacity|Online Virtual CPUs|Online Memory) ?: (\S+)/.exec(line) ?? [];
    if (!label || (label === 'Type' && !/^(Shared|Dedicated)/.test(value))) return false;
    const threads = Number(/SMT-(\d)/.exec(type)?.[1] ?? (type.includes('SMT') ? 2 : 1));
    if (label === 'Node Name') capture.host ??= line.slice(line.indexOf(':') + 2).slice(0, 200);
    else if (label === 'Type') type = value;
    else if (label === 'Online Memory') capture.note('lparstat -i', 'memory', toNumber(value) * PAGES_PER_MB, INDIRECT);
    else if (label === 'Online Virtual CPUs') capture.note('lparstat -i', 'cpus', toNumber(value) * threads, INDIRECT);
    else if (type.startsWith('Shared')) capture.note('lparstat -i', 'entitlement', toNumber(value), ROUNDED);
    capture.saw('lparstat -i');
    return true;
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
  return (line) => {
    const inFile = /^AIX_level ?= ?"(.*)"/.exec(line)?.[1];
    if (inFile !== undefined && capture.level !== undefined) return true;
    if (!noteLevel(capture, inFile ?? line)) return false;
    capture.saw(inFile ? 'tunables file' : 'oslevel');
    return true;
  };
}

export function errptRecogniser(capture: Capture): Recogniser {
  let kill: { program?: string; when?: string } | undefined;
  let before = '';
  return (line) => {
    const previous = before;
    before = line;
    const [, stamp] = /^C5C09FFA (\d{10}) /.exec(line) ?? [];
    if (stamp)
      capture.kills.set(stamp + capture.kills.size, {
        when: stamp.replace(/(..)(..)(..)(..)(..)/, 'on 20$5-$1-$2 at $3:$4'),
      });
    else if (/^LABEL: ?/.test(line)) {
      kill = line.includes('PGSP_KILL') ? {} : undefined;
      if (!kill) return false;
      capture.kills.set(String(capture.kills.size), kill);
    } else if (kill && line.startsWith('Date/Time:')) kill.when = `on ${line.slice(10, 60).trim()}`;
    else if (kill && previous === 'PROGRAM') kill.program = line.slice(0, 64);
    else return false;
    capture.saw('errpt');
    return true;
  };
}

/** topas's right-hand panels share their lines with others, so each figure is found by its label. */
export function topasRecogniser(capture: Capture): Recogniser {
  const figures = new Map<string, number>();
  return (line) => {
    const [, host] = /^Topas Monitor for host: ?(\S+)/.exec(line) ?? [];
    if (host) capture.host ??= host.slice(0, 200);
    const found = [
      ...line.matchAll(/(Real,MB|% Comp|% Noncomp|% Client|Size,MB|% Used|PgspIn|PgspOut|Steals) ([\d.]+)(K?)/g),
    ];
    for (const [, label, value, thousands] of found) figures.set(label, Number(value) * (thousands ? 1024 : 1));
    if (!figures.has('Real,MB') || found.length === 0) return false;
    const figure = (label: string): number => figures.get(label) ?? Number.NaN;
    const [memory, pagingSpace] = ['Real,MB', 'Size,MB'].map((label) => figure(label) * PAGES_PER_MB);
    const [comp, file] = ['% Comp', '% Noncomp'].map((label) => (memory * figure(label)) / 100);
    const facts = {
      memory,
      file,
      free: Math.max(0, memory - comp - file),
      pagingSpace,
      pagingUsed: (pagingSpace * figure('% Used')) / 100,
    };
    for (const [name, value] of Object.entries(facts)) capture.note('topas', name as Figure, value, ROUNDED);
    const [pi, po, fr] = ['PgspIn', 'PgspOut', 'Steals'].map(figure);
    if (pi + po + fr >= 0 && facts.free >= 0 && po >= (capture.vmstat?.po ?? 0))
      capture.vmstat = { screen: 'topas', rows: 1, pi, po, fr, sr: fr, free: facts.free };
    capture.saw('topas');
    return true;
  };
}
