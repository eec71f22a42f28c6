// Which rule lrud is following, in words.
import { left, wrap } from '../../base/text.ts';
import type { Picture } from '../../partition/picture.ts';
import type { Reason, Stealer } from '../../partition/stealer.ts';
import { limitPercent } from './memory.ts';
import { GUTTER, named, type Row } from './row.ts';

/** Cut to tenths, as vmstat -v does. */
export const tenths = (share: number): string => `${(Math.floor(share * 10) / 10).toFixed(1)}%`;

const LONGEST_SENTENCE = 134;
/** Times maxfree. */
const AMPLE = 4;

const PAGES: Record<Reason, string> = {
  belowMinperm: 'any page',
  fileRepagesLead: 'any page',
  computationalRepagesLead: 'only file pages',
  repagesIgnored: 'only file pages',
  aboveMaxperm: 'only file pages',
  aboveMaxclient: 'only client pages',
  clientCap: 'only client pages',
  fileCap: 'only file pages',
  classCap: "a class's pages",
  medium: '64 KB pages',
};

function why(picture: Picture): string {
  const { reason, lately, numperm, numclient, ownPool, obeysRepages } = picture.lrud;
  const whose = ownPool === undefined ? '' : `pool ${ownPool}'s `;
  const [cache, client] = [`${whose}numperm ${tenths(numperm)}`, `${whose}numclient ${tenths(numclient)}`];
  const [minperm, maxperm, maxclient] = (['minperm', 'maxperm', 'maxclient'] as const).map(
    (name) => `${name} ${limitPercent(picture, name)}`,
  );
  const between = `${cache} is between minperm and maxperm, and`;
  const reasons: Record<Reason, string> = {
    belowMinperm: `${cache} ${lately ? 'has just been' : 'is'} below ${minperm}`,
    fileRepagesLead: lately
      ? `${cache} has been between minperm and maxperm, with file repages leading`
      : `${between} file repages lead`,
    computationalRepagesLead: `${between} file repages do not lead`,
    repagesIgnored: `${cache} is above ${minperm}${obeysRepages ? ', and lru_file_repage is 0' : ''}`,
    aboveMaxperm: `${cache} is above ${maxperm}`,
    aboveMaxclient: `${client} ${lately ? 'has just been' : 'is'} above ${maxclient}`,
    clientCap: `${client} is held under ${maxclient}, a hard limit while strict_maxclient is 1`,
    fileCap: `${cache} is held under ${maxperm}, a hard limit while strict_maxperm is 1`,
    classCap: 'a WLM class has reached its hard limit on memory',
    medium: 'a 64 KB free list is short, and no file page is of that size',
  };
  return reasons[reason];
}

/** The guide's rules, as this machine's tunables leave them. */
function rulesOf({ heedsRepages, reason }: Stealer): [Reason, string][] {
  const between: [Reason, string][] = heedsRepages
    ? [
        ['fileRepagesLead', 'between, and file repages lead'],
        ['computationalRepagesLead', 'between, and they do not'],
      ]
    : [['repagesIgnored', 'between minperm and maxperm']];
  return [
    ['belowMinperm', 'numperm below minperm'],
    ...between,
    [reason === 'fileCap' ? reason : 'aboveMaxperm', 'numperm at or above maxperm'],
    [reason === 'clientCap' ? reason : 'aboveMaxclient', 'numclient at or above maxclient'],
  ];
}

/** Why free memory does not help: lrud works for one list at a time. */
function stranded({ freeLists, mediumFreeLists = [], limits, lrud }: Picture): string {
  const isAmple = (free: number): boolean => free > AMPLE * limits.maxfree;
  if (!lrud.busy || PAGES[lrud.reason] !== 'any page') return '';
  if (mediumFreeLists.some((free) => isAmple(16 * free))) return ' The free memory is in 64 KB pages.';
  const pool = freeLists.findIndex(isAmple);
  return pool < 0 || freeLists.every(isAmple) ? '' : ` Pool ${pool} has free memory, but others are short.`;
}

export const sentenceRows = (width: number): number => Math.max(2, Math.ceil(LONGEST_SENTENCE / (width - GUTTER)));
export const ruleCount = ({ lrud }: Picture): number => rulesOf(lrud).length;

export function lrudRows(picture: Picture, width: number, height: number): Row[] {
  const { reason, busy } = picture.lrud;
  const verdict = busy ? `steals ${PAGES[reason]}:` : 'is idle.';
  const style = !busy || PAGES[reason].startsWith('only') ? 'green' : 'red';
  const wordings = busy
    ? [`${why(picture)}.${stranded(picture)}`, `${why(picture)}.`]
    : ['If memory runs short it may steal', 'It may steal'].map((lead) => `${lead} ${PAGES[reason]}: ${why(picture)}.`);
  const rows = sentenceRows(width);
  const wrapped = wordings.map((rest) => wrap(`${verdict} ${rest}`, '', width - GUTTER));
  const [first, ...others] = wrapped.find(({ length }) => length <= rows) ?? wrapped[1];
  const rules = rulesOf(picture.lrud).map(([rule, when]): Row => {
    const text = `${rule === reason ? '>' : ' '} ${left(when, 33)}${PAGES[rule]}`;
    return named('', [text, rule !== reason ? 'dim' : busy ? style : undefined]);
  });
  return [
    named('lrud', [first.slice(0, verdict.length), style], [first.slice(verdict.length)]),
    ...Array.from({ length: rows - 1 }, (_, row) => named('', [others[row] ?? ''])),
    ...(height > rows ? rules : []),
  ];
}
