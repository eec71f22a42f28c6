// A machine description that matches a capture.

import { sum } from '../../base/numbers.ts';
import { formatSize, KB, MB, PAGES_PER_LARGE_PAGE } from '../../base/sizes.ts';
import { diagnose } from '../../diagnosis/diagnose.ts';
import type { Consumer } from '../../diagnosis/evidence.ts';
import { hasFreeMemory, isPaging } from '../../diagnosis/paging-rules.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import type { MachineSpec } from '../../machine/spec.ts';
import { DAEMON_PAGES } from '../../machine/system/bare.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { busiestInterval, evidenceOf } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';
import type { Interval } from '../read/recordings/recording.ts';
import { clamp, FILE_SHARE, HEAP_HOT, HEAP_ROUND, hardwareOf, pinnedToStrand, sizeOfPages } from './hardware.ts';

const MOST_NAMED = 12;
/** A twin of a machine that pages runs this long before its first prompt, so that `sim why` has rates to go by. */
const SECONDS_TO_SHOW_PAGING = 15;

/** Pinned, working and file pages: from vmstat -v or svmon, or else from the recording's busiest interval. */
function mixOf(facts: Facts, busiest: Interval | undefined, memory: number, assumed: string[]) {
  const share = (percentage?: number): number | undefined =>
    percentage === undefined ? undefined : (percentage * memory) / 100;
  const free = facts.figures.free?.value ?? busiest?.free;
  const file =
    facts.figures.file?.value ??
    share(busiest?.numperm) ??
    Math.max(0, memory - (free ?? memory) - (facts.figures.avm?.value ?? memory));
  const pinned =
    facts.figures.pinned?.value ??
    share(busiest?.pinned) ??
    (facts.pinnable === undefined ? memory * 0.07 : memory - facts.pinnable);
  if (free === undefined) assumed.push('an idle machine, since nothing says how memory is used');
  return {
    pinned,
    file,
    client: Math.min(file, facts.figures.client?.value ?? file),
    free: free ?? 0,
    working: free === undefined ? pinned : memory - free - file,
  };
}

const rateOf = (pages: number): string => formatSize(clamp(Math.round(pages * 4), 4, 100 * MB) * KB);
const asWord = (name: string): string =>
  name
    .replace(/[^\w.-]/g, '_')
    .replace(/^\W|^all$|^$/, '_')
    .slice(0, 28);

/** Where the cache pushes programs out, that is because its files are read again and again. */
function fileWork(facts: Facts, busiest: Interval | undefined, memory: number, rereading: boolean): string[] {
  const { fi = 0, fo = 0, fr = 0 } = facts.rows ?? {};
  const [reads, writes] = busiest ? [busiest.pgin - busiest.pi, busiest.pgout - busiest.po] : [fi || fr, fo];
  const file = `size=${sizeOfPages(memory * FILE_SHARE)}`;
  const reader = rereading
    ? `file=/data/cached pattern=random threads=64 rate=${rateOf(2 * reads)}`
    : `${file} rate=${rateOf(reads)}`;
  return [
    ...(reads >= 1 ? [`reader name=reader ${reader}`] : []),
    ...(writes >= 1 ? [`writer name=writer ${file} rate=${rateOf(writes)}`] : []),
  ];
}

interface Part {
  name: string;
  pages: number;
  shared?: boolean;
  options: string;
}

/** Divides some pages among the largest consumers that fit, and gives the rest to one more. */
function divided(pages: number, consumers: Consumer[], rest: string, options: string): Part[] {
  let left = pages;
  const named = consumers
    .splice(0)
    .sort((a, b) => b.size - a.size)
    .flatMap((consumer, index): Part[] => {
      const taken = Math.min(consumer.size, left);
      if (index >= MOST_NAMED || taken < Math.max(1, pages / 200)) {
        consumers.push(consumer);
        return [];
      }
      left -= taken;
      return [{ name: asWord(consumer.name), pages: taken, shared: consumer.shared, options }];
    });
  return left >= 1 ? [...named, { name: rest, pages: left, options }] : named;
}

function heapLines(pinned: Part[], pageable: Part[], out: number, backed: number, pageIns: number): string[] {
  const all = sum(pageable.map(({ pages }) => pages));
  const names = new Set(['reader', 'writer']);
  const line = ({ name, pages, shared, options }: Part, rest: string): string => {
    let own = shared ? `${name}_shm` : name;
    for (let number = 2; names.has(own); number++) own = `${name}${number}`;
    names.add(own);
    return `heap name=${own} size=${sizeOfPages(pages)} warm=yes ${shared ? 'share=shm ' : ''}${options} ${rest}`
      .replace(/ +/g, ' ')
      .trim();
  };
  const use = ({ pages }: Part): string => {
    const onDisk = Object.entries({ paged: out, backed }).flatMap(([name, total]) =>
      total >= 1 ? `${name}=${sizeOfPages((total * pages) / all)}` : [],
    );
    // Touched evenly, the share that is paged out gives the page-ins that were seen.
    const touch =
      pageIns > 0
        ? `touch=${Math.ceil(Math.min(pages, (pageIns * pages) / Math.max(out, all / 100)))} threads=64`
        : `touch=${Math.round(pages / HEAP_ROUND)} hot=${100 * HEAP_HOT}%`;
    return [...onDisk, touch].join(' ');
  };
  return [...pinned.map((part) => line(part, '')), ...pageable.map((part) => line(part, use(part)))];
}

