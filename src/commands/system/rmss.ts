import { MB, PAGES_PER_MB, parseNumber } from '../../base/sizes.ts';
import { untouched } from '../../machine/behaviours/heap-start.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { reserve } from '../../machine/reconfigure.ts';
import type { Command } from '../command.ts';
import { misuse, parseCall } from '../flags.ts';

const PATIENCE_SECONDS = 600;

export const rmss: Command = {
  name: 'rmss',
  folder: '/usr/bin',
  rootOnly: true,
  synopsis: ['-c Megabytes | -p | -r'],
  summary: 'make the machine act as if it had less memory',
  manual:
    '-c takes frames away until that much is left, paging out what it must. -p shows the size, and -r gives the frames back.',
  async run(context) {
    const flags = parseCall(context, 'c:pr', 'dfnos');
    if (flags.tokens.length !== 1) throw misuse(context, 'One flag is required.');
    const { m } = context;
    const megabytes = m.memoryFrames / PAGES_PER_MB;
    const least = Math.ceil(memoryFigures(m).pinned / PAGES_PER_MB + megabytes / 50) + 16;
    if (!flags.has('p'))
      reserve(
        m,
        'rmss',
        (megabytes - parseNumber(flags.value('c') ?? `${megabytes}`, '-c', Math.min(least, megabytes), megabytes)) * MB,
      );
    const taking = (): boolean => m.processes.some((one) => one.role === 'reserve' && untouched(one) > 0);
    for (let waited = 0; taking() && waited < PATIENCE_SECONDS; waited += 0.1) await context.sleep(0.1);
    const size = Math.round(megabytes - memoryFigures(m).stolen / PAGES_PER_MB);
    await context.out(`Simulated memory size ${flags.has('p') ? 'is' : 'changed to'} ${size} Mb.\n`);
  },
};
