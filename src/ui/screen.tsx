// What Ink redraws: the dashboard, the prompt and the status line. Finished lines go above it, once.
import { Box, Text, useStdout } from 'ink';
import type { ReactNode } from 'react';
import { MenuScreen } from './menu.tsx';
import type { MenuView } from './menu-choice.ts';
import { Prompt } from './prompt.tsx';

export interface View {
  dashboard: string[];
  /** Takes the place of all the rest. */
  menu?: MenuView;
  before: string;
  after: string;
  status: string;
  columns: number;
  rows: number;
}

interface Props {
  /** Undefined draws nothing, for the way out. */
  view: View | undefined;
  /** Hands over the way to write above the redrawn part. */
  onWriter(write: (text: string) => void): void;
}

export function Screen({ view, onWriter }: Props): ReactNode {
  onWriter(useStdout().write);
  if (!view) return null;
  if (view.menu) return <MenuScreen {...view.menu} />;
  const { dashboard, before, after, status, columns, rows } = view;
  return (
    <Box flexDirection="column">
      {dashboard.length > 0 && <Text>{dashboard.join('\n')}</Text>}
      <Prompt
        before={before}
        after={after}
        columns={columns}
        top={dashboard.length}
        height={Math.max(1, rows - dashboard.length - 3)}
      />
      <Text wrap="truncate-end">{status}</Text>
    </Box>
  );
}
