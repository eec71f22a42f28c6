// svmon -G, lsps, lparstat -i and oslevel.
import { sum } from '../../base/numbers.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { lookup } from '../../base/text.ts';
import { LEVEL_NAMES } from '../../tunables/levels.ts';
import { type Capture, EXACT, type Fact, INDIRECT, type Recogniser, ROUNDED } from '../capture.ts';
import { toNumber } from './clean.ts';

const PAGES_PER: Record<string, number> = { page: 1, K: 1 / 4, M: PAGES_PER_MB, G: 1024 * PAGES_PER_MB };

export function svmonRecogniser(capture: Capture): Recogniser {
  let unit = 1;
  let declared: number | undefined;
  let inReport = false;
  const pages = (word = ''): number =>
    toNumber(word.replace(/[KMG]$/, '')) * (lookup(PAGES_PER, word.slice(-1)) ?? unit);
  return (line, words) => {
    if (words[0] === 'Unit:') declared = lookup(PAGES_PER, words[1]?.replace(/B$/, '') ?? '') ?? 1;
    else if (line.startsWith('size inuse free pin virtual'))
      [unit, declared, inReport] = [declared ?? 1, undefined, true];
    else if (!inReport) return false;
    else if (words[0] === 'memory' && words.length >= 6) {
      const facts: (Fact | undefined)[] = ['memory', undefined, 'free', 'pinned', 'avm'];
      for (const [index, name] of facts.entries()) if (name) capture.fact(name, pages(words[index + 1]), INDIRECT);
      capture.saw('svmon -G');
    } else if (line.startsWith('pg space ')) {
      capture.fact('pagingSpace', pages(words[2]), INDIRECT);
      capture.fact('pagingUsed', pages(words[3]), EXACT);
    } else if (line.startsWith('in use ')) {
      capture.fact('file', pages(words[3]) + pages(words[4]), INDIRECT);
      capture.fact('client', pages(words[4]), INDIRECT);
      inReport = false;
    } else return false;
    return true;
  };
}

export function lspsRecogniser(capture: Capture): Recogniser {
  const spaces = new Map<string, [size: number, used: number]>();
  const report = (size: number, used: number): boolean => {
    capture.fact('pagingSpace', size, INDIRECT);
    capture.fact('pagingUsed', used, INDIRECT);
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
    else if (label === 'Online Memory') capture.fact('memory', toNumber(value) * PAGES_PER_MB, INDIRECT);
    else if (label === 'Online Virtual CPUs') capture.fact('cpus', toNumber(value) * threads, INDIRECT);
    else if (type.startsWith('Shared')) capture.fact('entitlement', toNumber(value), ROUNDED);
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
