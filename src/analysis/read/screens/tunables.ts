// vmo, ioo and schedo with -a, -L or -x, and stanza files.
import { catalogue } from '../../../tunables/catalogue.ts';
import { LEVEL_NAMES } from '../../../tunables/levels.ts';
import { parseNotation } from '../../../tunables/notation.ts';
import { type Capture, EXACT, type Figure, INDIRECT, ROUNDED } from '../capture.ts';
import type { Recogniser } from './recogniser.ts';

const SIZES: Record<string, Figure | undefined> = {
  memory_frames: 'memory',
  numpsblks: 'pagingSpace',
  mempools: 'pools',
};

export function tunablesRecogniser(capture: Capture): Recogniser {
  const commands = new Map(
    LEVEL_NAMES.flatMap((level) => catalogue(level).map(({ name, command }) => [name, command] as const)),
  );
  /** -L gives a long name a line to itself. */
  let pendingName: string | undefined;

  function record(name: string, text: string, rank: number, form: string, isDefault = false): boolean {
    const value = parseNotation(text);
    const screen = form.replace('COMMAND', commands.get(name) ?? '');
    // ioo lists memory_frames too, so that line alone does not say which command printed it.
    if (name === 'memory_frames') capture.understood++;
    else capture.saw(screen);
    if (SIZES[name] && value !== undefined) capture.note(screen, SIZES[name], Number(value), Math.min(rank, INDIRECT));
    if (isDefault || value !== undefined)
      capture.setting(screen, name, isDefault || value === undefined ? 'default' : value, rank);
    return true;
  }

  function listingRow([name, current, second, ...rest]: string[]): boolean {
    const isValue = current === 'n/a' || parseNotation(current ?? '') !== undefined;
    if (!commands.has(name) || !isValue || !/^[SDBRCMId]$/.test(rest.at(-1) ?? '')) return false;
    const exact = /^-?\d+$/.test(current);
    return record(
      name,
      current,
      exact ? EXACT : ROUNDED,
      'COMMAND -L',
      !exact && rest.at(-1) !== 'S' && current === second,
    );
  }

  return (line, words) => {
    const named = pendingName;
    pendingName = words.length === 1 && commands.has(line) ? line : undefined;
    const assignment = /^([\w%]+) ?= ?("?)([\w/-]+)\2( ?#.*)?$/.exec(line);
    if (assignment && commands.has(assignment[1])) {
      const [, name, quoted, text] = assignment;
      return quoted
        ? record(name, text, INDIRECT, 'tunables file', text === 'DEFAULT')
        : record(name, text, EXACT, 'COMMAND -a');
    }
    const changed = /^Setting ([\w%]+) to (-?\d+)$/.exec(line);
    if (changed && commands.has(changed[1])) return record(changed[1], changed[2], EXACT, 'COMMAND -o');
    const cells = line.split(/[,;]/).map((cell) => cell.replaceAll('"', '').trim());
    if (cells.length >= 8 && commands.has(cells[0])) return record(cells[0], cells[1], EXACT, 'COMMAND -x');
    return listingRow(words) || (named !== undefined && listingRow([named, ...words]));
  };
}
