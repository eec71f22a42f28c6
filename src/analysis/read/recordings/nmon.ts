// nmon recordings: in any line order, and as spreadsheets save them again.
import { UserError } from '../../../base/errors.ts';
import { type Capture, EXACT, INDIRECT, ROUNDED } from '../capture.ts';
import { cleanLine, toNumber } from '../screens/clean.ts';
import { noteLevel } from '../screens/system.ts';
import { parseDay, parseTime } from './dates.ts';
import { FIELDS, fieldOf, HEADINGS, ONLY, SIZES, settingBehind } from './nmon-columns.ts';

const SECTION = /^"?([A-Z][A-Z0-9_]{1,30})"?([,;\t])/;

const MOST_QUOTED = 50_000;

export class NmonReader {
  private readonly capture: Capture;
  private readonly commandOutput: (line: string) => void;
  private readonly headings = new Map([...HEADINGS].map(([name, columns]) => [name, columns.split(',')]));
  private readonly sized = new Set<string>();
  /** Where this recording's snapshots start among those already read. */
  private offset: number;
  private readonly unheaded = new Map<string, [tag: number, cells: string[]][] | undefined>();
  private host: string | undefined;
  private quotes: [number: number, line: string][] = [];
  /** Dates with slashes, by interval. Only all of them together can say whether the day or the month comes first. */
  private readonly slashed = new Map<number, string>();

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
    else if (section === 'TOP') this.process(cells);
    else if (/^T\d{1,9}$/.test(cells[0])) this.snapshot(section, Number(cells[0].slice(1)), cells.slice(1));
    else if (cells.includes('memtotal')) throw new UserError('this is a Linux nmon recording; aixsim reads only AIX');
    else if (cells.some((cell) => FIELDS.has(cell) || cell === '%numperm'))
      this.heading(section, cells.slice(1, cells.findLastIndex(Boolean) + 1));
    return true;
  }

  /** In a sorted or reversed file a heading can follow its rows, which are then read again. */
  private heading(section: string, columns: string[]): void {
    const changed = String(columns) !== String(this.headings.get(section));
    this.headings.set(section, columns);
    const early = this.unheaded.get(section) ?? [];
    this.unheaded.set(section, undefined);
    if (!changed) return;
    this.sized.delete(section);
    for (const [tag, cells] of early) this.snapshot(section, tag, cells);
  }

  /** Call at the end of the file. */
  finish(): void {
    this.endRecording();
    const { recording, takenAs } = this.capture;
    const dates = [...new Set(this.slashed.values())].map((date) => date.split('/').map(Number));
    const varies = (part: number): boolean => new Set(dates.map((date) => date[part])).size > 1;
    const dayFirst = dates.some(([first]) => first > 12 && first < 32) || (varies(0) && !varies(1));
    if (dates.length > 0) takenAs.add(`that its dates give the ${dayFirst ? 'day' : 'month'} first`);
    for (const [index, date] of this.slashed) recording.set(index, 'day', parseDay(date, dayFirst));
  }

  /** Its counters run from boot, so their growth counts only within one recording. */
  private endRecording(): void {
    const { capture } = this;
    if (this.quotes.length === 0) return;
    const outside = new Map(capture.counters);
    capture.counters.clear();
    for (const [, line] of this.quotes.splice(0).sort(([a], [b]) => a - b)) this.commandOutput(line);
    const seconds = (capture.recording.interval ?? 0) * Math.max(1, capture.recording.length - this.offset - 2);
    for (const [name, { first, last }] of capture.counters) {
      const rate = Math.max(capture.counterRates.get(name) ?? 0, seconds && (last - first) / seconds);
      capture.counterRates.set(name, rate);
      capture.counters.set(name, outside.get(name) ?? { first: last, last, steps: 0, rises: 0, falls: 0 });
    }
    for (const [pool, readings] of outside) capture.counters.set(pool, readings);
  }

  /** BBBP lines hold the output of commands. Of those run as the recording ended, only the counters are wanted. */
  private quoted(line: string, separator: string): void {
    const [, number, command = '', ...rest] = line.split(separator);
    if (this.quotes.length >= MOST_QUOTED || (command.includes('ending') && !line.includes('blocked with'))) return;
    const output = rest.join(separator).replace(/^\s*"+|"+[,;\s]*$|[,;]+$/g, '');
    this.quotes.push([Number(number.replaceAll('"', '')) || 0, output]);
  }

  private process([pid, tag, ...cells]: string[]): void {
    if (tag === 'Time') this.headings.set('TOP', cells);
    const columns = this.headings.get('TOP') ?? [];
    const [size, resident] = ['Size', 'ResData'].map((name) => toNumber(cells[columns.indexOf(name)]) / 4);
    const name = cells[columns.indexOf('Command')];
    const index = this.offset + Number(tag?.slice(1));
    if (name && size + resident + index + Number(pid) >= 0)
      this.capture.top.add(index, Number(pid), name.slice(0, 64), size, resident);
  }

  private header([name, value = '', second]: string[]): void {
    const { capture } = this;
    if (name === 'OS' && value === 'Linux')
      throw new UserError('this is a Linux nmon recording; aixsim reads only AIX');
    if (name === 'host' && (this.host ?? value) !== value)
      throw new UserError(`it holds recordings of two hosts, ${this.host} and ${value}; give each a file of its own`);
    if (name === 'host' && this.host !== undefined) this.beginAnother();
    if (name === 'host') [this.host, capture.host] = [value, value.slice(0, 200)];
    else if (name === 'AIX') noteLevel(capture, value);
    else if (name === 'cpus') capture.note('nmon', 'cpus', toNumber(second || value), EXACT);
    else if (name === 'interval' && toNumber(value) > 0) capture.recording.interval = toNumber(value);
    else return;
    capture.saw('nmon');
  }

  private beginAnother(): void {
    this.endRecording();
    this.offset = this.capture.recording.length;
  }

  private timestamp(tag: number, [time = '', date = '']: string[]): void {
    const { recording } = this.capture;
    const [day, second] = [parseDay(date, false) || parseDay(date, true), parseTime(time)];
    if (Number.isNaN(day + second)) return;
    // A number that returns with another time starts a second recording in the same file.
    const before = recording.get(this.offset + tag, 'day') * 86_400 + recording.get(this.offset + tag, 'second');
    if (!Number.isNaN(before) && before !== day * 86_400 + second) this.offset = recording.length;
    if (/^\d\d?\/\d/.test(date)) this.slashed.set(this.offset + tag, date);
    recording.set(this.offset + tag, 'day', day);
    recording.set(this.offset + tag, 'second', second);
  }

  private snapshot(section: string, tag: number, cells: string[]): void {
    const { capture } = this;
    const columns = this.headings.get(section);
    capture.saw('nmon');
    if (!columns) this.timestamp(tag, cells);
    else if (!this.unheaded.has(section)) this.unheaded.set(section, []);
    const early = this.unheaded.get(section);
    if (early && early.length < MOST_QUOTED) early.push([tag, cells]);
    // A row with fewer cells than its heading was cut off, and its last number may be too.
    if (!columns || cells.length < columns.length) return;
    if (!ONLY.has(section) && cells.filter(Boolean).length >= 2 * columns.length - 2) {
      throw new UserError(
        `its ${section} rows use commas both between numbers and within them; record with LC_NUMERIC=C`,
      );
    }
    const isFirst = !this.sized.has(section) && !ONLY.has(section);
    this.sized.add(section);
    for (const [index, name] of columns.entries()) {
      const [field, size] = [fieldOf(section, name), isFirst ? SIZES.get(name) : undefined];
      const value = field || isFirst ? toNumber(cells[index]) : Number.NaN;
      if (field) capture.recording.set(this.offset + tag, field[0], value * field[1]);
      else if (!(value >= 0)) continue;
      else if (size) capture.note('nmon', size[0], value * size[1], INDIRECT);
      else if (name === 'minfree' || name === 'maxfree')
        capture.setting('nmon', name, BigInt(Math.round(value)), INDIRECT);
      else if (/^%m/.test(name))
        capture.setting(
          'nmon',
          `${name.slice(1)}%`,
          BigInt(
            columns.includes('lruable pages') && cells[columns.length - 1] ? Math.round(value) : settingBehind(value),
          ),
          ROUNDED,
        );
    }
  }
}
