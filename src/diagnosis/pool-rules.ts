// One SRAD's pools run dry and page, while another's have memory free.
import { describePages } from '../base/sizes.ts';
import { shellQuote } from '../base/text.ts';
import { changing, type Evidence, NO_CHANGE, perPool, type Verdict } from './evidence.ts';
import { pageSizeShort, pagesWithFreeMemory, pagingWords, severity } from './paging-rules.ts';

const couldBePool = (e: Evidence): boolean =>
  (e.srads?.length ?? 0) > 1 && pagesWithFreeMemory(e) && !e.cappedClass && !pageSizeShort(e);

/** Where each SRAD's free memory is known. */
export function poolShort(e: Evidence): Verdict | undefined {
  const { srads = [] } = e;
  if (e.isReal || !couldBePool(e)) return undefined;
  // Each of two page sizes keeps a free list, and a margin.
  const dry = srads.filter(({ free = Number.NaN, pools = 1 }) => free <= 5 * perPool(e, 'maxfree') * pools);
  if (dry.length === 0) return undefined;
  const short = dry.find(({ tunables = [], workloads = [] }) => tunables.length + workloads.length > 0) ?? dry[0];
  const [roomy] = srads.toSorted((a, b) => (b.free ?? 0) - (a.free ?? 0));
  const { tunables = [], workloads = [] } = short;
  const change = changing(e, Object.fromEntries(tunables.map((name) => [name, 2])));
  const restarts = (value: string): string[] =>
    workloads.map((name) => `MEMORY_AFFINITY=${value} sim restart ${shellQuote(name)}`);
  const causes = [
    ...tunables.map((name) => `${name}=1`),
    ...(workloads.length > 0 ? [`MEMORY_AFFINITY=MCM (${workloads.join(', ')})`] : []),
  ];
  return {
    id: 'pool-short',
    severity: severity(e),
    evidence: `${pagingWords(e)}. SRAD ${srads.indexOf(short)} has ${describePages(short.free ?? 0)} free of ${describePages(short.frames)}, while SRAD ${srads.indexOf(roomy)} has ${describePages(roomy.free ?? 0)} free.`,
    advice:
      causes.length > 0
        ? `Pages are kept on one SRAD by ${causes.join(' and ')}. Let all the SRADs give them in turn.`
        : 'Nothing keeps pages there now, so it should pass as they come back to the other SRADs.',
    commands: [...change.commands, ...restarts('')],
    undo: [...change.undo, ...restarts('MCM')],
    tunables: change.tunables,
  };
}

/** lssrad gives each SRAD's size, and not what is free there. */
export function poolMayBeShort(e: Evidence): Verdict | undefined {
  if (!e.isReal || !couldBePool(e)) return undefined;
  const sizes = (e.srads ?? []).map(({ frames, cpus }) => `${describePages(frames)} with ${cpus} CPUs`);
  return {
    id: 'pool-short',
    severity: severity(e),
    evidence: `It pages with ${describePages(e.free ?? 0)} free, and its memory is split among SRADs: ${sizes.join('; ')}.`,
    advice: '',
    ...NO_CHANGE,
    open: {
      causes:
        'One SRAD may have run dry while another has the free memory. If so, look for MEMORY_AFFINITY=MCM in the environment of the largest programs, and for a memplace tunable at 1.',
      decidedBy: 'svmon -G -O affinity=on; vmo -F -a | grep memplace',
    },
  };
}
