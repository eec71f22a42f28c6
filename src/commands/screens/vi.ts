// vi's screen and keys.

import { UserError } from '../../base/errors.ts';
import { Interrupted } from '../../base/interrupt.ts';
import { sum } from '../../base/numbers.ts';
import { SIGINT } from '../../base/signals.ts';
import { lookup, printable, right } from '../../base/text.ts';
import { isCharacter, type Unhandled } from '../../editing/vi.ts';
import type { Context, FullScreen, ScreenFrame } from '../command.ts';
import { notSimulated, parseCall } from '../flags.ts';
import { EditedFile, lacking } from './ex.ts';
import { takeScreen } from './monitor.ts';

const TAB = 8;
const MODE_NAMES = { command: '', insert: 'INPUT MODE', replace: 'REPLACE MODE' };
/** How far each key scrolls, in screens. */
const SCROLLS: Record<string, number> = { 'C-f': 1, pagedown: 1, 'C-b': -1, pageup: -1, 'C-d': 0.5, 'C-u': -0.5 };

function displayed(text: string): string {
  return printable(text)
    .split('\t')
    .reduce((shown, part) => shown.padEnd(shown.length + TAB - (shown.length % TAB)) + part);
}

class Editor {
  private top = 0;
  /** The line being typed at the bottom, with its : or / or ?. */
  private prompt: string | undefined;

  constructor(
    readonly file: EditedFile,
    private readonly screen: FullScreen,
  ) {}

  async press(key: string): Promise<void> {
    const { file } = this;
    if (key === 'resize') return;
    file.message = '';
    try {
      if (key === 'C-c') this.interrupt();
      else if (this.prompt !== undefined) await this.typeAtPrompt(this.prompt, key);
      else {
        const unhandled = file.vi.press(key);
        if (unhandled) await this.obey(unhandled);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      file.message = error.message;
    }
  }

  /** Ctrl-C leaves only when nothing would be lost. */
  private interrupt(): void {
    const { vi, isModified } = this.file;
    if (vi.isIdle && this.prompt === undefined && !isModified) throw new Interrupted(SIGINT);
    this.prompt = undefined;
    vi.press('escape');
    this.file.message = isModified ? 'Interrupt: :wq saves the changes, and :q! drops them' : 'Interrupt';
  }

  private async typeAtPrompt(prompt: string, key: string): Promise<void> {
    const typed = key === 'tab' ? '\t' : isCharacter(key) ? key : '';
    this.prompt = ['return', 'escape'].includes(key)
      ? undefined
      : key === 'backspace'
        ? prompt.slice(0, -1) || undefined
        : prompt + typed;
    if (key !== 'return') return;
    if (prompt[0] === ':') await this.file.run(prompt.slice(1));
    else
      this.file.search(
        prompt.slice(1).replace(/(?<!\\)[/?]$/, (end) => (end === prompt[0] ? '' : end)),
        prompt[0] === '/',
      );
  }

  private async obey({ key, count = 1 }: Unhandled): Promise<void> {
    const { file, top } = this;
    const { vi } = file;
    const height = this.screen.size().rows - 1;
    const visible = Math.min(height, vi.lines.length - top);
    const scroll = Math.trunc((lookup(SCROLLS, key) ?? 0) * Math.max(2, height - 2));
    const onScreen = lookup({ H: count - 1, M: (visible - 1) >> 1, L: visible - count }, key);
    if (/^[:/?]$/.test(key)) this.prompt = key;
    else if (key === 'n' || key === 'N') file.search('', undefined, key === 'N');
    else if (key === 'ZZ') await file.run('x');
    else if (key === 'C-g') file.describe();
    else if (onScreen !== undefined) vi.goTo(top + onScreen);
    else if (scroll) {
      vi.goTo(vi.row + scroll);
      this.top = Math.max(0, Math.min(top + scroll, vi.row));
    } else if (key !== 'C-l') throw lacking(`The key ${key.replace('C-', 'Ctrl-')}`);
  }

  frame(): ScreenFrame {
    const { rows, columns } = this.screen.size();
    const { vi, numbered, message } = this.file;
    const [height, width] = [Math.max(1, rows - 1), Math.max(1, columns)];
    const shown = (row: number, end?: number): string =>
      (numbered ? `${right(row + 1, 6)}  ` : '') + displayed(vi.lines[row].slice(0, end));
    const folded = (row: number): string[] => {
      const text = shown(row);
      return Array.from({ length: Math.floor(text.length / width) + 1 }, (_, part) =>
        text.slice(part * width, (part + 1) * width),
      );
    };
    const offset = shown(vi.row, vi.column).length;
    this.top = Math.max(Math.min(this.top, vi.row), vi.row - height + 1);
    const above = Array.from({ length: vi.row - this.top }, (_, index) => folded(this.top + index));
    const cursorRow = (): number => sum(above.map(({ length }) => length)) + Math.floor(offset / width);
    for (; above.length > 0 && cursorRow() >= height; this.top++) above.shift();
    // A line taller than the screen shows the part around the cursor.
    const skipped = Math.max(0, cursorRow() - height + 1);
    const body = above.flat();
    for (let row = vi.row; body.length < height + skipped; row++)
      body.push(...(row < vi.lines.length ? folded(row).slice(0, height + skipped) : ['~']));
    const mode = MODE_NAMES[vi.mode];
    const status =
      this.prompt === undefined ? message || (mode && right(mode, width - 2)) : displayed(this.prompt).slice(1 - width);
    const inText = { row: cursorRow() - skipped, column: offset % width };
    return {
      rows: [...body.slice(skipped, skipped + height), status],
      cursor: this.prompt === undefined ? inText : { row: height, column: status.length },
      unsaved: this.file.isModified ? (this.file.path ?? 'a new file') : undefined,
    };
  }
}

export async function vi(context: Context): Promise<void> {
  const flags = parseCall(context, 'R', 'clrtvwy', 0, 2);
  const start = flags.operands.find((word) => word.startsWith('+'));
  const [path, other] = flags.operands.filter((word) => word !== start);
  if (other !== undefined) throw notSimulated('editing several files');
  const file = new EditedFile(context.files, flags.has('R') || context.name === 'view');
  file.open(path);
  if (start?.startsWith('+/')) file.search(start.slice(2), true);
  else if (start) await file.run(start.slice(1) || '$');
  const screen = takeScreen(context);
  const editor = new Editor(file, screen);
  try {
    while (!file.finished) {
      screen.show(editor.frame());
      await editor.press(await screen.key(context.signal));
    }
  } finally {
    screen.close();
  }
}