export function twinOf(facts: Facts, assumed: string[]): MachineSpec {
  const spec = hardwareOf(facts, assumed);
  const { frames, lruable, numpsblks } = tuningAtBoot(spec, {});
  const busiest = busiestInterval(facts);
  const { pinned, working, file, client, free } = mixOf(facts, busiest, frames, assumed);
  const evidence = evidenceOf(facts);
  const paging = isPaging(evidence) && (evidence.activity?.spread?.paging ?? 3) >= 3;
  const largePages = Number(spec.tunables?.lgpg_regions ?? 0) * PAGES_PER_LARGE_PAGE;
  // Large pages leave the pools at boot, and a captured lruable count already lacks them.
  const pools = facts.figures.lruable?.value && lruable + largePages <= frames ? lruable + largePages : lruable;
  const pinnedInPools = clamp(Math.round(pinned - (frames - pools) - largePages), 0, Math.floor(lruable * 0.96));
  const stranding = paging && hasFreeMemory(evidence) ? pinnedToStrand(spec, free, pinnedInPools) : 0;
  const hasMedium =
    LEVELS[spec.level].restrictedTunables && spec.tunables?.vmm_mpsize_support !== '0' && pinned < 0.79 * frames;
  const mediumPinned = hasMedium ? Math.min(pinnedInPools, stranding || (facts.figures.mediumPinned?.value ?? 0)) : 0;
  // Unless they strand memory, pinned 64 KB pages are taken to be the kernel's, which are locked and keep no reserve.
  const kernel = {
    lruable: pools,
    pinned: Math.round(pinnedInPools - (stranding && mediumPinned)),
    pageable: 0,
    medium: stranding ? 0 : mediumPinned,
  };

  const resident = Math.max(0, working - Math.max(pinned, frames - lruable) - DAEMON_PAGES);
  const used = Math.min(facts.figures.pagingUsed?.value ?? evidence.pagingUsed ?? 0, 0.97 * numpsblks);
  const beyond =
    facts.figures.avm?.value === undefined ? Number(paging) * used : (facts.figures.avm?.value ?? 0) - working;
  // What is on paging space and cannot also be in memory is paged out.
  const least = facts.figures.avm?.value === undefined ? Math.max(0, used - resident) : 0;
  const out = clamp(Math.max(least, beyond), 0, facts.figures.pagingUsed?.value === undefined ? 0.9 * numpsblks : used);
  const consumers = (evidence.consumers ?? []).filter(({ withShared, growth }) => !growth && !withShared);
  const [shared, others] = [consumers.filter((one) => one.shared), consumers.filter((one) => !one.shared)];
  const pinnedParts = divided(stranding && mediumPinned, shared, 'pinned', 'pin=yes psize=64K');
  const summarised = (evidence.consumers ?? []).filter(({ withShared, growth }) => !growth && withShared);
  const medium =
    hasMedium && !stranding ? clamp((facts.figures.mediumVirtual?.value ?? 0) - mediumPinned, 0, resident + out) : 0;
  const pageable = [
    ...divided(resident + out - medium, [...shared, ...others, ...summarised], 'programs', ''),
    ...divided(medium, [], 'programs64k', 'psize=64K'),
  ];
  const rereading =
    paging && client >= 1 && diagnose(evidence).some(({ id }) => id === 'cache-pages-out-computational');
  const cached = Object.entries({ '/data/cached': client, '/jfs/cached': file - client }).filter(
    ([, pages]) => pages >= 1,
  );
  assumed.push(`programs that go over their memory every ${HEAP_ROUND / 60} minutes, and fast storage`);
  if (stranding) assumed.push('that the pinned memory has 64 KB pages, whose reserve is the memory that stays free');
  return {
    ...spec,
    kernel,
    files: cached.map(([path, pages], index) => {
      const reread = rereading && index === 0;
      return { path, size: sizeOfPages(reread ? 2 * pages : pages), cached: sizeOfPages(pages), reread };
    }),
    killed: evidence.kills?.slice(-20).map(({ program = 'unknown' }) => asWord(program)),
    workloads: [
      ...heapLines(
        pinnedParts,
        pageable,
        out,
        Math.max(0, used - out),
        paging ? Math.max(evidence.activity?.pi ?? 0, evidence.activity?.po ?? 0) : 0,
      ),
      ...fileWork(facts, busiest, frames, rereading),
    ],
    warmup: paging ? SECONDS_TO_SHOW_PAGING : 0.005,
  };
}
