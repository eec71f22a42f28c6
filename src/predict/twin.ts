// A machine description that matches a capture.
import { busiestInterval, levelOf, settingsOf } from '../advice/interpret.ts';
import { UserError } from '../base/errors.ts';
import { formatSize, KB, MB, PAGE, PAGES_PER_LARGE_PAGE } from '../base/sizes.ts';
import type { Capture } from '../captures/capture.ts';
import type { Interval } from '../captures/recording.ts';
import { tuningAtBoot } from '../machine/boot.ts';
import { checkSpec, LEAST_PAGING_SPACE, type MachineSpec, MOST_CPUS, MOST_POOLS } from '../machine/spec.ts';
import { DAEMON_PAGES } from '../machine/system/bare.ts';
import { readTunablesOf } from '../store/installation.ts';
import { findTunable } from '../tunables/catalogue.ts';
import { LEVELS } from '../tunables/levels.ts';
import { currentOf } from '../tunables/values.ts';

/** Assumed of a captured machine's programs: they go over their pages this often, in seconds, and mostly a third of them. */
export const HEAP_ROUND = 1200;
export const HEAP_HOT = 0.3;
/** The files that it reads and writes, as a share of memory: never all cached, yet within the repage history. */
export const FILE_SHARE = 0.92;
const DISKS = 16;

const size = (pages: number): string => formatSize(Math.max(1, Math.round(pages)) * PAGE);
const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

function tunablesFor(capture: Capture, spec: MachineSpec, assumed: string[]): Record<string, string> {
  const tuning = tuningAtBoot(spec, {});
  const changed = settingsOf(capture, spec.level).filter(([name, value]) => {
    const tunable = findTunable(spec.level, name);
    const followsSize = name.startsWith('nps') && capture.facts.get('pagingSpace') === undefined;
    return tunable && !followsSize && value !== currentOf(tuning, tunable);
  });
  const { changes, errors } = readTunablesOf({
    ...spec,
    tunables: Object.fromEntries(changed.map(([name, value]) => [name, String(value)])),
  });
  assumed.push(
    ...errors.map((error) => `the default in place of a value that is refused here (${error.split('\n')[0]})`),
  );
  return Object.fromEntries(changes.map(({ tunable, value }) => [tunable.name, String(value)]));
}

/** The hardware and tunables, with a kernel that holds nothing in the pools. */
export function hardwareOf(capture: Capture, assumed: string[]): MachineSpec {
  const { facts } = capture;
  const level = levelOf(capture, assumed);
  const known = (name: Parameters<typeof facts.get>[0], fallback: number, words: string): number => {
    if (!facts.get(name)) assumed.push(words);
    return facts.get(name) || fallback;
  };
  const guess = facts.get('avm')
    ? Math.max(65_536, Math.ceil((1.1 * ((facts.get('avm') ?? 0) + (facts.get('free') ?? 0))) / 256) * 256)
    : 2 ** 20;
  const memory = known('memory', guess, `${size(guess)} of memory, since no size is given (vmstat -v would say)`);
  const usual = Math.floor(memory * LEVELS[level].lruableShare);
  const spec: MachineSpec = {
    name: 'imported',
    system: 'bare',
    hostname:
      capture.host
        ?.replace(/[^\w.-]/g, '_')
        .replace(/^\W/, '_')
        .slice(0, 32) || undefined,
    level,
    memory: size(memory),
    cpus: clamp(known('cpus', 4, '4 logical CPUs'), 1, MOST_CPUS),
    entitlement: facts.get('entitlement') ? clamp(facts.get('entitlement') ?? 1, 0.05, 256) : undefined,
    pools: facts.get('pools') ? clamp(facts.get('pools') ?? 1, 1, MOST_POOLS) : undefined,
    kernel: {
      lruable: known('lruable', usual, "the level's usual share of memory for the kernel's tables"),
      pinned: 0,
      pageable: 0,
    },
    pagingSpaces: [
      {
        name: 'hd6',
        size: size(
          Math.max(LEAST_PAGING_SPACE / PAGE, known('pagingSpace', memory / 2, 'paging space of half the memory')),
        ),
      },
    ],
    disks: DISKS,
  };
  try {
    checkSpec(spec);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`the files describe a machine that cannot be simulated: ${error.message}`)
      : error;
  }
  return { ...spec, tunables: tunablesFor(capture, spec, assumed) };
}

