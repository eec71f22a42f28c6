// nmon recordings: in any line order, and as spreadsheets save them again.
import { UserError } from '../../../base/errors.ts';
import { type Capture, EXACT } from '../capture.ts';
import { cleanLine, toNumber } from '../screens/clean.ts';
import { noteLevel } from '../screens/system.ts';
import { parseDay, parseTime } from './dates.ts';
import { columnsIn, HEADINGS } from './nmon-columns.ts';
import { Quotes } from './nmon-quotes.ts';
import { Section } from './nmon-section.ts';
import { scaled } from './recording.ts';

const SECTION = /^"?([A-Z][A-Z0-9_]{1,30})"?([,;\t])/;
const LINUX = 'this is a Linux nmon recording; aixsim reads only AIX';

/** Whether the line is of a section that says nothing about memory, as most are. */
export function isOtherSection(line: string): boolean {
  const name = SECTION.exec(line)?.[1];
  return name !== undefined && !HEADINGS.has(name) && !['AAA', 'BBBP', 'ZZZZ'].includes(name);
}

const topColumns = (columns: string[]): number[] =>
  ['Size', 'ResData', 'Paging', 'Command'].map((name) => (columns.includes(name) ? columns.indexOf(name) + 3 : -1));

export class NmonReader {
  private readonly capture: Capture;
  private readonly commandOutput: (line: string) => void;
  private readonly sections = new Map<string, Section>();
  private top = topColumns(HEADINGS.get('TOP') ?? []);
  /** Where each recording's snapshots start among those already read, and what it quotes. */
  private readonly runs: { offset: number; quotes: Quotes }[] = [];
  private offset = 0;
  private host: string | undefined;
  /** Dates with slashes, by interval. Only all of them together can say whether the day or the month comes first. */
  private readonly slashed = new Map<number, string>();
  private readonly damaged = { TOP: 0, ZZZZ: 0, other: 0 };

  constructor(capture: Capture, commandOutput: (line: string) => void) {
    this.capture = capture;
    this.commandOutput = commandOutput;
    this.beginRecording();
  }

