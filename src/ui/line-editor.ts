// The line being typed: emacs or vi keys, the history, and searching it.

import { type Key, viNames } from './keys.ts';
import { ViMode } from './vi-mode.ts';

const LONGEST_LINE = 65_536;

export class LineEditor {
  /** The text on each side of the cursor. */
  before = '';
  after = '';
  /** What Ctrl-R is looking for, while it is. */
  search: string | undefined;
  found = true;
  private readonly history: string[];
  private position: number;
  private draft = '';
  private killed = '';
  private viMode: ViMode | undefined;

  constructor(history: string[]) {
    this.history = history;
    this.position = history.length;
  }

  get text(): string {
    return this.before + this.after;
  }

  /** Returns the line and starts a new one. */
  take(): string {
    const { text } = this;
    this.search = undefined;
    this.viMode?.reset();
    this.position = this.history.length;
    this.show('');
    return text;
  }

  /** Returns whether the line was new to the history. */
  remember(line: string): boolean {
    const isNew = line.trim() !== '' && line !== this.history.at(-1);
    if (isNew) this.position = this.history.push(line);
    return isNew;
  }

  useVi(wanted: boolean): void {
    this.viMode = wanted ? (this.viMode ?? new ViMode(this)) : undefined;
  }

  /** Returns whether vi mode has used the key. Until Esc, it leaves them all to the usual editing. */
  takesAsVi(key: Key): boolean {
    return (
      viNames(key)
        .map((name) => this.viMode?.press(name))
        .at(-1) ?? false
    );
  }

  wantsCompletion(): boolean {
    return this.viMode?.wantsCompletion ?? false;
  }

  /** Steps through the history to the next line that has this text, or with ^ starts with it. */
  step(by: number, text = ''): void {
    const has = (line: string): boolean =>
      text.startsWith('^') ? line.startsWith(text.slice(1)) : line.includes(text);
    let position = this.position + by;
    while (text && this.history[position] !== undefined && !has(this.history[position])) position += by;
    if (!text || this.history[position] !== undefined) this.recall(position);
  }

  insert(text: string): void {
    if (this.search !== undefined) this.look(this.search + text, this.position);
    else if (this.text.length < LONGEST_LINE) this.before += text;
  }

  press(key: string): void {
    if (key === 'C-r') this.look(this.search ?? '', this.position - 1);
    else if (this.search !== undefined && key === 'backspace') this.look(this.search.slice(0, -1), this.history.length);
    else if (this.search !== undefined && key === 'C-g') this.take();
    else {
      this.search = undefined;
      this.edit(key);
    }
  }

  private edit(key: string): void {
    const back = (pattern: RegExp): number => pattern.exec(this.before.slice(-200))?.[0].length ?? 0;
    const forward = (pattern: RegExp): number => pattern.exec(this.after)?.[0].length ?? 0;
    const is = (...keys: string[]): boolean => keys.includes(key);
    if (is('left', 'C-b')) this.move(-back(/.$/su));
    else if (is('right', 'C-f')) this.move(forward(/^./su));
    else if (is('C-left', 'M-left', 'M-b')) this.move(-back(/\w*\W*$/));
    else if (is('C-right', 'M-right', 'M-f')) this.move(forward(/^\W*\w*/));
    else if (is('home', 'C-a')) this.move(-this.before.length);
    else if (is('end', 'C-e')) this.move(this.after.length);
    else if (is('backspace')) this.cut(back(/.$/su), 0);
    else if (is('delete', 'C-d')) this.cut(0, forward(/^./su));
    else if (is('C-w', 'M-backspace')) this.killed = this.cut(back(/\S*\s*$/), 0);
    else if (is('C-u')) this.killed = this.cut(this.before.length, 0);
    else if (is('C-k')) this.killed = this.cut(0, this.after.length);
    else if (is('C-y')) this.insert(this.killed);
    else if (is('up', 'C-p')) this.recall(this.position - 1);
    else if (is('down', 'C-n')) this.recall(this.position + 1);
  }

  show(text: string, cursor = text.length): void {
    this.before = text.slice(0, cursor);
    this.after = text.slice(cursor);
  }

  private move(by: number): void {
    this.show(this.text, this.before.length + by);
  }

  private cut(back: number, forward: number): string {
    const kept = this.before.length - back;
    const removed = this.before.slice(kept) + this.after.slice(0, forward);
    this.show(this.before.slice(0, kept) + this.after.slice(forward), kept);
    return removed;
  }

  private recall(position: number): void {
    if (position < 0 || position > this.history.length) return;
    if (this.position === this.history.length) this.draft = this.text;
    this.position = position;
    this.show(this.history[position] ?? this.draft);
  }

  private look(search: string, from: number): void {
    this.search = search;
    const position = search ? this.history.findLastIndex((line, index) => index <= from && line.includes(search)) : -1;
    this.found = position >= 0 || search === '';
    if (position >= 0) this.recall(position);
  }
}
