// nmon recordings: in any line order, and as spreadsheets save them again.
import { UserError } from '../../base/errors.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { type Capture, EXACT, type Fact, INDIRECT, ROUNDED } from '../capture.ts';
import type { Field } from '../recording.ts';
import { cleanLine, toNumber } from './clean.ts';
import { noteLevel } from './system.ts';

const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const SECTION = /^"?([A-Z][A-Z0-9_]{1,30})"?([,;\t])/;

/** Each section's columns after the tag, as AIX writes them unless its heading says otherwise. */
const HEADINGS = new Map([
  ['MEM', 'Real Free %,Virtual free %,Real free(MB),Virtual free(MB),Real total(MB),Virtual total(MB)'],
  ['MEMNEW', 'Process%,FScache%,System%,Free%,Pinned%,User%'],
  ['MEMUSE', '%numperm,%minperm,%maxperm,minfree,maxfree,%numclient,%maxclient,lruable pages'],
  ['PAGE', 'faults,pgin,pgout,pgsin,pgsout,reclaims,scans,cycles'],
]);

const FIELDS = new Map<string, [Field, factor: number]>([
  ['Real free(MB)', ['free', PAGES_PER_MB]],
  ['Virtual free(MB)', ['pagingFree', PAGES_PER_MB]],
  ['Process%', ['process', 1]],
  ['System%', ['system', 1]],
  ['Pinned%', ['pinned', 1]],
  ['FScache%', ['numperm', 1]],
  ['pgin', ['pgin', 1]],
  ['pgout', ['pgout', 1]],
  ['pgsin', ['pi', 1]],
  ['pgsout', ['po', 1]],
  ['reclaims', ['fr', 1]],
  ['scans', ['sr', 1]],
]);
const SIZES = new Map<string, [Fact, factor: number]>([
  ['Real total(MB)', ['memory', PAGES_PER_MB]],
  ['Virtual total(MB)', ['pagingSpace', PAGES_PER_MB]],
  ['lruable pages', ['lruable', 1]],
]);

function parseDay(text: string): number {
  const [, day, month, year] = /^(\d{1,2})[- ]([A-Z]{3})[- ](\d{4}|\d\d)$/.exec(text.toUpperCase()) ?? [];
  const named = Date.UTC(Number(year?.length === 2 ? `20${year}` : year), MONTHS.indexOf(month), Number(day));
  return (MONTHS.includes(month) ? named : /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN) / 86_400_000;
}

export class NmonReader {
  private readonly capture: Capture;
  private readonly commandOutput: (line: string) => void;
  private readonly headings = new Map([...HEADINGS].map(([name, columns]) => [name, columns.split(',')]));
  private readonly sized = new Set<string>();
  /** Where this recording's snapshots start among those already read. */
  private offset: number;

  constructor(capture: Capture, commandOutput: (line: string) => void) {
    this.capture = capture;
    this.commandOutput = commandOutput;
    this.offset = capture.recording.length;
  }

  /** Returns true if the line belongs to a recording. Most are of sections that say nothing about memory. */
  read(line: string): boolean {
    const [, section, separator] = SECTION.exec(line) ?? [];
    if (!section) return false;
    if (section === 'BBBP') this.quoted(line, separator);
    if (!this.headings.has(section) && section !== 'AAA' && section !== 'ZZZZ') return true;
    const plain = /^[ -!#-~]*$/.test(line) && !line.includes(' ');
    const cells = line
      .split(separator)
      .slice(1)
      .map((cell) => (plain ? cell : cleanLine(cell.replaceAll('"', ''))));
    if (section === 'AAA') this.header(cells);
    else if (/^T\d{1,9}$/.test(cells[0])) this.snapshot(section, Number(cells[0].slice(1)), cells.slice(1));
    else if (cells.includes('memtotal')) throw new UserError('this is a Linux nmon recording; aixsim reads only AIX');
    else if (cells.some((cell) => FIELDS.has(cell) || cell === '%numperm'))
      this.headings.set(section, cells.slice(1, cells.findLastIndex(Boolean) + 1));
    return true;
  }

  /** BBBP lines hold the output of commands. Of those run as the recording ended, only the counters are wanted. */
  private quoted(line: string, separator: string): void {
    const [, , command = '', ...rest] = line.split(separator);
    if (!command.includes('ending') || line.includes('blocked with'))
      this.commandOutput(rest.join(separator).replace(/^\s*"+|"+[,;\s]*$|[,;]+$/g, ''));
  }

  private header([name, value = '', second]: string[]): void {
    const { capture } = this;
    if (name === 'OS' && value === 'Linux')
      throw new UserError('this is a Linux nmon recording; aixsim reads only AIX');
    if (name === 'host') capture.host = value.slice(0, 200);
    else if (name === 'AIX') noteLevel(capture, value);
    else if (name === 'cpus') capture.fact('cpus', toNumber(second || value), EXACT);
    else if (name === 'interval' && toNumber(value) > 0) capture.recording.interval = toNumber(value);
    else return;
    capture.saw('nmon');
  }

  private timestamp(tag: number, [time = '', date = '']: string[]): void {
    const { recording } = this.capture;
    const [hours, minutes, seconds = 0] = /^\d\d?:\d\d(:\d\d)?$/.test(time) ? time.split(':').map(Number) : [];
    const [day, second] = [parseDay(date), hours * 3600 + minutes * 60 + seconds];
    if (Number.isNaN(day + second)) return;
    // A number that returns with another time starts a second recording in the same file.
    const before = recording.get(this.offset + tag, 'day') * 86_400 + recording.get(this.offset + tag, 'second');
    if (!Number.isNaN(before) && before !== day * 86_400 + second) this.offset = recording.length;
    recording.set(this.offset + tag, 'day', day);
    recording.set(this.offset + tag, 'second', second);
  }

  private snapshot(section: string, tag: number, cells: string[]): void {
    const { capture } = this;
    const columns = this.headings.get(section);
    capture.saw('nmon');
    if (!columns) this.timestamp(tag, cells);
    // A row with fewer cells than its heading was cut off, and its last number may be too.
    if (!columns || cells.length < columns.length) return;
    if (cells.filter(Boolean).length >= 2 * columns.length - 2) {
      throw new UserError(
        `its ${section} rows use commas both between numbers and within them; record with LC_NUMERIC=C`,
      );
    }
    const isFirst = !this.sized.has(section);
    this.sized.add(section);
    for (const [index, name] of columns.entries()) {
      const [field, size] = [FIELDS.get(name), isFirst ? SIZES.get(name) : undefined];
      const value = field || isFirst ? toNumber(cells[index]) : Number.NaN;
      if (field) capture.recording.set(this.offset + tag, field[0], value * field[1]);
      else if (!(value >= 0)) continue;
      else if (size) capture.fact(size[0], value * size[1], INDIRECT);
      else if (name === 'minfree' || name === 'maxfree')
        capture.tunables.set(name, BigInt(Math.round(value)), INDIRECT);
      else if (/^%m/.test(name)) capture.tunables.set(`${name.slice(1)}%`, BigInt(Math.round(value)), ROUNDED);
    }
  }
}
