// Files that every machine has without its profile holding them.
import { lines } from '../base/text.ts';
import type { Partition } from './partition.ts';
import { DEFAULT_ACCOUNT_FILES } from './users.ts';

interface SystemFile {
  /** What it holds until it is first written. */
  text(partition: Partition): string;
  /** It describes the running machine, and so cannot be written. */
  generated?: boolean;
}

export const SYSTEM_FILES: Readonly<Record<string, SystemFile>> = {
  ...Object.fromEntries(
    Object.entries(DEFAULT_ACCOUNT_FILES).map(([path, rows]) => [path, { text: () => lines(rows) }]),
  ),
};
