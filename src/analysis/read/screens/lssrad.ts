// lssrad -av.
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { MOST_CPUS } from '../../../machine/spec.ts';
import { MOST_SRADS } from '../../../machine/srads.ts';
import type { Capture } from '../capture.ts';
import type { Recogniser } from './recogniser.ts';

const isRange = (word: string): boolean => /^\d{1,4}(-\d{1,4})?$/.test(word);

function cpusIn(ranges: string[]): number {
  let cpus = 0;
  for (const [first, last = first] of ranges.map((range) => range.split('-').map(Number)))
    cpus += Math.max(0, last - first + 1);
  return Math.min(cpus, MOST_CPUS);
}

export function lssradRecogniser(capture: Capture): Recogniser {
  let isWithin = false;
  return {
    read(line, words) {
      if (line === 'REF1 SRAD MEM CPU') {
        capture.srads = [];
        isWithin = true;
        return true;
      }
      if (!isWithin) return false;
      const { srads } = capture;
      const [srad, memory = '', ...ranges] = words;
      const last = srads.at(-1);
      if (
        /^\d{1,3}$/.test(srad) &&
        /^\d{1,8}[.,]\d\d$/.test(memory) &&
        ranges.every(isRange) &&
        srads.length < MOST_SRADS
      ) {
        srads.push({ frames: Math.round(Number(memory.replace(',', '.')) * PAGES_PER_MB), cpus: cpusIn(ranges) });
        capture.saw('lssrad');
      } else if (last && line.includes('-') && words.every(isRange)) last.cpus += cpusIn(words);
      // A number alone is a node.
      else isWithin = /^\d{1,3}$/.test(line);
      return isWithin;
    },
  };
}
