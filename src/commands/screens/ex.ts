// vi's colon commands and its searches, on one file.

import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { lines } from '../../base/text.ts';
import { Vi } from '../../editing/vi.ts';
import type { Files } from '../../partition/files.ts';
import { type Match, Regex, replace } from '../text/regex.ts';
import { translate } from '../text/regex-syntax.ts';

const COMMAND = /^\s*(%|[.$\d+-]*(?:,[.$\d+-]*)?)\s*([a-z]*|=)(!?)(.*)$/s;

export class EditedFile {
  readonly vi = new Vi([]);
  message = '';
  numbered = false;
  finished = false;
  path: string | undefined;
  private saved = [''];
  private pattern: { text: string; forward: boolean } | undefined;
  private ignoreCase = false;

  constructor(
    private readonly files: Files,
    private readonly readOnly: boolean,
  ) {}

  get text(): string {
    const { lines: rows } = this.vi;
    return rows.length === 1 && rows[0] === '' ? '' : lines(rows);
  }

  /** Asked at every key, so it does not join the lines. */
  get isModified(): boolean {
    const { lines: rows } = this.vi;
    return rows.length !== this.saved.length || rows.some((row, index) => row !== this.saved[index]);
  }

  open(path: string | undefined): void {
    const exists = path !== undefined && this.files.find(path);
    this.vi.lines = linesOf(exists ? this.files.read(path) : '');
    this.vi.remember();
    this.vi.goTo(0);
    this.path = path;
    this.saved = [...this.vi.lines];
    this.message = path === undefined ? '' : exists ? sizeNote(path, this.text) : `"${path}" [New file]`;
  }

  describe(): void {
    const { row, lines: rows } = this.vi;
    const share = Math.floor(percent(row + 1, rows.length));
    this.message = `"${this.path ?? ''}"${this.isModified ? ' [Modified]' : ''} line ${row + 1} of ${rows.length} --${share}%--`;
  }

  private regex(text: string, forward = this.pattern?.forward ?? true): Regex {
    this.pattern = { text: text || (this.pattern?.text ?? ''), forward };
    if (!this.pattern.text) throw new UserError('There is no previous regular expression.');
    return new Regex(translate(this.pattern.text, { extended: false, letters: {} }), this.ignoreCase);
  }

  /** With no direction it repeats the last search, which `reversed` turns round. It wraps at the ends. */
  search(text: string, direction?: boolean, reversed = false): void {
    const regex = this.regex(text, direction);
    const forward = (this.pattern?.forward ?? true) !== reversed;
    const { vi } = this;
    const count = vi.lines.length;
    for (let step = 0; step <= count; step++) {
      const row = (vi.row + (forward ? step : count - step)) % count;
      const starts = [...regex.matches(vi.lines[row])].map(({ start }) => start);
      const beyond = starts.filter((start) => step > 0 || (forward ? start > vi.column : start < vi.column));
      if (beyond.length === 0) continue;
      vi.goTo(row, beyond.at(forward ? 0 : -1));
      return;
    }
    throw new UserError('Pattern not found');
  }

  private rowsOf(range: string): [first: number, last: number] {
    const { row, lines: rows } = this.vi;
    const [first, last = first] = (range === '%' ? '1,$' : range).split(',').map((address) => {
      const [, base, offset] = /^([.$]|\d*)(.*)$/.exec(address) ?? [];
      const line = base === '$' ? rows.length : /\d/.test(base) ? Number(base) : row + 1;
      return Math.max(0, line - 1 + Number(offset.replace(/^[+-]$/, '$&1')));
    });
    if (!(first <= last && last < rows.length)) throw new UserError('There are not that many lines in the file.');
    return [first, last];
  }

