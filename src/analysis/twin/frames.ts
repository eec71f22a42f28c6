// How a twin's frames are divided, so that its screens show the moment that it copies. All are 4 KB pages.
import { PAGES_PER_LARGE_PAGE } from '../../base/sizes.ts';
import { IDLE_SHARE, NEARLY_FULL } from '../../diagnosis/thresholds.ts';
import { tuningAtBoot } from '../../machine/boot.ts';
import type { KernelSpec, MachineSpec } from '../../machine/spec.ts';
import { DAEMON_PAGES } from '../../machine/system/bare.ts';
import { findTunable } from '../../tunables/catalogue.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Sizes } from '../facts/evidence.ts';
import type { Facts } from '../facts/facts.ts';
import { clamp, pinnedToStrand } from './hardware.ts';

/** Of a machine that shows no pinned size. */
const USUALLY_PINNED = 0.07;

export interface Frames {
  kernel: KernelSpec;
  /** Pinned 64 KB pages that are taken to be a program's, so that their reserve is the memory that stays free. */
  stranding: number;
  /** Programs' pages that can be paged: all of them, those of 64 KB, those paged out, and those with a copy there. */
  pageable: number;
  medium: number;
  out: number;
  backed: number;
  client: number;
  persistent: number;
}

/** svmon counts program text among client pages, and its `available` does not. The difference is the text. */
function textIn(facts: Facts, spec: MachineSpec, { available, free = 0, file = 0 }: Sizes): number {
  if (available === undefined || !facts.figures.file?.basis.startsWith('svmon')) return 0;
  const { lruable, pools } = tuningAtBoot(spec, {});
  const value = (name: string): number => Number(spec.tunables?.[name] ?? findTunable(spec.level, name)?.default);
  const numperm = available - free + (lruable * value('minperm%')) / 100 + 2 * pools * value('minfree');
  return numperm > 0 ? Math.round(clamp(file - numperm, 0, file)) : 0;
}

function kernelFor(spec: MachineSpec, sizes: Sizes, pinned: number, isPaging: boolean) {
  const { frames, lruable } = tuningAtBoot(spec, {});
  const largePages = Number(spec.tunables?.lgpg_regions ?? 0) * PAGES_PER_LARGE_PAGE;
  // Large pages leave the pools at boot, and a captured lruable count already lacks them.
  const pools = sizes.lruable && lruable + largePages <= frames ? lruable + largePages : lruable;
  const inPools = clamp(Math.round(pinned - (frames - pools) - largePages), 0, Math.floor(lruable * 0.96));
  const { free = 0, mediumFree = free } = sizes;
  const hasMedium =
    LEVELS[spec.level].restrictedTunables && spec.tunables?.vmm_mpsize_support !== '0' && pinned < 0.79 * frames;
  const mayStrand = hasMedium && isPaging && free > IDLE_SHARE * frames && mediumFree >= free / 2;
  const stranding = mayStrand ? pinnedToStrand(spec, free, inPools) : 0;
  // Otherwise pinned 64 KB pages are taken to be the kernel's, which are locked and keep no reserve.
  const medium = hasMedium && !stranding ? Math.min(inPools, sizes.mediumPinned ?? 0) : 0;
  const kernel: KernelSpec = { lruable: pools, pinned: Math.round(inPools - stranding), pageable: 0, medium };
  return { kernel, stranding, hasMedium };
}

export function framesOf(facts: Facts, spec: MachineSpec, sizes: Sizes, isPaging: boolean): Frames {
  const { frames, lruable, numpsblks } = tuningAtBoot(spec, {});
  const { free, avm, pagingUsed } = sizes;
  const file = sizes.file ?? Math.max(0, frames - (free ?? frames) - (avm ?? frames));
  const pinned = sizes.pinned ?? (facts.pinnable === undefined ? frames * USUALLY_PINNED : frames - facts.pinnable);
  const working = free === undefined ? pinned : frames - free - file;
  const { kernel, stranding, hasMedium } = kernelFor(spec, sizes, pinned, isPaging);
  const resident = Math.max(0, working - Math.max(pinned, frames - lruable) - DAEMON_PAGES);
  const used = Math.min(pagingUsed ?? 0, 0.97 * numpsblks);
  // Without avm: on a machine that pages, what is on paging space is out; on another, only what cannot also be in memory.
  const beyond = avm === undefined ? Math.max(isPaging ? used : 0, used - resident) : avm - working;
  const out = clamp(beyond, 0, pagingUsed === undefined ? 0.9 * numpsblks : used);
  const mediumAll = sizes.mediumVirtual ?? sizes.mediumInuse ?? 0;
  const text = textIn(facts, spec, sizes);
  const client = Math.min(file, sizes.client ?? file);
  return {
    kernel: text ? { ...kernel, text: Math.min(text, client) } : kernel,
    stranding,
    pageable: resident + out,
    medium: hasMedium && !stranding ? clamp(mediumAll - (kernel.medium ?? 0), 0, resident + out) : 0,
    out,
    backed: Math.max(0, used - out),
    client: Math.max(0, client - text),
    persistent: file - client,
  };
}

/** Programs fit and the free list is short, so what it pages for is the cache: its files must be read again and again. */
export const pagesForCache = ({ free = 0, avm, file = 0 }: Sizes, frames: number): boolean =>
  free <= IDLE_SHARE * frames && (avm ?? frames - free - file) <= (NEARLY_FULL / 100) * frames;
