// vmo, ioo and schedo with -a, -L or -x, and stanza files.
import { catalogue, findTunable } from '../../../tunables/catalogue.ts';
import { modellingOf } from '../../../tunables/help.ts';
import { LEVEL_NAMES } from '../../../tunables/levels.ts';
import { parseNotation } from '../../../tunables/notation.ts';
import { type Capture, EXACT, type Figure, INDIRECT, LAST_BOOT, NEXT_BOOT, ROUNDED } from '../capture.ts';
import { copied } from './clean.ts';
import { isCount } from './possible.ts';
import type { Recogniser } from './recogniser.ts';

const SIZES: Record<string, Figure | undefined> = {
  memory_frames: 'memory',
  numpsblks: 'pagingSpace',
  mempools: 'pools',
};

const ASKS_FOR_NEXT_BOOT = /^(?:vmo|ioo|schedo)(?: \S+)*? -[A-Za-z]*r/;
const TYPE = /^[SDBRCMId]$/;
const isValue = (text: string): boolean => text === 'n/a' || parseNotation(text) !== undefined;
const rankOf = (text: string): number => (/^-?\d+$/.test(text) ? EXACT : ROUNDED);
/** Where CUR and DEF have run together, BOOT is taken for DEF, and the first figure ends or begins with it. */
const isJoined = (first: string, next: string): boolean =>
  /^[1-9]/.test(next) && first.length > next.length && (first.startsWith(next) || first.endsWith(next));

/** A figure that looks like an overflow is believed only as a default, or where no verdict can turn on it. */
const mayHold = (name: string, value: bigint): boolean =>
  LEVEL_NAMES.some((level) => {
    const tunable = findTunable(level, name);
    return tunable !== undefined && (modellingOf(tunable) !== 'modelled' || parseNotation(tunable.default) === value);
  });

export function tunablesRecogniser(capture: Capture): Recogniser {
  const commands = new Map(
    LEVEL_NAMES.flatMap((level) => catalogue(level).map(({ name, command }) => [name, command] as const)),
  );
  let isBootLog = false;
  let isLastboot = false;

  function record(name: string, text: string, rank: number, form: string, isDefault = false): boolean {
    const value = parseNotation(text);
    const screen = form.replace('COMMAND', commands.get(name) ?? '');
    const isShare = /^(minperm|maxperm|maxclient|maxpin)%$/.test(name);
    const isPages = SIZES[name] || /^(minfree|maxfree|pinnable_frames)$/.test(name);
    if (value !== undefined && (isShare || isPages) && !(isCount(Number(value)) && value <= (isShare ? 100 : 2 ** 36)))
      return false;
    if (value !== undefined && rankOf(text) === EXACT && !isCount(Number(value)) && !mayHold(name, value)) return false;
    if (value === undefined && !isDefault) return true;
    // ioo lists memory_frames too, so that line alone does not say which command printed it.
    if (name === 'memory_frames') capture.understood++;
    else capture.saw(screen);
    if (SIZES[name] && value !== undefined) capture.note(screen, SIZES[name], Number(value), Math.min(rank, INDIRECT));
    capture.setting(screen, copied(name), isDefault || value === undefined ? 'default' : value, rank);
    return true;
  }

  function noteBoot(name: string, text: string): boolean {
    const value = parseNotation(text);
    if (value !== undefined && rankOf(text) === EXACT && !isCount(Number(value)) && !mayHold(name, value)) return false;
    if (value !== undefined) capture.bootValues.set(copied(name), value);
    return true;
  }

  function listingRow([name, ...rest]: string[]): boolean {
    const type = rest.at(-1) ?? '';
    if (!TYPE.test(type)) return false;
    const values = rest.slice(
      0,
      rest.findIndex((word) => !isValue(word)),
    );
    const [current, usual, boot = '', least] = values;
    if (type === 'S') return values.length > 0 && record(name, current, rankOf(current), 'COMMAND -L');
    // Some have no range, or no MAX. If it is another column that has gone, the fourth figure is above the first.
    const lacksOnlyMax =
      values.length === 4 &&
      !((parseNotation(least) ?? 0n) > (parseNotation(current) ?? 0n)) &&
      !isJoined(current, usual);
    if (values.length < 2 || (values.length === 4 && !lacksOnlyMax)) return false;
    const isDefault = rankOf(current) === ROUNDED && current === usual;
    return record(name, current, rankOf(current), 'COMMAND -L', isDefault) && noteBoot(name, boot);
  }

  return {
    read(line, words) {
      if (/^Restoring \w+ values/.test(line)) isBootLog = true;
      if (/^(info|Logfile_checksum)\b/.test(line)) isLastboot = line !== 'info:';
      const [, changed, to, later] = /^Setting ([\w%]+) to (-?\d+)( in nextboot file)?$/.exec(line) ?? [];
      if (commands.has(changed))
        return later ? noteBoot(changed, to) : record(changed, to, isBootLog ? LAST_BOOT : EXACT, 'COMMAND -o');
      const name = /^"?([\w%]+)/.exec(line)?.[1] ?? '';
      if (!commands.has(name)) return false;
      const [, quoted, text] = /^[\w%]+ ?= ?("?)([\w/-]+)\1( ?#.*)?$/.exec(line) ?? [];
      const stored = isLastboot || capture.command.includes('lastboot') ? LAST_BOOT : NEXT_BOOT;
      if (quoted) return record(name, text, stored, 'tunables file', text === 'DEFAULT');
      if (text && ASKS_FOR_NEXT_BOOT.test(capture.command))
        return record(name, text, NEXT_BOOT, 'COMMAND -r') && noteBoot(name, text);
      if (text && /(next|last)boot/.test(capture.command)) return record(name, text, stored, 'tunables file');
      if (text) return !commands.has(text) && record(name, text, EXACT, 'COMMAND -a');
      const cells = line.split(/[,;]/).map((cell) => cell.replaceAll('"', '').trim());
      if (!TYPE.test(cells[7] ?? '')) return words[0] === name && listingRow(words);
      return record(name, cells[1], EXACT, 'COMMAND -x') && (cells[7] === 'S' || noteBoot(name, cells[3]));
    },
    claims(line) {
      const name = /^([\w%]+)(?: ?=(?: ?-?\d+)?$|[ ,]-?\d+[KMG]?[ ,])/.exec(line)?.[1] ?? '';
      return commands.get(name) ?? false;
    },
  };
}
