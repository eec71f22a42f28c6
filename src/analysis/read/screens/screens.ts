// Commands' output, recognised line by line from its content.

import type { Capture } from '../capture.ts';
import { copied, separated, unmarked } from './clean.ts';
import { deficitRecogniser } from './deficit.ts';
import { kernelCachesRecogniser } from './kernel-caches.ts';
import { programsReader } from './limits.ts';
import { lssradRecogniser } from './lssrad.ts';
import { messageReader } from './messages.ts';
import { nmonScreenRecogniser, topasRecogniser } from './monitors.ts';
import { pageSizeRecogniser } from './page-sizes.ts';
import { dropWhatExceedsMemory } from './possible.ts';
import { timeIn, withoutPrefixes } from './prefixes.ts';
import { ipcsRecogniser, psRecogniser, svmonProcessRecogniser } from './processes.ts';
import { promptReader } from './prompts.ts';
import { svmonRecogniser } from './svmon.ts';
import {
  errptRecogniser,
  levelRecogniser,
  lparstatRecogniser,
  lspsRecogniser,
  swapRecogniser,
  wlmRecogniser,
} from './system.ts';
import { totalsRecogniser } from './totals.ts';
import { tunablesRecogniser } from './tunables.ts';
import { rowsRecogniser } from './vmstat.ts';

const RECOGNISERS = [
  deficitRecogniser,
  kernelCachesRecogniser,
  lssradRecogniser,
  errptRecogniser,
  pageSizeRecogniser,
  rowsRecogniser,
  totalsRecogniser,
  tunablesRecogniser,
  svmonRecogniser,
  svmonProcessRecogniser,
  psRecogniser,
  ipcsRecogniser,
  lspsRecogniser,
  swapRecogniser,
  lparstatRecogniser,
  wlmRecogniser,
  levelRecogniser,
];
/** These find their figures by label, across lines, so each sees every line once. */
const MONITORS = [topasRecogniser, nmonScreenRecogniser];
/** A wrapped line is put together from up to this many pieces. */
const MOST_PIECES = 4;

export interface ScreenReader {
  /** Takes a line that `cleanLine` has been over. */
  read(line: string): void;
  /** Call at the end of a file. */
  finish(): void;
}

export function screenReader(capture: Capture): ScreenReader {
  const recognisers = RECOGNISERS.map((create) => create(capture));
  const monitors = MONITORS.map((create) => create(capture));
  const damaged = new Map<string, { first: string; count: number }>();
  /** The latest lines that nothing took, each with the screen that it seems to be of. */
  const pieces: { line: string; screen?: string }[] = [];
  const prompts = promptReader(capture);
  const messages = messageReader(capture);
  const programs = programsReader(capture);
  let firstHost: string | undefined;
  let isStanzaCommented = false;

  function offer(line: string, words = line.split(' ')): boolean {
    return recognisers.some((recogniser) => recogniser.read(line, words));
  }

  function giveUp(count: number): void {
    for (const { line, screen } of pieces.splice(0, count)) {
      if (!screen) continue;
      const sofar = damaged.get(screen) ?? { first: copied(line, 100), count: 0 };
      damaged.set(screen, { ...sofar, count: sofar.count + 1 });
    }
  }

  function readLine(line: string): boolean {
    const words = line.split(' ');
    for (const monitor of monitors) monitor.read(line, words);
    programs.read(line, words);
    capture.now = timeIn(line) ?? capture.now;
    let joined = line;
    for (let start = pieces.length; start >= 0; joined = `${pieces[--start]?.line} ${joined}`) {
      if (!offer(joined)) continue;
      giveUp(start);
      pieces.length = 0;
      return true;
    }
    const screen = recognisers.map((recogniser) => recogniser.claims?.(line, words)).find(Boolean) || undefined;
    pieces.push({ line, screen });
    giveUp(Math.max(0, pieces.length + 1 - MOST_PIECES));
    return false;
  }

  function checkHost(host: string): void {
    firstHost ??= copied(host);
    if (host.slice(0, 64) !== firstHost && capture.hosts.size < 2) capture.hosts.add(firstHost).add(copied(host));
  }

  return {
    read(text) {
      const { line: whole, host } = withoutPrefixes(unmarked(text));
      prompts.read(text);
      messages.read(text);
      // In a tunables file a # takes a setting out, unless the whole stanza is behind one.
      if (/^(vmo|ioo|schedo):$/.test(whole)) isStanzaCommented = text.startsWith('#');
      if (!whole || (text.startsWith('#') && !isStanzaCommented && /= ?"/.test(whole))) return;
      const before = capture.understood;
      for (const line of separated(whole)) readLine(line);
      if (host && capture.understood > before) checkHost(host);
    },
    finish() {
      giveUp(pieces.length);
      prompts.finish();
      messages.finish();
      for (const recogniser of [...recognisers, ...monitors]) recogniser.finish?.();
      for (const [screen, { first, count }] of damaged)
        capture.couldNotRead(
          count === 1
            ? `A line of ${screen} is damaged or impossible, and was left out: "${first}".`
            : `${count} lines of ${screen} are damaged or impossible, and were left out. The first is "${first}".`,
        );
      dropWhatExceedsMemory(capture);
    },
  };
}