/** Pinned, working and file pages: from vmstat -v or svmon, or else from the recording's busiest interval. */
function mixOf(capture: Capture, busiest: Interval | undefined, memory: number, assumed: string[]) {
  const { facts } = capture;
  const share = (percentage?: number): number | undefined =>
    percentage === undefined ? undefined : (percentage * memory) / 100;
  const free = facts.get('free') ?? busiest?.free;
  const file =
    facts.get('file') ??
    share(busiest?.numperm) ??
    Math.max(0, memory - (free ?? memory) - (facts.get('avm') ?? memory));
  const pinnable = capture.tunables.get('pinnable_frames');
  const pinned =
    facts.get('pinned') ??
    share(busiest?.pinned) ??
    (typeof pinnable === 'bigint' ? memory - Number(pinnable) : memory * 0.07);
  if (free === undefined) assumed.push('an idle machine, since nothing says how memory is used');
  return {
    pinned,
    file,
    client: Math.min(file, facts.get('client') ?? file),
    working: free === undefined ? pinned : memory - free - file,
  };
}

function fileWork(capture: Capture, busiest: Interval | undefined, memory: number): string[] {
  const rates = busiest
    ? [busiest.pgin - busiest.pi, busiest.pgout - busiest.po]
    : [capture.vmstat?.fi ?? 0, capture.vmstat?.fo ?? 0];
  const rate = (pages: number): string => formatSize(Math.min(100_000 * MB, Math.round(pages * 4) * KB));
  return ['reader', 'writer'].flatMap((kind, index) =>
    rates[index] >= 1 ? `${kind} name=${kind} size=${size(memory * FILE_SHARE)} rate=${rate(rates[index])}` : [],
  );
}

export function twinOf(capture: Capture, assumed: string[]): MachineSpec {
  const spec = hardwareOf(capture, assumed);
  const { frames, lruable } = tuningAtBoot(spec, {});
  const busiest = busiestInterval(capture);
  const { pinned, working, file, client } = mixOf(capture, busiest, frames, assumed);
  const tables = frames - lruable;
  const largePages = Number(spec.tunables?.lgpg_regions ?? 0) * PAGES_PER_LARGE_PAGE;
  // Large pages leave the pools at boot, and a captured lruable count already lacks them.
  const pools = capture.facts.get('lruable') && lruable + largePages <= frames ? lruable + largePages : lruable;
  const kernelPinned = clamp(Math.round(pinned - (frames - pools) - largePages), 0, Math.floor(lruable * 0.96));
  const programs = working - Math.max(pinned, tables) - DAEMON_PAGES;
  const cached = Object.entries({ '/data/cached': client, '/jfs/cached': file - client }).filter(
    ([, pages]) => pages >= 1,
  );
  assumed.push(`programs that go over their memory every ${HEAP_ROUND / 60} minutes, and fast storage`);
  return {
    ...spec,
    kernel: { lruable: pools, pinned: kernelPinned, pageable: 0 },
    files: cached.map(([path, pages]) => ({ path, size: size(pages), cached: size(pages) })),
    workloads: [
      ...(programs >= 1
        ? [
            `heap name=programs size=${size(programs)} touch=${Math.round(programs / HEAP_ROUND)} hot=${100 * HEAP_HOT}% warm=yes`,
          ]
        : []),
      ...fileWork(capture, busiest, frames),
    ],
    warmup: 0.005,
  };
}
