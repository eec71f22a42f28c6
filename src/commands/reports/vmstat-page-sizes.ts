// The rows of vmstat -P and -p: each page size, in pages of that size.

import { UserError } from '../../base/errors.ts';
import { fill } from '../../base/picture.ts';
import { PAGE, parseSize } from '../../base/sizes.ts';
import { pageSizeFigures, pagingOf, type Rates } from '../../machine/figures.ts';
import type { PageSize } from '../../machine/memory/types.ts';
import type { Machine } from '../../machine/state.ts';
import type { Flags } from '../flags.ts';

const ALONE = '>>>>> >>>>>>>> >>>>>>>> >>>>>>>> >>>>> >>>>> >>>>> >>>>> >>>>>> >>>>> >>>>>>>>';
const BESIDE = '>>>>> >>>>> >>>>> >>> >>> >>> >>> >>>> >>> >>>>>>>';

export function pageSizesNamed(m: Machine, word: string | undefined): PageSize[] {
  if (word === undefined) return [];
  if (word.toLowerCase() === 'all') return m.limits.mediumPages ? [m.small, m.medium] : [m.small];
  const bytes = parseSize(word, 'page size');
  if (bytes === PAGE) return [m.small];
  if (bytes === 16 * PAGE && m.limits.mediumPages) return [m.medium];
  throw new UserError(`${word} is not a page size that is paged on this machine; pagesize -af lists the sizes.`);
}

const pagingNames = (flags: Flags): string[] => (flags.has('I') ? 'fi fo pi po fr sr' : 're pi po fr sr cy').split(' ');

export function pageSizeHeadings(flags: Flags): string[] {
  const [title, rule, time] = flags.has('t') ? ['                  time', ' --------', 'hr mi se'] : ['', '', ''];
  return [
    `pgsz            memory                           page${title}`,
    `----- -------------------------- ------------------------------------${rule}`,
    fill(ALONE, '', 'siz', 'avm', 'fre', ...pagingNames(flags), time),
  ];
}

export function pageSizeRows(m: Machine, flags: Flags, sizes: PageSize[], rates: Rates, time: string): string[] {
  const names = pagingNames(flags);
  const rows = sizes.map((psize) => {
    const { size, virtual, free } = pageSizeFigures(m, psize);
    const files = psize === m.small ? { fi: rates.fileIns, fo: rates.fileOuts } : {};
    const paging: Record<string, number | undefined> = { ...pagingOf(m, psize, rates), ...files };
    const cells = names.map((name) => Math.max(0, Math.floor(paging[name] ?? 0)));
    const label = psize === m.small ? '4K' : '64K';
    if (!flags.has('P')) return fill(BESIDE, label, virtual, free, ...cells, size);
    return fill(ALONE, label, size, virtual, free, ...cells, flags.has('t') ? time : '');
  });
  if (flags.has('P')) return sizes.length > 1 ? [...rows, ''] : rows;
  return rows.length ? ['', fill(BESIDE, 'psz', 'avm', 'fre', ...names, 'siz'), ...rows, ''] : [];
}
