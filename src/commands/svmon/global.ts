// svmon -G.

import { percent } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { right } from '../../base/text.ts';
import { memoryFigures, pageSizeFigures, sradFigures } from '../../machine/figures.ts';
import { expansionFigures } from '../../machine/memory/compression.ts';
import { PAGES_IN } from '../../machine/memory/extents.ts';
import type { Machine } from '../../machine/state.ts';
import { largePagesInUse, reservedFrames } from '../../machine/tuning.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { largePagesApart } from '../reports/intervals.ts';
import { cpuRange } from '../system/lssrad.ts';
import { inUnit, type Options, PAGE_SIZE_NAMES } from './options.ts';

const ROW = '<<<<<<<<>>>>>>>>>>> >>>>>>>>>>> >>>>>>>>>>> >>>>>>>>>>> >>>>>>>>>>>';
const ROW_53 = '<<<<<<<<>>>>>>>>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>>>>';
const LONG_REAL = '>>>>>>>> >>>>>>>> >>>>>>>> >>>>>>>> >>>>>>>> >>>>>>>>>> >>>>>>>>';
const LISTS_EVERY_SIZE = ['7.2', '7.3'];

/** Free memory above each free list's minfree, and the file cache above minperm. */
function available(m: Machine): number {
  const { free, file } = memoryFigures(m);
  const kept = m.limits.minfree * m.small.pools.length * (m.limits.mediumPages ? 2 : 1) * m.scale;
  return Math.max(0, free - kept + Math.max(0, file - m.limits.minperm * m.scale));
}

function pageSizeRows(m: Machine, options: Options): string[][] {
  const rows = (m.limits.mediumPages ? (['s', 'm'] as const) : (['s'] as const)).map((letter) => {
    const { inuse, pagingUsed, pinned, virtual } = pageSizeFigures(m, letter === 's' ? m.small : m.medium);
    const each = PAGES_IN[letter];
    const cells = [inuse, pagingUsed, pinned, virtual].map((pages) => inUnit(pages * each, options, each));
    return [fill('< >>>>>>>', letter, PAGE_SIZE_NAMES[letter]), '-', ...cells];
  });
  const pool = reservedFrames(m, 'lgpg') * m.scale;
  const used = largePagesInUse(m) * PAGES_IN.L;
  const large = [pool, used, 0, pool, used].map((pages) => inUnit(pages, options, PAGES_IN.L));
  const unused = (label: string): string[][] =>
    LISTS_EVERY_SIZE.includes(m.spec.level) ? [[label, '-', ...Array<string>(4).fill(inUnit(0, options))]] : [];
  const pooled = ['L   16 MB', String(Math.floor(pool / PAGES_IN.L)), ...large.slice(1)];
  return [...rows, ...(pool > 0 ? [pooled] : unused('L   16 MB')), ...unused('S   16 GB')];
}

/** True memory's two pools, and the factor that was asked for beside the one that they can give. */
function poolLines(
  m: Machine,
  { size, poolSize, most, ratio, deficit }: ReturnType<typeof expansionFigures>,
  options: Options,
): string[] {
  const all = m.memoryFrames;
  const cells = (label: string, ...values: string[]): string =>
    label.padEnd(8) + values.map((value) => right(value, 11)).join('');
  const sized = (pages: number): string[] => [inUnit(pages, options), percent(pages, all).toFixed(2)];
  const factors = [size, size - deficit, deficit].map((pages) => (pages / all).toFixed(2));
  return [
    '-'.repeat(86),
    `True Memory: ${inUnit(all, options)}`,
    '',
    cells('', 'CurSz', '%Cur', 'MaxSz', '%Max', 'CRatio'),
    cells('ucomprsd', ...sized(all - poolSize), '-', '-', '-'),
    cells('comprsd', ...sized(poolSize), ...sized(most), ratio.toFixed(2)),
    '',
    cells('', 'txf', 'cxf', 'dxf', 'dxm'),
    cells('AME', ...factors, inUnit(deficit, options)),
  ];
}

