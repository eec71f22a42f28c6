// vmstat's rows in any layout, and its -v and -s lines.
import { UserError } from '../../base/errors.ts';
import { mean } from '../../base/numbers.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import type { BufferPool } from '../../diagnosis/evidence.ts';
import { type Capture, EXACT, type Fact, INDIRECT, type Recogniser, ROUNDED } from '../capture.ts';
import { toNumber } from './clean.ts';

/** Rows are judged in runs of this many, so that a burst in a long log is not averaged away. */
const WINDOW = 12;

const COUNTS = new Map<string, Fact>([
  ['memory pages', 'memory'],
  ['lruable pages', 'lruable'],
  ['free pages', 'free'],
  ['memory pools', 'pools'],
  ['pinned pages', 'pinned'],
  ['file pages', 'file'],
  ['client pages', 'client'],
]);
const BLOCKED = new Map<string, BufferPool>([
  ['pending disk I/Os blocked with no pbuf', 'noPbuf'],
  ['paging space I/Os blocked with no psbuf', 'noPsbuf'],
  ['filesystem I/Os blocked with no fsbuf', 'noFsbuf'],
  ['client filesystem I/Os blocked with no fsbuf', 'noClientFsbuf'],
  ['external pager filesystem I/Os blocked with no fsbuf', 'noPagerFsbuf'],
]);

export function totalsRecogniser(capture: Capture): Recogniser {
  return (line, [first]) => {
    const value = toNumber(first);
    if (Number.isNaN(value)) return false;
    const label = line.slice(first.length + 1);
    if (/^[KM] total memory$/.test(label)) throw new UserError('this is Linux vmstat output; aixsim reads only AIX');
    const [count, pool] = [COUNTS.get(label), BLOCKED.get(label)];
    const limit = /^(maxpin|minperm|maxperm|maxclient) percentage$/.exec(label);
    if (count) capture.fact(count, value, EXACT);
    else if (pool) capture.blocked.set(pool, [capture.blocked.get(pool)?.[0] ?? value, value]);
    else if (limit) capture.tunables.set(`${limit[1]}%`, BigInt(Math.round(value)), INDIRECT);
    else if (label === 'percentage of memory used for computational pages') capture.modern = true;
    else if (!/^(paging space page (ins|outs)|free frame waits|pages examined by (the )?clock)$/.test(label))
      return false;
    capture.saw(count || pool || label.includes('percentage') ? 'vmstat -v' : 'vmstat -s');
    return true;
  };
}

function configuration(capture: Capture, line: string): boolean {
  if (!/^System configuration:/i.test(line)) return false;
  const value = (name: string): number => toNumber(new RegExp(`\\b${name}=([\\d.,]*\\d)`).exec(line)?.[1]);
  capture.fact('cpus', value('lcpu'), EXACT);
  capture.fact('memory', value('mem') * PAGES_PER_MB, INDIRECT);
  capture.fact('entitlement', value('ent'), EXACT);
  return true;
}

export function rowsRecogniser(capture: Capture): Recogniser {
  let columns: string[] = [];
  let window: number[][] = [];

  function summarise(): void {
    const column = (name: string): number[] =>
      columns.includes(name) ? window.map((row) => row[columns.indexOf(name)]) : [];
    const [pi, po, fr, sr, free, fi, fo] = ['pi', 'po', 'fr', 'sr', 'fre', 'fi', 'fo'].map((name) =>
      mean(column(name)),
    );
    const worst = capture.vmstat;
    const leastFree = Math.min(...column('fre'));
    const isWorse =
      !worst ||
      (worst.rows < window.length && window.length === capture.vmstatRows) ||
      po > worst.po ||
      (po === worst.po && leastFree <= (worst.leastFree ?? 0));
    if (isWorse) capture.vmstat = { rows: window.length, pi, po, fr, sr, free, fi, fo, leastFree };
  }

  return (line, words) => {
    if (words.includes('swpd') && words.includes('free'))
      throw new UserError('this is Linux vmstat output; aixsim reads only AIX');
    const cells = /^\S+([;,]\S*){10}/.test(line)
      ? line.replaceAll('"', '').split(line.includes(';') ? ';' : ',')
      : words;
    if (['avm', 'fre', 'pi', 'po'].every((name) => cells.includes(name))) {
      const heading = cells.slice(cells.indexOf('r'), cells.includes('wa') ? cells.indexOf('wa') + 1 : undefined);
      if (String(heading) !== String(columns)) window = [];
      columns = heading;
      return true;
    }
    // A script may have put a date or a time before each row.
    const stamp = cells.slice(0, 6).findLastIndex((cell) => /^\d\d:\d\d:\d\d$/.test(cell));
    const row = cells.slice(stamp + 1, stamp + 1 + columns.length).map(toNumber);
    if (columns.length < 4 || row.length < columns.length || row.some(Number.isNaN))
      return configuration(capture, line);
    capture.saw('vmstat');
    capture.vmstatRows++;
    capture.fact('avm', row[columns.indexOf('avm')], INDIRECT);
    capture.fact('free', row[columns.indexOf('fre')], ROUNDED);
    window = [...window.slice(1 - WINDOW), row];
    // A lone row may cover all the time since boot.
    if (window.length > 1) summarise();
    return true;
  };
}
