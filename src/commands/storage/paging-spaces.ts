// lsps, mkps, chps, rmps, swapon and swapoff.
import { UserError } from '../../base/errors.ts';
import { percent } from '../../base/numbers.ts';
import { fill } from '../../base/picture.ts';
import { formatSize, PAGE, PAGES_PER_MB, parseChoice, parseCount, parseSize } from '../../base/sizes.ts';
import { left, lines, right, twoDigits } from '../../base/text.ts';
import { nextDiskName } from '../../machine/devices/disk.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { addPagingSpace, reconfigure } from '../../machine/memory/paging-space.ts';
import type { PagingSpace } from '../../machine/memory/types.ts';
import { editionOf, LEAST_PAGING_SPACE, MOST_MEMORY, type PagingSpaceSpec } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { retune } from '../../machine/tuning.ts';
import { PARTITION } from '../../partition/file-system-spaces.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { changeSpec } from '../change-spec.ts';
import { type Command, type Context, ROOT_TOOL } from '../command.ts';
import { exclusive, type Flags, misuse, notSimulated, parseCall, required } from '../flags.ts';
import { partitionsOf, usedOn, volumeGroups } from './volumes.ts';

const MOST_SPACES = 16;

/** AIX rounds paging-space use up, and never shows less than 1%. */
export const usedPercent = (used: number, size: number): number => Math.max(1, Math.ceil(percent(used, size)));

export const spacesOf = (m: Machine): PagingSpace[] => m.pagingSpaces.filter((space) => space.size > 0);
const complete: Command['complete'] = (_, partition) => spacesOf(partition.machine).map((space) => space.name);