/** Expanded memory on one line, for watching with -i. */
function longExpansion(m: Machine, ame: ReturnType<typeof expansionFigures>, options: Options): string[] {
  const { memory, free, stolen } = memoryFigures(m);
  const { size, deficit, compressed, poolSize, poolFree, ratio } = ame;
  const inuse = memory - free - stolen - deficit;
  const trueFree = Math.max(0, m.memoryFrames - poolSize - stolen - (inuse - compressed));
  const pages = [
    memory,
    inuse,
    free,
    deficit,
    inuse - compressed,
    compressed,
    m.memoryFrames,
    trueFree,
    poolSize,
    poolFree,
  ];
  const factors = [size / m.memoryFrames, (size - deficit) / m.memoryFrames, ratio].map((one) => one.toFixed(2));
  const picture = `${'>>>>>>>>> '.repeat(10)}>>>>> >>>>> >>>>>`;
  const rule = '-'.repeat(picture.length);
  return [
    rule,
    right('Active Memory Expansion', 70),
    rule,
    fill(picture, ...'Size Inuse Free DXMSz UCMInuse CMInuse TMSz TMFr CPSz CPFr txf cxf CR'.split(' ')),
    fill(picture, ...pages.map((count) => inUnit(count, options)), ...factors),
  ];
}

function domainLines(m: Machine, options: Options): string[] {
  const picture = '>>>>>>>>>>>>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>>>>   <';
  const rows = sradFigures(m).map(({ frames, free, file, ...cpus }, srad) =>
    fill(picture, srad, ...[free, frames - free, frames, file].map((pages) => inUnit(pages, options)), cpuRange(cpus)),
  );
  return ['', fill(picture, 'Domain affinity', 'free', 'used', 'total', 'filecache', 'lcpus'), ...rows];
}

export function globalReport(m: Machine, options: Options): string[] {
  const figures = memoryFigures(m);
  const { memory, free, pinned, avm, stolen, pagingSpace, pagingUsed } = figures;
  const modern = LEVELS[m.spec.level].restrictedTunables;
  const shown = (cell: number | string): string => (typeof cell === 'number' ? inUnit(cell, options) : cell);
  const apart = largePagesApart(m);
  const sizes = [memory, memory - free - stolen - figures.deficit, free, pinned, avm - apart];
  if (options.summary === 'longame' && m.expansion) return longExpansion(m, expansionFigures(m, m.expansion), options);
  if (options.summary === 'longreal') {
    const headings = fill(LONG_REAL, 'Size', 'Inuse', 'Free', 'Pin', 'Virtual', 'Available', 'Pgsp');
    const row = fill(LONG_REAL, ...[...sizes, available(m), pagingUsed].map(shown));
    return ['-'.repeat(72), right('Memory', 38), '-'.repeat(72), headings, row];
  }
  const picture = modern || options.compact ? ROW : ROW_53;
  // A label may be longer than its field, and then takes from the first figure's.
  const row = (label: string, ...cells: (number | string)[]): string =>
    label + fill(picture, '', ...cells.map(shown)).slice(label.length);
  const extras = (spare: number | string, taken: number | string, mode: string): string =>
    (options.compact ? right(shown(spare), 11) : '') +
    (stolen ? right(shown(taken), 12) : '') +
    (modern ? right(mode, 8) : '');
  const ame = options.summary === 'ame' && m.expansion ? expansionFigures(m, m.expansion) : undefined;
  const tables = m.memoryFrames - m.poolFrames + reservedFrames(m, 'removed') * m.scale;
  const sizesHeading = ['PageSize', 'PoolSize', 'inuse', 'pgsp', 'pin', 'virtual'];
  const bySize = [sizesHeading, ...pageSizeRows(m, options)].map(([label, ...cells]) => row(label, ...cells));
  return [
    ...(options.compact ? ['-'.repeat(86)] : []),
    row('', 'size', 'inuse', 'free', 'pin', 'virtual') + extras('available', 'stolen', 'mmode'),
    row('memory', ...sizes) + extras(available(m), stolen, m.expansion ? 'Ded-E' : 'Ded'),
    ...(ame
      ? [row('  ucomprsd', '-', sizes[1] - ame.compressed, '-'), row('  comprsd', '-', ame.compressed, '-')]
      : []),
    row('pg space', pagingSpace, pagingUsed),
    '',
    row('', 'work', 'pers', 'clnt', ...(apart ? [] : ['other'])),
    apart ? row('pin', pinned - apart, 0, 0) : row('pin', pinned - tables, 0, 0, tables),
    row('in use', figures.working - apart, figures.persistent, figures.client + figures.compressed + figures.text),
    ...(ame ? poolLines(m, ame, options) : []),
    ...((options.affinity ?? 'off') !== 'off' ? domainLines(m, options) : []),
    ...(options.pgsz === 'on' ? ['', ...bySize] : ['']),
  ];
}
