// vmstat -v and vmstat -s: a figure, and then its label.
import { UserError } from '../../../base/errors.ts';
import { type Capture, type Counter, EXACT, type Figure, INDIRECT } from '../capture.ts';
import { toNumber } from './clean.ts';
import { isCount } from './possible.ts';
import type { Recogniser } from './recogniser.ts';

const COUNTS = new Map<string, Figure>([
  ['memory pages', 'memory'],
  ['lruable pages', 'lruable'],
  ['free pages', 'free'],
  ['memory pools', 'pools'],
  ['pinned pages', 'pinned'],
  ['file pages', 'file'],
  ['client pages', 'client'],
]);
const BLOCKED = new Map<string, Counter>([
  ['pending disk I/Os blocked with no pbuf', 'noPbuf'],
  ['paging space I/Os blocked with no psbuf', 'noPsbuf'],
  ['filesystem I/Os blocked with no fsbuf', 'noFsbuf'],
  ['client filesystem I/Os blocked with no fsbuf', 'noClientFsbuf'],
  ['external pager filesystem I/Os blocked with no fsbuf', 'noPagerFsbuf'],
]);
const EVENTS = new Map<string, Counter>([
  ['paging space page ins', 'pagingIns'],
  ['paging space page outs', 'pagingOuts'],
  ['pages examined by clock', 'scanned'],
  ['pages examined by the clock', 'scanned'],
  ['pages freed by the clock', 'freed'],
  ['free frame waits', 'freeFrameWaits'],
]);
const COMPUTATIONAL = 'percentage of memory used for computational pages';
const LABELS = [
  ...[COUNTS, BLOCKED, EVENTS].flatMap((labels) => [...labels.keys()]),
  '(?:maxpin|minperm|maxperm|maxclient) percentage',
  COMPUTATIONAL,
].join('|');
/** A remark may follow the label, but not more of a sentence. */
const WHOLE = new RegExp(String.raw`^(\d[\d.,]*) ?(${LABELS})(?:$| [^a-z])`);
const DAMAGED = new RegExp(`^(?:[^a-zA-Z ]+ ?)?(${LABELS})$`);

export function totalsRecogniser(capture: Capture): Recogniser {
  let memory = Number.POSITIVE_INFINITY;

  function percentage(label: string, value: number): boolean {
    if (!(value <= 100)) return false;
    if (label === COMPUTATIONAL) capture.modern = true;
    else {
      capture.setting('vmstat -v', `${label.split(' ')[0]}%`, BigInt(Math.round(value)), INDIRECT);
      capture.saw('vmstat -v');
    }
    return true;
  }

  return {
    read(line) {
      if (/^\d+ [KM] total memory$/.test(line))
        throw new UserError('this is Linux vmstat output; aixsim reads only AIX');
      const [, text, label] = WHOLE.exec(line) ?? [];
      if (!label) return false;
      if (label.includes('percentage')) return percentage(label, toNumber(text));
      const value = toNumber(text.replace(/[,.](?=\d{3}\b)/g, ''));
      const [figure, counter] = [COUNTS.get(label), BLOCKED.get(label) ?? EVENTS.get(label)];
      if (!isCount(value) || !Number.isInteger(value)) return false;
      if (figure === 'memory') memory = value;
      if (figure && (value > Math.min(memory, 2 ** 36) || memory === 0)) return false;
      if (figure) capture.note('vmstat -v', figure, value, EXACT);
      if (counter) capture.count(counter, value);
      capture.saw(EVENTS.has(label) ? 'vmstat -s' : 'vmstat -v');
      return true;
    },
    claims(line) {
      const label = DAMAGED.exec(line)?.[1];
      return label !== undefined && (EVENTS.has(label) ? 'vmstat -s' : 'vmstat -v');
    },
  };
}
