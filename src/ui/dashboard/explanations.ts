// What the explain key says, in the order that it steps. Each fits three rows of an 80-column terminal.
import type { Block } from './layout.ts';

export const EXPLANATIONS: { title: string; blocks: Block[]; text: string }[] = [
  {
    title: 'memory',
    blocks: ['memory'],
    text: "The file cache grows from the left; its share is numperm. Computational pages are programs' own, and pinned ones cannot be stolen. Look where the cache ends: against minperm and maxperm, that picks lrud's rule.",
  },
  {
    title: 'lrud',
    blocks: ['lrud'],
    text: 'lrud steals pages to refill the free lists. Taking file pages is cheap. "Any page" sends programs to paging space too: look for it while the cache is large. A repage is a stolen page that was soon needed again.',
  },
  {
    title: 'free lists',
    blocks: ['free'],
    text: "Each pool's frames that are ready for use; a 64 KB page counts as 16. lrud starts below minfree and stops at maxfree, so hovering there is normal. Look for a list that empties: threads then wait for frames.",
  },
  {
    title: 'frames',
    blocks: ['frames'],
    text: "Memory in address order, shaded as above. lrud's hand passes twice over a bucket of lrubucket frames, stealing what is unreferenced and clearing the reference bits of the rest. A racing hand means little is idle.",
  },
  {
    title: 'response time',
    blocks: ['response'],
    text: 'What users feel: the mean time of a request to the slowest workload, over 3 seconds. No AIX command shows it. Look at which chart below rises with it, and judge a cure by whether it falls.',
  },
  {
    title: 'paging',
    blocks: ['po', 'pi'],
    text: "vmstat's po and pi: pages a second to and from paging space. A burst of po does little harm. Look for steady pi, as a thread waits for each page. After a cure po stops first, and pi once the pages are back.",
  },
  {
    title: 'scanning',
    blocks: ['sr', 'fr', 'fre', 'numperm'],
    text: "vmstat's sr and fr: the pages that lrud looks at, and those it frees, a second. Both are normal while files are read. Look for sr many times fr, or fre near 0. Each chart has its own scale: see its max.",
  },
  {
    title: 'changes',
    blocks: ['axis'],
    text: 'Time runs to the right, and the figures on the left are the latest. Each ^ names a change: a tunable, a size, a reboot, or a workload that started or stopped. Compare the charts on its two sides.',
  },
];