  /** Returns true if the line belongs to a recording. */
  read(line: string): boolean {
    const match = SECTION.exec(line);
    if (!match) return false;
    const section = match[1];
    if (section === 'BBBP') this.runs[this.runs.length - 1].quotes.add(line, match[2]);
    if (!HEADINGS.has(section) && section !== 'AAA' && section !== 'ZZZZ') return true;
    const raw = line.split(match[2]);
    const cells = /[^!#-~]/.test(line)
      ? raw.map((cell) => (/[^!#-~]/.test(cell) ? cleanLine(cell.replaceAll('"', '')) : cell))
      : raw;
    if (section === 'AAA') this.header(cells);
    else if (section === 'TOP') this.process(cells);
    else if (/^T\d{1,9}$/.test(cells[1])) this.snapshot(section, Number(cells[1].slice(1)), cells.slice(2));
    else if (cells.includes('memtotal')) throw new UserError(LINUX);
    else {
      const columns = columnsIn(section, cells.slice(1));
      if (columns) this.section(section).heading(columns);
      else if (!cells.slice(2).some((cell) => /^[a-z%]/i.test(cell))) this.damaged.other++;
    }
    return true;
  }

  /** Call at the end of the file. */
  finish(): void {
    const { capture, runs, damaged } = this;
    this.settleDates();
    for (const [number, { offset, quotes }] of runs.entries())
      this.endRecording(offset, runs[number + 1]?.offset ?? capture.recording.length, quotes);
    for (const section of this.sections.values()) section.finish();
    if (damaged.TOP) capture.couldNotRead(`TOP rows that were cut off or damaged were left out: ${damaged.TOP}.`);
    if (damaged.ZZZZ)
      capture.couldNotRead(`Snapshots whose ZZZZ line has no readable time were left out: ${damaged.ZZZZ}.`);
    if (damaged.other && this.sections.size > 0)
      capture.couldNotRead(`Rows without a snapshot's number were left out: ${damaged.other}.`);
  }

  private section(name: string): Section {
    const known = this.sections.get(name);
    if (known) return known;
    const section = new Section(this.capture, name);
    this.sections.set(name, section);
    return section;
  }

  private settleDates(): void {
    const { recording, takenAs } = this.capture;
    const dates = [...new Set(this.slashed.values())].map((date) => date.split('/').map(Number));
    const varies = (part: number): boolean => new Set(dates.map((date) => date[part])).size > 1;
    const dayFirst = dates.some(([first]) => first > 12 && first < 32) || (varies(0) && !varies(1));
    if (dates.length > 0) takenAs.add(`that its dates give the ${dayFirst ? 'day' : 'month'} first`);
    for (const [index, date] of this.slashed) recording.set(index, 'day', parseDay(date, dayFirst));
  }

  private beginRecording(): void {
    this.offset = this.capture.recording.length;
    this.runs.push({ offset: this.offset, quotes: new Quotes(this.capture, this.commandOutput) });
  }

  /** Fills in what takes more than one row to know. */
  private endRecording(from: number, to: number, quotes: Quotes): void {
    const { recording } = this.capture;
    let [began, seconds] = [Number.NaN, 0];
    for (let index = from; index < to; index++) {
      const at = recording.timeAt(index);
      if (Number.isNaN(began)) began = at;
      if (at - began > seconds) seconds = at - began;
      // nmon does not outlive a reboot.
      if (at + quotes.uptime >= 0) recording.set(index, 'uptime', quotes.uptime + seconds);
      const [small, medium] = [recording.get(index, 'avm'), recording.get(index, 'mediumVirtual')];
      const large = recording.get(index, 'largeInuse') || 0;
      if (small >= 0) recording.set(index, 'avm', Math.min(medium, large) < 0 ? -1 : small + medium + large);
    }
    quotes.finish(seconds || (recording.interval ?? 0));
  }

  private process(cells: string[]): void {
    const [, pid, tag = ''] = cells;
    if (tag === 'Time') this.top = topColumns(cells.slice(3));
    if (!/^\d/.test(pid)) return;
    const [size, resident, faults] = [0, 1, 2].map((which) => scaled(toNumber(cells[this.top[which]]), 1));
    const name = cells[this.top[3]];
    const index = this.offset + Number(tag.slice(1));
    if (name && size >= 0 && resident >= 0 && index + Number(pid) >= 0)
      this.capture.top.add(index, Number(pid), name.slice(0, 64), size / 4, resident / 4, faults);
    else this.damaged.TOP++;
  }

  private header([, name, value = '', second]: string[]): void {
    const { capture } = this;
    if (name === 'OS' && value === 'Linux') throw new UserError(LINUX);
    if (name === 'host' && (this.host ?? value) !== value)
      throw new UserError(`it holds recordings of two hosts, ${this.host} and ${value}; give each a file of its own`);
    if (name === 'host' && this.host !== undefined) this.beginRecording();
    if (name === 'host') [this.host, capture.host] = [value, value.slice(0, 200)];
    else if (name === 'AIX') noteLevel(capture, value);
    else if (name === 'cpus') capture.note('nmon', 'cpus', toNumber(second || value), EXACT);
    else if (name === 'interval' && toNumber(value) > 0) capture.recording.interval = toNumber(value);
    else return;
    capture.saw('nmon');
  }

  private timestamp(tag: number, [time = '', date = '']: string[]): void {
    const { recording } = this.capture;
    const [day, second] = [parseDay(date, false) || parseDay(date, true), parseTime(time)];
    if (Number.isNaN(day + second)) {
      this.damaged.ZZZZ++;
      return;
    }
    // A number that returns with another time starts a second recording in the same file.
    const before = recording.timeAt(this.offset + tag);
    if (!Number.isNaN(before) && before !== day * 86_400 + second) this.beginRecording();
    if (/^\d\d?\/\d/.test(date)) this.slashed.set(this.offset + tag, date);
    recording.set(this.offset + tag, 'day', day);
    recording.set(this.offset + tag, 'second', second);
  }

  private snapshot(section: string, tag: number, cells: string[]): void {
    this.capture.saw('nmon');
    if (section === 'MEMAME') this.capture.expanded ||= cells.some((cell) => toNumber(cell) > 0);
    if (section === 'ZZZZ') this.timestamp(tag, cells);
    else this.section(section).row(this.offset + tag, cells);
  }
}
