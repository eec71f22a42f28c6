import { Text, useCursor } from 'ink';
import type { ReactNode } from 'react';
import stringWidth from 'string-width';
import { printable } from '../base/text.ts';

interface Props {
  /** The text on each side of the cursor, the prompt included. */
  before: string;
  after: string;
  columns: number;
  /** The rows above it, and the most that it may take. */
  top: number;
  height: number;
}

/** Breaks text where the terminal would, so that the cursor's place is known. */
function rowsOf(text: string, columns: number): string[] {
  const rows = [''];
  let used = 0;
  for (const character of printable(text).replaceAll('\t', ' ')) {
    const width = character < '\x7f' ? 1 : stringWidth(character);
    if (character === '\n' || used + width > columns) {
      rows.push('');
      used = 0;
    }
    if (character === '\n') continue;
    rows[rows.length - 1] += character;
    used += width;
  }
  return rows;
}

export function Prompt({ before, after, columns, top, height }: Props): ReactNode {
  const toCursor = rowsOf(`${before} `, columns);
  const first = Math.max(0, toCursor.length - height);
  const rows = rowsOf(`${before}${after} `, columns).slice(first, first + height);
  useCursor().setCursorPosition({
    x: stringWidth(toCursor[toCursor.length - 1]) - 1,
    y: top + toCursor.length - 1 - first,
  });
  return <Text>{rows.join('\n')}</Text>;
}
