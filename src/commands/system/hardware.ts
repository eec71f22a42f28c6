import { PAGES_PER_MB } from '../../base/sizes.ts';
import { left, lines } from '../../base/text.ts';
import { MAXPOUT } from '../../machine/behaviours/stream.ts';
import { memoryFigures } from '../../machine/figures.ts';
import type { Command } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { virtualCpus } from '../reports/intervals.ts';

import { usedPercent } from '../storage/paging-spaces.ts';
import { hostnameOf, MODEL } from './identity.ts';

export const bootinfo: Command = {
  name: 'bootinfo',
  folder: '/usr/sbin',
  rootOnly: true,
  synopsis: ['-r | -K | -y'],
  summary: 'show real memory in kilobytes (-r), or the word size',
  async run(context) {
    const flags = parseCall(context, 'rKy', 'abBdemopsTvz');
    if (flags.tokens.length !== 1) throw misuse(context, 'One flag is required.');
    await context.out(`${flags.has('r') ? context.m.memoryFrames * 4 : 64}\n`);
  },
};

export const lsattr: Command = {
  name: 'lsattr',
  folder: '/usr/sbin',
  synopsis: ['-E -l sys0 [-a Attribute]... [-F value]'],
  summary: "show the system's attributes",
  async run(context) {
    const flags = parseCall(context, 'El:a:F:', 'cDfhHOPRstZ');
    const { spec, memoryFrames } = context.m;
    if (!flags.has('E') || !flags.has('l')) throw misuse(context, 'The -E and -l flags are required.');
    if (flags.value('l') !== 'sys0') throw notSimulated(`the device ${flags.value('l')}`);
    if ((flags.value('F') ?? 'value') !== 'value') throw notSimulated(`-F ${flags.value('F')}`);
    const attributes = [
      ['capped', !spec.entitlement, 'Partition is capped', 'False'],
      ['dedicated', !spec.entitlement, 'Partition is dedicated', 'False'],
      ['ent_capacity', (spec.entitlement ?? virtualCpus(spec)).toFixed(2), 'Entitled processor capacity', 'False'],
      ['maxpout', MAXPOUT, 'HIGH water mark for pending write I/Os per file', 'True'],
      ['modelname', MODEL, 'Machine name', 'False'],
      ['realmem', memoryFrames * 4, 'Amount of usable physical memory in Kbytes', 'False'],
    ].map((row) => row.map(String));
    const named = flags.values('a').map((name) => {
      const row = attributes.find(([attribute]) => attribute === name);
      if (!row) throw notSimulated(`the attribute ${name}`);
      return row;
    });
    const rows = named.length ? named : attributes;
    const pad = (cell: string, column: number): string =>
      left(cell, Math.max(...rows.map((row) => row[column].length)));
    await context.out(lines(rows.map((row) => (flags.has('F') ? row[1] : row.map(pad).join(' ').trimEnd()))));
  },
};

export const prtconf: Command = {
  name: 'prtconf',
  aliases: ['lsconf'],
  folder: '/usr/sbin',
  synopsis: ['[-c] [-k] [-m] [-L]'],
  summary: 'describe the hardware and the paging space',
  async run(context) {
    const flags = parseCall(context, 'ckmL', 'sv');
    const { spec } = context.m;
    const { memory, pagingSpace, pagingUsed } = memoryFigures(context.m);
    const megabytes = Math.floor(memory / PAGES_PER_MB);
    const byFlag = {
      c: 'CPU Type: 64-bit',
      k: 'Kernel Type: 64-bit',
      L: `LPAR Info: 1 ${hostnameOf(spec)}`,
      m: `Memory Size: ${megabytes} MB`,
    };
    const chosen = Object.entries(byFlag).flatMap(([flag, line]) => (flags.has(flag) ? line : []));
    const all = [
      `System Model: ${MODEL}`,
      'Processor Type: PowerPC',
      `Number Of Processors: ${virtualCpus(spec)}`,
      ...Object.values(byFlag),
      `Good Memory Size: ${megabytes} MB`,
      '',
      'Paging Space Information',
      `\tTotal Paging Space: ${Math.floor(pagingSpace / PAGES_PER_MB)}MB`,
      `\tPercent Used: ${usedPercent(pagingUsed, pagingSpace)}%`,
    ];
    await context.out(lines(chosen.length ? chosen : all));
  },
};
