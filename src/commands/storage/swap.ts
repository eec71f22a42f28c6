// swap, the System V view of the paging spaces.

import { fill } from '../../base/picture.ts';
import { PAGES_PER_MB } from '../../base/sizes.ts';
import { lines } from '../../base/text.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { type Context, requireRoot } from '../command.ts';
import { misuse, parseCall } from '../flags.ts';
import { spacesOf, swapoff, swapon } from './paging-spaces.ts';
import { volumeGroups } from './volumes.ts';

const ROW = '<<<<<<<<<<<<<<<<<<<<< >>,>>> >>>>>>>>>>> >>>>>>>>>>>';

export async function swap(context: Context): Promise<unknown> {
  const flags = parseCall(context, 'lsa:d:');
  if (flags.tokens.length !== 1) throw misuse(context, 'One flag is required.');
  const { m } = context;
  const device = flags.value('a') ?? flags.value('d');
  if (device !== undefined) {
    requireRoot(context);
    return (flags.has('a') ? swapon : swapoff).run({ ...context, args: [device] });
  }
  const { pagingSpace, pagingUsed } = memoryFigures(m);
  if (flags.has('s'))
    return context.out(
      `allocated = ${pagingSpace} blocks    used = ${pagingUsed} blocks    free = ${pagingSpace - pagingUsed} blocks\n`,
    );
  const volumes = volumeGroups(m)[0].volumes.map(({ name }) => name);
  const megabytes = (blocks: number): string => `${Math.floor(blocks / PAGES_PER_MB)}MB`;
  const rows = spacesOf(m)
    .filter(({ active }) => active)
    .map(({ name, size, used }) =>
      fill(ROW, `/dev/${name}`, 10, volumes.indexOf(name) + 1, megabytes(size), megabytes(size - used * m.scale)),
    );
  return context.out(lines(['device              maj,min        total       free', ...rows]));
}
