// One section of an nmon recording, such as MEM: its heading and its rows.
import { UserError } from '../../../base/errors.ts';
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { type Capture, INDIRECT, ROUNDED } from '../capture.ts';
import { toNumber } from '../screens/clean.ts';
import { detached } from './detached.ts';
import { HEADINGS, type Meaning, meaningOf, OWN_COLUMNS, SIZES, settingBehind } from './nmon-columns.ts';
import { scaled } from './recording.ts';

const MOST_EARLY = 50_000;

function figureIn(cell: string): number {
  const value = toNumber(cell);
  return Number.isNaN(value) && /^[-+]?(nan[qs]?|inf(inity)?|\d[.,]?\d*e\+?(1[5-9]|[2-9]\d))$/i.test(cell) ? -1 : value;
}

export class Section {
  private readonly capture: Capture;
  private readonly name: string;
  private columns: string[] = [];
  private wanted: [column: number, ...Meaning][] = [];
  /** The rows before its heading, until that comes. */
  private early: [index: number, row: string][] | undefined = [];
  private isSized = false;
  private rows = 0;
  private cut = 0;
  private damaged = 0;

  constructor(capture: Capture, name: string) {
    this.capture = capture;
    this.name = name;
    this.use(HEADINGS.get(name) ?? []);
  }

  private use(columns: string[]): void {
    this.columns = columns;
    this.wanted = [];
    for (const [column, name] of columns.entries()) {
      const meaning = meaningOf(this.name, name);
      if (meaning) this.wanted.push([column, ...meaning]);
    }
  }

  /** In a sorted or reversed file a heading can follow its rows, which are then read again. */
  heading(columns: string[]): void {
    const early = this.early ?? [];
    this.early = undefined;
    this.isSized &&= early.length > 0;
    if (String(columns) === String(this.columns)) return;
    if (early.length >= MOST_EARLY)
      this.capture.couldNotRead(`The ${this.name} heading came too late for the rows after the first ${MOST_EARLY}.`);
    if (early.length > 0) [this.rows, this.cut, this.damaged] = [0, 0, 0];
    for (const [index] of early)
      for (const [, field] of this.wanted) this.capture.recording.set(index, field, Number.NaN);
    this.use(columns);
    this.isSized = false;
    for (const [index, row] of early) this.row(index, row.split('\n'));
  }

  row(index: number, cells: string[]): void {
    const { columns, capture, name } = this;
    this.rows++;
    if (this.early && this.early.length < MOST_EARLY) this.early.push([index, detached(cells.join('\n'))]);
    // A row with fewer cells than its heading was cut off, and its last number may be too.
    if (cells.length < columns.length) {
      this.cut++;
      return;
    }
    const isMain = !OWN_COLUMNS.has(name);
    const filled = cells.length > columns.length ? cells.filter(Boolean).length : 0;
    if (
      isMain &&
      this.wanted.length > 0 &&
      filled >= 2 * columns.length - 2 &&
      !cells.some((cell) => cell.includes('.'))
    )
      throw new UserError(`its ${name} rows use commas both between numbers and within them; record with LC_NUMERIC=C`);
    // Which cell is which cannot be told where there are more of them than names.
    let isDamaged = !this.early && filled > columns.length && this.wanted.length > 0 && isMain;
    for (const [column, field, factor] of isDamaged ? [] : this.wanted) {
      const value = figureIn(cells[column]);
      isDamaged ||= Number.isNaN(value);
      capture.recording.set(index, field, scaled(value, factor));
    }
    if (isDamaged) this.damaged++;
    else if (isMain && !this.isSized) this.sizes(cells);
  }

  /** The sizes and settings in its first row. */
  private sizes(cells: string[]): void {
    const { columns, capture } = this;
    this.isSized = true;
    const hasLruable = Boolean(cells[columns.indexOf('lruable pages')]);
    for (const [column, name] of columns.entries()) {
      const [value, size] = [scaled(toNumber(cells[column]), 1), SIZES.get(name)];
      if (!(value >= 0)) continue;
      if (size) capture.note('nmon', size[0], value * size[1], INDIRECT);
      else if (name === 'minfree' || name === 'maxfree')
        capture.setting('nmon', name, BigInt(Math.round(value)), INDIRECT);
      else if (name.startsWith('%m'))
        capture.setting(
          'nmon',
          `${name.slice(1)}%`,
          BigInt(hasLruable ? Math.round(value) : settingBehind(value)),
          ROUNDED,
        );
      else if (/true mem.*MB/i.test(name) && value > 0) {
        capture.expanded = true;
        capture.note('nmon', 'trueMemory', value * PAGES_PER_MB, INDIRECT);
      }
    }
  }

  /** Says what could not be read. */
  finish(): void {
    const say = (count: number, what: string): void => {
      if (count > 0)
        this.capture.couldNotRead(
          `${count} of ${this.rows} ${this.name} rows ${count === 1 ? 'was' : 'were'} ${what}.`,
        );
    };
    say(this.cut, 'cut off, and left out');
    say(this.damaged, 'damaged: the figures do not fit the heading');
  }
}
