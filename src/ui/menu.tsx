// Draws a menu. Its marks are characters, so that it reads without colour too.
import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { MenuView } from './menu-choice.ts';
import { paint } from './paint.ts';

function rowText({ text, state, chosen }: MenuView['rows'][number]): string {
  if (!state) return paint('bold', text);
  if (chosen) return paint('inverse', `> ${text}`);
  return `  ${state === 'done' ? paint('green', text) : text}`;
}

export function MenuScreen({ title, rows, legend, below }: MenuView): ReactNode {
  const keys = `Up and Down choose, Enter starts, q closes.${below > 0 ? `  ${below} more below.` : ''}`;
  return (
    <Box flexDirection="column">
      <Text wrap="truncate-end">{paint('bold', title)}</Text>
      {rows.map((row) => (
        <Text key={row.index} wrap="truncate-end">
          {rowText(row)}
        </Text>
      ))}
      <Text wrap="truncate-end">{paint('dim', legend) || ' '}</Text>
      <Text wrap="truncate-end">{paint('inverse', ` ${keys} `)}</Text>
    </Box>
  );
}
