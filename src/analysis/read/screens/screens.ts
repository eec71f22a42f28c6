// Commands' output, recognised line by line from its content.
import type { Capture } from '../capture.ts';
import { separated, unmarked } from './clean.ts';
import { ipcsRecogniser, psRecogniser, svmonProcessRecogniser } from './processes.ts';
import { svmonRecogniser } from './svmon.ts';
import { errptRecogniser, levelRecogniser, lparstatRecogniser, lspsRecogniser, topasRecogniser } from './system.ts';
import { tunablesRecogniser } from './tunables.ts';
import { pageSizeRecogniser, rowsRecogniser, totalsRecogniser } from './vmstat.ts';

const RECOGNISERS = [
  errptRecogniser,
  pageSizeRecogniser,
  rowsRecogniser,
  totalsRecogniser,
  tunablesRecogniser,
  svmonRecogniser,
  svmonProcessRecogniser,
  psRecogniser,
  ipcsRecogniser,
  topasRecogniser,
  lspsRecogniser,
  lparstatRecogniser,
  levelRecogniser,
];

export interface ScreenReader {
  /** Takes a line that `cleanLine` has been over. */
  read(line: string): void;
  /** Call at the end of a file. */
  finish(): void;
}

export function screenReader(capture: Capture): ScreenReader {
  const recognisers = RECOGNISERS.map((create) => create(capture));
  return {
    read(text) {
      for (const line of separated(unmarked(text))) {
        const words = line.split(' ');
        if (line) recognisers.some((recogniser) => recogniser(line, words));
      }
    },
    finish() {},
  };
}
