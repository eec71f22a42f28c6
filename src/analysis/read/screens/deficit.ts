// Active Memory Expansion's deficit, as `lparstat -c` and `svmon -O summary=ame` show it.
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { type Capture, EXACT, ROUNDED } from '../capture.ts';
import { toNumber } from './clean.ts';
import type { Recogniser } from './recogniser.ts';

export function deficitRecogniser(capture: Capture): Recogniser {
  let columns: string[] = [];

  /** svmon's unit varies, and its factors have none. */
  function readFactors(words: string[]): void {
    const [target, short] = ['txf', 'dxf'].map((name) => toNumber(words[columns.indexOf(name) + 1]));
    const memory = [...capture.screens.values()].findLast((figures) => figures.has('memory'))?.get('memory')?.value;
    if (!memory || !(target >= 1 && short < target)) return;
    capture.expanded = true;
    capture.note('svmon', 'trueMemory', memory / target, ROUNDED);
    capture.note('svmon', 'deficit', (memory * short) / target, ROUNDED);
  }

  return {
    read(line, words) {
      const isLparstat = columns.includes('%xcpu');
      if (words.includes('dxm') && (words.includes('%xcpu') || words.includes('txf'))) columns = words;
      else if (words[0] === 'AME' && columns.includes('txf') && words.length === columns.length + 1) readFactors(words);
      else if (isLparstat && words.length === columns.length && words.every((word) => /^[\d.,:]+$|^-$/.test(word))) {
        capture.expanded = true;
        capture.saw('lparstat');
        capture.note('lparstat', 'deficit', toNumber(words[columns.indexOf('dxm')]) * PAGES_PER_MB, EXACT);
      } else {
        if (/[a-z]/i.test(line)) columns = [];
        return false;
      }
      return true;
    },
  };
}
