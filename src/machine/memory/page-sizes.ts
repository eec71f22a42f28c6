// Which page sizes a machine has, and how a workload asks for one.
import { UserError } from '../../base/errors.ts';
import { LARGE_PAGE_BYTES } from '../../base/sizes.ts';
import { LEVELS } from '../../tunables/levels.ts';
import type { Machine } from '../state.ts';
import { largePagePool, largePagesInUse } from '../tuning.ts';
import type { PageSize } from './types.ts';

/** `auto` is 64K where that is the machine's default, and otherwise 4K. `mixed` starts as 4K, and is promoted. */
const NAMES = ['4K', '64K', '16M', 'AUTO', 'MIXED'] as const;
export type PageSizeName = (typeof NAMES)[number];

export function parsePageSize(text: string, what: string): PageSizeName {
  const name = NAMES.find((known) => known === text.toUpperCase().replace(/B$/, ''));
  if (!name) throw new UserError(`${what}: "${text}" is not one of 4K, 64K, 16M, auto, mixed`);
  return name;
}

export function pageSizeNamed(m: Machine, name: PageSizeName): PageSize {
  if (name === 'AUTO') return m.limits.mediumPages && m.system ? m.medium : m.small;
  if (name === '4K' || name === 'MIXED') return m.small;
  if (m.limits.mediumPages) return m.medium;
  const reason = LEVELS[m.spec.level].restrictedTunables
    ? 'vmm_mpsize_support is 0'
    : 'they need AIX 6.1, or 5.3 with mediumPages in its machine file';
  throw new UserError(`this machine has no 64 KB pages: ${reason}`);
}

/** How many 16 MB pages hold these bytes. Refuses if too few have been set aside. */
export function largePagesFor(m: Machine, bytes: number): number {
  const wanted = Math.ceil(bytes / LARGE_PAGE_BYTES);
  const unused = largePagePool(m) - largePagesInUse(m);
  if (wanted <= unused) return wanted;
  throw new UserError(`that takes ${wanted} large pages, and ${unused} are free; vmo -o lgpg_regions sets them aside`);
}

/** What the loader gives for a size that was asked of it: the next smaller, where that one cannot be had. */
export function pageSizeGranted(
  m: Machine,
  asked: '4K' | '64K' | '16M',
  privileged: boolean,
  bytes: number,
): typeof asked {
  if (asked === '16M' && privileged && bytes <= (largePagePool(m) - largePagesInUse(m)) * LARGE_PAGE_BYTES)
    return asked;
  return asked !== '4K' && m.limits.mediumPages ? '64K' : '4K';
}