  async run(line: string): Promise<void> {
    const [, range = '', name = '', bang, rest = ''] = COMMAND.exec(line) ?? [];
    const [first, last] = this.rowsOf(range);
    const is = (...names: string[]): boolean => names.includes(name);
    const argument = rest.trim();
    const { vi } = this;
    if (is('') && !bang && !argument) vi.goTo(last);
    else if (is('s')) this.substitute(first, last, bang + rest);
    else if (is('g', 'v')) this.deleteMatching(range ? [first, last] : this.rowsOf('%'), rest, is('g') && !bang);
    else if (is('d', 'y') && !argument) {
      vi.goTo(first);
      for (const key of `${last - first + 1}${name}${name}`) vi.press(key);
    } else if (is('r', 'read') && !bang) {
      vi.remember();
      vi.replaceLines(last + 1, 0, linesOf(this.files.read(argument)));
    } else if (range && !is('=')) throw lacking(`:${line}`);
    else if (is('w', 'write', 'wq', 'x', 'xit')) {
      if (!name.startsWith('x') || this.isModified) await this.write(argument, bang !== '');
      this.finished = !is('w', 'write') && !this.checkSaved(bang !== '');
    } else if (is('q', 'quit') && !argument) this.finished = !this.checkSaved(bang !== '');
    else if (is('e', 'edit')) {
      this.checkSaved(bang !== '');
      this.open(argument || this.path);
    } else if (is('set', 'se')) this.set(argument);
    else if (is('f', '=') && !argument) this.describe();
    else throw lacking(`:${line}`);
  }

  /** Throws rather than let changes be lost. */
  private checkSaved(forced: boolean): undefined {
    if (this.isModified && !forced) throw new UserError('No write since last change (:q! overrides)');
  }

  private async write(named: string, forced: boolean): Promise<void> {
    const path = named || this.path;
    if (!path) throw new UserError('There is no current file name; use :w FILE.');
    if (/^[!>]/.test(path)) throw lacking(`:w ${path}`);
    const isOwn = this.path !== undefined && this.files.resolve(path) === this.files.resolve(this.path);
    if (!forced && (isOwn ? this.readOnly : this.files.find(path)))
      throw new UserError(`"${path}" ${isOwn ? 'is read only' : 'exists'}; :w! writes it all the same.`);
    const { text } = this;
    await this.files.write(path, text);
    if (isOwn || this.path === undefined) [this.path, this.saved] = [path, [...this.vi.lines]];
    this.message = sizeNote(path, text);
  }

  private set(option: string): void {
    const [, no, name] = /^(no)?(.*)$/s.exec(option) ?? [];
    if (name === 'nu' || name === 'number') this.numbered = !no;
    else if (name === 'ic' || name === 'ignorecase') this.ignoreCase = !no;
    else if (name !== 'showmode') throw lacking(`:set ${option}`);
  }

  private substitute(first: number, last: number, text: string): void {
    const [pattern, replacement = '', flags = ''] = delimited(text);
    if (!/^g?$/.test(flags)) throw lacking(`the flag ${flags} of :s`);
    const regex = this.regex(pattern);
    const expand = (match: Match): string[] => [
      replacement.replace(/&|\\(.)/gs, (_, escaped?: string) =>
        escaped === undefined
          ? match.group(0)
          : /[1-9]/.test(escaped) && Number(escaped) <= regex.groups
            ? match.group(Number(escaped))
            : escaped,
      ),
    ];
    const { vi } = this;
    const results = vi.lines
      .slice(first, last + 1)
      .map((line) => replace(regex, line, 1, flags ? Number.POSITIVE_INFINITY : 1, expand));
    const changed = results.findLastIndex(({ count }) => count > 0);
    if (changed < 0) throw new UserError('Substitute pattern match failed');
    vi.remember();
    vi.replaceLines(
      first,
      results.length,
      results.map((result) => result.text),
    );
    vi.goTo(first + changed);
  }

  private deleteMatching([first, last]: number[], text: string, matching: boolean): void {
    const [pattern, command] = delimited(text);
    if (command !== 'd') throw lacking('any command but d after :g');
    const regex = this.regex(pattern);
    const { vi } = this;
    vi.remember();
    vi.replaceLines(
      first,
      last - first + 1,
      vi.lines.slice(first, last + 1).filter((line) => regex.test(line) !== matching),
    );
    vi.goTo(vi.row);
  }
}

export const lacking = (what: string): UserError => new UserError(`${what} is not in this vi`);

const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n');

function sizeNote(path: string, text: string): string {
  const count = text.split('\n').length - 1;
  return `"${path}" ${count} line${count === 1 ? '' : 's'}, ${text.length} characters`;
}

/** The parts of /a/b/g. A backslash keeps the delimiter in a part. */
function delimited(text: string): string[] {
  const parts = [''];
  for (const [piece] of text.slice(1).matchAll(/\\?./gs)) {
    if (piece === text[0]) parts.push('');
    else parts[parts.length - 1] += piece === `\\${text[0]}` ? text[0] : piece;
  }
  return parts;
}
