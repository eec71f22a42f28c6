// A menu's state: which row is chosen, and which rows are in sight.
import { lookup, printable } from '../base/text.ts';
import type { Menu } from '../commands/command.ts';

const PAGE = 10;
const MOVES = {
  up: -1,
  k: -1,
  down: 1,
  j: 1,
  pageup: -PAGE,
  pagedown: PAGE,
  ' ': PAGE,
  home: -Infinity,
  end: Infinity,
};
/** The command, the title, the legend, the keys, and the cursor's line. */
const OTHER_ROWS = 5;

export interface MenuView {
  title: string;
  rows: (Menu['rows'][number] & { index: number; chosen: boolean })[];
  legend: string;
  below: number;
}

export class MenuChoice {
  private readonly menu: Menu;
  /** The indexes of the rows that can be chosen. */
  private readonly choices: number[];
  private place: number;

  constructor(menu: Menu) {
    this.menu = menu;
    this.choices = menu.rows.flatMap(({ state }, index) => (state ? index : []));
    this.place = Math.max(0, this.choices.indexOf(menu.start));
  }

  /** Returns the outcome, if the key ends the menu. */
  press(name: string): { chosen?: number } | undefined {
    if (name === 'return' || name === 'enter') return { chosen: this.choices[this.place] };
    if (['q', 'escape', 'C-d'].includes(name)) return {};
    this.place = Math.max(0, Math.min(this.choices.length - 1, this.place + (lookup(MOVES, name) ?? 0)));
    return undefined;
  }

  view(screenRows: number): MenuView {
    const { title, rows, legend } = this.menu;
    const chosen = this.choices[this.place];
    const height = Math.max(1, screenRows - OTHER_ROWS);
    const top = Math.max(0, Math.min(rows.length - height, chosen - Math.floor(height / 2)));
    const all = rows.map(({ text, state }, index) => ({
      text: printable(text),
      state,
      index,
      chosen: index === chosen,
    }));
    return {
      title,
      legend,
      rows: all.slice(top, top + height),
      below: all.slice(top + height).filter(({ state }) => state).length,
    };
  }
}
