// What the columns of nmon's sections mean.
import { PAGE, PAGES_PER_MB } from '../../../base/sizes.ts';
import type { Capture, Figure } from '../capture.ts';
import type { Field } from './recording.ts';

/** Each section's columns after the tag, as AIX writes them unless its heading says otherwise. */
export const HEADINGS = new Map([
  ['MEM', 'Real Free %,Virtual free %,Real free(MB),Virtual free(MB),Real total(MB),Virtual total(MB)'],
  ['MEMNEW', 'Process%,FScache%,System%,Free%,Pinned%,User%'],
  ['MEMUSE', '%numperm,%minperm,%maxperm,minfree,maxfree,%numclient,%maxclient,lruable pages'],
  ['PAGE', 'faults,pgin,pgout,pgsin,pgsout,reclaims,scans,cycles'],
  ['CPU_ALL', 'User%,Sys%,Wait%,Idle%'],
  ['FILE', 'iget,namei,dirblk,readch,writech,ttyrawch,ttycanch,ttyoutch'],
  ['MEMPAGES64KB', 'numframes,numfrb,numclient,numcompress,numperm,numvpages'],
  ['TOP', '%CPU,%Usr,%Sys,Threads,Size,ResText,ResData,CharIO,%RAM,Paging,Command'],
]);

export const FIELDS = new Map<string, [Field, factor: number]>([
  ['Real free(MB)', ['free', PAGES_PER_MB]],
  ['Virtual free(MB)', ['pagingFree', PAGES_PER_MB]],
  ['Process%', ['process', 1]],
  ['System%', ['system', 1]],
  ['Pinned%', ['pinned', 1]],
  ['FScache%', ['numperm', 1]],
  ['pgin', ['pgin', 1]],
  ['pgout', ['pgout', 1]],
  ['pgsin', ['pi', 1]],
  ['pgsout', ['po', 1]],
  ['reclaims', ['fr', 1]],
  ['scans', ['sr', 1]],
  ['readch', ['readch', 1 / PAGE]],
  ['numfrb', ['mediumFree', 16]],
  ['User%', ['user', 1]],
]);
/** Some sections use the names of others' columns for something else, so only one column of these is read. */
export const ONLY = new Map([
  ['MEMPAGES64KB', 'numfrb'],
  ['CPU_ALL', 'User%'],
]);
export const fieldOf = (section: string, name: string): [Field, factor: number] | undefined =>
  (ONLY.has(section) ? ONLY.get(section) === name : ![...ONLY.values()].includes(name)) ? FIELDS.get(name) : undefined;
export const SIZES = new Map<string, [Figure, factor: number]>([
  ['Real total(MB)', ['memory', PAGES_PER_MB]],
  ['Virtual total(MB)', ['pagingSpace', PAGES_PER_MB]],
  ['lruable pages', ['lruable', 1]],
]);

/** The columns that the findings rest on, by the names that the file would have for them. */
export function missingColumns({ recording }: Capture): string[] {
  const optional = ['readch', 'mediumFree', 'user'];
  const lacking = [...FIELDS].filter(([, [field]]) => !recording.fields.has(field) && !optional.includes(field));
  return [
    ...(recording.fields.has('day') ? [] : ['ZZZZ with a date that can be read']),
    ...lacking.map(([name]) => name),
  ];
}

/** Where MEMUSE has no lruable pages, its limits are shares of all memory, and so a little below their settings. */
export function settingBehind(share: number): number {
  return [3, 20, 80, 90].find((usual) => share >= 0.92 * usual && share <= usual) ?? Math.round(share / 0.965);
}