function named(m: Machine, name: string): PagingSpace {
  const space = spacesOf(m).find((candidate) => candidate.name === name.replace(/^\/dev\//, ''));
  if (!space) throw new UserError(`${name} is not a paging space.`);
  return space;
}

function notPrimary(m: Machine, space: PagingSpace): PagingSpace {
  if (space === m.pagingSpaces[0])
    throw new UserError(`${space.name} is the primary paging space, and every boot needs it.`);
  return space;
}

const isAuto = (context: Context, space: PagingSpace): boolean =>
  context.partition.installation.spec.pagingSpaces.find(({ name }) => name === space.name)?.auto ?? true;

const checksumOf = (context: Context, space: PagingSpace): number =>
  context.partition.installation.spec.pagingSpaces.find(({ name }) => name === space.name)?.checksum ?? 0;

/** The bits of checksum that -c asks for. They are stored and listed, and cost nothing. */
function checksumAsked({ m }: Context, flags: Flags): { checksum?: number } {
  const bits = flags.value('c');
  if (bits === undefined) return {};
  if (!LEVELS[editionOf(m.spec)].restrictedTunables) throw new UserError('Checksums need AIX 6.1 or later.');
  return { checksum: Number(parseChoice(bits, '-c', ['0', '8', '16', '32'])) };
}

/** Records a paging space for later boots; undefined removes it. */
function record(context: Context, name: string, entry: PagingSpaceSpec | undefined): Promise<void> {
  return context.partition.commit(({ spec }) => {
    const at = spec.pagingSpaces.findIndex((space) => space.name === name);
    spec.pagingSpaces.splice(
      at < 0 ? spec.pagingSpaces.length : at,
      1,
      ...(entry ? [{ ...spec.pagingSpaces[at], ...entry }] : []),
    );
  });
}

/** Refuses what does not fit on a disk of rootvg. From the first change on, the disks keep their size. */
async function allocate(context: Context, diskName: string, blocks: number): Promise<void> {
  const [rootvg] = volumeGroups(context.m);
  const { partitions } = rootvg;
  const disk = rootvg.disks.find(({ name }) => name === diskName);
  const [wanted, free] = [Math.ceil(blocks / PARTITION), partitions - (disk ? usedOn(rootvg, disk) : 0)];
  if (wanted > free)
    throw new UserError(
      `0516-404 allocp: This system cannot fulfill the allocation request.\n\t${diskName} has ${free} free partitions, and ${wanted} are needed.`,
    );
  if (context.m.spec.partitions === undefined) await changeSpec(context, (spec) => Object.assign(spec, { partitions }));
}

/** As on AIX, the disk of rootvg with most room. A bare machine gets a new disk instead. */
function diskForNewSpace(m: Machine): string {
  const [rootvg] = volumeGroups(m);
  return m.system ? rootvg.disks.toSorted((a, b) => usedOn(rootvg, a) - usedOn(rootvg, b))[0].name : nextDiskName(m);
}

/** -t names the helper for a kind of paging space, and only logical volumes are simulated. */
function onVolume(flags: Flags): Flags {
  if ((flags.value('t') ?? 'lv') !== 'lv') throw notSimulated(`paging space of type ${flags.value('t')}`);
  return flags;
}

const blocksIn = (count: string, flag: string): number =>
  PARTITION * parseCount(count, flag, 1, MOST_MEMORY / PAGE / PARTITION);

const HEADING_72 = 'Page Space      Physical Volume   Volume Group    Size %Used   Active    Auto    Type   Chksum';
const ROW_72 = '<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<<< <<<<<<<<<< >>>>>>>>> >>>>> >>>>>>> >>>>>>> >>>>>>> >>>>>>>';

export const lsps: Command = {
  name: 'lsps',
  folder: '/usr/sbin',
  synopsis: ['-s', '[-c] -a | -t lv', '[-c] Name'],
  summary: 'show the paging spaces',
  manual: '-s gives the total. With -c the fields are joined by colons, and the size is in partitions of 64 MB.',
  complete,
  async run(context) {
    const flags = parseCall(context, 'asclt:', '', 0, 1);
    const type = parseChoice(flags.value('t') ?? 'lv', '-t', ['lv', 'nfs']);
    const all = flags.has('a') || flags.has('t');
    exclusive(context, flags, 's', 'a', '');
    exclusive(context, flags, 's', 'c');
    exclusive(context, flags, 'c', 'l');
    const { m } = context;
    const megabytes = (blocks: number): string => `${Math.floor(blocks / PAGES_PER_MB)}MB`;
    if (flags.has('s')) {
      const { pagingSpace } = memoryFigures(m);
      // Only this form counts what PSALLOC=early has reserved.
      const pagingUsed =
        memoryFigures(m).pagingUsed + m.segments.reduce((all, { reserved }) => all + reserved * m.scale, 0);
      const total = `${right(megabytes(pagingSpace), 12)}${right(usedPercent(pagingUsed, pagingSpace), 16)}%`;
      return context.out(lines(['Total Paging Space   Percent Used', total]));
    }
    if (!all && flags.operands.length === 0) throw misuse(context, 'Give -s, -a or a name.');
    const level = LEVELS[editionOf(m.spec)];
    const checksum = (text: string): string => (level.restrictedTunables ? text : '');
    const rows = (type === 'nfs' ? [] : all ? spacesOf(m).reverse() : [named(m, flags.operands[0])]).map((space) => {
      const used = space.active ? usedPercent(space.used, space.blocks) : 0;
      const bits = checksumOf(context, space);
      const states = [space.active, isAuto(context, space)].map((state) => (state ? 'yes' : 'no'));
      if (flags.has('c')) {
        const fields = [
          space.name,
          space.disk.name,
          'rootvg',
          partitionsOf(space),
          used,
          ...states.map(([letter]) => letter),
          'lv',
        ];
        return fields.join(':') + checksum(`:${bits}`);
      }
      if (level.screens72)
        return fill(ROW_72, space.name, space.disk.name, 'rootvg', megabytes(space.size), used, ...states, 'lv', bits);
      const figures = [used, ...states, 'lv'].map((cell) => right(cell, 6)).join('');
      return `${left(space.name, 16)}${left(space.disk.name, 18)}rootvg${right(megabytes(space.size), 14)}${figures}${checksum(right(bits, 6))}`;
    });
    const heading = flags.has('c')
      ? `#Psname:Pvname:Vgname:Size:Used:Active:Auto:Type${checksum(':Chksum')}`
      : level.screens72
        ? HEADING_72
        : `Page Space      Physical Volume   Volume Group${right('Size', level.lspsSizeWidth)} %Used Active  Auto  Type${checksum(' Chksum')}`;
    return context.out(lines([heading, ...rows]));
  },
};

export const mkps: Command = {
  ...ROOT_TOOL,
  name: 'mkps',
  synopsis: ['[-a] [-n] [-c Bits] -s Partitions rootvg [Disk]'],
  summary: 'add a paging space',
  manual:
    'A partition is 64 MB. -n activates the space now, and -a at each boot. It goes on the disk that you name, or else on the one with most room. Naming the next unused hdisk adds that disk to rootvg.',
  async run(context) {
    const flags = onVolume(parseCall(context, 'ans:c:t:', '', 1, 2));
    const checksum = checksumAsked(context, flags);
    const { m } = context;
    if (flags.operands[0] !== 'rootvg')
      throw new UserError(`Unable to find volume group ${flags.operands[0]}; this machine has rootvg.`);
    if (spacesOf(m).length >= MOST_SPACES || m.pagingSpaces.length >= 8 * MOST_SPACES)
      throw new UserError(`The limit is ${MOST_SPACES} paging spaces.`);
    const size = formatSize(PAGE * blocksIn(required(context, flags, 's'), '-s'));
    let number = 0;
    while (spacesOf(m).some((space) => space.name === `paging${twoDigits(number)}`)) number++;
    const name = `paging${twoDigits(number)}`;
    const [, disk = diskForNewSpace(m)] = flags.operands;
    const inRootvg = [...new Set(m.pagingSpaces.map((space) => space.disk.name)), nextDiskName(m)];
    if (!inRootvg.includes(disk))
      throw new UserError(`Physical volume ${disk} is not in rootvg, which has ${inRootvg.join(', ')}.`);
    await allocate(context, disk, parseSize(size, '-s') / PAGE);
    await record(context, name, { name, size, auto: flags.has('a'), disk, ...checksum });
    addPagingSpace(m, { name, size, auto: flags.has('n'), disk });
    retune(m);
    await context.out(`${name}\n`);
  },
};

export const chps: Command = {
  ...ROOT_TOOL,
  name: 'chps',
  synopsis: ['[-s Partitions | -d Partitions] [-a y|n] [-c Bits [-f]] Name'],
  summary: 'enlarge (-s) or shrink (-d) a paging space',
  manual:
    'A partition is 64 MB. -a says whether the space is activated at boot. -c records a checksum size of 0, 8, 16 or 32 bits; an active space needs -f too.',
  complete,
  async run(context) {
    const flags = onVolume(parseCall(context, 's:d:a:c:ft:', '', 1));
    exclusive(context, flags, 's', 'd');
    const { m } = context;
    const space = named(m, flags.operands[0]);
    if (![...'sdacf'].some(flags.has)) throw misuse(context, 'One of -s, -d, -a and -c is required.');
    if (flags.has('f') && !flags.has('c')) throw misuse(context, 'The -f flag needs -c.');
    const checksum = checksumAsked(context, flags);
    if (flags.has('c') && space.active && !flags.has('f'))
      throw new UserError(`Paging space ${space.name} is active; add -f, or run swapoff /dev/${space.name} first.`);
    const [more, less] = ['s', 'd'].map((flag) =>
      flags.has(flag) ? blocksIn(flags.value(flag) ?? '', `-${flag}`) : 0,
    );
    const size = space.size + more - less;
    if (size * PAGE < LEAST_PAGING_SPACE || size * PAGE > MOST_MEMORY)
      throw new UserError(`${space.name} must stay between 16M and 16T.`);
    const auto = flags.has('a')
      ? parseChoice(flags.value('a') ?? '', '-a', ['y', 'n']) === 'y'
      : isAuto(context, space);
    if (!auto) notPrimary(m, space);
    const most = m.spec.maxPartitions?.[space.name];
    if (most !== undefined && size > most * PARTITION)
      throw new UserError(`0516-787 extendlv: Maximum allocation for logical volume ${space.name} is ${most}.`);
    await allocate(context, space.disk.name, more);
    reconfigure(m, space, size, space.active);
    retune(m);
    await record(context, space.name, { name: space.name, size: formatSize(size * PAGE), auto, ...checksum });
  },
};

export const rmps: Command = {
  ...ROOT_TOOL,
  name: 'rmps',
  synopsis: ['Name'],
  summary: 'remove an inactive paging space',
  complete,
  async run(context) {
    const space = notPrimary(context.m, named(context.m, onVolume(parseCall(context, 't:', '', 1)).operands[0]));
    if (space.active)
      throw new UserError(`Paging space ${space.name} is active; run swapoff /dev/${space.name} first.`);
    await record(context, space.name, undefined);
    if (context.m.spec.maxPartitions) await changeSpec(context, (spec) => delete spec.maxPartitions?.[space.name]);
    reconfigure(context.m, space, 0, false);
    await context.out(`rmlv: Logical volume ${space.name} is removed.\n`);
  },
};

export const swapon: Command = {
  ...ROOT_TOOL,
  name: 'swapon',
  synopsis: ['-a | Device...'],
  summary: 'activate paging spaces',
  complete,
  async run(context) {
    const flags = parseCall(context, 'a', '', 0, MOST_SPACES);
    exclusive(context, flags, 'a', '');
    const { m } = context;
    if (flags.tokens.length === 0) throw misuse(context, 'Give -a or a device.');
    const spaces = flags.has('a')
      ? spacesOf(m).filter((space) => isAuto(context, space))
      : flags.operands.map((name) => named(m, name));
    for (const space of spaces) reconfigure(m, space, space.size, true);
    retune(m);
  },
};

export const swapoff: Command = {
  ...ROOT_TOOL,
  name: 'swapoff',
  synopsis: ['Device...'],
  summary: 'deactivate a paging space, moving its pages to the others',
  complete,
  async run(context) {
    const { m } = context;
    for (const space of parseCall(context, '', '', 1, MOST_SPACES).operands.map((name) => named(m, name))) {
      reconfigure(m, space, space.size, false);
      retune(m);
    }
  },
};
