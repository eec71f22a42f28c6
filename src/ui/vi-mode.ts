// `set -o vi`: after Esc, the line is edited with vi's keys, and k, j and / reach the history.

import { UserError } from '../base/errors.ts';
import { lookup } from '../base/text.ts';
import { Vi } from '../editing/vi.ts';

/** What it needs of the line editor. */
export interface EditedLine {
  before: string;
  readonly text: string;
  show(text: string, cursor?: number): void;
  step(by: number, text?: string): void;
}

const HISTORY_STEPS: Record<string, number> = { k: -1, '-': -1, up: -1, j: 1, '+': 1, down: 1 };
/** These mean the same in every mode. */
const PASSED_ON = ['return', 'C-l', 'C-t', 'f2', 'f4', 'C-d'];

export class ViMode {
  wantsCompletion = false;
  private readonly vi = new Vi([]);
  private active = false;
  /** While a search is being typed, the line that it replaced. */
  private searchingFrom: string | undefined;
  private sought = '';

  constructor(private readonly line: EditedLine) {}

  reset(): void {
    this.active = false;
    this.searchingFrom = undefined;
  }

  press(key: string): boolean {
    this.wantsCompletion = false;
    if (this.searchingFrom !== undefined) return this.search(this.searchingFrom, key);
    if (PASSED_ON.includes(key) || (!this.active && key !== 'escape')) return false;
    const { vi, line } = this;
    if (!this.active) {
      vi.press('escape');
      this.active = true;
      this.load(line.before.length - 1);
    } else if (vi.isIdle && lookup(HISTORY_STEPS, key)) this.recall(HISTORY_STEPS[key]);
    else if (vi.isIdle && (key === 'n' || key === 'N')) this.recall(key === 'n' ? -1 : 1, this.sought);
    else if (vi.isIdle && key === '/') {
      this.searchingFrom = line.text;
      line.show('/');
    } else if ((vi.isIdle && (key === '\\' || key === '=')) || key === 'tab') {
      this.wantsCompletion = true;
      this.active = false;
      line.show(line.text, vi.column + Number(vi.isIdle));
    } else this.edit(key);
    return true;
  }

  private load(column: number): void {
    this.vi.lines = [this.line.text];
    this.vi.goTo(0, Math.max(0, column));
    this.line.show(this.vi.line, this.vi.column);
  }

  private recall(by: number, text?: string): void {
    this.line.step(by, text);
    this.load(0);
  }

  private edit(key: string): void {
    const { vi } = this;
    try {
      vi.press(key);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
    vi.lines = [vi.lines.join('')];
    vi.row = 0;
    this.line.show(vi.line, vi.column);
  }

  /** The text is typed with the usual editing. */
  private search(original: string, key: string): boolean {
    if (key !== 'return' && key !== 'escape') return false;
    this.sought = this.line.text.slice(1) || this.sought;
    this.searchingFrom = undefined;
    this.line.show(original);
    if (key === 'return') this.line.step(-1, this.sought);
    this.load(0);
    return true;
  }
}
